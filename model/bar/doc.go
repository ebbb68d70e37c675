// Package bar reads models in the .bar format of BARON, with the added functions sqrt, abs, min and max. It is the
// format for models written by hand.
//
// The page docs/formats.md gives the grammar.
package bar
