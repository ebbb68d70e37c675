package mps

import (
	"cmp"

	"github.com/globopt/globopt/model/internal/algebra"
)

// quadraticSection is the state of one of the four quadratic sections.
type quadraticSection struct {
	at  int
	sum *algebra.Sum
	// An entry's value times squareWeight or productWeight is the coefficient of its term.
	squareWeight, productWeight float64
	bothTriangles               bool
	imbalance                   int // the entries above the diagonal less those below
}

func (p *parser) startQuadratic(keyword, argument string) {
	q := quadraticSection{at: p.at, sum: &p.objective, squareWeight: 0.5, productWeight: 1}
	switch keyword {
	case "QMATRIX":
		q.productWeight, q.bothTriangles = 0.5, true
	case "QCMATRIX":
		q.squareWeight, q.bothTriangles = 1, true
	}
	if keyword == "QCMATRIX" || keyword == "QSECTION" && argument != "" {
		q.sum = p.quadraticPart(p.findRow(withoutComment(argument)))
	}
	p.quadratic, p.section = q, section{(*parser).readQuadratic, untyped}
}

// quadraticPart returns the sum that takes the quadratic terms of a row.
func (p *parser) quadraticPart(r *row) *algebra.Sum {
	if r.constraint == objectiveRow {
		return &p.objective
	}
	if r.quadratic == nil {
		r.quadratic = &algebra.Sum{}
	}
	return r.quadratic
}

func (p *parser) readQuadratic(fields []string) {
	if len(fields) != 3 && len(fields) != 5 || fields[0] == "" {
		p.failf("a line of a quadratic section needs two columns and a value")
		return
	}
	q, i := &p.quadratic, p.findColumn(fields[0])
	for fields = fields[1:]; len(fields) > 0; fields = fields[2:] {
		j, value := p.findColumn(fields[0]), p.coefficient(fields[1])
		switch first := p.variables.Term(i); {
		case value == 0:
		case i == j:
			q.sum.Add(algebra.Of(first.Expr.Pow(2)).Scale(q.squareWeight * value))
		default:
			q.sum.Add(first.Times(p.variables.Term(j)).Scale(q.productWeight * value))
			q.imbalance += cmp.Compare(j, i)
		}
	}
}

func (p *parser) endQuadratic() {
	if q := p.quadratic; q.bothTriangles && q.imbalance != 0 {
		p.Warnf(q.at, "the section should list both triangles of a symmetric matrix; its entries are taken as they stand")
	}
	p.quadratic = quadraticSection{}
}
