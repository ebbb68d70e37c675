package main

import (
	"strings"
	"testing"
)

func TestKernelTableTakesTheBestOfEachLevel(t *testing.T) {
	timings, err := parseKernelTimings(`goos: linux
BenchmarkKernels/axpy/64/go         	 100	        40.00 ns/op
BenchmarkKernels/axpy/64/go         	 100	        50.00 ns/op
BenchmarkKernels/axpy/64/avx2       	 100	        12.50 ns/op
BenchmarkKernels/axpy/64/avx2       	 100	        10.00 ns/op
BenchmarkPriceArcs/spread=1/go      	  10	     30000 ns/op	         1.831 ns/arc
PASS
`)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	timings.print(&page{out: &out})
	const want = `
| kernel/size        |     go ns |   avx2 ns | ratio |
| ------------------ | --------: | --------: | ----: |
| axpy/64            |      40.0 |      10.0 |  4.00 |
| PriceArcs/spread=1 |     30000 |         - |     - |
`
	if out.String() != want {
		t.Errorf("got %s\nwant %s", &out, want)
	}
	if _, err := parseKernelTimings("PASS\n"); err == nil {
		t.Error("output without timings is accepted")
	}
}
