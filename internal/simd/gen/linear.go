package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) axpy() {
	s.function("axpy", "func(y []float64, a float64, x []float64)")
	y, x, a := base("y"), base("x"), s.scalar("a")
	s.blocks(length("y"), []int{4, 1}, func(i reg.Register, width int) {
		for k := range width {
			sum := s.load(s.at(y, i, k))
			build.VFMADD231PD(s.at(x, i, k), a, sum)
			build.VMOVUPD(sum, s.at(y, i, k))
		}
	})
	finish()
}

func (s isa) dot() {
	s.function("dot", "func(x, y []float64) float64")
	x, y := base("x"), base("y")
	sums := []reg.VecVirtual{s.zero(), s.zero(), s.zero(), s.zero()}
	s.blocks(length("x"), []int{4, 1}, func(i reg.Register, width int) {
		for k := range width {
			build.VFMADD231PD(s.at(y, i, k), s.load(s.at(x, i, k)), sums[k])
		}
	})
	s.reduce(build.VADDPD, s.op(build.VADDPD, s.op(build.VADDPD, sums[0], sums[1]), s.op(build.VADDPD, sums[2], sums[3])))
	finish()
}

func (s isa) loadBlock(slice, i reg.Register, width int) []reg.VecVirtual {
	block := make([]reg.VecVirtual, width)
	for k := range block {
		block[k] = s.load(s.at(slice, i, k))
	}
	return block
}

func strideInBytes() reg.Register {
	stride := build.Load(build.Param("stride"), build.GP64())
	build.SHLQ(operand.U8(3), stride)
	return stride
}

// combine keeps a block of y in registers while it runs down the chosen rows.
func (s isa) combine() {
	s.function("combine", "func(y, matrix []float64, stride int, rows []int32, weights []float64)")
	y, matrix, rows, weights := base("y"), base("matrix"), base("rows"), base("weights")
	stride, count := strideInBytes(), length("rows")
	s.blocks(length("y"), []int{8, 5, 3, 2, 1}, func(i reg.Register, width int) {
		sums, k := s.loadBlock(y, i, width), counter()
		loop(fmt.Sprintf("rows%dx", width), k, count, 1, func() {
			row := rowAddress(matrix, stride, rows, k)
			weight := s.broadcast(s.at(weights, k, 0))
			for part, sum := range sums {
				build.VFMADD231PD(s.at(row, i, part), weight, sum)
			}
		})
		for part, sum := range sums {
			build.VMOVUPD(sum, s.at(y, i, part))
		}
	})
	finish()
}

// rankOne keeps a block of x in registers while it runs down the rows, and skips those of weight zero.
func (s isa) rankOne() {
	s.function("rankOne", "func(x, matrix []float64, stride int, weights []float64)")
	x, matrix, weights := base("x"), base("matrix"), base("weights")
	stride, count := strideInBytes(), length("weights")
	s.blocks(length("x"), []int{8, 4, 2, 1}, func(i reg.Register, width int) {
		block, k, row := s.loadBlock(x, i, width), counter(), build.GP64()
		build.MOVQ(matrix, row)
		skip := fmt.Sprintf("skip%d", width)
		loop(fmt.Sprintf("rows%dx", width), k, count, 1, func() {
			magnitude := build.GP64()
			build.MOVQ(s.at(weights, k, 0), magnitude)
			build.ADDQ(magnitude, magnitude) // shifts the sign out
			build.JZ(operand.LabelRef(skip))
			weight := s.broadcast(s.at(weights, k, 0))
			for part := range block {
				sum := s.load(s.at(row, i, part))
				build.VFMADD231PD(block[part], weight, sum)
				build.VMOVUPD(sum, s.at(row, i, part))
			}
			build.Label(skip)
			build.ADDQ(stride, row)
		})
	})
	finish()
}

func (s isa) nonzeros() {
	s.function("nonzeros", "func(x []float64, index []int32, negligible float64) int")
	x, negligible, unsigned := base("x"), s.scalar("negligible"), s.bits(math.MaxInt64)
	s.collect("x", func(i reg.Register) reg.Register {
		value, kept := s.load(s.at(x, i, 0)), s.zero()
		mask := s.compare(s.op(build.VANDPD, value, unsigned), notLessOrEqual, negligible)
		s.replace(kept, mask, value)
		build.VMOVUPD(kept, s.at(x, i, 0))
		return mask
	})
	finish()
}
