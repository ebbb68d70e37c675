package rectangular

import (
	"math"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
)

// penalty is a concave function of one axis: base + slope·y + Σ weight·(term − its line). It says how much a point with
// that y must cost at least, so where it reaches the limit, there is no point of interest.
type penalty struct {
	w           *worker
	axis        int
	base, slope float64
	weight      []float64 // by term
}

func (p *penalty) at(y float64) float64 {
	value := p.base + p.slope*y
	for _, k := range p.w.axes[p.axis].terms {
		if p.weight[k] > 0 {
			term, lineValue := p.w.Concave[k].At(y), p.w.lines[k].At(y)
			value += p.weight[k] * (term - lineValue - 1e-15*(math.Abs(term)+math.Abs(lineValue)))
		}
	}
	return value
}

// crossing returns a point at which the penalty has reached the limit, as near to where it first does as a few steps
// get. The penalty is below the limit at inside and not at outside. By concavity a chord never crosses too early.
func (p *penalty) crossing(inside, outside, limit float64) float64 {
	const steps, precision = 12, 0.02
	start, low, high := inside, p.at(inside), p.at(outside)
	for step := 0; step < steps && math.Abs(outside-inside) > precision*math.Abs(outside-start); step++ {
		y := inside + (outside-inside)*(limit-low)/(high-low)*(1+1e-9)
		if step%2 == 1 || !(math.Abs(y-inside) < math.Abs(outside-inside)) {
			y = (inside + outside) / 2
		}
		if value := p.at(y); value >= limit {
			outside, high = y, value
		} else {
			inside, low = y, value
		}
	}
	return outside
}

// reaches returns a point from which the penalty stays at or above the limit all the way to the given end.
func (p *penalty) reaches(r expr.Interval, direction, limit float64) (y float64, found bool) {
	y, other := r.Upper, r.Lower
	if direction < 0 {
		y, other = other, y
	}
	if !math.IsInf(y, 0) {
		return y, p.at(y) >= limit
	}
	// A concave function whose slope tends to a limit that is not negative never falls.
	slope := p.slope
	for _, k := range p.w.axes[p.axis].terms {
		if p.weight[k] > 0 {
			slope += p.weight[k] * (p.w.Concave[k].Ends[int(direction+1)/2] - p.w.lines[k].Slope)
		}
	}
	if math.IsInf(other, 0) {
		other = 0
	}
	for step := 1.0; direction*slope >= 0 && step < expr.Farthest; step *= 16 {
		if y = other + direction*step; p.at(y) >= limit {
			return y, true
		}
	}
	return y, false
}

// trim cuts from the axis's interval an end at which the penalty reaches the limit, and reports whether any is left.
func (p *penalty) trim(limit float64) bool {
	r := &p.w.box[p.axis]
	low, lowOut := p.reaches(*r, -1, limit)
	high, highOut := p.reaches(*r, 1, limit)
	sliver := p.w.sliver(p.axis)
	switch {
	case lowOut && highOut:
		return false
	case highOut:
		inside := p.finiteInside(r.Lower, high, limit)
		r.Upper = min(r.Upper, max(p.crossing(inside, high, limit), r.Lower+sliver))
	case lowOut:
		inside := p.finiteInside(r.Upper, low, limit)
		r.Lower = max(r.Lower, min(p.crossing(inside, low, limit), r.Upper-sliver))
	}
	return true
}

// sliver is the least width to which an axis is reduced. Less would gain nothing and make its secant steep.
func (w *worker) sliver(a int) float64 {
	return 1e-7 * min(w.rootBox[a].Width(), 1+math.Abs(w.box[a].Clamp(0)))
}

// finiteInside returns the end of the interval or, if that is infinite, a point towards it that is below the limit.
// Failing that it returns outside, from which crossing does not move.
func (p *penalty) finiteInside(end, outside, limit float64) float64 {
	if !math.IsInf(end, 0) {
		return end
	}
	for step := 1.0; step < expr.Farthest; step *= 16 {
		if y := outside + math.Copysign(step, end); p.at(y) < limit {
			return y
		}
	}
	return outside
}

// reducedCostPenalty is what an LP's bound leaves out for an axis: its reduced cost and the curvature of its terms.
func (w *worker) reducedCostPenalty(a int, reduced, weight []float64) penalty {
	p := penalty{w: w, axis: a, slope: reduced[w.axes[a].column], weight: weight}
	if p.slope > 0 {
		p.base = -p.slope * w.applied[a].Lower
	} else if p.slope < 0 {
		p.base = -p.slope * w.applied[a].Upper
	}
	p.base -= 1e-15 * math.Abs(p.base)
	return p
}

// reduceRanges shrinks the box, but for one axis, by the duals of an LP with the given bound. It reports whether
// anything is left.
func (w *worker) reduceRanges(bound float64, reduced, weight []float64, except int) bool {
	gap := w.tree.Cutoff() - bound
	if gap == inf || w.without == bb.ReducedCosts {
		return true
	}
	for a, r := range w.box {
		// The terms meet their secants at both ends, so there the penalty is the reduced cost's alone.
		const worthwhile = 1.1
		if a == except || r.Bounded() && math.Abs(reduced[w.axes[a].column])*w.applied[a].Width() <= worthwhile*gap {
			continue
		}
		if p := w.reducedCostPenalty(a, reduced, weight); !p.trim(gap) {
			return false
		}
	}
	return true
}
