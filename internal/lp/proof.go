package lp

import (
	"math"

	"github.com/globopt/globopt/internal/simd"
)

// Roundoff is twice the relative error of one floating-point operation, which leaves a margin in every allowance.
const Roundoff = 0x1p-52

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
	terms, longest int // the additions to sum, and the most that went into one of its terms
}

// Add accounts for one variable, whose reduced cost is known to within slop and which the solution puts near at. It
// returns a reduced cost by which the bound is certain to rise for each unit that the variable moves off the bound
// that its sign points to.
func (p *Proof) Add(reduced, slop, lower, upper, at float64) (certain float64) {
	part := simd.Lagrangian{Noise: p.Noise, Tolerance: p.Tolerance}
	certain = part.Add(reduced, slop, lower, upper, at)
	p.include(&part)
	return certain
}

// AddAll is Add for each element. It sums in batches, so the allowance for rounding grows far slower than their number.
func (p *Proof) AddAll(reduced, slop, lower, upper, at, certain []float64) {
	const batch = 256
	p.longest = max(p.longest, min(batch, len(reduced)))
	for k := 0; k < len(reduced); k += batch {
		part := simd.Lagrangian{Noise: p.Noise, Tolerance: p.Tolerance}
		part.AddAll(reduced[k:min(k+batch, len(reduced))], slop[k:], lower[k:], upper[k:], at[k:], certain[k:])
		p.include(&part)
	}
}

func (p *Proof) include(part *simd.Lagrangian) {
	p.Lenient = p.Lenient || part.Lenient
	if part.Magnitude != 0 {
		p.sum += part.Sum
		p.magnitude += part.Magnitude
		p.terms++
	}
}

// Bound returns the proven bound, which may be −Inf.
func (p *Proof) Bound() float64 {
	bound := p.sum - float64(p.terms+p.longest+2)*Roundoff*p.magnitude
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}
