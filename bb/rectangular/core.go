package rectangular

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/simd"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/simplex"
)

// SolveCore searches a form by its core. Boxes are bounded on the core's small LP, in which Benders cuts stand for the
// rest. The whole LP is solved only when the small one has a point that looks better than the incumbent. The error is a
// [bb.UnfitError] if the whole LP has no optimum.
func SolveCore(ctx context.Context, core *structure.Core, rule Rule, settings bb.Settings) (bb.Result, error) {
	shared := newProblem(&core.Separable, rule, settings)
	shared.core, shared.envelopeTried = &coreProblem{Core: core}, true
	return shared.search(ctx, core.Whole, settings)
}

// coreProblem is what the first solve of the whole LP leaves to every worker.
type coreProblem struct {
	*structure.Core
	basis []byte
	cut   bendersCut
	// offset is about what the rest costs. The core's last column counts from there, to keep its numbers small.
	offset float64
}

// bendersCut is slopes·x + (the cost of the rest) ≥ side, for the core's columns x.
type bendersCut struct {
	slopes []float64
	side   float64
}

// whole is a worker's copy of the whole LP.
type whole struct {
	engine   bb.LP
	solves   int
	latest   bendersCut
	lastUsed []int // of each row of cuts, in solves
}

// solveWhole gives the whole LP the core's costs and bounds, solves it, and offers its point.
func (w *worker) solveWhole(ctx context.Context) simplex.Status {
	form := w.core.Whole
	if w.whole.engine == nil {
		engine, err := w.newLP(form.LP)
		if err != nil {
			return simplex.Failed
		}
		if w.whole.engine = engine; w.core.basis != nil {
			_ = engine.SetBasis(w.core.basis)
		}
	}
	for a, axis := range w.axes {
		j := int(w.core.Columns[axis.column])
		w.whole.engine.SetCost(j, w.cost(a))
		w.whole.engine.SetBounds(j, w.applied[a].Lower, w.applied[a].Upper)
	}
	w.whole.solves++
	status := w.whole.engine.Solve(ctx)
	if status == simplex.Optimal {
		if incumbent, _ := w.tree.Incumbent(); estimate(form, w.whole.engine.X()) < incumbent-1e-13*math.Abs(incumbent) || incumbent == inf {
			w.tree.Offer(w.whole.engine.X())
		}
	}
	return status
}

// cutOfWhole returns the cut that the whole LP's duals prove. Its bound is a sum over columns and rows, and the core's
// share of that sum is at most what the reduced costs and duals give at the LP's point. What is left bounds the rest.
func (w *worker) cutOfWhole() bendersCut {
	form, x, duals := w.core.Whole, w.whole.engine.X(), w.whole.engine.Duals()
	cut := bendersCut{make([]float64, len(w.core.Columns)), w.whole.engine.Bound()}
	own, activity := make([]float64, len(w.LP.RowLower)), make([]float64, len(w.LP.RowLower))
	for place, i := range w.core.Rows {
		own[place] = duals[i]
	}
	costs := slices.Clone(w.LP.Cost)
	for a, axis := range w.axes {
		costs[axis.column] = w.cost(a)
	}
	magnitude := math.Abs(cut.side)
	for place, j := range w.core.Columns {
		paid, paidInCore := form.LP.A.ColumnDot(int(j), duals), w.LP.A.ColumnDot(place, own)
		size := math.Abs(paid) + math.Abs(paidInCore) + math.Abs(costs[place])
		if slope := paid - paidInCore; math.Abs(slope) > 8*lp.Roundoff*size {
			cut.slopes[place] = slope
		}
		cut.side -= (costs[place] - cut.slopes[place]) * x[j]
		reach := 1 + math.Abs(x[j])
		if r := w.ImpliedBounds(place); r.Bounded() {
			reach += r.Width()
		}
		magnitude += size * reach
		w.LP.A.AddColumnTo(activity, place, x[j])
	}
	for place, value := range activity {
		cut.side -= math.Abs(own[place]) * max(w.LP.RowLower[place]-value, value-w.LP.RowUpper[place], 0)
	}
	cut.side -= float64(len(cut.slopes)+16) * lp.Roundoff * magnitude
	return cut
}

// addCut puts a cut in the row that has gone longest without binding.
func (w *worker) addCut(cut bendersCut) {
	w.verifyCut(cut)
	first := len(w.core.Rows)
	if w.whole.lastUsed == nil {
		w.whole.lastUsed = make([]int, len(w.LP.RowLower)-first)
	}
	w.markCuts()
	slot := slices.Index(w.whole.lastUsed, slices.Min(w.whole.lastUsed))
	w.whole.lastUsed[slot], w.whole.latest = w.solves+1, cut
	for place, slope := range cut.slopes {
		w.matrix.SetEntry(first+slot, place, slope)
	}
	w.matrix.SetEntry(first+slot, len(cut.slopes), 1)
	w.matrix.SetRowBounds(first+slot, cut.side-w.core.offset-4*lp.Roundoff*math.Abs(w.core.offset), inf)
}

func (w *worker) markCuts() {
	for slot, dual := range w.at.duals[min(len(w.core.Rows), len(w.at.duals)):] {
		if dual != 0 {
			w.whole.lastUsed[slot] = w.solves
		}
	}
}

// startCore gives the small LP its first cut, which the first worker has to find.
func (w *worker) startCore(ctx context.Context) verdict {
	if w.core.basis == nil {
		w.relax(w.box)
		switch status := w.solveWhole(ctx); {
		case status == simplex.Infeasible || status == simplex.Interrupted:
			return finished
		case status != simplex.Optimal || w.whole.engine.Bound() == -inf:
			w.tree.Fail(errors.New("the relaxation has no optimum"))
			return finished
		}
		w.tree.Raise(w.whole.engine.Bound() + w.constant)
		w.core.basis, w.core.cut = w.whole.engine.Basis(nil), w.cutOfWhole()
		w.core.offset = w.core.cut.side
		w.Constant += w.core.offset
	}
	w.addCut(w.core.cut)
	return undecided
}

// refineCore checks a point of the small LP that looks better than the incumbent, on the whole LP with the same costs and
// bounds. It returns again if the cut from there removes the point.
func (w *worker) refineCore(ctx context.Context, x []float64) verdict {
	if !(estimate(w.Separable, x) < w.tree.Cutoff()) {
		return undecided
	}
	switch w.solveWhole(ctx) {
	case simplex.Infeasible, simplex.Interrupted:
		return finished
	case simplex.Optimal:
	default:
		return undecided
	}
	cut, rest := w.cutOfWhole(), len(w.core.Columns)
	if cut.side-w.core.offset-simd.Dot(cut.slopes, x[:rest])-x[rest] > 1e-10*(1+math.Abs(w.core.offset)) {
		w.addCut(cut)
		return again
	}
	// The whole LP has the same value at another point, and that is the one to branch on.
	for place, j := range w.core.Columns {
		x[place] = w.whole.engine.X()[j]
	}
	return undecided
}

// cutAt adds the cut of the whole LP with the tangents at a point for its costs, and reports whether there is one.
func (w *worker) cutAt(ctx context.Context, x []float64) bool {
	w.linearize(x)
	if w.solveWhole(ctx) != simplex.Optimal || w.whole.engine.Bound() == -inf {
		return false
	}
	w.addCut(w.cutOfWhole())
	return true
}
