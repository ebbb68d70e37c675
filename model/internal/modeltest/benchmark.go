package modeltest

import (
	"strings"
	"testing"
)

// The size of the square matrix that the benchmarks read. It has a million nonzeros.
const (
	Order   = 50000
	PerLine = 20
)

// Entry returns the position and the value of nonzero k in a row or a column of that matrix.
func Entry(line, k int) (position int, value float64) {
	return (line*7919 + k*2503) % Order, float64(1+(line+31*k)%9999) / 100
}

// Benchmark measures the reading of text.
func Benchmark(b *testing.B, read Reader, text string) {
	b.Helper()
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := read(strings.NewReader(text), "f"); err != nil {
			b.Fatal(err)
		}
	}
}
