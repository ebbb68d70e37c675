package structure

import (
	"fmt"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// maxLiftDepth limits the nesting of lifted terms.
const maxLiftDepth = 200

// lift adds a term that is neither a curve of proved curvature nor convex. Each nonlinear argument becomes a column,
// tied to it by rows, and what is left is rewritten into terms that do separate.
func (b *separator) lift(p *pieces, term expr.Term) error {
	b.depth++
	defer func() { b.depth-- }()
	if reason := b.obstacle(term); reason != "" {
		return fmt.Errorf("%s: the term %s %s", b.place, b.describe(term), reason)
	}
	if rewritten := b.rewrite(term); rewritten != nil {
		return b.addSum(p, term.Weight, rewritten)
	}
	if !slices.ContainsFunc(term.Args, func(arg *expr.Sum) bool { return !arg.IsAffine() }) {
		return fmt.Errorf("%s: the term %s cannot be proved concave or convex on the range of its variables", b.place, b.describe(term))
	}
	atom := *term.Atom
	atom.Args = slices.Clone(term.Args)
	for k, arg := range term.Args {
		if arg.IsAffine() {
			continue
		}
		var err error
		if atom.Args[k], err = b.standIn(arg, term.Domain(k), term.Direction(k, b.exact).Times(term.Weight)); err != nil {
			return err
		}
	}
	return b.addSum(p, term.Weight, expr.Apply(atom))
}

// obstacle says why a term cannot be lifted, if it cannot.
func (b *separator) obstacle(term expr.Term) string {
	switch {
	case b.depth > maxLiftDepth:
		return "is nested too deeply"
	case term.Op == expr.Call && b.curvature(term).Convex:
		return "is a callback that must be bounded by tangents here, and has no Gradient"
	case term.Op == expr.Call && len(term.Args) > 1:
		return "is a callback of several arguments, which does not separate"
	case term.Op == expr.Call:
		return "is a callback that is not declared concave where it is minimized, or convex where it is maximized"
	case term.Op == expr.Charge:
		return "is not concave: a fixed charge needs a quantity that cannot be negative, and a cost that is concave in it and not negative at zero"
	case term.Op == expr.Power && term.Exponent < 0 && term.Args[0].Range(b.exact).Meet(term.Domain(0)).Sign() == 0:
		return "has a pole inside the range of its variables"
	}
	return ""
}

// standIn returns a new column for an argument. If the term only rises with the argument, it is enough that the column
// be no less than it, and conversely.
func (b *separator) standIn(arg *expr.Sum, domain expr.Interval, direction expr.Shape) (*expr.Sum, error) {
	r := arg.Range(b.exact)
	column := line(b.part.addColumn(expr.Interval{Lower: widen(r.Lower, -1), Upper: widen(r.Upper, 1)}.Meet(domain), arg), 1, 0)
	b.form.Lifted++
	for _, sign := range []float64{1, -1} {
		if direction.Increasing != direction.Decreasing && direction.Times(sign).Decreasing {
			continue
		}
		var body expr.Builder
		body.Add(sign, arg)
		body.Add(-sign, column)
		if err := b.addRow(body.Sum()); err != nil {
			return nil, err
		}
	}
	return column, nil
}

// rewrite returns an equal sum of simpler terms, or nil.
func (b *separator) rewrite(term expr.Term) *expr.Sum {
	args, affine := term.Args, term.Args[0].IsAffine() && term.Args[len(term.Args)-1].IsAffine()
	var sum expr.Builder
	switch {
	case term.Op == expr.Product && len(args) > 2 && b.allPositive(args):
		for _, factor := range args {
			base, exponent := factor.AsPower()
			sum.Add(exponent, expr.Unary(expr.Log, base))
		}
		return expr.Unary(expr.Exp, sum.Sum())
	case len(args) > 2: // a product, a minimum or a maximum, taken two at a time
		half := len(args) / 2
		return expr.Pair(term.Op, expr.Apply(expr.Atom{Op: term.Op, Args: args[:half]}), expr.Apply(expr.Atom{Op: term.Op, Args: args[half:]}))
	case (term.Op == expr.Min || term.Op == expr.Max) && affine: // (a + b ∓ |a − b|) / 2
		var difference expr.Builder
		difference.Add(1, args[0])
		difference.Add(-1, args[1])
		sum.Add(0.5, args[0])
		sum.Add(0.5, args[1])
		sum.Add(indicator(term.Op == expr.Max)-0.5, expr.Unary(expr.Abs, difference.Sum()))
	case term.Op == expr.Power && affine && term.Exponent > 0 && math.Mod(term.Exponent, 2) == 1:
		// An odd power is convex to the right of zero and concave to the left.
		for _, sign := range []float64{1, -1} {
			sum.Add(sign, expr.Pow(expr.Pair(expr.Max, args[0].Scaled(sign, 0), expr.Constant(0)), term.Exponent))
		}
	case term.Op == expr.Piecewise && affine:
		return hinges(term.Atom)
	default:
		return nil
	}
	return sum.Sum()
}

func (b *separator) allPositive(factors []*expr.Sum) bool {
	return !slices.ContainsFunc(factors, func(factor *expr.Sum) bool {
		base, _ := factor.AsPower()
		return !b.prove(func(ranges expr.Ranges) bool { return base.Range(ranges).Lower > 0 })
	})
}

// hinges writes a broken line as its first piece plus one convex or concave hinge for each bend.
func hinges(atom *expr.Atom) *expr.Sum {
	var sum expr.Builder
	sum.AddConstant(atom.Ys[0])
	previous := 0.0
	for k := range len(atom.Xs) - 1 {
		slope, past := (atom.Ys[k+1]-atom.Ys[k])/(atom.Xs[k+1]-atom.Xs[k]), atom.Args[0].Scaled(1, -atom.Xs[k])
		if k > 0 {
			past = expr.Pair(expr.Max, past, expr.Constant(0))
		}
		sum.Add(slope-previous, past)
		previous = slope
	}
	return sum.Sum()
}
