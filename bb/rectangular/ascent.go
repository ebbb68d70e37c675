package rectangular

import (
	"context"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
)

const (
	// A climb takes climbSteps steps, and is repeated once the gap has fallen to climbAgain of what it was.
	climbSteps, climbAgain = 30, 0.6
	// A step covers firstLength of the way to the cutoff at first, and less after so many failures in a row.
	firstLength, patience = 0.3, 4
	// averagingWeight is the most that one solution counts in the means.
	averagingWeight = 0.1
	// The Lagrangian leads while its gap is below leadingShare of the LP's.
	leadingShare = 0.9
)

// ascent raises the Lagrangian bound by the volume algorithm (Barahona and Anbil, "The volume algorithm: producing
// primal solutions with a subgradient method"). Its averages of the blocks' solutions also say where to branch.
type ascent struct {
	lagrangian
	prices, trial []float64
	bound         float64 // at prices, on the current node; −Inf until the node has climbed
	gapBefore     float64 // the node's gap when it last climbed

	meanActivity    []float64
	meanY, meanCost []float64 // of each block's axis
}

func newAscent(d *decomposition, w *worker) *ascent {
	rows, blocks := len(d.sides), len(d.blocks)
	return &ascent{
		lagrangian: newLagrangian(d, w), prices: make([]float64, rows), trial: make([]float64, rows),
		meanActivity: make([]float64, rows), meanY: make([]float64, blocks), meanCost: make([]float64, blocks),
	}
}

// beginNode starts from the prices at which the parent ended.
func (a *ascent) beginNode(inherited []float32) {
	a.bound, a.gapBefore = -inf, inf
	for i, price := range inherited {
		a.prices[i] = float64(price)
	}
}

func (a *ascent) bequeath() []float32 {
	prices := make([]float32, len(a.prices))
	for i, price := range a.prices {
		prices[i] = float32(price)
	}
	return prices
}

// project keeps a price to the signs that its row's sides allow.
func (a *ascent) project(i int, price float64) float64 {
	if a.step[i] == 0 || price > 0 && a.sides[i].Lower == -inf || price < 0 && a.sides[i].Upper == inf {
		return 0
	}
	return price
}

// residual is the subgradient's element for a row with the given activity.
func (a *ascent) residual(i int, activity float64) float64 {
	switch price := a.prices[i]; {
	case price > 0:
		return a.sides[i].Lower - activity
	case price < 0:
		return a.sides[i].Upper - activity
	}
	return a.sides[i].Clamp(activity) - activity
}

// average mixes the latest solution into the means with the given weight.
func (a *ascent) average(weight float64) {
	for i, activity := range a.activity {
		a.meanActivity[i] += weight * (activity - a.meanActivity[i])
	}
	for k, y := range a.y {
		a.meanY[k] += weight * (y - a.meanY[k])
		a.meanCost[k] += weight * (a.w.axisCost(a.blocks[k].axis, y) - a.meanCost[k])
	}
}

// climb takes so many steps towards the cutoff, or fewer if it gets there.
func (a *ascent) climb(ctx context.Context, cutoff float64, steps int) {
	fresh := a.bound == -inf
	a.bound = a.evaluate(a.prices)
	if fresh {
		a.average(1)
	}
	length, failures := firstLength, 0
	for step := 0; step < steps && a.bound < cutoff && ctx.Err() == nil; step++ {
		norm := 0.0
		for i, activity := range a.meanActivity {
			a.trial[i] = a.residual(i, activity)
			norm += a.trial[i] * a.trial[i] * a.step[i]
		}
		if norm == 0 {
			return
		}
		size := length * (cutoff - a.bound) * 1.05 / norm
		for i, direction := range a.trial {
			a.trial[i] = a.project(i, a.prices[i]+size*direction*a.step[i])
		}
		value := a.evaluate(a.trial)
		// The weight that makes the next direction shortest, within limits.
		along, apart := 0.0, 0.0
		for i, activity := range a.activity {
			mean := a.residual(i, a.meanActivity[i])
			change := a.residual(i, activity) - mean
			along, apart = along+mean*change*a.step[i], apart+change*change*a.step[i]
		}
		weight := averagingWeight
		if fresh {
			weight = max(weight, 1/float64(step+2))
		}
		if apart > 0 {
			weight = min(max(-along/apart, weight/10), weight)
		}
		a.average(weight)
		if value > a.bound {
			if a.bound, a.prices, a.trial, failures = value, a.trial, a.prices, 0; along+norm > 0 {
				length = min(1.2*length, 2)
			}
		} else if failures++; failures >= patience {
			length, failures = 0.66*length, 0
		}
	}
}

