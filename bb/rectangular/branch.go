package rectangular

import (
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// maxRepeatDepth ends a chain of boxes that cannot be cut and keep shrinking by a hair.
const maxRepeatDepth = 1000

// subdivide is step 3 of Algorithm 3.1: it cuts the axis whose terms lie farthest above their secants.
func (w *worker) subdivide(r region) {
	if w.at.bound == -inf && w.reachesPole() {
		w.tree.ProveUnbounded(w.at.x, nil)
		return
	}
	if w.envelopeLeads() {
		if a, y := w.ascent.mostMixedBlock(); a >= 0 {
			w.open(r, a, y, y, y)
			return
		}
	}
	for _, a := range w.rankAxes(0) {
		y := w.at.x[w.axes[a].column]
		if w.probing.excess[a] < w.tangents.excess/100 {
			break
		}
		if cut := w.cutPoint(a, y); w.box[a].CanCut(cut) {
			w.splitAroundHole(r, a, cut, y)
			return
		}
	}
	if w.tangents.excess > 0 && w.tangents.progressing || !slices.Equal(w.box, w.at.applied) && w.tree.Depth() < maxRepeatDepth {
		w.branch(r, change{axis: -1}) // the same box again: it has shrunk since it was solved, or needs more tangents
		return
	}
	if estimate(w.Separable, w.at.x) >= w.tree.Cutoff() { // the LP's duals prove less than its point suggests
		w.bisectBlindly(r)
		return
	}
	w.tree.Discard()
}

func (w *worker) cutPoint(a int, y float64) float64 {
	r := w.box[a]
	switch {
	case w.probing.excess[a] == inf && r.Bounded(): // towards a pole, in large steps
		const step = 1e-2
		if w.Concave[w.axes[a].terms[0]].At(r.Lower) == -inf {
			return r.Lower + step*r.Width()
		}
		return r.Upper - step*r.Width()
	case w.probing.excess[a] == inf || !r.CanCut(y) || w.rule == Bisection && r.Bounded():
		return r.Middle()
	case w.rule == Best && r.Bounded() && len(w.axes[a].terms) > 0 && w.Concave[w.axes[a].terms[0]].IsParabola():
		return r.Middle()
	case w.rule == Best && len(w.axes[a].terms) == 0:
		return (y + r.Middle()) / 2
	}
	return y
}

// splitAroundHole cuts an axis. If the terms lie so far above their secants at the cut that no point of interest has
// such a y, the whole stretch on which that holds is left out.
func (w *worker) splitAroundHole(r region, a int, cut, y float64) {
	interval, gap := w.box[a], w.tree.Cutoff()-w.at.bound
	left, right := cut, cut
	if interval.Bounded() && gap < inf {
		w.relax(w.at.applied) // the lines that the snapshot's duals belong to
		p := w.reducedCostPenalty(a, w.at.reduced, w.at.weight)
		if p.at(cut) >= gap && p.at(interval.Lower) < gap && p.at(interval.Upper) < gap {
			sliver := min(1e-7*interval.Width(), cut-interval.Lower, interval.Upper-cut)
			left = max(p.crossing(interval.Lower, cut, gap), interval.Lower+sliver)
			right = min(p.crossing(interval.Upper, cut, gap), interval.Upper-sliver)
		}
	}
	w.open(r, a, left, right, y)
}

func (w *worker) split(r region, a int, cut, y float64) {
	if w.box[a].CanCut(cut) {
		w.open(r, a, cut, cut, y)
	} else {
		w.tree.Discard()
	}
}

// open branches into the parts of an axis up to left and from right, beginning with the one nearer to y.
func (w *worker) open(r region, a int, left, right, y float64) {
	low := change{a, expr.Interval{Lower: w.box[a].Lower, Upper: left}}
	high := change{a, expr.Interval{Lower: right, Upper: w.box[a].Upper}}
	if y > w.box[a].Middle() {
		low, high = high, low
	}
	w.branch(r, low, high)
}

// bisectBlindly is the answer to an LP that failed: smaller boxes make other LPs. It gives up when failures persist.
func (w *worker) bisectBlindly(r region) {
	const mostFailures = 1000
	w.failures++
	widest, share := -1, 0.0
	for a, interval := range w.box {
		if relative := min(interval.Width()/w.rootBox[a].Width(), 1); !(relative <= share) && interval.Width() > 0 {
			widest, share = a, relative
		}
	}
	if widest < 0 || w.failures > mostFailures {
		w.tree.Discard()
		return
	}
	w.split(r, widest, w.box[widest].Middle(), 0)
}
