package simd

import "math"

// farAway is the distance, relative to a variable's size, from which its bound is treated as a stand-in for infinity.
const farAway = 1e7

// Lagrangian sums the least values of reduced·x between bounds. It is the inner loop of lp.Proof, which defines its terms.
type Lagrangian struct {
	Noise, Tolerance float64
	Sum, Magnitude   float64 // of the terms
	Lenient          bool
}

// Add adds one term, and returns the part of the reduced cost that is certain.
func (p *Lagrangian) Add(reduced, slop, lower, upper, at float64) (certain float64) {
	size, bound, term := math.Abs(reduced), upper, 0.0
	if reduced > 0 {
		bound = lower
	}
	if size <= p.Tolerance || size <= slop {
		at = min(max(at, lower), upper)
		reach := math.MaxFloat64
		if size <= p.Noise+slop {
			reach = farAway * (1 + math.Abs(at))
		} else if math.IsInf(bound, 0) {
			p.Lenient = true
		}
		if at-lower > reach {
			lower = at
		}
		if upper-at > reach {
			upper = at
		}
		term = min(reduced*lower-slop*math.Abs(lower), reduced*upper-slop*math.Abs(upper))
	} else {
		term, certain = reduced*bound-slop*math.Abs(bound), reduced-math.Copysign(slop, reduced)
	}
	p.Sum += term
	p.Magnitude += math.Abs(term)
	return certain
}

// AddAll is Add for each element.
func (p *Lagrangian) AddAll(reduced, slop, lower, upper, at, certain []float64) {
	active.lagrangian(p, reduced, slop, lower, upper, at, certain)
}

func (l level) lagrangian(p *Lagrangian, reduced, slop, lower, upper, at, certain []float64) {
	size := len(reduced)
	slop, lower, upper, at, certain = slop[:size], lower[:size], upper[:size], at[:size], certain[:size]
	var totals [3]float64 // the sum, the magnitude, and something positive if lenient
	n := l.whole(size)
	switch {
	case n == 0:
	case l == avx512:
		lagrangianAVX512(reduced[:n], slop, lower, upper, at, certain, p.Noise, p.Tolerance, farAway, math.MaxFloat64, &totals)
	default:
		lagrangianAVX2(reduced[:n], slop, lower, upper, at, certain, p.Noise, p.Tolerance, farAway, math.MaxFloat64, &totals)
	}
	p.Sum, p.Magnitude, p.Lenient = p.Sum+totals[0], p.Magnitude+totals[1], p.Lenient || totals[2] > 0
	for i := n; i < size; i++ {
		certain[i] = p.Add(reduced[i], slop[i], lower[i], upper[i], at[i])
	}
}
