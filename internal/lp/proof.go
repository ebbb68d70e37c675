package lp

import "math"

// Roundoff is twice the relative error of one floating-point operation, which leaves a margin in every allowance.
const Roundoff = 0x1p-52

// farAway is the distance, relative to a variable's size, from which its bound is treated as a stand-in for infinity.
const farAway = 1e7

// Proof sums the bound that any row multipliers y give on a linear program (Neumaier and Shcherbina, "Safe bounds in
// linear and mixed-integer linear programming"). With the rows' slacks counted among the variables and d = c − Aᵀy,
//
//	cᵀx = dᵀx ≥ Σ min(dⱼ·lowerⱼ, dⱼ·upperⱼ)
//
// at every feasible x. The sum allows for the rounding in d and in itself. With c = 0, a positive bound proves that no
// feasible x exists.
//
// Floating point cannot make dⱼ exactly zero, so a variable with no bound would always spoil the sum. Such a dⱼ counts
// as zero when it is negligible. The bound is then exact for a cost cⱼ that differs by no more than that amount.
type Proof struct {
	// Noise is negligible on a variable whose bound is infinite or far away, and Tolerance where it is infinite.
	Noise, Tolerance float64
	// Lenient records that a reduced cost above Noise was counted as zero.
	Lenient bool

	sum, magnitude float64
	terms          int
}

// Add accounts for one variable, whose reduced cost is known to within slop and which the solution puts near at. It
// returns a reduced cost by which the bound is certain to rise for each unit that the variable moves off the bound
// that its sign points to.
func (p *Proof) Add(reduced, slop, lower, upper, at float64) (certain float64) {
	size := math.Abs(reduced)
	if size <= p.Tolerance || size <= slop {
		at = min(max(at, lower), upper)
		lower, upper = p.reach(size <= p.Noise+slop, reduced > 0, lower, at), p.reach(size <= p.Noise+slop, reduced < 0, upper, at)
		p.accumulate(min(reduced*lower-slop*math.Abs(lower), reduced*upper-slop*math.Abs(upper)))
		return 0
	}
	bound := lower
	if reduced < 0 {
		bound = upper
	}
	if bound != 0 {
		p.accumulate(reduced*bound - slop*math.Abs(bound))
	}
	return reduced - math.Copysign(slop, reduced)
}

// reach returns the bound to charge a small reduced cost with: the variable's own, or at if that is out of reach.
func (p *Proof) reach(noise, pointsThere bool, bound, at float64) float64 {
	if math.IsInf(bound, 0) {
		p.Lenient = p.Lenient || pointsThere && !noise
		return at
	}
	if noise && math.Abs(bound-at) > farAway*(1+math.Abs(at)) {
		return at
	}
	return bound
}

func (p *Proof) accumulate(term float64) {
	p.sum += term
	p.magnitude += math.Abs(term)
	p.terms++
}

// Bound returns the proven bound, which may be −Inf.
func (p *Proof) Bound() float64 {
	bound := p.sum - float64(p.terms+2)*Roundoff*p.magnitude
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}
