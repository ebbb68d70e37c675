// Package sparse holds the matrices and work vectors of the LP engines.
//
// A [Matrix] is immutable and stored by compressed columns; its transpose gives the compressed rows. Every
// constructor validates its input, sorts each column, sums repeated entries and drops zeros, so code that receives a
// Matrix checks none of that again.
package sparse
