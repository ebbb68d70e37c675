package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func base(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }

func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }

func counter() reg.GPVirtual {
	i := build.GP64()
	build.XORQ(i, i)
	return i
}

// at addresses the vector that starts the given number of registers after element i.
func (s isa) at(slice, i reg.Register, registers int) operand.Mem {
	return operand.Mem{Base: slice, Index: i, Scale: 8, Disp: 8 * s.lanes * registers}
}

// loop runs body for as long as step more elements fit between i and n, and advances i by step each time.
func loop(label string, i, n reg.Register, step int, body func()) {
	label = fmt.Sprintf("%s%d", label, step)
	last := build.GP64()
	build.LEAQ(operand.Mem{Base: n, Disp: -step}, last)
	build.CMPQ(i, last)
	build.JG(operand.LabelRef(label + "done"))
	build.Label(label)
	body()
	build.ADDQ(operand.U8(step), i)
	build.CMPQ(i, last)
	build.JLE(operand.LabelRef(label))
	build.Label(label + "done")
}

// blocks covers n elements with blocks of each of the given widths in turn, counted in registers.
func (s isa) blocks(n reg.Register, widths []int, body func(i reg.Register, width int)) {
	i := counter()
	for _, width := range widths {
		loop("block", i, n, width*s.lanes, func() { body(i, width) })
	}
}

// each runs body once for every register's worth of the named slice.
func (s isa) each(slice string, body func(i reg.Register)) {
	s.blocks(length(slice), []int{1}, func(i reg.Register, _ int) { body(i) })
}

// laneTable lists, for each four-bit mask, the numbers of its set bits.
func laneTable() operand.Mem {
	table := build.GLOBL("laneTable", build.RODATA|build.NOPTR)
	for mask := range 16 {
		rest := uint(mask)
		for place := range 4 {
			build.DATA(16*mask+4*place, operand.U32(bits.TrailingZeros(rest)%4))
			rest &= rest - 1
		}
	}
	return table
}

// collect runs body like each, appends the places that its mask selects to the parameter index, and returns their
// number from the function. It stores a whole register of indices each time, which fits because count ≤ i.
func (s isa) collect(slice string, body func(i reg.Register) (mask reg.Register)) {
	index, count, selected := base("index"), counter(), build.GP64()
	next := operand.Mem{Base: index, Index: count, Scale: 4}
	table, places, stride := build.GP64(), build.YMM(), build.YMM()
	build.MOVQ(operand.U32(s.lanes), selected)
	build.VMOVQ(selected, stride.AsX())
	build.VPBROADCASTD(stride.AsX(), stride)
	if s.wide() {
		build.MOVQ(operand.U64(0x0706050403020100), selected)
		build.VMOVQ(selected, places.AsX())
		build.VPMOVZXBD(places.AsX(), places)
	} else {
		build.LEAQ(s.laneTable, table)
		build.VPXOR(places, places, places)
	}
	s.each(slice, func(i reg.Register) {
		mask, packed := body(i), build.YMM()
		if s.wide() {
			build.VPCOMPRESSD_Z(places, mask, packed)
			build.VMOVDQU32(packed, next)
			build.KMOVB(mask, selected.As32())
		} else {
			build.VMOVMSKPD(mask, selected.As32())
			build.SHLQ(operand.U8(4), selected)
			build.VPADDD(operand.Mem{Base: table, Index: selected, Scale: 1}, places.AsX(), packed.AsX())
			build.VMOVDQU(packed.AsX(), next)
		}
		build.POPCNTQ(selected, selected)
		build.ADDQ(selected, count)
		build.VPADDD(stride, places, places)
	})
	build.Store(count, build.ReturnIndex(0))
}
