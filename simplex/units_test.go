package simplex_test

import (
	"math"
	"testing"

	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

// oneRow returns the solver of weights·x ≤ side.
func oneRow(t *testing.T, p simplex.Problem, weights []float64, side float64) *simplex.Solver {
	var entries sparse.Builder
	for j, weight := range weights {
		entries.Add(0, j, weight)
	}
	p.A, _ = entries.Build(1, len(p.Cost))
	p.RowLower, p.RowUpper = []float64{math.Inf(-1)}, []float64{side}
	s, err := simplex.New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestARowMissedByRoundingIsNoFailure(t *testing.T) {
	p := simplex.Problem{Cost: []float64{0, 0, -1e-7}, Lower: []float64{14.940198968163232, -5000, 0}, Upper: []float64{14.940198968163232, -5000, 6e9}}
	if status := oneRow(t, p, []float64{0.4, 0.002, 3e-9}, -4.0239204127347366).Solve(t.Context()); status != simplex.Optimal {
		t.Error(status)
	}
}

func TestAFaintCostOnALoneColumnIsUnbounded(t *testing.T) {
	p := simplex.Problem{Cost: []float64{2, -3e-14}, Lower: []float64{1, 0}, Upper: []float64{2, math.Inf(1)}}
	if status := oneRow(t, p, []float64{1}, 5).Solve(t.Context()); status != simplex.Unbounded {
		t.Error(status)
	}
}
