package rectangular

import (
	"math"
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
func (w *worker) followRay(r region, round int) verdict {
	if w.provesUnbounded() {
		return finished
	}
	if round < maxRounds && w.cutRay(round) {
		return again
	}
	ray := w.lp.Ray()
	chosen, nearest := -1, inf
	for a, axis := range w.axes {
		if distance := math.Abs(w.box[a].Clamp(0)); ray[axis.column] != 0 && !w.box[a].Bounded() && distance < nearest {
			chosen, nearest = a, distance
		}
	}
	if chosen < 0 {
		w.tree.Discard()
	} else {
		w.split(r, chosen, w.box[chosen].Middle(), 0)
	}
	return finished
}

// reachesPole reports that a concave objective is −∞ at the LP's point, as log 0 is. Together with the incumbent, at
// which it is finite, that proves it unbounded on the segment between them.
func (w *worker) reachesPole() bool {
	_, incumbent := w.tree.Incumbent()
	return incumbent != nil && !w.isPart && len(w.rows) == 0 && len(w.Convex) == 0 && estimate(w.Separable, w.at.x) == -inf
}
