package modeltest

import (
	"fmt"
	"strings"
	"testing"
)

// PerLine is the number of nonzeros in each row or column of the square matrices that the benchmarks read.
const PerLine = 20

// Entry returns the position and the value of nonzero k in a row or a column of the matrix of the given order.
func Entry(order, line, k int) (position int, value float64) {
	return (line*7919 + k*(order/PerLine+3)) % order, float64(1+(line+31*k)%9999) / 100
}

// Benchmark measures the reading of a million nonzeros and of ten million. write returns the file for an order.
func Benchmark(b *testing.B, read Reader, write func(order int) string) {
	b.Helper()
	for _, nonzeros := range []int{1e6, 1e7} {
		b.Run(fmt.Sprint(nonzeros), func(b *testing.B) {
			text := write(nonzeros / PerLine)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := read(strings.NewReader(text), "f"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
