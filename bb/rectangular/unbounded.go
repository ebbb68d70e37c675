package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/structure"
)

// provesUnbounded ends the search if the objective falls for ever along the ray of the LP just solved.
func (w *worker) provesUnbounded() bool {
	w.offer(w.lp.X())
	if w.core != nil || w.isPart || !w.FallsForever(w.lp.X(), w.lp.Ray()) {
		return false
	}
	w.tree.ProveUnbounded(w.lp.X(), w.lp.Ray())
	return true
}

// followRay deals with an unbounded relaxation: the model is unbounded too, or a tangent cuts the ray off, or an axis
// that the ray runs along is split.
func (w *worker) followRay(ctx context.Context, r region, round int) verdict {
	if w.provesUnbounded() {
		return finished
	}
	if round < maxRounds && w.cutRay(round) {
		return again
	}
	x, ray := slices.Clone(w.lp.X()), w.lp.Ray()
	chosen, nearest := -1, inf
	for a, axis := range w.axes {
		if distance := math.Abs(w.box[a].Clamp(0)); ray[axis.column] != 0 && !w.box[a].Bounded() && distance < nearest {
			chosen, nearest = a, distance
		}
	}
	if chosen < 0 && len(w.rows) > 0 {
		// The ray moves no term. What is missing is a point that satisfies the rows, or the proof that there is none.
		chosen = w.axisFarthestAboveSecant(x)
	}
	if len(w.rows) > 0 {
		w.searchLocally(ctx, x) // the rays of its LPs keep the rows
	}
	if chosen < 0 {
		w.tree.Discard()
	} else {
		w.split(r, chosen, w.box[chosen].Middle(), 0)
	}
	return finished
}

// axisFarthestAboveSecant returns the axis of the term in a row that its line misses most at x, or -1.
func (w *worker) axisFarthestAboveSecant(x []float64) int {
	chosen, largest := -1, structure.RowTolerance/float64(len(w.Concave)+1)
	for k, term := range w.Concave {
		if excess := w.aboveSecant(k, x[term.Column]); term.Row != structure.Objective && excess > largest {
			chosen, largest = w.axisOf[k], excess
		}
	}
	return chosen
}

// reachesPole reports that a concave objective is −∞ at the LP's point, as log 0 is. Together with the incumbent, at
// which it is finite, that proves it unbounded on the segment between them.
func (w *worker) reachesPole() bool {
	_, incumbent := w.tree.Incumbent()
	return incumbent != nil && !w.isPart && w.MatrixChanges() == "" && estimate(w.Separable, w.at.x) == -inf
}
