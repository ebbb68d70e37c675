package structure

import (
	"math"
	"slices"
)

const (
	// LinearTolerance and RowTolerance are how far an accepted point may break a linear and a nonlinear row. Both are
	// inside the 1e-6 that a result promises. The second is tighter because relaxations lean on it.
	LinearTolerance = 9e-7
	RowTolerance    = 1e-7
	// domainTolerance is within what model.Expr.Eval takes for the edge of a domain.
	domainTolerance = 5e-10
)

// Variables returns the number of the model's variables, which are the first columns of every form.
func (a *Analysis) Variables() int { return len(a.model.Vars) }

// Evaluate returns the objective at a point, or +Inf unless it is feasible and the objective is defined. It uses the
// expressions as they were written, so an error in a form can never make a point look better than it is.
func (a *Analysis) Evaluate(x []float64) float64 {
	for _, row := range a.rows {
		if value := row.body.Value(x); !(value <= RowTolerance) || math.IsInf(value, 0) || row.strict && value > domainTolerance {
			return inf
		}
	}
	for j, lower := range a.linear.lower {
		if !(x[j] >= lower-LinearTolerance && x[j] <= a.linear.upper[j]+LinearTolerance) {
			return inf
		}
	}
	for i, row := range a.linear.rows {
		if activity := row.Value(x) - row.Constant; !(math.Abs(activity-a.linear.sides[i].Clamp(activity)) <= LinearTolerance) {
			return inf
		}
	}
	if value := a.objective.Value(x); !math.IsNaN(value - value) {
		return value
	}
	return inf
}

// Solution returns the model's variables at a point of a form, the defined ones included.
func (a *Analysis) Solution(x []float64) []float64 {
	solution := slices.Clone(x[:a.Variables()])
	for j, value := range solution {
		solution[j] = a.linear.bounds(j).Clamp(value)
		if solution[j] == 0 {
			solution[j] = 0 // rather than −0
		}
	}
	for _, d := range a.definitions {
		solution[d.variable] = d.value.Value(solution)
	}
	return solution
}

// FallsForever reports whether the ray from a feasible point x, which keeps the linear rows, is proved to be feasible
// from some step on, with the objective tending to −∞.
func (a *Analysis) FallsForever(x, ray []float64) bool {
	for _, row := range a.rows {
		if !(row.body.Limit(x, ray) < 0) && !(row.body.IsStill(ray) && row.body.Value(x) <= RowTolerance) {
			return false
		}
	}
	return a.objective.Limit(x, ray) == -inf
}
