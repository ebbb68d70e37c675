package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lagrangian follows Lagrangian.Add. Its parameters are loaded where they are used, for lack of registers.
func (s isa) lagrangian() {
	s.function("lagrangian", "func(reduced, slop, lower, upper, at, certain []float64, noise, tolerance, farAway, huge float64, totals *[3]float64)")
	reduced, slops, lowers, uppers, points, certain := base("reduced"), base("slop"), base("lower"), base("upper"), base("at"), base("certain")
	unsigned, sum, magnitude, lenient := s.bits(math.MaxInt64), s.zero(), s.zero(), s.zero()
	abs := func(v reg.VecVirtual) reg.VecVirtual { return s.op(build.VANDPD, v, unsigned) }
	s.each("reduced", func(i reg.Register) {
		d, slop := s.load(s.at(reduced, i, 0)), s.load(s.at(slops, i, 0))
		small := s.compare(abs(d), lessOrEqual, s.op(build.VMAXPD, slop, s.scalar("tolerance")))
		rise := s.op(build.VSUBPD, d, s.op(build.VORPD, slop, s.op(build.VANDNPD, unsigned, d)))
		s.replace(rise, small, s.zero())
		build.VMOVUPD(rise, s.at(certain, i, 0))

		bound := s.load(s.at(uppers, i, 0))
		s.replace(bound, s.compare(d, greater, s.zero()), s.load(s.at(lowers, i, 0)))
		noise := s.op(build.VADDPD, slop, s.scalar("noise"))
		ignored := s.both(s.both(small, s.compare(abs(d), greater, noise)), s.compare(abs(bound), greater, s.scalar("huge")))
		s.replace(lenient, ignored, abs(d))

		at := s.op(build.VMINPD, s.op(build.VMAXPD, s.load(s.at(points, i, 0)), s.at(lowers, i, 0)), s.at(uppers, i, 0))
		reach, far := s.scalar("huge"), s.scalar("farAway")
		build.VFMADD231PD(abs(at), far, far)
		s.replace(reach, s.compare(abs(d), lessOrEqual, noise), far)
		charge := func(bounds reg.Register) reg.VecVirtual {
			end, chosen := s.load(s.at(bounds, i, 0)), s.vector()
			s.replace(end, s.compare(abs(s.op(build.VSUBPD, end, at)), greater, reach), at)
			build.VMOVAPD(bound, chosen)
			s.replace(chosen, small, end)
			return s.op(build.VSUBPD, s.op(build.VMULPD, d, chosen), s.op(build.VMULPD, slop, abs(chosen)))
		}
		term := s.op(build.VMINPD, charge(lowers), charge(uppers))
		build.VADDPD(term, sum, sum)
		build.VADDPD(abs(term), magnitude, magnitude)
	})
	totals := build.Load(build.Param("totals"), build.GP64())
	for k, total := range []reg.VecVirtual{sum, magnitude, lenient} {
		build.VMOVSD(s.fold(build.VADDPD, total), operand.Mem{Base: totals, Disp: 8 * k})
	}
	finish()
}
