package rectangular

import (
	"context"
	"math"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/simd"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/simplex"
)

// verdict is what a step of the exploration leaves to do.
type verdict uint8

const (
	undecided verdict = iota // go on to the next step
	again                    // the relaxation has become tighter: solve it again
	finished                 // the box is pruned, or has been branched on
)

// maxRounds limits how often one node solves its relaxation.
const maxRounds = 60

// Explore makes the worker a bb.Worker. It is steps 2 and 3 of Algorithm 3.1, repeated while the box shrinks.
func (w *worker) Explore(ctx context.Context, tree *bb.Tree[region], r region) {
	w.tree = tree
	w.explored++
	w.load(r)
	if w.core != nil && w.whole.lastUsed == nil && w.startCore(ctx) == finished {
		return
	}
	if r.history == nil && w.verify("ranging at the root", w.boundRoot(ctx)) == finished {
		return
	}
	w.probing.beginNode()
	for round := 0; ; round++ {
		outcome := w.verify("the relaxation", w.solveRelaxation(ctx, r, round))
		if outcome == undecided && round < maxRounds {
			outcome = w.tighten(ctx)
		}
		if outcome == undecided && r.history == nil {
			outcome = w.verify("the search of the parts", w.searchParts(ctx))
		}
		if outcome == undecided && w.survivors != nil && w.survivors.collect(w) {
			return
		}
		switch outcome {
		case finished:
			return
		case undecided:
			w.subdivide(r)
			return
		}
	}
}

// solveRelaxation bounds the box and looks for an incumbent at the LP's point.
func (w *worker) solveRelaxation(ctx context.Context, r region, round int) verdict {
	if !w.propagateRows() {
		return finished
	}
	w.verify("row propagation", undecided)
	w.relax(w.box)
	switch w.solve(ctx, w.tree.Cutoff()) {
	case simplex.Optimal:
	case simplex.Unbounded:
		return w.followRay(ctx, r, round)
	case simplex.Infeasible, simplex.Interrupted:
		return finished
	case simplex.Cutoff:
		if !w.tree.Raise(w.bound()) {
			w.bisectBlindly(r)
		}
		return finished
	default:
		w.bisectBlindly(r)
		return finished
	}
	w.takeSnapshot()
	if w.tree.Raise(w.at.bound) {
		return finished
	}
	if w.core != nil {
		w.markCuts()
		if outcome := w.refineCore(ctx, w.at.x); outcome == finished || outcome == again && round < maxRounds {
			return outcome
		}
		w.measureExcess()
	}
	improved := w.offer(w.at.x)
	if round == 0 && w.localSearchIsDue() || improved && len(w.Convex) == 0 {
		if !w.tree.Raise(-inf) {
			w.searchLocally(ctx, w.at.x)
		}
	}
	if w.tree.Raise(-inf) {
		return finished
	}
	return undecided
}

// tighten tries the ways of raising the bound without branching, the cheapest first.
func (w *worker) tighten(ctx context.Context) verdict {
	if w.refineTangents() {
		return again
	}
	if w.at.bound == -inf {
		return undecided
	}
	w.relax(w.at.applied)
	if !w.reduceRanges(w.at.bound, w.at.reduced, w.at.weight, -1) {
		return finished
	}
	if w.verify("reduction by reduced costs", undecided); w.worthSolvingAgain() {
		return again
	}
	if outcome := w.verify("the envelope", w.applyEnvelope(ctx)); outcome != undecided || w.envelopeLeads() {
		return outcome
	}
	if outcome := w.verify("probing", w.probe(ctx)); outcome != undecided {
		return outcome
	}
	if w.worthSolvingAgain() {
		return again
	}
	return undecided
}

func (w *worker) takeSnapshot() {
	at := &w.at
	at.bound, at.applied = w.bound(), append(at.applied[:0], w.applied...)
	at.x, at.reduced = append(at.x[:0], w.lp.X()...), append(at.reduced[:0], w.lp.ReducedCosts()...)
	at.duals = append(at.duals[:0], w.lp.Duals()...)
	w.termWeights(at.weight)
	w.measureExcess()
}

func (w *worker) measureExcess() {
	at := &w.at
	for k := range w.Concave {
		term, interval := &w.Concave[k], w.box[w.axisOf[k]]
		switch y := at.x[term.Column]; {
		case w.lines[k].Intercept == -inf:
			at.excess[k] = inf
		case y > interval.Lower && y < interval.Upper || y == interval.Clamp(y) && (term.Jumps || !w.lines[k].CanBeSecant()):
			at.excess[k] = w.aboveSecant(k, y)
		default:
			at.excess[k] = 0
		}
	}
	for k := range at.bilinear {
		at.bilinear[k] = w.aboveEnvelope(k, at.x)
	}
	w.weighRows()
}

// aboveSecant returns how far a term lies above its line at y. A callback that lies below is not concave.
func (w *worker) aboveSecant(k int, y float64) float64 {
	term := &w.Concave[k]
	value, lineValue := term.At(y), w.lines[k].At(y)
	if term.Callback != nil {
		term.Sum.RequireAbove([]float64{y}, value, lineValue, math.Abs(lineValue)+math.Abs(w.lines[k].Intercept))
	}
	return max(value-lineValue, 0)
}

// offer passes a point of the LP to the search, if the form promises that it is an improvement.
func (w *worker) offer(x []float64) bool {
	incumbent, _ := w.tree.Incumbent()
	return w.core == nil && estimate(w.Separable, x) < incumbent-1e-13*math.Abs(w.Constant) && w.tree.Offer(x)
}

// estimate returns the form's objective at a point, with the convex terms as the LP has them.
func estimate(form *structure.Separable, x []float64) float64 {
	value := form.Constant + simd.Dot(form.LP.Cost, x)
	for k := range form.Concave {
		if term := &form.Concave[k]; term.Row < 0 {
			value += term.At(x[term.Column])
		}
	}
	for _, term := range form.Bilinear {
		value += term.Weight*x[term.Columns[0]]*x[term.Columns[1]] - x[term.Epigraph]
	}
	return value
}

// worthSolvingAgain reports that the box has shrunk enough, since the snapshot, to lift the bound noticeably.
func (w *worker) worthSolvingAgain() bool {
	const fairShare = 0.1
	gain, total := 0.0, 0.0
	for a, interval := range w.box {
		if y := w.at.x[w.axes[a].column]; interval.Clamp(y) != y && w.at.applied[a].Clamp(y) == y {
			return true
		}
	}
	for k, excess := range w.at.bilinear {
		if excess > 0 {
			gain, total = gain+excess-w.aboveEnvelope(k, w.at.x), total+excess
		}
	}
	for k, excess := range w.at.excess {
		term, interval := &w.Concave[k], w.box[w.axisOf[k]]
		y := w.at.x[term.Column]
		if excess > 0 && excess < inf && w.at.weight[k] > 0 {
			gain += excess - w.at.weight[k]*(term.At(y)-term.Secant(interval).At(y))
			total += excess
		}
	}
	return total > 0 && gain > fairShare*min(total, w.tree.Cutoff()-w.at.bound) && gain > 1e-3*total
}