// applyEnvelope bounds the box by the Lagrangian and shrinks it by the blocks' profiles, for as long as that pays.
func (w *worker) applyEnvelope(ctx context.Context) verdict {
	if w.tree.Depth() == 0 && w.ascent == nil && !w.envelopeTried && w.without != bb.Envelope {
		return w.tryEnvelope(ctx)
	}
	a := w.ascent
	if a == nil || w.tree.Cutoff() == inf {
		return undecided
	}
	for gap := w.tree.Cutoff() - a.bound; gap <= climbAgain*a.gapBefore; gap = w.tree.Cutoff() - a.bound {
		a.gapBefore = gap
		a.climb(ctx, w.tree.Cutoff(), climbSteps)
		if a.bound < w.at.bound { // the LP's duals never give less than the LP
			a.adoptDuals()
			a.climb(ctx, w.tree.Cutoff(), climbSteps)
		}
		if w.tree.Raise(a.bound) || ctx.Err() != nil {
			return finished
		}
		a.reduce(a.prices, w.tree.Cutoff()-a.evaluate(a.prices))
	}
	if w.worthSolvingAgain() {
		return again
	}
	return undecided
}

func (a *ascent) adoptDuals() {
	for i, dual := range a.w.at.duals {
		a.prices[i] = a.project(i, dual)
	}
	a.bound = -inf
}

// tryEnvelope decides at the root whether the Lagrangian is worth its cost. Its solutions seed the local search.
func (w *worker) tryEnvelope(ctx context.Context) verdict {
	const rounds, stepsPerRound, fairShare = 6, 40, 0.25
	if w.tree.Cutoff() == inf || slices.ContainsFunc(w.box, func(r expr.Interval) bool { return !r.Bounded() }) {
		return undecided
	}
	w.envelopeTried = true
	copy(w.rootBox, w.box)
	d := decompose(w.problem)
	if d == nil {
		return undecided
	}
	a := newAscent(d, w)
	a.adoptDuals()
	for range rounds {
		a.climb(ctx, w.tree.Cutoff(), stepsPerRound)
		if w.tree.Raise(a.bound) || ctx.Err() != nil {
			return finished
		}
		if a.bound-w.at.bound < fairShare*(w.tree.Cutoff()-w.at.bound)/2 {
			return undecided
		}
		w.searchFromMeans(ctx, a)
	}
	w.decomposition, w.ascent, a.gapBefore = d, a, inf
	return again
}

// searchFromMeans starts a local search at the blocks' average outputs.
func (w *worker) searchFromMeans(ctx context.Context, a *ascent) {
	start := slices.Clone(w.at.x)
	for k, b := range a.blocks {
		start[w.axes[b.axis].column] = a.meanY[k]
	}
	w.searchLocally(ctx, start)
}

// mostMixedBlock returns the axis whose average cost lies farthest below the cost of its average, with that average.
// There the Lagrangian mixes outputs that are far apart. The axis is -1 if it does so nowhere.
func (a *ascent) mostMixedBlock() (axis int, y float64) {
	axis, largest := -1, 0.0
	for k, b := range a.blocks {
		r := a.w.box[b.axis]
		mean := r.Clamp(a.meanY[k])
		if gain := a.w.axisCost(b.axis, mean) - a.meanCost[k]; gain > largest && mean == a.meanY[k] && r.CanCut(mean) {
			axis, y, largest = b.axis, mean, gain
		}
	}
	return axis, y
}

// envelopeLeads reports that the Lagrangian is so far ahead of the LP that the LP's errors say little about the node.
func (w *worker) envelopeLeads() bool {
	return w.ascent != nil && w.tree.Cutoff()-w.ascent.bound < leadingShare*(w.tree.Cutoff()-w.at.bound)
}
