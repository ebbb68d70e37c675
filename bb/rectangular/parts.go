package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/internal/witness"
	"github.com/globopt/globopt/simplex"
)

// partObjective takes every point of a part's LP for feasible. Only the bounds of a part's search are relied on.
type partObjective struct{ form *structure.Separable }

func (o partObjective) Evaluate(x []float64) float64 { return estimate(o.form, x) }
func (partObjective) Report(value float64) float64   { return value }

// noObjective accepts no point, so that the cutoff stays where it is.
type noObjective struct{ partObjective }

func (noObjective) Evaluate([]float64) float64 { return inf }

// searchParts deals with a root that falls into independent parts, or whose core does once a cut prices what ties them.
// One tree would be the product of theirs. Searching each alone gives a bound, and then the hull of its points that are
// within the gap of that bound gives a small box.
func (w *worker) searchParts(ctx context.Context) verdict {
	if w.partsTried || w.without == bb.Parts || w.MatrixChanges() != "" || w.tree.Cutoff() == inf {
		return undecided
	}
	w.partsTried = true
	rows, cols := w.LP.A.Dims()
	if w.core != nil {
		rows, cols = len(w.core.Rows), len(w.core.Columns)
	}
	parts := w.Parts(rows, cols)
	if parts == nil {
		return undecided
	}
	const mostCuts = 4
	best := pricing{total: -inf}
	for range mostCuts {
		latest, x := w.priceParts(ctx, parts)
		if x == nil {
			break
		}
		improved := latest.total > best.total
		if improved {
			best = latest
		}
		if w.core == nil {
			w.offer(x)
		} else if !w.tree.Raise(best.total) {
			improved = w.cutAt(ctx, x) && improved
		}
		if w.tree.Raise(best.total) || !improved || w.core == nil {
			break
		}
	}
	if w.tree.Raise(best.total) || ctx.Err() != nil || best.total > -inf && !w.shrinkParts(ctx, parts, best) {
		return finished
	}
	return again
}

// pricing is the outcome of searching the parts with the slopes of one cut added to their costs.
type pricing struct {
	slopes []float64 // or nil
	bounds []float64 // by part
	total  float64
}

// priceParts searches every part, and returns the point that their optima make, or nil if a search did not close.
func (w *worker) priceParts(ctx context.Context, parts []*structure.Part) (result pricing, x []float64) {
	result.total, x = w.Constant, make([]float64, len(w.LP.Cost))
	if w.core != nil {
		result.total += w.whole.latest.side - w.core.offset
		result.slopes = w.whole.latest.slopes
	}
	incumbent, _ := w.tree.Incumbent()
	magnitude := math.Abs(w.Constant) + math.Abs(result.total)
	for _, part := range parts {
		p := w.partProblem(part, result.slopes)
		found, err := w.searchPart(ctx, p, partObjective{p.Separable}, bb.Settings{AbsGap: (incumbent - w.tree.Cutoff()) / float64(2*len(parts))})
		if err != nil || found.X == nil || found.End == bb.Unbounded {
			return result, nil
		}
		for place, j := range part.Columns {
			x[j] = found.X[place]
			magnitude += math.Abs(p.LP.Cost[place] * x[j])
		}
		result.bounds, result.total, magnitude = append(result.bounds, found.Bound), result.total+found.Bound, magnitude+math.Abs(found.Bound)
	}
	result.total -= float64(len(parts)+16) * lp.Roundoff * magnitude
	return result, x
}

// partProblem returns a part on the current box, with the slopes taken off its costs.
func (w *worker) partProblem(part *structure.Part, slopes []float64) *problem {
	form, separable := *part.Form, part.Separable
	separable.Form = &form
	form.LP.Cost, form.LP.Lower, form.LP.Upper = slices.Clone(form.LP.Cost), slices.Clone(form.LP.Lower), slices.Clone(form.LP.Upper)
	for place, j := range part.Columns {
		if slopes != nil {
			form.LP.Cost[place] -= slopes[j]
		}
		if a, isAxis := w.axisAt[int(j)]; isAxis {
			form.LP.Lower[place], form.LP.Upper[place] = w.box[a].Lower, w.box[a].Upper
		}
	}
	p := newProblem(&separable, w.rule, bb.Settings{Without: w.without, NewLP: func(p simplex.Problem) (bb.LP, error) { return simplex.New(p) }})
	p.partsTried, p.isPart = true, true
	return p
}

func (w *worker) searchPart(ctx context.Context, p *problem, objective bb.Objective, settings bb.Settings) (bb.Result, error) {
	const mostNodes = 20_000
	settings.NodeLimit = mostNodes
	result, err := p.search(witness.With(ctx, nil), objective, settings)
	w.partEffort = w.partEffort.Plus(bb.EffortOf(&p.LP, int(result.Nodes), int(result.Iterations)))
	return result, err
}

// shrinkParts narrows the box to what each part allows within the gap, and reports whether anything is left.
func (w *worker) shrinkParts(ctx context.Context, parts []*structure.Part, priced pricing) bool {
	gap := w.tree.Cutoff() - priced.total
	for k, part := range parts {
		p := w.partProblem(part, priced.slopes)
		p.Constant, p.survivors = -priced.bounds[k], &survivors{}
		// A search with a threshold has half of it for its cutoff.
		if result, err := w.searchPart(ctx, p, noObjective{}, bb.Settings{Threshold: 2 * gap}); err != nil || result.End != bb.Closed {
			continue
		}
		if !p.survivors.any {
			return false
		}
		for place, r := range p.survivors.hull {
			w.box[w.axisAt[int(part.Columns[p.axes[place].column])]] = r
		}
	}
	return true
}

// survivors collects the boxes that hold a point below the cutoff.
type survivors struct {
	any  bool
	hull []expr.Interval // empty for a part without terms
}

// collect takes the worker's box into the hull if splitting it could gain little, and reports whether it did.
func (s *survivors) collect(w *worker) bool {
	inside := s.any
	for a := 0; inside && a < len(w.box); a++ {
		inside = w.box[a].Within(s.hull[a])
	}
	if cutoff := w.tree.Cutoff(); !inside && estimate(w.Separable, w.at.x) > w.at.bound+cutoff/10 {
		return false
	}
	if !s.any {
		s.any, s.hull = true, slices.Clone(w.box)
	}
	for a, r := range w.box {
		s.hull[a] = expr.Interval{Lower: min(s.hull[a].Lower, r.Lower), Upper: max(s.hull[a].Upper, r.Upper)}
	}
	return true
}
