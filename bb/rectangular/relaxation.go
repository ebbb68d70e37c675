package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/simplex"
)

// relaxation is the LP in which a line stands for each concave term and tangents stand for the convex ones.
type relaxation struct {
	p       *problem
	lp      bb.LP
	matrix  *simplex.Solver // the same LP, if its matrix has to change
	program simplex.Problem
	solves  int

	applied  []expr.Interval // the interval that each axis has in the LP
	secants  []bool          // whether the lines of an axis are the secants of that interval
	lines    []expr.Line     // of each concave term
	planes   [][2][2]float64 // of each bilinear term: the points at which its rows touch it
	constant float64         // of the objective, intercepts included
	tangents tangentPool
}

func newRelaxation(p *problem) (r *relaxation, err error) {
	r = &relaxation{
		p: p, program: p.LP, lines: make([]expr.Line, len(p.Concave)),
		applied: make([]expr.Interval, len(p.axes)), secants: make([]bool, len(p.axes)),
		planes: slices.Repeat([][2][2]float64{{{inf}, {inf}}}, len(p.Bilinear)),
	}
	if p.MatrixChanges() == "" && p.core == nil {
		r.lp, err = p.newLP(r.program)
		return r, err
	}
	if r.program, err = r.tangents.reserve(p); err != nil {
		return nil, err
	}
	r.matrix, err = simplex.New(r.program)
	r.lp = r.matrix
	return r, err
}

// relax makes the LP the relaxation on a box.
func (r *relaxation) relax(box []expr.Interval) {
	for a, interval := range box {
		if !r.secants[a] || r.applied[a] != interval {
			r.setAxis(a, interval, func(curve *expr.Curve) expr.Line { return curve.Secant(interval) })
			r.secants[a] = true
		}
	}
	r.relaxBilinear()
	r.sumIntercepts()
}

// setAxis gives an axis its bounds, and each of its terms the chosen line.
func (r *relaxation) setAxis(a int, interval expr.Interval, choose func(*expr.Curve) expr.Line) {
	column := r.p.axes[a].column
	for _, k := range r.p.axes[a].terms {
		term, old := &r.p.Concave[k], r.lines[k]
		r.lines[k] = choose(term.Curve)
		if term.Row >= 0 && interval.Width() < 1e-8*(1+math.Abs(interval.Clamp(0))) {
			// In a row, a steep line on a sliver would turn the LP's tolerance into a real violation.
			r.lines[k] = term.Floor(interval)
		}
		if term.Row >= 0 && r.lines[k].Slope != old.Slope {
			r.matrix.SetEntry(term.Row, column, r.p.rows[r.p.rowOf[term.Row]].linear.Coefficient(int32(column))+r.lines[k].Slope)
		}
	}
	r.applied[a], r.secants[a] = interval, false
	r.lp.SetBounds(column, interval.Lower, interval.Upper)
	r.lp.SetCost(column, r.cost(a))
}

// cost returns the cost of an axis's column under the current lines.
func (r *relaxation) cost(a int) float64 {
	cost := r.p.LP.Cost[r.p.axes[a].column]
	for _, k := range r.p.axes[a].terms {
		if r.p.Concave[k].Row < 0 {
			cost += r.lines[k].Slope
		}
	}
	return cost
}

// sumIntercepts moves the intercepts to the objective's constant and the rows' sides. A row with an intercept of −Inf
// is thereby dropped.
func (r *relaxation) sumIntercepts() {
	sum, magnitude := r.p.Constant, math.Abs(r.p.Constant)
	for k, l := range r.lines {
		if r.p.Concave[k].Row < 0 {
			sum, magnitude = sum+l.Intercept, magnitude+math.Abs(l.Intercept)
		}
	}
	r.constant = sum - float64(len(r.lines)+2)*lp.Roundoff*magnitude
	for _, row := range r.p.rows {
		side := r.p.LP.RowUpper[row.index]
		for _, k := range row.concave {
			side -= r.lines[k].Intercept
		}
		r.matrix.SetRowBounds(row.index, -inf, side)
	}
}

// solve runs the LP. It may stop early once the relaxation's objective is proved to reach the cutoff.
func (r *relaxation) solve(ctx context.Context, cutoff float64) simplex.Status {
	r.solves++
	if cutoff == inf || r.constant == -inf {
		r.lp.SetCutoff(inf)
	} else {
		r.lp.SetCutoff(cutoff - r.constant + 2*lp.Roundoff*(math.Abs(cutoff)+math.Abs(r.constant)))
	}
	return r.lp.Solve(ctx)
}

// bound returns the proven bound of the latest solve.
func (r *relaxation) bound() float64 {
	if r.lp.Bound() == inf {
		return inf
	}
	return r.lp.Bound() + r.constant
}
