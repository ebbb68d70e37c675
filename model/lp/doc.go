// Package lp reads models in the CPLEX LP format, with quadratic objectives and rows.
//
// Programs disagree on parts of the format. The page docs/formats.md lists the choices made here.
package lp
