package rectangular

import (
	"math"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/structure"
)

// nonlinearRow is a row of the LP that has terms: linear + Σ concave ≤ its upper side, where the linear part includes
// the epigraphs of the convex terms.
type nonlinearRow struct {
	index           int
	linear          expr.Affine
	concave, convex []int
}

func (p *problem) collectRows() {
	p.rowOf = map[int]int{}
	row := func(index int) *nonlinearRow {
		if _, seen := p.rowOf[index]; !seen {
			p.rowOf[index], p.rows = len(p.rows), append(p.rows, nonlinearRow{index: index})
		}
		return &p.rows[p.rowOf[index]]
	}
	for k, term := range p.Concave {
		if term.Row != structure.Objective {
			r := row(term.Row)
			r.concave = append(r.concave, k)
		}
	}
	for k, term := range p.Convex {
		if term.Row != structure.Objective {
			r := row(term.Row)
			r.convex = append(r.convex, k)
		}
	}
	if len(p.rows) > 0 {
		byRow := p.LP.A.Transpose()
		for k := range p.rows {
			p.rows[k].linear.Vars, p.rows[k].linear.Coefs = byRow.Column(p.rows[k].index)
		}
	}
}

// termWeights writes what a unit of each concave term costs in the LP just solved.
func (w *worker) termWeights(weight []float64) []float64 {
	duals := w.lp.Duals()
	for k := range w.Concave {
		if weight[k] = 1; w.Concave[k].Row != structure.Objective {
			weight[k] = max(-duals[w.Concave[k].Row], 0)
		}
	}
	return weight
}

// weighRows turns the excess of the terms in rows into what it costs. The terms of a row that holds at the snapshot's
// point cost nothing. Those of a broken row count a little even if its dual is zero, since it must be mended somehow.
func (w *worker) weighRows() {
	w.measureConvexTerms()
	const leastWeight = 1e-6
	duals := w.lp.Duals()
	for _, row := range w.rows {
		violation := row.linear.Value(w.at.x) - w.LP.RowUpper[row.index]
		for _, k := range row.concave {
			violation += w.Concave[k].At(w.at.x[w.Concave[k].Column])
		}
		for _, k := range row.convex {
			violation += w.tangents.shortfall[k]
		}
		weight := max(-duals[row.index], leastWeight)
		if violation <= structure.RowTolerance/1000 {
			weight = 0
		}
		for _, k := range row.concave {
			if weight == 0 {
				w.at.excess[k] = 0
			} else {
				w.at.excess[k] *= weight
			}
		}
		for _, k := range row.convex {
			w.tangents.weight[k] = weight
		}
	}
}

// propagateRows shrinks the box by what each row leaves to one term when all else is least. It reports whether
// anything is left.
func (w *worker) propagateRows() bool {
	for _, row := range w.rows {
		if len(row.concave) > 0 && !w.propagateRow(&row) {
			return false
		}
	}
	return true
}

func (w *worker) propagateRow(row *nonlinearRow) bool {
	if w.lower == nil {
		w.unitWeight, w.lower, w.upper = make([]float64, len(w.Concave)), make([]float64, len(w.LP.Cost)), make([]float64, len(w.LP.Cost))
		for j := range w.lower {
			r := w.ImpliedBounds(j)
			w.lower[j], w.upper[j] = r.Lower, r.Upper
		}
	}
	w.relax(w.box)
	for a, axis := range w.axes {
		w.lower[axis.column], w.upper[axis.column] = w.box[a].Lower, w.box[a].Upper
	}
	// Each term is taken together with the linear coefficient of its column, which is left out of the rest.
	least := func(k int) (value, coef float64) {
		j := w.Concave[k].Column
		coef = row.linear.Coefficient(int32(j))
		r := w.applied[w.axisOf[k]].Scaled(coef+w.lines[k].Slope, 0)
		return r.Lower + w.lines[k].Intercept, coef
	}
	for _, k := range row.concave {
		w.lower[w.Concave[k].Column], w.upper[w.Concave[k].Column] = 0, 0
	}
	side, rest := w.LP.RowUpper[row.index], row.linear.Over(w.lower, w.upper).Lower
	room, magnitude := side-rest, 1+math.Abs(side)+math.Abs(rest)
	for _, k := range row.concave {
		value, _ := least(k)
		room, magnitude = room-value, magnitude+math.Abs(value)
	}
	if room += 1e-11 * magnitude; room == inf {
		return true
	}
	for _, k := range row.concave {
		own, coef := least(k)
		w.unitWeight[k] = 1
		p := penalty{w: w, axis: w.axisOf[k], base: w.lines[k].Intercept, slope: coef + w.lines[k].Slope, weight: w.unitWeight}
		r := w.box[p.axis]
		survives := r.Bounded() && math.Abs(p.slope)*r.Width() <= 1.05*room || p.trim(room+own)
		if w.unitWeight[k] = 0; !survives {
			return false
		}
	}
	return true
}
