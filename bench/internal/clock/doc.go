// Package clock measures processor time for the benchmarks.
package clock
