// Package reverse solves a linear program with one additional separable concave constraint g(x) ≤ 0, by the two
// algorithms of Kuno and Shi, "Linear programs with an additional separable concave constraint".
//
// [Alternate] is their Algorithm 4.1 and [SolveParametric] their Algorithm 5.2 with Procedure 5.1. Both are stated here
// for minimization. docs/reverse.md lists where they depart from the printed text, and why.
//
// To solve a model, use the root package globopt.
package reverse
