package rectangular

import (
	"context"
	"math"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/simplex"
)

// searchLocally walks from a point to a local optimum by successive linearization. A tangent lies above
// a concave term, so no step makes the objective worse and every step satisfies the rows that have such terms.
func (w *worker) searchLocally(ctx context.Context, x []float64) {
	const maxSteps = 30
	if len(w.Concave) == 0 {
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
			w.setAxis(a, r, func(curve *expr.Curve) line { return tangent(curve, r, r.Clamp(y)) })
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

// tangent returns the tangent at y. Where the curve is vertical, it is a steep line through the same point.
func tangent(curve *expr.Curve, r expr.Interval, y float64) line {
	slope, value := curve.Slope(y), curve.At(y)
	if !(math.Abs(slope) < maxSlope) {
		step := 1e-3 * min(r.Width(), 1+math.Abs(y))
		if y+step > r.Upper {
			step = -step
		}
		if math.IsInf(value, 0) {
			y, value = y+step/2, curve.At(y+step/2)
		}
		slope = (curve.At(y+step/2) - value) / (step / 2)
	}
	if !(math.Abs(slope) < maxSlope) {
		slope = 0
	}
	return through(slope, y, value)
}
