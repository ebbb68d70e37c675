package rectangular

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/simplex"
)

const (
	// An axis is probed if it carries probedShare of the node's excess, and again once the gap has fallen to probeAgain
	// of what it was.
	probedShare, probeAgain = 0.05, 0.7
	// probeReward is the reward for crossing from the LP's point to the end of the interval, in gaps.
	probeReward = 4
)

// probing is the state of range reduction by LP.
type probing struct {
	ranged    []bool // whether an axis has had its range found by LP at the root
	ungrouped   []bool // whether it awaits a bound in a small group
	order     []int
	excess    []float64 // by axis
	weight    []float64 // by term
	gapBefore float64   // the node's gap when it last probed
}

func newProbing(axes int) probing {
	return probing{ranged: make([]bool, axes), ungrouped: make([]bool, axes), excess: make([]float64, axes)}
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
func (w *worker) probe(ctx context.Context) verdict {
	if w.tree.Depth() == 0 {
		if outcome := w.rangeWeakAxes(ctx); outcome != undecided {
			return outcome
		}
	}
	gap := w.tree.Cutoff() - w.at.bound
	if gap == inf || w.without == bb.Probing || gap > probeAgain*w.probing.gapBefore {
		return undecided
	}
	w.probing.gapBefore = gap
	w.scratch = w.lp.Basis(w.scratch[:0])
	for _, a := range w.rankAxes(probedShare) {
		for _, direction := range []float64{1, -1} {
			if !w.probeEnd(ctx, a, direction, gap) || ctx.Err() != nil {
				return finished
			}
			_ = w.lp.SetBasis(w.scratch)
		}
	}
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
	reward := direction * probeReward * gap / distance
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
