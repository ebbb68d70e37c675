package simplex_test

import (
	"math"
	"slices"
	"testing"

	"github.com/globopt/globopt/simplex"
)

// search changes costs and bounds and jumps between saved bases, as a tree search does, and returns the objectives. The
// changes come before and after SetBasis, and now and then one is huge.
func search(t *testing.T, seed uint64, rows, cols int, density float64, solves int) (objectives []float64) {
	p, g := randomProgram(seed, rows, cols, density)
	for j, x := range g.point {
		p.lower[j], p.upper[j] = max(p.lower[j], x-5), min(p.upper[j], x+5)
	}
	s := p.solver(t)
	edit := func() {
		j := g.IntN(cols)
		if g.IntN(2) == 0 {
			p.cost[j] = g.NormFloat64()
		} else {
			p.lower[j], p.upper[j] = g.point[j]-3*g.Float64(), g.point[j]+3*g.Float64()
		}
		if g.IntN(40) == 0 {
			s.SetCost(j, 1e12)
			s.SetBounds(j, -1e10, p.upper[j])
			s.Solve(t.Context())
		}
		s.SetCost(j, p.cost[j])
		s.SetBounds(j, p.lower[j], p.upper[j])
	}
	var saved [][]byte
	for range solves {
		p.check(t, s, s.Solve(t.Context()))
		saved, objectives = append(saved, s.Basis(nil)), append(objectives, s.Objective())
		for range 1 + g.IntN(12) {
			if g.IntN(6) > 0 {
				edit()
			} else if err := s.SetBasis(saved[g.IntN(len(saved))]); err != nil {
				t.Fatal(err)
			}
		}
	}
	return objectives
}

func TestSearchesGetCertificatesAndRepeatExactly(t *testing.T) {
	for seed := range uint64(2) {
		for _, density := range []float64{0.8, 0.03} {
			for _, rows := range []int{30, 120} {
				if !slices.Equal(search(t, seed, rows, 2*rows, density, 80), search(t, seed, rows, 2*rows, density, 80)) {
					t.Errorf("seed %d, %d rows, density %v: the second search differs", seed, rows, density)
				}
			}
		}
	}
}

// Both sides are long enough to be priced by blocks.
func TestSearchOnALargeSparseProgram(t *testing.T) { search(t, 1, 2100, 2200, 0.001, 4) }

func TestBoundsAtTheSameInfinityAreInfeasible(t *testing.T) {
	p, _ := randomProgram(3, 2, 3, 1)
	for _, bound := range []float64{inf, -inf} {
		s := p.solver(t)
		if s.SetBounds(0, bound, bound); s.Solve(t.Context()) != simplex.Infeasible || !math.IsInf(s.Bound(), 1) {
			t.Errorf("bounds of %v were accepted", bound)
		}
		s.SetBounds(0, p.lower[0], p.upper[0])
		p.check(t, s, s.Solve(t.Context()))
	}
}

func BenchmarkTinyProblem(b *testing.B) {
	p, _ := randomProgram(1, 3, 5, 1)
	problem := simplex.Problem{A: toMatrix(b, p.a, 5), Cost: p.cost, Lower: p.lower, Upper: p.upper, RowLower: p.rowLower, RowUpper: p.rowUpper}
	b.ReportAllocs()
	for b.Loop() {
		s, err := simplex.New(problem)
		if err != nil {
			b.Fatal(err)
		}
		s.Solve(b.Context())
	}
}
