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
	drift := s.refinePrimal()
	accurate := s.refineDuals() && (drift <= maxDrift || drift <= maxDrift*simd.Largest(s.primal.value))
	if !accurate && s.factors.Updates() > 0 {
		s.refresh()
		s.refinePrimal()
		s.refineDuals()
	}
	if !s.primal.holds(s.tolerance.primal, s.ratios.index) || !s.dual.holds(s.tolerance.dual(), s.ratios.index) {
		return false
	}
	if s.tolerance.primal > polishTolerance && !s.tolerance.polished && !s.tolerance.conceded && s.unscaledViolation() > maxViolation {
		s.tolerance.primal /= 100
		return false
	}
	proof := s.prove(s.tolerance.noise(), 2*s.tolerance.dual())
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

// refinePrimal is a step of iterative refinement, on the residuals that exceed the rounding of their own computation.
// It returns the largest correction, and leaves the whole point in solution.scaled.
func (s *Solver) refinePrimal() float64 {
	x := s.fullPoint(s.solution.scaled)
	drift := s.correctPrimal(x, min(2*lp.Roundoff*simd.Largest(s.primal.value), polishTolerance))
	for _, position := range s.tau.Index {
		x[s.basis[position]] = s.primal.value[position]
	}
	return drift
}

// refineDuals computes the duals with a step of iterative refinement if they need one, and reports whether the basic
// variables then price to zero. The reduced costs are left in scratch as computed, and in the dual side.
func (s *Solver) refineDuals() bool {
	s.findDuals()
	if s.priceBasics(); len(s.tau.Index) > 0 {
		size := largest(s.tau) // the factors drop entries that are tiny in absolute terms
		for _, position := range s.tau.Index {
			s.tau.Value[position] /= size
		}
		s.factors.SolveTransposed(s.tau)
		addScaled(s.rho.Value, size, s.tau)
		s.rho.Reindex(lp.Roundoff * size)
		s.tolerance.largestDual = largest(s.rho)
		s.priceBasics()
	}
	return largest(s.tau) <= s.tolerance.dual()
}

// priceBasics prices every variable, and copies to tau the reduced costs of basic ones that are more than rounding.
func (s *Solver) priceBasics() {
	s.a.price(s.scratch, s.slop, s.given.cost, s.rho)
	copy(s.dual.value, s.scratch)
	s.tau.Clear()
	floor := 8 * lp.Roundoff * s.tolerance.largestDual
	for position, j := range s.basis {
		d := s.scratch[j]
		if size := math.Abs(d); size > floor && (size > 4*s.slop[j] || size > s.tolerance.noise()) {
			s.tau.Add(int32(position), d)
		}
		s.dual.value[j] = 0
	}
}

func (s *Solver) unscaledViolation() (worst float64) {
	for _, position := range s.primal.violated(0, s.ratios.index) {
		worst = max(worst, s.primal.violation(int(position))*s.unit(int(s.basis[position])))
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
// costs. It reads the reduced costs from scratch and slop, and the point from solution.scaled.
func (s *Solver) prove(noise, tolerance float64) lp.Proof {
	proof := lp.Proof{Noise: noise, Tolerance: tolerance}
	reduced := s.solution.reduced
	proof.AddAll(padded(s.scratch), padded(s.slop), padded(s.given.lower), padded(s.given.upper), padded(s.solution.scaled), padded(reduced))
	simd.Multiply(reduced, reduced, s.colUnscale)
	simd.Multiply(s.solution.duals, s.rho.Value, s.rowScale)
	s.solution.bound = proof.Bound()
	return proof
}

// confirmCutoff tests the current duals against the costs as given, which the working ones may have moved away from.
func (s *Solver) confirmCutoff() bool {
	s.findDuals()
	s.a.price(s.scratch, s.slop, s.given.cost, s.rho)
	s.fullPoint(s.solution.scaled)
	s.prove(s.tolerance.noise(), 2*s.tolerance.noise())
	if s.solution.bound >= s.cutoff || s.a.dense {
		return s.solution.bound >= s.cutoff
	}
	s.solveForDuals(s.working.cost) // the updated duals may have been too rough
	s.a.price(s.scratch, s.slop, s.given.cost, s.rho)
	s.prove(s.tolerance.noise(), 2*s.tolerance.noise())
	return s.solution.bound >= s.cutoff
}

// confirmInfeasible checks sign·rho as a Farkas ray, if need be without the multipliers that are noise.
func (s *Solver) confirmInfeasible(sign float64) (confirmed bool) {
	s.tau.CopyFrom(s.rho)
	size := largest(s.rho)
	for _, i := range s.rho.Index {
		s.rho.Value[i] *= sign
	}
	s.fullPoint(s.solution.scaled)
	for _, noise := range [...]float64{0, lastPivot, freshPivot} {
		if noise > 0 {
			s.rho.Reindex(noise * size)
		}
		clear(s.scratch)
		s.a.price(s.scratch, s.slop, s.scratch, s.rho)
		s.prove(polishTolerance*size, lastPivot*size)
		// A violation within the tolerance is feasible by this solver's own standard, so it is no ground for refusal.
		if !(s.solution.bound > s.tolerance.primal/2) {
			break
		}
		if confirmed = s.solution.bound-s.neglected(lastPivot*size) > s.tolerance.primal/2; confirmed {
			break
		}
	}
	s.rho.CopyFrom(s.tau)
	return confirmed
}

// neglected returns how much the proof of the ray in rho may have overlooked, by taking small prices for zero although
// they are no sums that cancel. How small a price is depends on the scaling, and its variable may be huge.
func (s *Solver) neglected(small float64) (total float64) {
	const cancelled = 1e-6
	for j, d := range s.scratch[:s.cols+s.rows] {
		if d == 0 || math.Abs(d) > max(small, s.slop[j]) {
			continue
		}
		magnitude, bound := 0.0, s.given.lower[j]
		if d < 0 {
			bound = s.given.upper[j]
		}
		if j < s.cols {
			column := &s.a.columns[j]
			for k, i := range column.index {
				magnitude += math.Abs(column.value[k] * s.rho.Value[i])
			}
		}
		if math.Abs(d) > cancelled*magnitude {
			total += math.Abs(d * (bound - s.solution.scaled[j]))
		}
	}
	return total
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
	return slope < -tightTolerance*magnitude && largest(s.tau) <= tightTolerance*simd.Largest(ray)
}

// recordPoint unscales the point in solution.scaled. A basic value within the tolerance of a bound is moved onto it.
func (s *Solver) recordPoint() {
	const rounding = 1e-12
	x := s.solution.scaled
	for _, position := range s.primal.violated(-rounding, s.ratios.index) {
		if int(position) >= s.rows {
			break
		}
		j := s.basis[position]
		lower, upper := s.primal.lower[position], s.primal.upper[position]
		if x[j] < lower+rounding {
			x[j] = lower
		} else if x[j] > upper-rounding {
			x[j] = upper
		}
	}
	simd.Multiply(s.solution.x, x, s.colScale)
	s.solution.objective = simd.Dot(x[:s.cols], s.given.cost)
}
