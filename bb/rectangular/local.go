package rectangular

import (
	"context"
	"math"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/simplex"
)

// searchLocally walks from a point to a local optimum by successive linearization. A tangent lies above
// a concave term, so no step makes the objective worse and every step satisfies the rows that have such terms.
func (w *worker) searchLocally(ctx context.Context, x []float64) {
	const maxSteps = 30
	if len(w.Concave) == 0 || w.without == bb.LocalSearch {
		return
	}
	w.scratch = w.lp.Basis(w.scratch[:0])
	value := inf
	for range maxSteps {
		for a, axis := range w.axes {
			r, y := w.rootBox[a], x[axis.column]
			if w.tree.Depth() == 0 {
				r = w.box[a]
			}
			w.setAxis(a, r, func(curve *expr.Curve) expr.Line { return curve.Tangent(r, r.Clamp(y)) })
		}
		w.sumIntercepts()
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
		value = w.estimate(x)
		if cut := w.addTangents(x, 1e-8*(1+math.Abs(value))); !cut && !(value < previous-1e-9*(1+math.Abs(value))) {
			break
		}
	}
	_ = w.lp.SetBasis(w.scratch)
}
