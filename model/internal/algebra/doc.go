// Package algebra builds the expressions of the file readers.
//
// It folds constants, gathers the linear terms of a sum into one node, and moves constant factors out of products.
// It never multiplies out: products, squares and bracketed sums stay as the file has them.
package algebra
