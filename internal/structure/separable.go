package structure

import (
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// Objective stands for the objective where a row number is expected.
const Objective = -1

// Separable is the form
//
//	minimize cᵀx + Σ fₖ(yₖ)  subject to linear rows, to which further terms fₖ(yₖ) may be added, and tₗ ≥ gₗ(x)
//
// with each fₖ concave, each gₗ convex, and each yₖ and tₗ a column. A row with concave terms has only an upper side.
type Separable struct {
	*Form
	Concave []ConcaveTerm
	Convex  []ConvexTerm
	// Lifted counts the columns that stand for a nonlinear part of an expression that does not separate by itself.
	Lifted int
}

// ConcaveTerm is a function of one column, concave between that column's bounds, added to a row or the Objective.
type ConcaveTerm struct {
	Row, Column int
	*expr.Curve
}

// ConvexTerm is the constraint x[Epigraph] ≥ Sum(x). The column Epigraph stands for the term in its Row.
type ConvexTerm struct {
	Row, Epigraph int
	Sum           *expr.Sum
	Columns       []int32 // those that Sum depends on
}

// separator builds a Separable.
type separator struct {
	formBuilder
	form  Separable
	place string // of the sum in hand, for messages
	depth int
}

// Separable returns the separable form, or an error that names a term which does not fit it.
func (a *Analysis) Separable() (*Separable, error) {
	b := &separator{formBuilder: a.newFormBuilder(), place: "objective"}
	objective, err := b.separate(Objective, a.objective)
	if err != nil {
		return nil, err
	}
	for _, row := range a.rows {
		b.place = row.name
		if err := b.addRow(row.body); err != nil {
			return nil, err
		}
	}
	b.form.Form, err = b.finish(objective)
	return &b.form, err
}

// addRow adds the row body ≤ 0.
func (b *separator) addRow(body *expr.Sum) error {
	row := b.part.addRow(&expr.Affine{}, expr.Everything())
	linear, err := b.separate(row, body)
	if err == nil {
		b.part.rows[row], b.part.sides[row].Upper = linear, -linear.Constant
	}
	return err
}

// pieces collects the parts of one sum.
type pieces struct {
	row       int
	linear    expr.Builder
	quadratic []product
	curves    map[curveKey]*expr.Builder
	order     []curveKey
}

type curveKey struct {
	column int
	convex bool
}

// separate records the nonlinear terms of a sum, and returns the linear part that goes with them.
func (b *separator) separate(row int, s *expr.Sum) (*expr.Affine, error) {
	p := &pieces{row: row, curves: map[curveKey]*expr.Builder{}}
	if err := b.addSum(p, 1, s); err != nil {
		return nil, err
	}
	for _, square := range b.splitQuadratic(p.quadratic, &p.linear) {
		term := expr.Pow(&expr.Sum{Affine: *square.p}, 2).Terms[0]
		b.addCurve(p, expr.Term{Weight: square.weight, Atom: term.Atom}, square.p, square.weight > 0)
	}
	for _, key := range p.order {
		curve := p.curves[key].Sum()
		if key.convex {
			b.addConvex(p, curve.Rewrite(func(leaf *expr.Affine) *expr.Sum { return line(key.column, leaf.Coefs[0], leaf.Constant) }))
		} else {
			b.form.Concave = append(b.form.Concave, ConcaveTerm{row, key.column, expr.NewCurve(curve)})
		}
	}
	return &p.linear.Sum().Affine, nil
}

func (b *separator) addSum(p *pieces, weight float64, s *expr.Sum) error {
	p.linear.AddAffine(weight, &s.Affine)
	for _, term := range s.Terms {
		if err := b.addTerm(p, expr.Term{Weight: weight * term.Weight, Atom: term.Atom}); err != nil {
			return err
		}
	}
	return nil
}

func (b *separator) addTerm(p *pieces, term expr.Term) error {
	if first, second, ok := term.Factors(); ok {
		p.quadratic = append(p.quadratic, product{term.Weight, first, second})
		return nil
	}
	shape, form := b.curvature(term), term.OnlyForm()
	convex := shape.Convex && expr.Of(term).HasExactGradient() // a tangent is a proof only if its slope is
	switch {
	case form != nil && (shape.Concave || convex):
		b.addCurve(p, term, form, !shape.Concave)
	case convex:
		b.addConvex(p, expr.Of(term))
	default:
		return b.lift(p, term)
	}
	return nil
}

// addCurve adds a term that depends on one form to the curve of that form's column.
func (b *separator) addCurve(p *pieces, term expr.Term, form *expr.Affine, convex bool) {
	column, scale, shift := b.column(form)
	key := curveKey{column, convex}
	if p.curves[key] == nil {
		p.curves[key], p.order = &expr.Builder{}, append(p.order, key)
	}
	p.curves[key].Add(1, expr.Of(term).Rewrite(func(leaf *expr.Affine) *expr.Sum {
		factor, offset, _ := leaf.MultipleOf(form)
		return line(0, factor*scale, factor*shift+offset)
	}))
}

func (b *separator) addConvex(p *pieces, s *expr.Sum) {
	// Tangents are taken at the LP's points, which must therefore stay where the term was proved convex.
	columns := variablesOf(s)
	for _, j := range columns {
		b.column(&line(int(j), 1, 0).Affine)
	}
	least := s.Range(b.cheap).Lower
	epigraph := b.part.addColumn(expr.Interval{Lower: widen(least, -1), Upper: inf})
	p.linear.AddVariable(1, int32(epigraph))
	b.form.Convex = append(b.form.Convex, ConvexTerm{p.row, epigraph, s, columns})
}

// variablesOf returns, in order, the variables that a sum depends on.
func variablesOf(s *expr.Sum) (vars []int32) {
	s.Walk(func(part *expr.Sum) { vars = append(vars, part.Vars...) })
	slices.Sort(vars)
	return slices.Compact(vars)
}

// widen moves the end of a computed range outwards, past its rounding.
func widen(end, direction float64) float64 {
	if direction*end > 0 {
		return end * (1 + 1e-13)
	}
	return end * (1 - 1e-13)
}
