package simplex

import (
	"slices"

	"github.com/globopt/globopt/internal/simd"
)

// breakpoint is a dual step at which the reduced cost of a variable changes sign.
type breakpoint struct {
	step, speed float64
	variable    int32
}

// ratioTest holds the buffers of the ratio tests, and the flips that the latest dual one asks for.
type ratioTest struct {
	index       []int32
	breakpoints []breakpoint
	flips       []int32
}

func newRatioTest(variables int) ratioTest {
	return ratioTest{make([]int32, simd.Padded(variables)), make([]breakpoint, 0, variables), make([]int32, 0, variables)}
}

// chooseEnteringColumn is the bound-flipping ratio test with Harris's tolerance (Koberstein, "The dual simplex method,
// techniques for a fast and stable implementation"). The dual objective first rises at the rate of the leaving row's
// violation. Passing the breakpoint of a boxed variable flips it and lowers that rate, and the step ends where the
// rate is used up. The result is -1 if it never is.
func (s *Solver) chooseEnteringColumn(sign, violation, minPivot float64) int {
	s.ratios.flips = s.ratios.flips[:0]
	motion := s.dual.motion(s.row.Value, sign, minPivot)
	first := stepLimit(&motion, s.row.Index, s.row.dense, s.tolerance.dual())
	if first == inf {
		return -1
	}
	// Nearly always the step ends among the first breakpoints, so the search widens only on demand.
	const widening, farthest = 8, 1e300
	reach := max(first, 0)
	for pass, found := 0, 0; ; pass++ {
		if s.collectBreakpoints(&motion, reach) >= violation-s.tolerance.primal {
			break
		}
		if reach == farthest {
			return -1
		}
		reach = min(widening*max(reach, s.tolerance.dual()), farthest)
		if pass >= 2 && len(s.ratios.breakpoints) == found {
			reach = farthest
		}
		found = len(s.ratios.breakpoints)
	}
	points := s.ratios.breakpoints
	if reach == max(first, 0) {
		return int(points[fastest(points)].variable)
	}
	slices.SortFunc(points, func(a, b breakpoint) int {
		if a.step < b.step || a.step == b.step && a.variable < b.variable {
			return -1
		}
		return 1
	})
	return s.passBreakpoints(points, violation)
}

// stepLimit is the first pass of Harris's test, over all elements if the rates are dense, and otherwise the moving ones.
func stepLimit(motion *simd.Motion, moving []int32, dense bool, tolerance float64) float64 {
	if dense {
		return motion.StepLimit(tolerance)
	}
	limit := inf
	for _, j := range moving {
		if room, speed := motion.Room(j); speed > motion.MinRate && room+tolerance < limit*speed {
			limit = (room + tolerance) / speed
		}
	}
	return limit
}

// collectBreakpoints lists those within reach, and returns how much of the rate passing all of them uses up.
func (s *Solver) collectBreakpoints(motion *simd.Motion, reach float64) (used float64) {
	reach *= 1 + 1e-15 // so that rounding cannot hide the breakpoint that defined it
	candidates := s.row.Index
	if s.row.dense {
		candidates = s.ratios.index[:motion.Blockers(s.ratios.index, reach)]
	}
	points := s.ratios.breakpoints[:0]
	for _, j := range candidates {
		if room, speed := motion.Room(j); speed > motion.MinRate && room <= reach*speed && room < inf {
			points = append(points, breakpoint{room / speed, speed, j})
			used += speed * s.width(j)
		}
	}
	s.ratios.breakpoints = points
	return used
}

func (s *Solver) width(j int32) float64 { return s.working.upper[j] - s.working.lower[j] }

// passBreakpoints walks the sorted points until the rate is used up, and picks a large pivot near there.
func (s *Solver) passBreakpoints(points []breakpoint, rate float64) int {
	stop := 0
	for ; stop < len(points)-1; stop++ {
		if rate -= points[stop].speed * s.width(points[stop].variable); rate <= s.tolerance.primal {
			break
		}
	}
	end, limit := stop, inf
	for ; end < len(points) && points[end].step <= limit; end++ {
		limit = min(limit, points[end].step+s.tolerance.dual()/points[end].speed)
	}
	chosen := stop + fastest(points[stop:end])
	// A shorter step is better than a pivot far smaller than one that was passed.
	const fairShare = 0.1
	for least := min(fairShare*points[fastest(points[:end])].speed, 1); points[chosen].speed < least; {
		stop--
		chosen = stop
	}
	if points[chosen].step > 0 {
		for _, passed := range points[:stop] {
			s.ratios.flips = append(s.ratios.flips, passed.variable)
		}
	}
	return int(points[chosen].variable)
}

func fastest(points []breakpoint) (best int) {
	for k := range points {
		if points[k].speed > points[best].speed {
			best = k
		}
	}
	return best
}
