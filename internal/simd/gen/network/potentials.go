package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// potentials loads the potentials of one end of a register's worth of arcs. If those nodes all lie in the window of
// one register that starts at the first of them, as they do in sorted arcs, one load and a permutation suffice.
func (k *kernel) potentials(end string, nodes reg.Register, skip int) reg.VecVirtual {
	scattered, done := fmt.Sprint(end, "Scattered", skip), fmt.Sprint(end, "Done", skip)
	result := k.register()
	first, narrow := k.narrowRegister(), k.narrowRegister()
	build.VPBROADCASTD(k.element(nodes, 4, skip), first)
	build.VMOVDQU(k.element(nodes, 4, skip), narrow)
	build.VPSUBD(first, narrow, narrow)
	build.VPTEST(k.beyondWindow, narrow)
	build.JNE(operand.LabelRef(scattered))
	offsets := k.emit(build.VPMOVZXDQ, narrow)
	if window := k.potentialOf(nodes, skip); k.lanes == group {
		build.VPERMPD(window, offsets, result)
	} else {
		// AVX2 permutes 32-bit halves only: offset i becomes the pair 2i, 2i + 1.
		pairs := k.emit(build.VPSHUFD, operand.U8(0xa0), k.emit(build.VPADDD, offsets, offsets))
		build.VPERMPS(window, k.emit(build.VPADDD, k.upperHalves, pairs), result)
	}
	build.JMP(operand.LabelRef(done))

	// Scattered nodes are loaded one by one: the gather instruction is slow on many processors.
	build.Label(scattered)
	if k.lanes == group {
		build.VINSERTF64X4(operand.U8(1), k.loadFour(nodes, skip+4), k.loadFour(nodes, skip).AsZ(), result)
	} else {
		build.VMOVAPD(k.loadFour(nodes, skip), result)
	}
	build.Label(done)
	return result
}

// narrowRegister returns a register with an int32 for each lane.
func (k *kernel) narrowRegister() reg.VecVirtual {
	if k.lanes == group {
		return build.YMM()
	}
	return build.XMM()
}

func (k *kernel) potentialOf(nodes reg.Register, skip int) operand.Mem {
	node := build.GP64()
	build.MOVLQSX(k.element(nodes, 4, skip), node)
	return operand.Mem{Base: k.potential, Index: node, Scale: 8}
}

func (k *kernel) loadFour(nodes reg.Register, skip int) reg.VecVirtual {
	halves := [2]reg.VecVirtual{build.YMM(), build.YMM()}
	for h, half := range halves {
		build.VMOVSD(k.potentialOf(nodes, skip+2*h), half.AsX())
		build.VMOVHPD(k.potentialOf(nodes, skip+2*h+1), half.AsX(), half.AsX())
	}
	build.VINSERTF128(operand.U8(1), halves[1].AsX(), halves[0], halves[0])
	return halves[0]
}
