// Package modeltest runs the tests that the file readers have in common. It writes a model as a line of text, so that
// a table can state what a file must give.
package modeltest
