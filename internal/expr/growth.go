package expr

import "math"

// growth is the leading term coef·t^order of a function as t → +∞. A logarithm has the order logOrder and an
// exponential an infinite one. A coef of NaN means that the leading term is not known.
type growth struct{ coef, order float64 }

const logOrder = 1e-9

func unknownGrowth() growth { return growth{math.NaN(), inf} }

func zeroGrowth() growth { return growth{0, -inf} }

func (g growth) limit() float64 {
	switch {
	case g.order > 0:
		return g.coef * inf
	case g.order < 0:
		return 0
	}
	return g.coef
}

// plus adds two growths. When leading terms cancel, what is left is known only to be smaller.
func (g growth) plus(other growth) growth {
	switch {
	case other.order < g.order:
		return g
	case other.order > g.order || g.coef == 0:
		return other
	}
	sum := g.coef + other.coef
	powers := isInteger(g.order) && !math.IsInf(g.order, 0) || g.order > logOrder*1e3 && g.order < inf
	if math.Abs(sum) <= 1e-9*math.Abs(g.coef) || !powers && g.coef*other.coef < 0 {
		sum = math.NaN()
	}
	return growth{sum, g.order}
}

// AsymptoticSlope returns the limit of s(x + t·direction)/t as t → +∞, or NaN if it cannot be told.
func (s *Sum) AsymptoticSlope(x, direction []float64) float64 {
	slope := s.rate(direction)
	for _, term := range s.Terms {
		g := term.growth(x, direction)
		slope += term.Weight * growth{g.coef, g.order - 1}.limit()
	}
	return slope
}

// Limit returns the limit of s(x + t·direction) as t → +∞, or NaN if it cannot be told.
func (s *Sum) Limit(x, direction []float64) float64 { return s.growth(x, direction).limit() }

// rate is the slope of the form along the direction, with cancellation to rounding counted as exact.
func (a *Affine) rate(direction []float64) float64 {
	sum, magnitude := 0.0, 0.0
	for k, j := range a.Vars {
		sum += a.Coefs[k] * direction[j]
		magnitude += math.Abs(a.Coefs[k] * direction[j])
	}
	if math.Abs(sum) <= 1e-11*magnitude {
		return 0
	}
	return sum
}

func constantGrowth(value float64) growth {
	if value == 0 {
		return zeroGrowth()
	}
	return growth{value, 0}
}

func (s *Sum) growth(x, direction []float64) growth {
	total := constantGrowth(s.Affine.Value(x))
	if rate := s.rate(direction); rate != 0 {
		total = growth{rate, 1}
	}
	for _, term := range s.Terms {
		g := term.growth(x, direction)
		total = total.plus(growth{term.Weight * g.coef, g.order})
	}
	if math.IsNaN(total.coef) && total.order == 2 {
		return s.flatGrowth(x, direction)
	}
	return total
}

// flatGrowth is the growth of a quadratic whose terms of second order cancel, as those of x² − 2xy + y² do along (1, 1).
// A direction that is off by δ leaves δ² of those terms and adds δ to the slope, which must therefore be well clear of zero.
func (s *Sum) flatGrowth(x, direction []float64) growth {
	slope := s.rate(direction)
	bend, bendSize, slopeSize := 0.0, 0.0, math.Abs(slope)
	for _, term := range s.Terms {
		p, q, quadratic := term.Factors()
		if !quadratic {
			return growth{math.NaN(), 2}
		}
		second := term.Weight * p.rate(direction) * q.rate(direction)
		one, other := term.Weight*p.rate(direction)*q.Value(x), term.Weight*p.Value(x)*q.rate(direction)
		bend, bendSize = bend+second, bendSize+math.Abs(second)
		slope, slopeSize = slope+one+other, slopeSize+math.Abs(one)+math.Abs(other)
	}
	if math.Abs(bend) > 1e-15*bendSize || math.Abs(slope) <= 1e-6*slopeSize {
		return growth{math.NaN(), 2}
	}
	return growth{slope, 1}
}

func (a *Atom) growth(x, direction []float64) growth {
	moves := false
	a.Leaves(func(leaf *Affine) { moves = moves || leaf.rate(direction) != 0 })
	if !moves {
		return constantGrowth(a.Value(x))
	}
	g := a.Args[0].growth(x, direction)
	switch a.Op {
	case Call:
		return unknownGrowth()
	case Charge:
		if g.coef > 0 {
			return a.Args[1].growth(x, direction)
		}
		return growth{0 * g.coef, -inf}
	case Product, Min, Max:
		for _, arg := range a.Args[1:] {
			g = a.combineGrowth(g, arg.growth(x, direction))
		}
		return g
	}
	if math.IsNaN(g.coef) {
		return unknownGrowth()
	}
	return a.outerGrowth(g)
}

func (a *Atom) combineGrowth(g, other growth) growth {
	if a.Op == Product {
		if g.coef == 0 || other.coef == 0 {
			return zeroGrowth()
		}
		if order := g.order + other.order; !math.IsNaN(order) {
			return growth{g.coef * other.coef, order}
		}
		return unknownGrowth()
	}
	if g == other && g.order == 1 {
		return g
	}
	difference := g.plus(growth{-other.coef, other.order}).coef
	if math.IsNaN(difference) {
		return growth{difference, max(g.order, other.order)}
	}
	if (difference < 0) == (a.Op == Min) {
		return g
	}
	return other
}

func (a *Atom) outerGrowth(g growth) growth {
	switch limit := g.limit(); {
	case a.Op == Power:
		return growth{pow(g.coef, a.Exponent), g.order * a.Exponent}
	case a.Op == Abs:
		return growth{math.Abs(g.coef), g.order}
	case a.Op == Log && g.order != 0 && !math.IsInf(g.order, 0):
		return growth{g.order, logOrder}
	case a.Op == Exp && math.IsInf(limit, 0) && g.order > logOrder*1e3:
		return growth{1, limit}
	case a.Op == Entropy && limit == inf:
		return growth{g.coef * g.order, g.order + logOrder}
	case a.Op == Piecewise && math.IsInf(limit, 0):
		if slope := a.pieceSlope(a.piece(limit)); slope != 0 {
			return growth{slope * g.coef, g.order}
		}
		return constantGrowth(a.outer(limit))
	case !math.IsInf(limit, 0) && !math.IsInf(a.outer(limit), 0):
		if value := a.outer(limit); value != 0 {
			return growth{value, 0}
		}
		return growth{math.NaN(), -logOrder} // tends to zero, at an unknown rate
	}
	return unknownGrowth()
}

// IsStill reports that the sum does not change along the direction.
func (s *Sum) IsStill(direction []float64) bool {
	still := true
	s.Walk(func(part *Sum) { still = still && part.rate(direction) == 0 })
	return still
}
