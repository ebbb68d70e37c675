// Package mps reads models in the MPS format, free or fixed, with the quadratic sections of QPS.
//
// Programs disagree on parts of the format. The page docs/formats.md lists the choices made here.
package mps
