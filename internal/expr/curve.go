package expr

import (
	"math"
	"slices"
)

// Curve is a function of one variable, quick to evaluate.
type Curve struct {
	// Sum is the function, of variable 0.
	Sum *Sum
	// Ends holds the slopes that the function tends to at −∞ and at +∞. They are NaN where unknown.
	Ends [2]float64
	// Callback is an atom of Sum that calls a user's function, or nil.
	Callback *Atom
	// Jumps reports a fixed charge.
	Jumps bool

	// When Sum is constant + linear·y + weight·atom(scale·y + shift), these stand in for it.
	atom                                   *Atom
	constant, linear, weight, scale, shift float64
}

// NewCurve returns the curve of a sum that depends on variable 0 alone.
func NewCurve(s *Sum) *Curve {
	c := &Curve{Sum: s, Callback: s.Callback()}
	c.Jumps = slices.ContainsFunc(s.Terms, func(term Term) bool { return term.Op == Charge })
	origin := []float64{0}
	c.Ends = [2]float64{math.NaN(), math.NaN()}
	if c.Callback == nil {
		c.Ends = [2]float64{-s.AsymptoticSlope(origin, []float64{-1}), s.AsymptoticSlope(origin, []float64{1})}
	}
	if len(s.Terms) == 1 && s.Terms[0].Op <= Piecewise && s.Terms[0].Args[0].IsAffine() {
		arg := s.Terms[0].Args[0]
		c.atom, c.weight, c.scale, c.shift = s.Terms[0].Atom, s.Terms[0].Weight, arg.Coefficient(0), arg.Constant
		c.constant, c.linear = s.Constant, s.Coefficient(0)
	}
	return c
}

// At returns the value at y.
func (c *Curve) At(y float64) float64 {
	if c.atom != nil {
		return c.constant + c.linear*y + c.weight*c.atom.outer(c.scale*y+c.shift)
	}
	return c.Sum.Value([]float64{y})
}

// Slope returns the derivative at y, or that of one side at a kink. It is not finite where the curve is vertical.
func (c *Curve) Slope(y float64) float64 {
	if c.atom != nil {
		return c.linear + c.weight*c.scale*c.atom.outerSlope(c.scale*y+c.shift)
	}
	slope := []float64{0}
	c.Sum.AddGradient(slope, 1, []float64{y})
	return slope[0]
}

// IsParabola reports that the curve is quadratic.
func (c *Curve) IsParabola() bool { return c.atom != nil && c.atom.Op == Power && c.atom.Exponent == 2 }
