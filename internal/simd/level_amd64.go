//go:build !purego

package simd

import "github.com/klauspost/cpuid/v2"

func supportedLevel() level {
	switch cpu := cpuid.CPU; {
	case !cpu.Supports(cpuid.AVX2, cpuid.FMA3, cpuid.POPCNT):
		return plainGo
	case cpu.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512VL):
		return avx512
	default:
		return avx2
	}
}
