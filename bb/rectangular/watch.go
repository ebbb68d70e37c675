package rectangular

import (
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/witness"
)

// Distance supports the test mode.
func (w *worker) Distance(r region, x []float64) float64 {
	box := slices.Clone(w.rootBox)
	r.history.apply(box)
	r.applyCut(box)
	return w.distance(box, x)
}

func (w *worker) distance(box []expr.Interval, x []float64) (largest float64) {
	for a, axis := range w.axes {
		j := axis.column
		if w.core != nil {
			j = int(w.core.Columns[j])
		}
		largest = max(largest, witness.Distance(x[j], box[a], w.ImpliedBounds(axis.column)))
	}
	return largest
}

// verify returns the outcome of a step. In the test mode, it first checks that the step has kept the known point.
func (w *worker) verify(step string, outcome verdict) verdict {
	if x := w.tree.Watched(); x != nil {
		w.tree.Verify(step, w.distance(w.box, x))
	}
	return outcome
}

// verifyTangent checks the cut gradient·x − epigraph ≤ side in the test mode.
func (w *worker) verifyTangent(k int, side float64) {
	if x := w.tree.Watched(); x != nil {
		activity, size := -x[w.Convex[k].Epigraph], 1+math.Abs(side)
		for _, j := range w.Convex[k].Columns {
			activity, size = activity+w.tangents.gradient[j]*x[j], size+math.Abs(w.tangents.gradient[j]*x[j])
		}
		w.tree.Verify("a tangent", (activity-side)/size)
	}
}

// verifyCut checks a Benders cut in the test mode.
func (w *worker) verifyCut(cut bendersCut) {
	if x := w.tree.Watched(); x != nil {
		costs, activity := slices.Clone(w.core.Whole.LP.Cost), 0.0
		for place, j := range w.core.Columns {
			costs[j] = cut.slopes[place]
		}
		for j, cost := range costs {
			activity += cost * x[j]
		}
		w.tree.Verify("a Benders cut", (cut.side-activity)/(1+math.Abs(cut.side)))
	}
}
