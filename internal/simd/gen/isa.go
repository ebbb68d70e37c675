package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Predicates of VCMPPD.
const (
	lessOrEqual    = 0x12
	notLessOrEqual = 0x16 // also true for NaN
	greater        = 0x1e
)

// isa hides what differs between AVX2 and AVX-512, so that each kernel is written once.
type isa struct {
	name      string
	lanes     int
	laneTable operand.Mem // AVX2 only
}

func (s isa) wide() bool { return s.lanes == 8 }

func (s isa) function(name, signature string) {
	build.TEXT(name+s.name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

func (s isa) vector() reg.VecVirtual {
	if s.wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// op applies a three-operand instruction to a and b, in that order, and returns the result in a new register.
func (s isa) op(instruction func(...operand.Op), a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	result := s.vector()
	instruction(b, a, result)
	return result
}

func (s isa) zero() reg.VecVirtual {
	v := s.vector()
	build.VXORPD(v, v, v)
	return v
}

func (s isa) load(from operand.Mem) reg.VecVirtual {
	v := s.vector()
	build.VMOVUPD(from, v)
	return v
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	v := s.vector()
	build.VBROADCASTSD(from, v)
	return v
}

// scalar returns a float64 parameter in every lane.
func (s isa) scalar(name string) reg.VecVirtual {
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return s.broadcast(address.Addr)
}

func (s isa) bits(pattern uint64) reg.VecVirtual {
	general, low := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(pattern), general)
	build.VMOVQ(general, low)
	return s.broadcast(low)
}

func (s isa) constant(value float64) reg.VecVirtual { return s.bits(math.Float64bits(value)) }

func (s isa) mask() reg.Register {
	if s.wide() {
		return build.K()
	}
	return build.YMM()
}

func (s isa) compare(a reg.VecVirtual, predicate uint8, b operand.Op) reg.Register {
	mask := s.mask()
	build.VCMPPD(operand.U8(predicate), b, a, mask)
	return mask
}

func (s isa) both(a, b reg.Register) reg.Register { return s.logic(build.KANDB, build.VANDPD, a, b) }

func (s isa) either(a, b reg.Register) reg.Register { return s.logic(build.KORB, build.VORPD, a, b) }

func (s isa) logic(onMasks func(a, b, result operand.Op), onVectors func(...operand.Op), a, b reg.Register) reg.Register {
	mask := s.mask()
	if s.wide() {
		onMasks(a, b, mask)
	} else {
		onVectors(a, b, mask)
	}
	return mask
}

// replace overwrites the lanes of target that the mask selects with those of source.
func (s isa) replace(target reg.VecVirtual, mask reg.Register, source reg.VecVirtual) {
	if s.wide() {
		build.VBLENDMPD(source, target, mask, target)
	} else {
		build.VBLENDVPD(mask, source, target, target)
	}
}

// reduce folds the lanes of v with the instruction and stores the function's result.
func (s isa) reduce(instruction func(...operand.Op), v reg.VecVirtual) {
	build.Store(s.fold(instruction, v), build.ReturnIndex(0))
}

// fold combines the lanes of v with the instruction, into the lowest lane.
func (s isa) fold(instruction func(...operand.Op), v reg.VecVirtual) reg.Register {
	other := s.vector()
	if s.wide() {
		build.VSHUFF64X2(operand.U8(0x4e), v, v, other)
		instruction(other, v, v)
		build.VSHUFF64X2(operand.U8(0xb1), v, v, other)
	} else {
		build.VPERM2F128(operand.U8(1), v, v, other)
	}
	instruction(other, v, v)
	build.VPERMILPD(operand.U8(1), v.AsX(), other.AsX())
	instruction(other.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}
