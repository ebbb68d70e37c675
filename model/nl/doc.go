// Package nl reads models in the .nl format, text or binary, which AMPL, Pyomo and JuMP write for a solver.
//
// Defined variables become shared nodes, so code that walks an expression should remember the nodes it has seen. The
// page docs/formats.md lists the operators and what is refused.
package nl
