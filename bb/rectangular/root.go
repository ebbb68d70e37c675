package rectangular

import (
	"context"

	"github.com/globopt/globopt/simplex"
)

// boundRoot finds by LP the ranges of the axes that have no secant yet, or only that of a half-line.
func (w *worker) boundRoot(ctx context.Context) verdict {
	w.seedTangents()
	if !w.propagateRows() {
		return finished
	}
	w.relax(w.box)
	var axes []int
	for a, axis := range w.axes {
		open := !w.box[a].Bounded()
		for _, k := range axis.terms {
			open = open || w.lines[k].Intercept == -inf
		}
		if open {
			axes = append(axes, a)
		}
	}
	outcome := w.rangeAxes(ctx, axes)
	if outcome != finished {
		w.rangeTogether(ctx)
	}
	for k, term := range w.Concave {
		if r := w.box[w.axisOf[k]]; term.Callback != nil && r.Bounded() && outcome != finished {
			term.Sum.RefuteConcavity([]float64{r.Lower}, []float64{r.Upper})
		}
	}
	return outcome
}

// rangeWeakAxes finds by LP the ranges of the axes on which the root's relaxation is not exact. The others have bounds
// that do no harm so far, and there may be thousands of them.
func (w *worker) rangeWeakAxes(ctx context.Context) verdict {
	var axes []int
	for _, a := range w.rankAxes(0) {
		if !w.probing.ranged[a] {
			axes = append(axes, a)
		}
	}
	w.scratch = w.lp.Basis(w.scratch[:0])
	if w.rangeInGroups(ctx, axes); !w.worthSolvingAgain() && w.rangeAxes(ctx, axes) == finished {
		return finished
	}
	_ = w.lp.SetBasis(w.scratch)
	if w.worthSolvingAgain() {
		return again
	}
	return undecided
}

// rangeAxes minimizes and maximizes each of the axes over the relaxation. It skips an end that an earlier LP's point
// has reached already.
func (w *worker) rangeAxes(ctx context.Context, axes []int) verdict {
	if len(axes) == 0 {
		return undecided
	}
	w.clearCosts()
	defer w.restoreCosts()
	reached := make([][2]bool, len(axes))
	for _, end := range []int{1, 0} { // upper ends first: their points often leave other axes at their lower ends
		for place, a := range axes {
			if w.probing.ranged[a] = true; reached[place][end] {
				continue
			}
			if w.rangeEnd(ctx, a, float64(2*end-1)) == finished {
				return finished
			}
			if x := w.lp.X(); x != nil {
				for other, b := range axes {
					y := x[w.axes[b].column]
					reached[other] = [2]bool{reached[other][0] || y <= w.box[b].Lower, reached[other][1] || y >= w.box[b].Upper}
				}
			}
		}
	}
	return undecided
}

func (w *worker) rangeEnd(ctx context.Context, a int, direction float64) verdict {
	column, r := w.axes[a].column, &w.box[a]
	w.lp.SetCost(column, -direction)
	status := w.solve(ctx, inf)
	w.lp.SetCost(column, 0)
	switch status {
	case simplex.Infeasible, simplex.Interrupted:
		return finished
	case simplex.Unbounded:
		if w.provesUnbounded() {
			return finished
		}
	case simplex.Optimal:
		if w.offer(w.lp.X()); direction > 0 {
			r.Upper = r.Clamp(-w.lp.Bound())
		} else {
			r.Lower = r.Clamp(w.lp.Bound())
		}
	}
	return undecided
}

func (w *worker) clearCosts() {
	w.relax(w.box)
	for j := range w.LP.Cost {
		w.lp.SetCost(j, 0)
	}
}

func (w *worker) restoreCosts() {
	for j, cost := range w.LP.Cost {
		w.lp.SetCost(j, cost)
	}
	for a, axis := range w.axes {
		w.lp.SetCost(axis.column, w.cost(a))
	}
}
