// Package binary minimizes a quadratic over the corners of a box, by fixing one variable at a time.
//
// The problem is to minimize sᵀCs over signs s. Since sᵢ² = 1, adding uᵢ to the diagonal only adds Σ uᵢ to the
// objective, and once C + diag(u) has a Cholesky factor, −Σ uᵢ is a bound. The best u solves a semidefinite program.
// The same factor then lists the few corners that could still beat the incumbent.
//
// To solve a model, use the root package globopt.
package binary
