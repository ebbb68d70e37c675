package simplex_test

import (
	"math"
	"slices"
	"testing"

	"github.com/globopt/globopt/simplex"
)

// optimumWithSide solves a copy of the program, from scratch, with another upper side for a row.
func (p *program) optimumWithSide(t *testing.T, row int, side float64) float64 {
	s := p.solver(t)
	if s.SetRowBounds(row, p.rowLower[row], side); s.Solve(t.Context()) == simplex.Infeasible {
		return inf
	}
	return s.Objective()
}

func TestSlideStopsAtTheTargetTheLevelOrTheLastFeasibleSide(t *testing.T) {
	stops := map[string]int{}
	forEachShape(t, func(t *testing.T, p *program, g *generator) {
		for row := range min(len(p.a), 4) {
			p.rowLower[row], p.rowUpper[row] = -inf, dot(p.a[row], g.point)+1
			s := p.solver(t)
			if s.Solve(t.Context()) != simplex.Optimal {
				return
			}
			start := p.rowUpper[row]
			target, level := start-20*g.Float64(), s.Objective()+10*g.Float64()
			side := s.Slide(t.Context(), row, target, level)
			p.rowUpper[row] = side
			before := s.Iterations()
			p.check(t, s, s.Solve(t.Context()))
			switch {
			case s.Iterations() != before || side < target-slack || side > start || !(s.Objective() <= level+slack):
				t.Fatalf("from %v towards %v: side %v, objective %v for level %v, and %d more iterations",
					start, target, side, s.Objective(), level, s.Iterations()-before)
			case side <= target+slack:
				stops["target"]++
			case s.Objective() >= level-slack:
				stops["level"]++
			case p.optimumWithSide(t, row, side-1e-4) == inf:
				stops["infeasible"]++
			default:
				t.Fatalf("stopped at %v for no reason", side)
			}
			p.rowUpper[row] = start
		}
	})
	if min(stops["target"], stops["level"], stops["infeasible"]) < 10 {
		t.Errorf("the stops are too one-sided to test much: %v", stops)
	}
}

func TestSlideOutwardsKeepsTheBasisOptimal(t *testing.T) {
	forEachShape(t, func(t *testing.T, p *program, _ *generator) {
		s := p.solver(t)
		if len(p.a) == 0 || p.rowUpper[0] == inf || s.Solve(t.Context()) != simplex.Optimal {
			return
		}
		p.rowUpper[0] = s.Slide(t.Context(), 0, p.rowUpper[0]+5, -inf)
		p.check(t, s, s.Solve(t.Context()))
	})
}

func TestSlideNeedsAnOptimumAndARow(t *testing.T) {
	p := &program{a: [][]float64{{1}}, cost: []float64{-1}, lower: []float64{0}, upper: []float64{9}, rowLower: []float64{-inf}, rowUpper: []float64{5}}
	s := p.solver(t)
	if side := s.Slide(t.Context(), 0, 1, inf); side != 5 {
		t.Errorf("before any solve, the side moved to %v", side)
	}
	if side := s.Slide(t.Context(), 1, 1, inf); !math.IsNaN(side) || s.Err() == nil {
		t.Errorf("a row that does not exist gave %v, with error %v", side, s.Err())
	}
}

func TestWalkShowsFeasiblePointsThatNeverGetWorse(t *testing.T) {
	visits := 0
	forEachShape(t, func(t *testing.T, p *program, g *generator) {
		s := p.solver(t)
		if s.Solve(t.Context()) != simplex.Optimal {
			return
		}
		last := slices.Clone(s.X())
		for j := range p.cost {
			p.cost[j] = g.NormFloat64()
			s.SetCost(j, p.cost[j])
		}
		status := s.Walk(t.Context(), func(x []float64) bool {
			if violation := p.violation(x, nil, 0); violation > 1e-5 || dot(p.cost, x) > dot(p.cost, last)+1e-5 {
				t.Fatalf("from %v to %v, at a point that is outside by %g", dot(p.cost, last), dot(p.cost, x), violation)
			}
			copy(last, x)
			visits++
			return true
		})
		if p.check(t, s, status); status == simplex.Optimal && math.Abs(dot(p.cost, last)-s.Objective()) > 1e-5 {
			t.Errorf("the walk ended at %v, and the optimum is %v", dot(p.cost, last), s.Objective())
		}
	})
	if visits < 500 {
		t.Errorf("only %d visits", visits)
	}
}

func TestStoppedWalkCanContinue(t *testing.T) {
	p, _ := randomProgram(4, 25, 40, 0.8)
	for j := range p.cost {
		p.lower[j], p.upper[j] = max(p.lower[j], -9), min(p.upper[j], 9)
	}
	s, visits := p.solver(t), 0
	s.Solve(t.Context())
	for j := range p.cost {
		p.cost[j] = -p.cost[j]
		s.SetCost(j, p.cost[j])
	}
	if status := s.Walk(t.Context(), func([]float64) bool { visits++; return false }); status != simplex.Interrupted || visits != 1 {
		t.Fatalf("status %v after %d visits", status, visits)
	}
	if p.check(t, s, s.Solve(t.Context())); visits != 1 {
		t.Error("a later solve made visits")
	}
}
