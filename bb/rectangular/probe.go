package rectangular

import (
	"cmp"
	"context"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/globopt/globopt/simplex"
)

func env(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return def
}

var P1, P2, P3, P4, P5, P6, P7 = env("P1", 4), env("P2", 0.02), env("P3", 0.15), env("P4", 0.5), env("P5", 0), env("P6", 0), env("P7", 0)

// probing is the state of range reduction by LP.
type probing struct {
	ranged    []bool // whether an axis has had its range found by LP at the root
	order     []int
	excess    []float64 // by axis
	weight    []float64 // by term
	gapBefore float64   // the node's gap when it last probed
}

func newProbing(axes int) probing {
	return probing{ranged: make([]bool, axes), excess: make([]float64, axes)}
}

func (p *probing) beginNode() { p.gapBefore = inf }

// rankAxes lists the axes that carry a fair share of the snapshot's excess, the largest first.
func (w *worker) rankAxes(share float64) []int {
	excess, total := w.probing.excess, 0.0
	clear(excess)
	for k, value := range w.at.excess {
		excess[w.axisOf[k]] += value
		total += value
	}
	order := w.probing.order[:0]
	for a, value := range excess {
		if value > 0 && !(value < share*total) {
			order = append(order, a)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(excess[b], excess[a]), a-b) })
	w.probing.order = order
	return order
}

// probe shrinks the intervals of the axes on which the relaxation is weakest, by one LP for each end.
func (w *worker) probe(ctx context.Context, round int) verdict {
	if w.tree.Depth() == 0 {
		if outcome := w.rangeWeakAxes(ctx); outcome != undecided {
			return outcome
		}
	}
	gap := w.tree.Cutoff() - w.at.bound
	if gap == inf || gap > (1-P3)*w.probing.gapBefore || P1 == 0 {
		return undecided
	}
	w.probing.gapBefore = gap
	w.scratch = w.lp.Basis(w.scratch[:0])
	for _, a := range w.rankAxes(P2) {
		for _, direction := range []float64{1, -1} {
			if !w.probeEnd(ctx, a, direction, gap) || ctx.Err() != nil {
				return finished
			}
			if P5 == 0 {
				_ = w.lp.SetBasis(w.scratch)
			}
		}
	}
	_ = w.lp.SetBasis(w.scratch)
	return undecided
}

// probeEnd rewards the axis for moving in a direction. If the relaxation with the reward δ has the bound B, then every
// point costs at least B + δ·y plus the excess of the axis's terms at y, which rules out the far end if δ was well
// chosen. Only a cost changes, so this needs no cutoff row and a network stays one. It reports whether the box survives.
func (w *worker) probeEnd(ctx context.Context, a int, direction, gap float64) bool {
	column, r := w.axes[a].column, w.box[a]
	distance := r.Upper - w.at.x[column]
	if direction < 0 {
		distance = w.at.x[column] - r.Lower
	}
	if !(distance > 0.1*r.Width()) || distance == inf {
		return true
	}
	w.relax(w.box)
	reward := direction * P1 * gap / distance
	w.lp.SetCost(column, w.cost(a)-reward)
	status := w.solve(ctx, inf)
	w.lp.SetCost(column, w.cost(a))
	if status != simplex.Optimal {
		return status != simplex.Infeasible
	}
	w.offer(w.lp.X())
	w.probing.weight = slices.Grow(w.probing.weight[:0], len(w.Concave))[:len(w.Concave)]
	weight, reduced := w.termWeights(w.probing.weight), w.lp.ReducedCosts()
	p := w.reducedCostPenalty(a, reduced, weight)
	p.slope += reward
	p.base -= 1e-15 * (math.Abs(reward) + math.Abs(w.cost(a))) * max(math.Abs(r.Lower), math.Abs(r.Upper))
	if !p.trim(w.tree.Cutoff() - w.bound()) {
		return false
	}
	least := min(p.at(w.box[a].Lower), p.at(w.box[a].Upper))
	return w.reduceRanges(w.bound()+least, reduced, weight, a)
}
