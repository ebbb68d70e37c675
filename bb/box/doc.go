// Package box minimizes a concave function over a box, with at most one row, by fixing one variable at a time.
//
// It is Oh's algorithm. The free variables' box is enclosed in a corner simplex, on which the convex envelope is
// affine; fixing a variable at either bound leaves a smaller simplex of one dimension less. With a row, an optimal
// vertex may have one variable between its bounds, so a third branch names the variable as that one.
//
// To solve a model, use the root package globopt.
package box
