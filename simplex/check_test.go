package simplex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

var inf = math.Inf(1)

// program is a linear program in plain arrays, on which answers are checked without the solver's help.
type program struct {
	a                                      [][]float64
	cost, lower, upper, rowLower, rowUpper []float64
}

func toMatrix(t testing.TB, rows [][]float64, cols int) *sparse.Matrix {
	var entries sparse.Builder
	for i, row := range rows {
		for j, value := range row {
			if value != 0 {
				entries.Add(i, j, value)
			}
		}
	}
	a, err := entries.Build(len(rows), cols)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func (p *program) solver(t testing.TB) *simplex.Solver {
	s, err := simplex.New(simplex.Problem{
		A: toMatrix(t, p.a, len(p.cost)), Cost: p.cost, Lower: p.lower, Upper: p.upper, RowLower: p.rowLower, RowUpper: p.rowUpper,
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// generator draws small integers, which make degenerate programs, around a point that is usually feasible.
type generator struct {
	*rand.Rand
	point   []float64
	density float64
	open    float64 // the share of infinite bounds
}

func (g *generator) small() float64 { return float64(g.IntN(9) - 4) }

func (g *generator) around(centre float64) (lower, upper float64) {
	lower, upper = centre-float64(g.IntN(3)), centre+float64(g.IntN(3))
	if g.Float64() < g.open {
		lower = -inf
	}
	if g.Float64() < g.open {
		upper = inf
	}
	return lower, upper
}

func (g *generator) entry() float64 {
	if g.Float64() < g.density {
		return g.small()
	}
	return 0
}

func (g *generator) addRow(p *program) {
	row := make([]float64, len(g.point))
	for j := range row {
		row[j] = g.entry()
	}
	lower, upper := g.around(dot(row, g.point))
	p.a, p.rowLower, p.rowUpper = append(p.a, row), append(p.rowLower, lower), append(p.rowUpper, upper)
}

func randomProgram(seed uint64, rows, cols int, density float64) (*program, *generator) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 5)), density: density}
	g.open = []float64{0, 0.1, 0.5}[g.IntN(3)]
	p := &program{}
	for range cols {
		g.point = append(g.point, g.small())
		lower, upper := g.around(g.point[len(g.point)-1])
		p.cost, p.lower, p.upper = append(p.cost, g.small()), append(p.lower, lower), append(p.upper, upper)
	}
	for range rows {
		g.addRow(p)
	}
	return p, g
}

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

const slack = 1e-7

// least returns the least value of weight·x over an interval, with a negligible weight counted as zero.
func least(weight, lower, upper float64) float64 {
	if math.Abs(weight) <= 1e-9 {
		return 0
	}
	return min(weight*lower, weight*upper)
}

// dualBound is the Lagrangian bound of the multipliers y for the given costs.
func (p *program) dualBound(cost, y []float64) (bound float64) {
	reduced := slices.Clone(cost)
	for i, row := range p.a {
		bound += least(y[i], p.rowLower[i], p.rowUpper[i])
		for j, value := range row {
			reduced[j] -= y[i] * value
		}
	}
	for j, d := range reduced {
		bound += least(d, p.lower[j], p.upper[j])
	}
	return bound
}

// violation is how far x + length·ray lies outside, relative to 1 + length.
func (p *program) violation(x, ray []float64, length float64) (worst float64) {
	point := slices.Clone(x)
	for j := range ray {
		point[j] += length * ray[j]
	}
	for j, value := range point {
		worst = max(worst, p.lower[j]-value, value-p.upper[j])
	}
	for i, row := range p.a {
		worst = max(worst, p.rowLower[i]-dot(row, point), dot(row, point)-p.rowUpper[i])
	}
	return worst / (1 + length)
}

// check verifies the certificate that comes with the status.
func (p *program) check(t *testing.T, s *simplex.Solver, status simplex.Status) {
	t.Helper()
	switch status {
	case simplex.Optimal:
		objective, bound := dot(p.cost, s.X()), p.dualBound(p.cost, s.Duals())
		tolerance := slack * (1 + math.Abs(objective))
		if violation := p.violation(s.X(), nil, 0); !(violation <= slack) {
			t.Fatalf("the optimum is infeasible by %g", violation)
		}
		for _, value := range []float64{bound, s.Bound(), s.Objective()} {
			if !(math.Abs(objective-value) <= tolerance) {
				t.Fatalf("cᵀx = %v, dual bound %v, Bound %v, Objective %v", objective, bound, s.Bound(), s.Objective())
			}
		}
	case simplex.Infeasible:
		if bound := p.dualBound(make([]float64, len(p.cost)), s.Farkas()); !(bound > 1e-9) {
			t.Fatalf("the Farkas ray proves only %v > 0", bound)
		}
	case simplex.Unbounded:
		violation := max(p.violation(s.X(), nil, 0), p.violation(s.X(), s.Ray(), 1e9))
		if slope := dot(p.cost, s.Ray()); !(slope < -1e-9 && violation <= slack) {
			t.Fatalf("the ray has slope %v and violation %g", slope, violation)
		}
	default:
		t.Fatalf("status %v, error %v", status, s.Err())
	}
}
