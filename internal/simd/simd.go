// Package simd holds the vector kernels.
package simd

// Floats returns n zeros.
func Floats(n int) []float64 { return make([]float64, n) }

// Nonzeros lists the nonzeros.
func Nonzeros(index []int32, x []float64, negligible float64) int {
	count := 0
	for i, v := range x {
		if v > negligible || v < -negligible {
			index[count] = int32(i)
			count++
		} else {
			x[i] = 0
		}
	}
	return count
}
