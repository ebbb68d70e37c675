// Package globopt proves the global optimum of problems that are mostly linear, with a nonconvex part of low rank:
// economies of scale, products, convex maximization, reverse convex rows and monotonic objectives.
//
// Build a model with package [github.com/globopt/globopt/model] or read one with [ReadFile], and pass it to [Solve].
// The solver finds the structure and picks the method; [Inspect] tells what it found. A model outside its classes is
// refused with an error that names the variable, row or term, and is never relaxed in silence.
package globopt
