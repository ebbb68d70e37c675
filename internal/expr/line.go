package expr

import (
	"math"

	"github.com/globopt/globopt/internal/lp"
)

// MaxSlope keeps the LP's numbers finite. A line of any slope is valid, since its intercept is computed to fit.
const MaxSlope = 1e12

// Line is slope·y + intercept. An intercept of −Inf says that nothing bounds the term from below.
type Line struct{ Slope, Intercept float64 }

// At returns the line at y.
func (l Line) At(y float64) float64 { return l.Slope*y + l.Intercept }

// Secant returns the convex envelope of a concave curve on an interval, lowered by what rounding may have added. On
// a half-line its slope is the one that the curve tends to.
func (c *Curve) Secant(r Interval) Line {
	switch {
	case r.Lower == -inf && r.Upper == inf:
		return Line{0, -inf}
	case r.Upper == inf:
		return through(c.Ends[1], r.Lower, c.At(r.Lower))
	case r.Lower == -inf:
		return through(c.Ends[0], r.Upper, c.At(r.Upper))
	}
	low, high, slope := c.At(r.Lower), c.At(r.Upper), 0.0
	if r.Width() > 0 {
		steepest := MaxSlope
		if c.Jumps { // across a sliver, the rounding that so steep a cost brings to the LP would keep the gap open
			steepest = min(steepest, 1e6*(1+math.Abs(low)+math.Abs(high))/max(math.Abs(r.Lower), math.Abs(r.Upper), 1))
		}
		slope = min(max((high-low)/r.Width(), -steepest), steepest)
	}
	left, right := through(slope, r.Lower, low), through(slope, r.Upper, high)
	if right.Intercept < left.Intercept {
		return right
	}
	return left
}

// Floor returns the highest level line below a concave curve on a bounded interval.
func (c *Curve) Floor(r Interval) Line { return through(0, 0, min(c.At(r.Lower), c.At(r.Upper))) }

func through(slope, y, value float64) Line {
	intercept := value - slope*y - 4*lp.Roundoff*(math.Abs(value)+math.Abs(slope*y))
	if math.IsNaN(intercept-intercept) || math.Abs(slope) > MaxSlope {
		return Line{0, -inf}
	}
	return Line{slope, intercept}
}

// Tangent returns the tangent at a point y of the interval. Where the curve is vertical, it is a steep line through the same point.
func (c *Curve) Tangent(r Interval, y float64) Line {
	slope, value := c.Slope(y), c.At(y)
	if !(math.Abs(slope) < MaxSlope) {
		step := 1e-3 * min(r.Width(), 1+math.Abs(y))
		if y+step > r.Upper {
			step = -step
		}
		if math.IsInf(value, 0) {
			y, value = y+step/2, c.At(y+step/2)
		}
		slope = (c.At(y+step/2) - value) / (step / 2)
	}
	if !(math.Abs(slope) < MaxSlope) {
		slope = 0
	}
	return through(slope, y, value)
}

// CanBeSecant is false for a line that may miss one end of its interval: a level one, or one whose slope was cut off.
func (l Line) CanBeSecant() bool { return l.Slope != 0 && math.Abs(l.Slope) < MaxSlope }
