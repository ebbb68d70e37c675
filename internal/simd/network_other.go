//go:build !amd64 || purego

package simd

func priceArcsAVX2(*float64, *int32, *int32, *uint8, *float64, int, int, float64, *[8]float64, *[8]int64) {
	panic(noAssembly)
}

func priceArcsAVX512(*float64, *int32, *int32, *uint8, *float64, int, int, float64, *[8]float64, *[8]int64) {
	panic(noAssembly)
}
