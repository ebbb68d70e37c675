package simplicial

import (
	"context"

	"github.com/globopt/globopt/internal/simd"
	"github.com/globopt/globopt/simplex"
)

// priceFacets tries to prune a simplex whose LP, with the bound z, has its point outside it. A thin simplex fills little
// of its bounding box, and bisection alone can then take very long to close the gap.
//
// The facet λₖ ≥ 0 is given a multiplier, which is the same as lowering F at vertex k before the envelope is fitted. Any
// multipliers give a valid bound and change only the LP's costs. They follow the subgradient, by Polyak's rule.
func (w *worker) priceFacets(ctx context.Context, z float64) (pruned bool) {
	const maxSteps, overshoot, inside = 20, 1.5, 1e-12
	g := &w.envelope
	g.lowered, g.ascent = append(g.lowered[:0], w.values...), append(g.ascent[:0], g.lambda...)
	for range maxSteps {
		for k, lambda := range g.ascent {
			if lambda > 0 && g.lowered[k] == w.values[k] {
				g.ascent[k] = 0
			}
		}
		length := simd.Dot(g.ascent, g.ascent)
		step := overshoot * (w.Tree.Cutoff() - z) / length
		if !(length > inside && step < inf) {
			return false
		}
		for k, lambda := range g.ascent {
			g.lowered[k] = min(g.lowered[k]+step*lambda, w.values[k])
		}
		w.fitEnvelope(g.lowered)
		for axis, column := range w.Axes {
			w.Engine.SetCost(column, g.coefs[axis])
		}
		if w.Solve(ctx, inf) != simplex.Optimal {
			return false
		}
		w.Offer()
		if z = w.Engine.Bound() + g.coefs[len(w.Axes)]; w.Tree.Raise(z) {
			return true
		}
		w.locate(g.ascent)
	}
	return false
}

// locate writes the barycentric coordinates of the latest point offered.
func (w *worker) locate(lambda []float64) {
	for k, row := range w.inverse {
		lambda[k] = simd.Dot(w.Y, row) + row[len(w.Y)]
	}
}
