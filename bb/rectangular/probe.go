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
	// probeReward is the reward for crossing from the LP's point to the end of the interval, in gaps. It grows, up to
	// mostRewards times, until the LP's point is within nearEnough widths of the end that is left.
	probeReward, rewardGrowth, mostRewards, nearEnough = 1.4, 1.6, 3, 0.15
	// An end that stays below the cutoff by a margin rests until the gap has fallen by marginWeight times as much, or to
	// longestRest of what it was.
	marginWeight, longestRest = 1.1, 0.25
)

// probing is the state of range reduction by LP.
type probing struct {
	ranged    []bool // whether an axis has had its range found by LP at the root
	ungrouped []bool // whether it awaits a bound in a small group
	// due is, for each end of each axis, the gap from which probing it may pay again, or zero. Children inherit it.
	due       []float32
	order     []int
	excess    []float64 // by axis
	weight    []float64 // by term
	gapBefore float64   // the node's gap when it last probed
}

func newProbing(axes int) probing {
	return probing{ranged: make([]bool, axes), due: make([]float32, 2*axes), ungrouped: make([]bool, axes), excess: make([]float64, axes)}
}

func (p *probing) beginNode() { p.gapBefore = inf }

// rankAxes lists the axes that carry a fair share of the snapshot's excess, the largest first.
func (w *worker) rankAxes(share float64) []int {
	excess := w.probing.excess
	clear(excess)
	total := w.shareBilinearExcess(excess)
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
		for _, end := range [2]int{1, 0} {
			if !w.probeEnd(ctx, a, end, gap) || ctx.Err() != nil {
				return finished
			}
		}
	}
	return undecided
}

// probeEnd rewards the axis for moving in a direction, and more if it stops short of where the cutoff would stop it. It
// reports whether the box survives.
func (w *worker) probeEnd(ctx context.Context, a, end int, gap float64) bool {
	column, direction := w.axes[a].column, float64(2*end-1)
	edge := func() float64 { return [2]float64{w.box[a].Lower, w.box[a].Upper}[end] }
	distance, due := direction*(edge()-w.at.x[column]), &w.probing.due[2*a+end]
	if !(distance > 0.1*w.box[a].Width()) || distance == inf || *due > 0 && gap > float64(*due) {
		return true
	}
	defer func() { _ = w.lp.SetBasis(w.scratch) }()
	reward := direction * probeReward * gap / distance
	for range mostRewards {
		before := edge()
		margin, survives := w.reward(ctx, a, reward, before)
		x := w.lp.X()
		if *due = 0; margin > 0 {
			*due = float32(max(gap-marginWeight*margin, longestRest*gap))
		}
		if !survives || x == nil || direction*(edge()-x[column]) < nearEnough*w.box[a].Width() {
			return survives
		}
		reward *= rewardGrowth
	}
	return true
}

// reward solves the relaxation with the reward δ on an axis. If that has the bound B, then every point costs at least
// B + δ·y plus the excess of the axis's terms at y, which rules out the far end if δ was well chosen. Only a cost
// changes, so this needs no cutoff row and a network stays one. The margin is how far below the cutoff that end stays.
func (w *worker) reward(ctx context.Context, a int, reward, end float64) (margin float64, survives bool) {
	column, r := w.axes[a].column, w.box[a]
	w.relax(w.box)
	w.lp.SetCost(column, w.cost(a)-reward)
	status := w.solve(ctx, inf)
	w.lp.SetCost(column, w.cost(a))
	if status != simplex.Optimal {
		return 0, status != simplex.Infeasible
	}
	w.offer(w.lp.X())
	w.probing.weight = slices.Grow(w.probing.weight[:0], len(w.Concave))[:len(w.Concave)]
	weight, reduced := w.termWeights(w.probing.weight), w.lp.ReducedCosts()
	p := w.reducedCostPenalty(a, reduced, weight)
	p.slope += reward
	p.base -= 1e-15 * (math.Abs(reward) + math.Abs(w.cost(a))) * max(math.Abs(r.Lower), math.Abs(r.Upper))
	room := w.tree.Cutoff() - w.bound()
	if margin = room - p.at(end); !p.trim(room) {
		return 0, false
	}
	least := min(p.at(w.box[a].Lower), p.at(w.box[a].Upper))
	return margin, w.reduceRanges(w.bound()+least, reduced, weight, a)
}
