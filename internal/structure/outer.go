package structure

import (
	"math"

	"github.com/globopt/globopt/internal/expr"
)

// stripOuterFunctions replaces an objective g(h(x)), with g strictly monotone, by ±h(x), and a product of factors of
// known sign by the sum of their logarithms. The optimal points are the same, and the sum often separates.
func (a *Analysis) stripOuterFunctions() {
	for {
		term, lone := a.objective.Lone()
		if !lone || term.OnlyForm() != nil || !a.stripMonotone(term) && !a.stripProduct(term) {
			return
		}
	}
}

// strip makes inner the objective. The old one is the nondecreasing function outer of it, plus its constant.
func (a *Analysis) strip(inner *expr.Sum, outer func(float64) float64, note string) {
	constant := a.objective.Constant
	a.objective, a.Notes = inner, append(a.Notes, note)
	a.outer = append(a.outer, func(value float64) float64 { return constant + outer(value) })
}

func (a *Analysis) stripMonotone(term expr.Term) bool {
	if term.Op != expr.Power && term.Op != expr.Exp && term.Op != expr.Log {
		return false
	}
	for _, ranges := range []expr.Ranges{a.ranges.cheap, a.ranges.exact} {
		r := term.Args[0].Range(ranges).Meet(term.Domain(0))
		shape, sign := term.OuterShape(r).Times(term.Weight), 1.0
		if shape.Increasing == shape.Decreasing {
			continue
		}
		if shape.Decreasing {
			sign = -1
		}
		outer := func(value float64) float64 { return term.Weight * term.Outer(r, sign*value) }
		a.strip(term.Args[0].Scaled(sign, 0), outer, "the objective is a monotone function of a sum, which is optimized instead")
		return true
	}
	return false
}

func (a *Analysis) stripProduct(term expr.Term) bool {
	if term.Op != expr.Product {
		return false
	}
	var logs expr.Builder
	var vanishing *expr.Sum // a factor that makes the product zero where it is least
	weight := term.Weight
	for _, factor := range term.Args {
		base, exponent := factor.AsPower()
		r := base.Range(a.ranges.cheap)
		if r.Lower <= 0 && r.Upper >= 0 {
			r = base.Range(a.ranges.exact)
		}
		r = r.Meet((&expr.Atom{Op: expr.Power, Exponent: exponent}).Domain(0))
		sign := r.Sign()
		if sign == 0 {
			return false
		}
		weight, base = weight*math.Pow(sign, exponent), base.Scaled(sign, 0)
		rounding := 1e-13 * a.leastMagnitude(&base.Affine) // a factor that comes this near zero may well reach it
		if r = r.Scaled(sign, 0); r.Upper <= rounding || r.Lower <= 0 && exponent < 0 {
			return false
		}
		if r.Lower <= rounding && exponent > 0 && (vanishing == nil || !vanishing.IsAffine()) {
			vanishing = base
		}
		logs.Add(exponent, expr.Unary(expr.Log, base))
	}
	switch {
	case vanishing == nil || weight < 0 && len(term.Args) > 2 && len(a.rows) == 0:
		sign := math.Copysign(1, weight)
		outer := func(value float64) float64 { return weight * math.Exp(sign*value) }
		a.strip(logs.Sum().Scaled(sign, 0), outer, "the objective is a product of "+count(len(term.Args), "factor")+" of known sign, optimized as a sum of logarithms")
	case weight > 0 && vanishing.IsAffine() && len(a.rows) == 0:
		a.strip(vanishing, func(float64) float64 { return 0 }, "the objective is a nonnegative product with a factor that can be zero")
	default:
		return false
	}
	return true
}

// leastMagnitude returns the least that the magnitudes of a form's parts add up to.
func (a *Analysis) leastMagnitude(form *expr.Affine) float64 {
	sum := math.Abs(form.Constant)
	for k, j := range form.Vars {
		sum += math.Abs(form.Coefs[k] * a.linear.bounds(int(j)).Clamp(0))
	}
	return sum
}

// scaleObjective brings terms with huge or tiny weights to a moderate size. The limits on slopes, and the LP's tolerance
// on the rows that hold tangents, are absolute.
func (a *Analysis) scaleObjective() {
	const tiny, huge = 1e-3, 1e5
	size := 0.0
	for _, term := range a.objective.Terms {
		size = max(size, math.Abs(term.Weight))
	}
	if size == 0 || size >= tiny && size <= huge {
		return
	}
	// The weight may only make up for the units of the arguments.
	if spread := (&expr.Sum{Terms: a.objective.Terms}).Range(a.ranges.cheap).Width(); size > huge && spread < size {
		size = max(spread, 1)
	} else if size < tiny && spread > size && spread < inf {
		size = min(spread, 1)
	}
	unit := powerOfTwo(size)
	a.objective, a.outer = a.objective.Scaled(1/unit, 0), append(a.outer, func(value float64) float64 { return unit * value })
}

// Report maps a value of the objective that is minimized to the model's own, negated if the model maximizes. It is
// nondecreasing.
func (a *Analysis) Report(value float64) float64 {
	for k := len(a.outer) - 1; k >= 0 && value < inf; k-- {
		value = a.outer[k](value)
	}
	return value
}
