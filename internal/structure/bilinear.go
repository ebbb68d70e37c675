package structure

import (
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// BilinearTerm is the constraint x[Epigraph] ≥ Weight·x[Columns[0]]·x[Columns[1]], on two columns that are bounded or, if the
// weight is positive, start at zero. The column
// Epigraph stands for the term in the objective. Row and the row after it are empty, and are for its envelope.
type BilinearTerm struct {
	Weight        float64
	Columns       [2]int
	Epigraph, Row int
}

// isSparse reports whether so many products of so many variables are few enough to be bounded one by one. On a few
// variables, eigenvectors win sooner.
func isSparse(products, variables int) bool {
	const fewVariables, share = 12, 0.3
	return products < 2*variables || variables > fewVariables && float64(products) <= share*float64(variables)*float64(variables)
}

// takeBilinear takes from a quadratic objective, written in single variables, the blocks whose products are better
// bounded one by one than as squares.
func (b *separator) takeBilinear(p *pieces) {
	if b.squaresOnly || p.row != Objective || multiplications(p.quadratic) > len(p.quadratic) || !isSparse(len(p.quadratic)/2, len(variablesIn(p.quadratic))) {
		return
	}
	var linear expr.Builder
	var left []product
	taken := false
	for _, part := range (frame{}).expand(p.quadratic, &linear).blocks() {
		takes := b.suitsBilinear(part)
		for _, e := range part.entries {
			first, second := &expr.Variable(int(part.vars[e.row])).Affine, &expr.Variable(int(part.vars[e.col])).Affine
			switch {
			case !takes:
				left = append(left, product{e.value, first, second})
			case e.row == e.col:
				b.addSquare(p, product{e.value, first, first})
			default:
				b.addBilinear(p, e.value, first, second)
			}
		}
		taken = taken || takes
	}
	if taken {
		p.quadratic = left
		p.linear.Add(1, linear.Sum())
	}
}

// suitsBilinear reports a sparse block on which McCormick's envelopes, exact on the edges of each product's box,
// beat squares: one that is indefinite in many directions, or one whose products all vanish from below at zero.
func (b *separator) suitsBilinear(part *block) bool {
	if len(part.vars) < 2 || !isSparse(len(part.entries), len(part.vars)) {
		return false
	}
	const farthest = 1e5 // beyond which the envelope's rows would be badly scaled
	ranges, nonnegative := make([]expr.Interval, len(part.vars)), true
	for k, j := range part.vars {
		ranges[k] = b.cheap(&expr.Variable(int(j)).Affine)
		nonnegative = nonnegative && ranges[k].Lower >= 0
	}
	// A product needs the corner of at least one plane, and that plane must not let it fall without limit.
	near := func(r expr.Interval) bool { return max(-r.Lower, r.Upper) < farthest }
	for _, e := range part.entries {
		x, y := ranges[e.row], ranges[e.col]
		if bounded := near(x) && near(y); !bounded && (e.value < 0 || e.row != e.col && (x.Lower != 0 || y.Lower != 0)) {
			return false
		}
	}
	squares, err := part.squares()
	switch concave := countConcave(squares); {
	case err != nil:
		return false
	case concave == len(squares):
		return nonnegative && !slices.ContainsFunc(part.entries, func(e quadraticEntry) bool { return e.row != e.col && e.value < 0 })
	default:
		return 4*concave >= len(part.vars)
	}
}

func (b *separator) addBilinear(p *pieces, weight float64, first, second *expr.Affine) {
	term := BilinearTerm{Weight: weight}
	term.Columns[0], _, _ = b.column(first)
	term.Columns[1], _, _ = b.column(second)
	value := expr.Pair(expr.Product, &expr.Sum{Affine: *first}, &expr.Sum{Affine: *second}).Scaled(weight, 0)
	term.Epigraph = b.addEpigraph(value)
	term.Row = b.part.addRow(&expr.Affine{}, expr.Everything())
	b.part.addRow(&expr.Affine{}, expr.Everything())
	p.linear.AddVariable(1, int32(term.Epigraph))
	b.form.Bilinear = append(b.form.Bilinear, term)
}
