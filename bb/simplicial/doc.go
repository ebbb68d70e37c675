// Package simplicial minimizes a concave function that need not separate, by branching on simplices in the space of its
// arguments. It needs only the function's values, so that may be a callback.
//
// The standard bound and the rules that subdivide at the LP's point follow Kuno and Ishihama's paper on ω-ksection.
// The one-phase and two-phase bounds follow Kuno and Nagai, "A simplicial algorithm with two-phase bounding operation
// for a class of concave minimization problems". docs/simplicial.md lists where the code departs from them, and why.
//
// To solve a model, use the root package globopt.
package simplicial
