package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/simplex"
)

// localSearchIsDue says so at ever longer intervals. Where rows are nonlinear, the relaxation's points are rarely
// feasible, so local search gets a steady share of the pivots.
func (w *worker) localSearchIsDue() bool {
	const share = 0.08
	return w.explored&(w.explored-1) == 0 || len(w.rows) > 0 && float64(w.localIterations) < share*float64(w.lp.Iterations())
}

// searchLocally walks from a point to a local optimum by successive linearization. A tangent lies above
// a concave term, so no step makes the objective worse and every step satisfies the rows that have such terms. The tangent of a bilinear
// term gives no such promise, and the walk ends at the first step that gains nothing.
func (w *worker) searchLocally(ctx context.Context, x []float64) {
	const maxSteps = 30
	if len(w.axes) == 0 || w.without == bb.LocalSearch {
		return
	}
	if w.Lifted > 0 || len(w.Bilinear) > 0 {
		if point := w.Descend(ctx, x); point != nil {
			w.tree.Offer(point)
		}
	}
	w.scratch = w.lp.Basis(w.scratch[:0])
	value := inf
	w.localIterations -= w.lp.Iterations()
	defer func() { w.localIterations += w.lp.Iterations() }()
	for range maxSteps {
		w.linearize(x)
		status := w.solve(ctx, inf)
		if status == simplex.Unbounded {
			w.provesUnbounded()
		}
		if status != simplex.Optimal {
			break
		}
		x = w.lp.X()
		w.offer(x)
		previous := value
		value = estimate(w.Separable, x)
		if cut := w.addTangents(x, 1e-8*(1+math.Abs(value))); !cut && !(value < previous-1e-9*(1+math.Abs(value))) {
			if w.core != nil {
				w.refineCore(ctx, slices.Clone(x))
			}
			break
		}
	}
	_ = w.lp.SetBasis(w.scratch)
}

// linearize puts the tangents at a point in place of the concave and bilinear terms, on the root's box.
func (w *worker) linearize(x []float64) {
	for a, axis := range w.axes {
		r, y := w.rootBox[a], x[axis.column]
		if w.tree.Depth() == 0 {
			r = w.box[a]
		}
		w.setAxis(a, r, func(curve *expr.Curve) expr.Line { return curve.Tangent(r, r.Clamp(y)) })
	}
	for k, term := range w.Bilinear {
		at := [2]float64{x[term.Columns[0]], x[term.Columns[1]]}
		w.setPlanes(k, [2][2]float64{at, at})
	}
	w.sumIntercepts()
}
