package rectangular

import (
	"math"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/structure"
)

// hasPlane reports that a point is near enough for its tangent plane to have slopes that the LP can take.
func hasPlane(at [2]float64) bool {
	const steepest = 1e9
	return max(math.Abs(at[0]), math.Abs(at[1])) < steepest
}

// corners returns the two corners of a box at which the tangent planes of a bilinear term make its convex envelope there
// (McCormick, "Computability of global solutions to factorable nonconvex programs").
func corners(term *structure.BilinearTerm, x, y expr.Interval) [2][2]float64 {
	if term.Weight < 0 {
		y.Lower, y.Upper = y.Upper, y.Lower
	}
	return [2][2]float64{{x.Lower, y.Lower}, {x.Upper, y.Upper}}
}

// setPlanes makes a bilinear term's two rows the tangent planes at the given points: w·(b·x + a·y − a·b) at (a, b).
func (r *relaxation) setPlanes(k int, points [2][2]float64) {
	term := &r.p.Bilinear[k]
	x, y := r.applied[r.p.factors[k][0]], r.applied[r.p.factors[k][1]]
	for side, at := range points {
		// The plane is lowered by the rounding of its slopes, over the box or, where that has no end, as far as the point.
		reach := func(r expr.Interval, at float64) float64 {
			if !r.Bounded() {
				return math.Abs(at)
			}
			return max(-r.Lower, r.Upper)
		}
		size := math.Abs(term.Weight) * (math.Abs(at[1])*reach(x, at[0]) + math.Abs(at[0])*reach(y, at[1]))
		if !hasPlane(at) {
			r.matrix.SetRowBounds(term.Row+side, -inf, inf)
			continue
		}
		if row := term.Row + side; at != r.planes[k][side] {
			r.matrix.SetEntry(row, term.Columns[0], term.Weight*at[1])
			r.matrix.SetEntry(row, term.Columns[1], term.Weight*at[0])
			r.matrix.SetEntry(row, term.Epigraph, -1)
		}
		r.matrix.SetRowBounds(term.Row+side, -inf, term.Weight*at[0]*at[1]+4*lp.Roundoff*size)
	}
	r.planes[k] = points
}

// relaxBilinear gives each bilinear term its envelope on the intervals that the LP has.
func (r *relaxation) relaxBilinear() {
	for k := range r.p.Bilinear {
		term, axes := &r.p.Bilinear[k], r.p.factors[k]
		if points := corners(term, r.applied[axes[0]], r.applied[axes[1]]); points != r.planes[k] {
			r.setPlanes(k, points)
		}
	}
}

// aboveEnvelope returns how far a bilinear term lies above its envelope on the box, at a point.
func (w *worker) aboveEnvelope(k int, x []float64) float64 {
	term, axes := &w.Bilinear[k], w.factors[k]
	least := inf
	for _, at := range corners(term, w.box[axes[0]], w.box[axes[1]]) {
		if hasPlane(at) {
			least = min(least, term.Weight*(x[term.Columns[0]]-at[0])*(x[term.Columns[1]]-at[1]))
		}
	}
	return max(least, 0)
}

// shareBilinearExcess adds the snapshot's excess of each bilinear term to its two axes, mostly to the one that has been
// cut less, and returns the total.
func (w *worker) shareBilinearExcess(byAxis []float64) (total float64) {
	for k, excess := range w.at.bilinear {
		if axes := w.factors[k]; excess > 0 {
			first, second := w.box[axes[0]].Width()/w.rootBox[axes[0]].Width(), w.box[axes[1]].Width()/w.rootBox[axes[1]].Width()
			share := first / (first + second)
			if !(share >= 0) {
				share = 0.5
			}
			share = min(max(share, 0.01), 0.99)
			byAxis[axes[0]] += excess * share
			byAxis[axes[1]] += excess * (1 - share)
			total += excess
		}
	}
	return total
}
