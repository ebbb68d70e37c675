// Command network writes the assembly that prices a network's arcs. Run it through go generate in package simd.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	group   = 8    // arcs in one round of the loop, whatever the width of a register
	greater = 0x1e // a predicate of VCMPPD
)

func main() {
	build.ConstraintExpr("!purego")
	numbers := build.GLOBL("arcLanes", build.RODATA|build.NOPTR)
	for lane := range group {
		build.DATA(8*lane, operand.U64(lane))
	}
	(&kernel{lanes: 4}).write("priceArcsAVX2", numbers)
	(&kernel{lanes: 8}).write("priceArcsAVX512", numbers)
	build.Generate()
}

// kernel holds the registers that live throughout one function.
type kernel struct {
	lanes                               int
	cost, from, to, mobility, potential reg.Register
	arc                                 reg.Register
	tolerance, magnitude                reg.VecVirtual
	beyondWindow, upperHalves           reg.VecVirtual
}

func (k *kernel) register() reg.VecVirtual {
	if k.lanes == group {
		return build.ZMM()
	}
	return build.YMM()
}

// emit runs an instruction whose last operand is a new register, and returns that register.
func (k *kernel) emit(instruction func(...operand.Op), sources ...operand.Op) reg.VecVirtual {
	result := k.register()
	instruction(append(sources, result)...)
	return result
}

func (k *kernel) splat(value operand.Op) reg.VecVirtual {
	general, low := build.GP64(), build.XMM()
	build.MOVQ(value, general)
	build.VMOVQ(general, low)
	return k.emit(build.VPBROADCASTQ, low)
}

func (k *kernel) write(name string, numbers operand.Mem) {
	build.TEXT(name, build.NOSPLIT, "func(cost *float64, from, to *int32, mobility *uint8, potential *float64, "+
		"start, end int, tolerance float64, gains *[8]float64, arcs *[8]int64)")
	build.Pragma("noescape")
	parameter := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	k.cost = parameter("cost")
	k.from, k.to, k.mobility, k.potential = parameter("from"), parameter("to"), parameter("mobility"), parameter("potential")
	k.arc = parameter("start")
	k.tolerance = k.emit(build.VBROADCASTSD, build.Load(build.Param("tolerance"), build.XMM()))
	k.magnitude, k.beyondWindow = k.splat(operand.U64(math.MaxInt64)), k.narrowRegister()
	build.VPBROADCASTD(k.splat(operand.I32(-k.lanes)).AsX(), k.beyondWindow)
	if k.lanes != group {
		k.upperHalves = k.splat(operand.U64(1 << 32))
	}
	end, gainsAt, arcsAt := parameter("end"), operand.Mem{Base: parameter("gains")}, operand.Mem{Base: parameter("arcs")}

	// A lane's best arc is held less the lane's number, so that one broadcast of the group's first arc can replace it.
	var gains, groups []reg.VecVirtual
	for offset := 0; offset < 8*group; offset += 8 * k.lanes {
		gains = append(gains, k.emit(build.VMOVUPD, gainsAt.Offset(offset)))
		groups = append(groups, k.emit(build.VPSUBQ, numbers.Offset(offset), k.emit(build.VMOVUPD, arcsAt.Offset(offset))))
	}
	build.Label("group")
	for part := range gains {
		k.keepBetter(k.gain(part*k.lanes), gains[part], groups[part])
	}
	build.ADDQ(operand.U8(group), k.arc)
	build.CMPQ(k.arc, end)
	build.JL(operand.LabelRef("group"))

	for part := range gains {
		offset := 8 * k.lanes * part
		build.VMOVUPD(gains[part], gainsAt.Offset(offset))
		build.VMOVUPD(k.emit(build.VPADDQ, numbers.Offset(offset), groups[part]), arcsAt.Offset(offset))
	}
	build.VZEROUPPER()
	build.RET()
}

// element addresses the entry of an array that lies skip places after the present arc's.
func (k *kernel) element(array reg.Register, size uint8, skip int) operand.Mem {
	return operand.Mem{Base: array, Index: k.arc, Scale: size, Disp: int(size) * skip}
}

// gain returns the magnitude of each reduced cost, or zero where it is rounding or the arc cannot move that way.
func (k *kernel) gain(skip int) reg.VecVirtual {
	tail, head := k.potentials("tail", k.from, skip), k.potentials("head", k.to, skip)
	negated := k.emit(build.VSUBPD, k.element(k.cost, 8, skip), k.emit(build.VSUBPD, head, tail))
	scale := k.emit(build.VADDPD, k.emit(build.VANDPD, k.magnitude, tail), k.emit(build.VANDPD, k.magnitude, head))
	rounding, size := k.emit(build.VMULPD, k.tolerance, scale), k.emit(build.VANDPD, k.magnitude, negated)
	// The sign of the negated reduced cost is the number of the mobility bit that matters.
	mobility := k.emit(build.VPMOVZXBQ, k.element(k.mobility, 1, skip))
	movable := k.emit(build.VPSRLVQ, k.emit(build.VPSRLQ, operand.U8(63), negated), mobility)
	movable = k.emit(build.VPSLLQ, operand.U8(63), movable)
	if k.lanes == group {
		mask := build.K()
		build.VPMOVQ2M(movable, mask)
		build.VCMPPD(operand.U8(greater), rounding, size, mask, mask)
		gain := k.register()
		build.VMOVAPD_Z(size, mask, gain)
		return gain
	}
	size = k.emit(build.VANDPD, size, k.emit(build.VCMPPD, operand.U8(greater), rounding, size))
	gain := k.emit(build.VXORPD, size, size)
	build.VBLENDVPD(movable, size, gain, gain)
	return gain
}

func (k *kernel) keepBetter(gain, best, bestGroup reg.VecVirtual) {
	if k.lanes == group {
		better := build.K()
		build.VCMPPD(operand.U8(greater), best, gain, better)
		build.VPBROADCASTQ(k.arc, better, bestGroup)
	} else {
		build.VBLENDVPD(k.emit(build.VCMPPD, operand.U8(greater), best, gain), k.splat(k.arc), bestGroup, bestGroup)
	}
	build.VMAXPD(best, gain, best)
}
