package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) largest() {
	s.function("largest", "func(x []float64) float64")
	x, unsigned := base("x"), s.bits(math.MaxInt64)
	sizes := []reg.VecVirtual{s.zero(), s.zero()}
	s.blocks(length("x"), []int{2, 1}, func(i reg.Register, width int) {
		for k := range width {
			build.VMAXPD(sizes[k], s.op(build.VANDPD, unsigned, s.at(x, i, k)), sizes[k])
		}
	})
	s.reduce(build.VMAXPD, s.op(build.VMAXPD, sizes[0], sizes[1]))
	finish()
}

func (s isa) multiply() {
	s.function("multiply", "func(product, x, y []float64)")
	product, x, y := base("product"), base("x"), base("y")
	s.each("product", func(i reg.Register) {
		build.VMOVUPD(s.op(build.VMULPD, s.load(s.at(x, i, 0)), s.at(y, i, 0)), s.at(product, i, 0))
	})
	finish()
}

func (s isa) outside() {
	s.function("outside", "func(x, lower, upper []float64, index []int32, tolerance float64) int")
	x, lower, upper, tolerance := base("x"), base("lower"), base("upper"), s.scalar("tolerance")
	s.collect("x", func(i reg.Register) reg.Register {
		value := s.load(s.at(x, i, 0))
		below := s.compare(s.op(build.VSUBPD, s.load(s.at(lower, i, 0)), value), greater, tolerance)
		return s.either(below, s.compare(s.op(build.VSUBPD, value, s.at(upper, i, 0)), greater, tolerance))
	})
	finish()
}
