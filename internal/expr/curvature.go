package expr

import (
	"math"

	"github.com/globopt/globopt/model"
)

// Shape is what has been proved about a function on a range. Neither property is strict.
type Shape struct{ Convex, Concave, Increasing, Decreasing bool }

// Times returns the shape of the function times a nonzero weight.
func (s Shape) Times(weight float64) Shape {
	if weight < 0 {
		return Shape{s.Concave, s.Convex, s.Decreasing, s.Increasing}
	}
	return s
}

// Curvature proves the sum convex or concave on the ranges, where the rules of composition allow.
func (s *Sum) Curvature(ranges Ranges) Shape {
	shape := Shape{Convex: true, Concave: true}
	for _, term := range s.Terms {
		part := term.Curvature(ranges).Times(term.Weight)
		shape.Convex, shape.Concave = shape.Convex && part.Convex, shape.Concave && part.Concave
	}
	return shape
}

// Curvature proves the atom convex or concave on the ranges, where the rules of composition allow.
func (a *Atom) Curvature(ranges Ranges) (shape Shape) {
	switch a.Op {
	case Product:
		if shape = a.productCurvature(ranges, 1); !shape.Convex && !shape.Concave {
			shape = a.relativeEntropyCurvature(ranges)
		}
	case Min, Max:
		shape = Shape{Convex: a.Op == Max, Concave: a.Op == Min}
		for _, arg := range a.Args {
			shape = shape.compose(Shape{Increasing: true}, arg.Curvature(ranges))
		}
	case Charge:
		shape = a.chargeCurvature(ranges)
	case Call:
		shape = Shape{Convex: a.Function.Curvature == model.Convex, Concave: a.Function.Curvature == model.Concave}
		for k, arg := range a.Args {
			shape = shape.compose(a.declaredDirection(k), arg.Curvature(ranges))
		}
	default:
		outer := a.OuterShape(a.Args[0].Range(ranges))
		if shape = outer.compose(outer, a.Args[0].Curvature(ranges)); !shape.Convex && !shape.Concave {
			shape = a.knownComposition(ranges)
		}
	}
	if !shape.Convex && !shape.Concave {
		return a.curvatureByDerivative(ranges)
	}
	return shape
}

// compose returns the curvature that is left of s when an argument, in which the function moves as outer says, has
// the inner curvature.
func (s Shape) compose(outer, inner Shape) Shape {
	affine := inner.Convex && inner.Concave
	return Shape{
		Convex:  s.Convex && (affine || outer.Increasing && inner.Convex || outer.Decreasing && inner.Concave),
		Concave: s.Concave && (affine || outer.Increasing && inner.Concave || outer.Decreasing && inner.Convex),
	}
}

func (a *Atom) declaredDirection(k int) Shape {
	if a.Function.Monotone == nil {
		return Shape{}
	}
	return Shape{Increasing: true}.Times(float64(a.Function.Monotone[k]))
}

// OuterShape returns the shape of an operation of one argument, on a range of that argument.
func (a *Atom) OuterShape(r Interval) Shape {
	switch a.Op {
	case Power:
		return powerShape(a.Exponent, r)
	case Exp:
		return Shape{Convex: true, Increasing: true}
	case Log:
		return Shape{Concave: true, Increasing: true}
	case Entropy:
		return Shape{Convex: true, Increasing: r.Lower >= 1/math.E, Decreasing: r.Upper <= 1/math.E}
	case Abs:
		return Shape{Convex: true, Concave: r.Lower >= 0 || r.Upper <= 0, Increasing: r.Lower >= 0, Decreasing: r.Upper <= 0}
	default:
		return a.piecewiseShape(r)
	}
}

func powerShape(exponent float64, r Interval) Shape {
	right := Shape{Convex: exponent > 1 || exponent < 0, Concave: exponent > 0 && exponent < 1, Increasing: exponent > 0, Decreasing: exponent < 0}
	switch {
	case !isInteger(exponent) || r.Sign() > 0:
		return right
	case r.Sign() < 0: // the mirror image, upside down for an odd power
		right.Increasing, right.Decreasing = right.Decreasing, right.Increasing
		return right.Times(pow(-1, exponent))
	}
	return Shape{Convex: exponent > 0 && isEven(exponent), Increasing: exponent > 0 && !isEven(exponent)}
}

func (a *Atom) piecewiseShape(r Interval) Shape {
	shape := Shape{true, true, true, true}
	first, last := a.piecesOver(r)
	for k := first; k <= last; k++ {
		slope := a.pieceSlope(k)
		shape.Increasing, shape.Decreasing = shape.Increasing && slope >= 0, shape.Decreasing && slope <= 0
		if k > first {
			bend, rounding := slope-a.pieceSlope(k-1), 1e-13*math.Abs(slope)
			shape.Convex, shape.Concave = shape.Convex && bend >= -rounding, shape.Concave && bend <= rounding
		}
	}
	return shape
}

func (a *Atom) piecesOver(r Interval) (first, last int) {
	first = a.piece(math.Nextafter(r.Lower, inf))
	return first, max(first, a.piece(r.Upper))
}

// Restricted returns a sum that is equal on the ranges, without the pieces that lie outside them. At the edge of a
// range, the slope of such a piece would be no tangent of the part that was proved convex or concave.
func (s *Sum) Restricted(ranges Ranges) *Sum {
	var b Builder
	b.AddAffine(1, &s.Affine)
	for _, term := range s.Terms {
		atom := *term.Atom
		atom.Args = make([]*Sum, len(term.Args))
		for k, arg := range term.Args {
			atom.Args[k] = arg.Restricted(ranges)
		}
		if atom.Op == Abs || atom.Op == Piecewise {
			r := term.Args[0].Range(ranges)
			if shape := atom.OuterShape(r); atom.Op == Piecewise {
				first, last := atom.piecesOver(r)
				atom.Xs, atom.Ys = atom.Xs[first:last+2], atom.Ys[first:last+2]
			} else if shape.Concave {
				b.Add(term.Weight*math.Copysign(1, r.Lower+r.Upper), atom.Args[0])
				continue
			}
		}
		b.Add(term.Weight, Apply(atom))
	}
	return b.Sum()
}

// chargeCurvature knows that a concave cost stays concave when its value at the edge of the range is lowered to zero.
func (a *Atom) chargeCurvature(ranges Ranges) Shape {
	trigger, cost := a.Args[0], a.Args[1]
	r := trigger.Range(ranges)
	if r.Lower > 0 {
		return cost.Curvature(ranges)
	}
	if !trigger.IsAffine() || r.Lower < 0 || a.OnlyForm() == nil {
		return Shape{}
	}
	atEdge := cost.Range(func(leaf *Affine) Interval {
		_, shift, _ := leaf.MultipleOf(&trigger.Affine)
		return Point(shift)
	})
	shape := cost.Curvature(ranges)
	return Shape{Concave: shape.Concave && atEdge.Lower >= 0}
}
