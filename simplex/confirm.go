package simplex

import (
	"math"

	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/simd"
)

const (
	// maxDrift is the relative error in the basic values beyond which the factors are no longer trusted.
	maxDrift = 1e-8
	// maxGap is the relative distance between objective and proven bound beyond which the duals are polished.
	maxGap = 1e-10
	// maxViolation is how far, in the caller's units, the solution should lie outside a bound.
	maxViolation = 1e-7
)

// confirmOptimal recomputes both solutions from the matrix, checks them, and records them with their proof. When it
// fails, the solver is left in a state from which another round can make progress.
func (s *Solver) confirmOptimal() bool {
	if !s.factored {
		s.refresh()
	}
	drift := s.correctPrimal(s.fullPoint(s.scratch))
	accurate := s.refineDuals() && (drift <= maxDrift || drift <= maxDrift*largest(s.primal.value))
	if !accurate && s.factors.Updates() > 0 {
		s.refresh()
		s.correctPrimal(s.fullPoint(s.scratch))
		s.refineDuals()
	}
	if !s.primal.holds(s.tolerance.primal, s.ones) || !s.dual.holds(s.tolerance.dual(), s.ones) {
		return false
	}
	if s.tolerance.primal > polishTolerance && !s.tolerance.polished && s.unscaledViolation() > maxViolation {
		s.tolerance.primal /= 100
		return false
	}
	proof := s.prove(s.given.cost, s.tolerance.noise(), 2*s.tolerance.dual())
	s.recordPoint()
	gap := s.solution.objective - s.solution.bound
	if !s.tolerance.polished && (proof.Lenient || gap > maxGap*(s.tolerance.costUnit+math.Abs(s.solution.objective))) {
		s.tolerance.polished, s.tolerance.relativeDual = true, polishTolerance
		if s.dual.mostViolated(s.tolerance.dual()) >= 0 {
			return false
		}
	}
	return gap < inf
}

// refineDuals computes the duals with a step of iterative refinement if they need one, and reports whether the basic
// variables then price to zero. The reduced costs are left in scratch as computed, and in the dual side.
func (s *Solver) refineDuals() bool {
	s.solveForDuals(s.given.cost)
	residual := s.priceBasics()
	if residual > s.tolerance.noise() {
		s.tau.Reindex(0)
		s.factors.SolveTransposed(s.tau)
		addScaled(s.rho.Value, 1, s.tau)
		s.rho.Reindex(0)
		residual = s.priceBasics()
	}
	s.tau.Reindex(0)
	return residual <= s.tolerance.dual()
}

// priceBasics prices every variable, copies the reduced costs of the basic ones to tau, and returns the largest.
func (s *Solver) priceBasics() float64 {
	s.price(s.scratch, s.given.cost)
	copy(s.dual.value, s.scratch)
	for position, j := range s.basis {
		s.tau.Value[position], s.dual.value[j] = s.scratch[j], 0
	}
	return largest(s.tau.Value)
}

func (s *Solver) unscaledViolation() (worst float64) {
	if s.primal.mostViolated(0) < 0 {
		return 0
	}
	for position, j := range s.basis {
		value := s.primal.value[position]
		if violation := max(s.primal.lower[position]-value, value-s.primal.upper[position]); violation > 0 {
			worst = max(worst, violation*s.unit(int(j)))
		}
	}
	return worst
}

// unit is the size of a scaled unit of variable j in the caller's units.
func (s *Solver) unit(j int) float64 {
	if j < s.cols {
		return s.colScale[j]
	}
	return 1 / s.rowScale[j-s.cols]
}

// prove records the bound that the multipliers in rho give, with those multipliers and the certain part of the reduced
// costs. The reduced costs for the given cost, which may be nil for zero, are in scratch.
func (s *Solver) prove(cost []float64, noise, tolerance float64) lp.Proof {
	proof := lp.Proof{Noise: noise, Tolerance: tolerance}
	y, x, reduced := s.rho.Value, s.fullPoint(s.solution.scaled), s.solution.reduced
	lower, upper, largestDual := s.given.lower, s.given.upper, largest(y)
	for j, d := range s.scratch[:s.cols] {
		magnitude := s.a.norm[j] * largestDual
		if !s.a.dense && (x[j] != 0 || d <= tolerance) {
			magnitude = s.a.magnitude(j, y)
		}
		if cost != nil {
			magnitude += math.Abs(cost[j])
		}
		slop := float64(len(s.a.columns[j].index)+1) * lp.Roundoff * magnitude
		reduced[j] = proof.Add(d, slop, lower[j], upper[j], x[j]) / s.colScale[j]
	}
	for i, dual := range y {
		if j := s.cols + i; dual != 0 {
			proof.Add(-dual, 0, lower[j], upper[j], x[j])
		}
		s.solution.duals[i] = dual * s.rowScale[i]
	}
	s.solution.bound = proof.Bound()
	return proof
}

// confirmCutoff tests the current duals against the costs as given, which the working ones may have moved away from.
func (s *Solver) confirmCutoff() bool {
	s.solveForDuals(s.working.cost)
	s.price(s.scratch, s.given.cost)
	s.prove(s.given.cost, s.tolerance.noise(), 2*s.tolerance.noise())
	return s.solution.bound >= s.cutoff
}

// confirmInfeasible checks sign·rho as a Farkas ray.
func (s *Solver) confirmInfeasible(sign float64) bool {
	s.tau.CopyFrom(s.rho)
	size := largest(s.rho.Value)
	for _, i := range s.rho.Index {
		s.rho.Value[i] *= sign
	}
	clear(s.scratch)
	s.a.addTransposedProduct(s.scratch, -1, s.rho)
	s.prove(nil, polishTolerance*size, lastPivot*size)
	s.rho.CopyFrom(s.tau)
	// A violation within the tolerance is feasible by this solver's own standard, so it is no ground for refusal.
	return s.solution.bound > s.tolerance.primal/2
}

// confirmRay records the edge of the entering variable, and checks that it keeps the rows and lowers the objective.
func (s *Solver) confirmRay(entering int, direction float64) bool {
	ray := s.scratch
	clear(ray)
	ray[entering] = direction
	slope, magnitude := direction*s.given.cost[entering], math.Abs(s.given.cost[entering])
	for _, position := range s.column.Index {
		if j, rate := s.basis[position], -direction*s.column.Value[position]; math.Abs(rate) > lastPivot {
			ray[j] = rate
			slope += rate * s.given.cost[j]
			magnitude += math.Abs(rate * s.given.cost[j])
		}
	}
	s.tau.Clear()
	s.a.addProduct(s.tau.Value, ray)
	s.tau.Reindex(0)
	for j, scale := range s.colScale {
		s.solution.ray[j] = ray[j] * scale
	}
	return slope < -tightTolerance*magnitude && largest(s.tau.Value) <= tightTolerance*largest(ray)
}

// recordPoint unscales the basic solution. A basic value within the tolerance of a bound is moved onto it.
func (s *Solver) recordPoint() {
	x := s.fullPoint(s.solution.scaled)
	for position, j := range s.basis {
		const rounding = 1e-12
		lower, upper := s.primal.lower[position], s.primal.upper[position]
		if x[j] < lower+rounding {
			x[j] = lower
		} else if x[j] > upper-rounding {
			x[j] = upper
		}
	}
	for j, scale := range s.colScale {
		s.solution.x[j] = x[j] * scale
	}
	s.solution.objective = simd.Dot(x[:s.cols], s.given.cost)
}
