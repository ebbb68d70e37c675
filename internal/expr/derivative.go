package expr

import "math"

// jet encloses a function of one variable and its first two derivatives on an interval.
type jet struct{ value, first, second Interval }

func (j jet) plus(weight float64, other jet) jet {
	return jet{j.value.Plus(other.value.Scaled(weight, 0)), j.first.Plus(other.first.Scaled(weight, 0)), j.second.Plus(other.second.Scaled(weight, 0))}
}

func (j jet) times(other jet) jet {
	return jet{
		j.value.Times(other.value),
		j.first.Times(other.value).Plus(j.value.Times(other.first)),
		j.second.Times(other.value).Plus(j.first.Times(other.first).Scaled(2, 0)).Plus(j.value.Times(other.second)),
	}
}

func unknownJet() jet { return jet{Everything(), Everything(), Everything()} }

// curvatureByDerivative proves the curvature of a smooth function of one affine form by enclosing its second
// derivative on pieces of the range.
func (a *Atom) curvatureByDerivative(ranges Ranges) Shape {
	form := a.OnlyForm()
	if form == nil {
		return Shape{}
	}
	budget := 4096
	shape := Shape{Convex: true, Concave: true}
	for pending := []Interval{ranges(form)}; len(pending) > 0; budget-- {
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		second := a.jet(form, r).second
		middle := r.Lower/2 + r.Upper/2
		switch {
		case second.Lower >= 0 || second.Upper <= 0:
			shape.Convex, shape.Concave = shape.Convex && second.Lower >= 0, shape.Concave && second.Upper <= 0
		case budget <= 0 || !(middle > r.Lower && middle < r.Upper):
			return Shape{}
		default:
			pending = append(pending, Interval{r.Lower, middle}, Interval{middle, r.Upper})
		}
	}
	return shape
}

func (s *Sum) jet(form *Affine, r Interval) jet {
	total := jet{value: Point(s.Constant)}
	if scale, shift, ok := s.MultipleOf(form); ok {
		total = jet{value: r.Scaled(scale, shift), first: Point(scale)}
	}
	for _, term := range s.Terms {
		total = total.plus(term.Weight, term.jet(form, r))
	}
	return total
}

func (a *Atom) jet(form *Affine, r Interval) jet {
	inner := a.Args[0].jet(form, r)
	y := inner.value
	var first, second Interval
	switch p := a.Exponent; {
	case a.Op == Product:
		for _, arg := range a.Args[1:] {
			inner = inner.times(arg.jet(form, r))
		}
		return inner
	// A root or a pole whose argument touches zero inside the range may hide a kink there.
	case a.Op == Power && (p > 0 && isInteger(p) || y.Lower > 0 || y.Upper < 0 || a.Args[0].IsAffine() && y.Sign() != 0):
		first, second = y.pow(p-1).Scaled(p, 0), y.pow(p-2).Scaled(p*(p-1), 0)
	case a.Op == Exp:
		first = Interval{math.Exp(y.Lower), math.Exp(y.Upper)}
		second = first
	case a.Op == Log && (y.Lower > 0 || a.Args[0].IsAffine()):
		first, second = y.pow(-1), y.pow(-2).Scaled(-1, 0)
	default:
		return unknownJet()
	}
	return jet{a.outerRange(y), first.Times(inner.first), second.Times(inner.first.pow(2)).Plus(first.Times(inner.second))}
}
