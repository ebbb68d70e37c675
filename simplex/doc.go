// Package simplex solves linear programs
//
//	minimize cᵀx  subject to  rowLower ≤ Ax ≤ rowUpper,  lower ≤ x ≤ upper
//
// by the bounded dual and primal simplex methods, and solves them again quickly after changes.
//
// Every answer is checked before it is returned: an optimum by a bound recomputed from the duals with rounding
// allowed for, infeasibility by a Farkas ray, unboundedness by a ray. An answer that fails its check is [Failed].
//
// The first solve of a sparse problem starts with a presolve. Only its basis is carried back, so duals, rays and later
// changes all belong to the problem as given.
//
// Inside, row i has a slack variable number n+i with Ax + s = 0, and everything is scaled by powers of two.
package simplex
