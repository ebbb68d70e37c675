package expr

import (
	"math"
	"slices"
)

// signTolerance is how far a range computed with rounding may cross zero and still count as on one side of it.
const signTolerance = 1e-9

// Interval is a closed range of real numbers, whose ends may be infinite.
type Interval struct{ Lower, Upper float64 }

// Everything returns the whole line.
func Everything() Interval { return Interval{-inf, inf} }

// Point returns the interval of one number.
func Point(x float64) Interval { return Interval{x, x} }

// Clamp returns the point of the interval nearest to x.
func (r Interval) Clamp(x float64) float64 {
	if x < r.Lower {
		return r.Lower
	}
	if x > r.Upper {
		return r.Upper
	}
	return x
}

// Width returns Upper − Lower.
func (r Interval) Width() float64 { return r.Upper - r.Lower }

// Bounded reports that both ends are finite.
func (r Interval) Bounded() bool { return r.Width() < inf }

// Meet returns the intersection, whose ends cross if it is empty.
func (r Interval) Meet(other Interval) Interval {
	return Interval{max(r.Lower, other.Lower), min(r.Upper, other.Upper)}
}

// Within reports that r lies inside other, up to rounding.
func (r Interval) Within(other Interval) bool {
	return r.Lower >= other.Lower-signTolerance && r.Upper <= other.Upper+signTolerance
}

// Sign returns 1 if the interval is nonnegative up to rounding, otherwise -1 if it is nonpositive, and otherwise 0.
func (r Interval) Sign() float64 {
	switch {
	case r.Lower >= -signTolerance*min(r.Upper, 1):
		return 1
	case r.Upper <= signTolerance*min(-r.Lower, 1):
		return -1
	}
	return 0
}

// Plus returns the range of a sum.
func (r Interval) Plus(other Interval) Interval {
	return hull(r.Lower+other.Lower, r.Upper+other.Upper)
}

// Times returns the range of a product.
func (r Interval) Times(other Interval) Interval {
	return hull(times(r.Lower, other.Lower), times(r.Lower, other.Upper), times(r.Upper, other.Lower), times(r.Upper, other.Upper))
}

// Scaled returns the range of factor·r + shift.
func (r Interval) Scaled(factor, shift float64) Interval {
	return hull(times(factor, r.Lower)+shift, times(factor, r.Upper)+shift)
}

// times counts zero times infinity as zero, as is right for the ends of ranges.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

func hull(points ...float64) Interval {
	r := Interval{slices.Min(points), slices.Max(points)}
	if math.IsNaN(r.Lower) {
		return Everything()
	}
	return r
}

func (r Interval) pow(exponent float64) Interval {
	if exponent == 0 {
		return Point(1)
	}
	if !isInteger(exponent) || exponent < 0 && r.Sign() > 0 {
		return hull(pow(max(r.Lower, 0), exponent), pow(max(r.Upper, 0), exponent))
	}
	switch {
	case exponent < 0 && r.Sign() < 0:
		return r.Scaled(-1, 0).pow(exponent).Scaled(pow(-1, exponent), 0)
	case exponent < 0:
		return Everything()
	}
	return hull(pow(r.Lower, exponent), pow(r.Upper, exponent), pow(r.Clamp(0), exponent))
}

// outerRange returns the range of an operation of one argument.
func (a *Atom) outerRange(r Interval) Interval {
	if a.Op == Power {
		return r.pow(a.Exponent)
	}
	values := []float64{a.outer(r.Lower), a.outer(r.Upper), a.outer(r.Clamp(0)), a.outer(r.Clamp(1 / math.E))}
	for _, x := range a.Xs {
		values = append(values, a.outer(r.Clamp(x)))
	}
	return hull(values...)
}

// Ranges gives the range of an affine form over the feasible region, or over a set that contains it.
type Ranges func(*Affine) Interval

// Over returns the range of the form when each variable lies between its bounds.
func (a *Affine) Over(lower, upper []float64) Interval {
	r := Point(a.Constant)
	for k, j := range a.Vars {
		low, high := lower[j], upper[j]
		if a.Coefs[k] < 0 {
			low, high = high, low
		}
		r.Lower, r.Upper = r.Lower+a.Coefs[k]*low, r.Upper+a.Coefs[k]*high
	}
	return r
}

// Range returns an interval that holds the sum, up to rounding.
func (s *Sum) Range(ranges Ranges) Interval {
	r := Point(s.Constant)
	if len(s.Vars) > 0 {
		r = ranges(&s.Affine)
	}
	for _, term := range s.Terms {
		r = r.Plus(term.Range(ranges).Scaled(term.Weight, 0))
	}
	return r
}

// Range returns an interval that holds the atom, up to rounding.
func (a *Atom) Range(ranges Ranges) Interval {
	if a.Op == Call {
		return Everything()
	}
	r := a.Args[0].Range(ranges)
	for _, arg := range a.Args[1:] {
		switch other := arg.Range(ranges); a.Op {
		case Product:
			r = r.Times(other)
		case Min:
			r = Interval{min(r.Lower, other.Lower), min(r.Upper, other.Upper)}
		case Max:
			r = Interval{max(r.Lower, other.Lower), max(r.Upper, other.Upper)}
		default: // Charge
			r = hull(0, other.Lower, other.Upper)
		}
	}
	if a.Op <= Piecewise {
		return a.outerRange(r)
	}
	return r
}

// Farthest is the magnitude beyond which a search does not follow a variable that has no bound.
const Farthest = 1e13

// Middle returns the middle of the interval. On a half-line it is a point well past the finite end.
func (r Interval) Middle() float64 {
	const growth = 16
	switch {
	case r.Bounded():
		return r.Lower/2 + r.Upper/2
	case r.Lower < 0 && r.Upper > 0:
		return 0
	case r.Upper == inf:
		return 1 + growth*r.Lower
	}
	return growth*r.Upper - 1
}

// CanCut reports that cutting the interval at a point leaves two parts that rounding can tell from the whole.
func (r Interval) CanCut(at float64) bool {
	margin := 1e-13 * math.Abs(at)
	return at > r.Lower+margin && at < r.Upper-margin && (math.Abs(at) < Farthest || r.Bounded()) && r.Width() > 1e-12
}
