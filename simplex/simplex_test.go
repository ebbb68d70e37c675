package simplex_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/globopt/globopt/simplex"
)

// forEachShape covers the explicit inverse with dense and sparse pricing, and the sparse factors.
func forEachShape(t *testing.T, test func(t *testing.T, p *program, g *generator)) {
	for _, shape := range []struct {
		rows, cols, seeds int
		density           float64
	}{{0, 3, 5, 1}, {2, 3, 60, 0.8}, {6, 8, 60, 0.6}, {25, 40, 12, 0.8}, {40, 90, 12, 0.06}, {130, 220, 6, 0.02}} {
		for seed := range uint64(shape.seeds) {
			t.Run(fmt.Sprintf("%dx%d/%d", shape.rows, shape.cols, seed), func(t *testing.T) {
				p, g := randomProgram(seed, shape.rows, shape.cols, shape.density)
				test(t, p, g)
			})
		}
	}
}

// change makes one random edit to both the program and the solver.
func change(t *testing.T, p *program, g *generator, s *simplex.Solver) {
	j := g.IntN(len(p.cost))
	switch kind := g.IntN(14); {
	case kind < 4:
		p.cost[j] = g.small() * g.Float64()
		s.SetCost(j, p.cost[j])
	case kind < 8:
		p.lower[j], p.upper[j] = g.around(g.point[j] + g.small()*float64(g.IntN(4)/3))
		s.SetBounds(j, p.lower[j], p.upper[j])
	case kind == 8 || len(p.a) == 0:
		g.addRow(p)
		last := len(p.a) - 1
		if err := s.AddRows(p.rowLower[last:], toMatrix(t, p.a[last:], len(p.cost)), p.rowUpper[last:]); err != nil {
			t.Fatal(err)
		}
	case kind == 9:
		i := g.IntN(len(p.a))
		p.a = slices.Delete(p.a, i, i+1)
		p.rowLower, p.rowUpper = slices.Delete(p.rowLower, i, i+1), slices.Delete(p.rowUpper, i, i+1)
		if err := s.DropRows([]int{i}); err != nil {
			t.Fatal(err)
		}
	case kind == 10:
		i := g.IntN(len(p.a))
		p.rowLower[i], p.rowUpper[i] = g.around(dot(p.a[i], g.point))
		s.SetRowBounds(i, p.rowLower[i], p.rowUpper[i])
	case kind > 11:
		i := g.IntN(len(p.a))
		p.a[i][j] = g.small()
		s.SetEntry(i, j, p.a[i][j])
	default:
		rows, values := make([]int32, len(p.a)), make([]float64, len(p.a))
		for i := range p.a {
			p.a[i][j] = g.entry()
			rows[i], values[i] = int32(i), p.a[i][j]
		}
		s.SetColumn(j, rows, values)
	}
}

func TestCertificatesAfterRandomChanges(t *testing.T) {
	seen := map[simplex.Status]int{}
	forEachShape(t, func(t *testing.T, p *program, g *generator) {
		s := p.solver(t)
		saved, savedRows := s.Basis(nil), len(p.a)
		for range 40 {
			status := s.Solve(t.Context())
			p.check(t, s, status)
			seen[status]++
			if len(p.a) != savedRows || g.IntN(4) == 0 {
				saved, savedRows = s.Basis(saved[:0]), len(p.a)
			} else if g.IntN(4) == 0 {
				if err := s.SetBasis(saved); err != nil {
					t.Fatal(err)
				}
			}
			for range 1 + g.IntN(3) {
				change(t, p, g, s)
			}
		}
	})
	if len(seen) != 3 || min(seen[simplex.Optimal], seen[simplex.Infeasible], seen[simplex.Unbounded]) < 100 {
		t.Errorf("the outcomes are too one-sided to test much: %v", seen)
	}
}

func TestUnitsDoNotChangeTheAnswer(t *testing.T) {
	forEachShape(t, func(t *testing.T, p *program, g *generator) {
		plain := p.solver(t)
		status := plain.Solve(t.Context())
		for j := range p.cost {
			unit := math.Pow(10, g.small())
			p.cost[j], p.lower[j], p.upper[j] = p.cost[j]*unit, p.lower[j]/unit, p.upper[j]/unit
			for _, row := range p.a {
				row[j] *= unit
			}
		}
		for i, row := range p.a {
			unit := math.Pow(10, g.small())
			p.rowLower[i], p.rowUpper[i] = p.rowLower[i]*unit, p.rowUpper[i]*unit
			for j := range row {
				row[j] *= unit
			}
		}
		scaled := p.solver(t)
		if got := scaled.Solve(t.Context()); got != status || math.Abs(scaled.Objective()-plain.Objective()) > 1e-6 {
			t.Errorf("%v at %v, but %v at %v in other units", status, plain.Objective(), got, scaled.Objective())
		}
	})
}

func TestRestoredBasisNeedsNoIterations(t *testing.T) {
	forEachShape(t, func(t *testing.T, p *program, _ *generator) {
		s, other := p.solver(t), p.solver(t)
		if s.Solve(t.Context()) != simplex.Optimal {
			return
		}
		if err := other.SetBasis(s.Basis(nil)); err != nil {
			t.Fatal(err)
		}
		if p.check(t, other, other.Solve(t.Context())); other.Iterations() != 0 {
			t.Errorf("%d iterations from an optimal basis", other.Iterations())
		}
	})
}

func TestCutoffIsProved(t *testing.T) {
	cut := 0
	forEachShape(t, func(t *testing.T, p *program, _ *generator) {
		s, early := p.solver(t), p.solver(t)
		if s.Solve(t.Context()) != simplex.Optimal {
			return
		}
		cutoff := s.Objective() - 1
		early.SetCutoff(cutoff)
		if early.Solve(t.Context()) == simplex.Cutoff {
			cut++
			if bound := p.dualBound(p.cost, early.Duals()); min(bound, early.Bound()) < cutoff-slack || early.Bound() > s.Objective() {
				t.Errorf("bound %v, from the duals %v, cutoff %v, optimum %v", early.Bound(), bound, cutoff, s.Objective())
			}
		}
		early.SetCutoff(s.Objective() + 1e-3)
		p.check(t, early, early.Solve(t.Context()))
	})
	if cut < 10 {
		t.Errorf("only %d solves stopped at the cutoff", cut)
	}
}

func TestWarmSolvesDoNotAllocate(t *testing.T) {
	for _, density := range []float64{0.8, 0.02} {
		p, g := randomProgram(1, 130, 220, density)
		s := p.solver(t)
		saved := s.Basis(nil)
		resolve := func() {
			for range 10 {
				j := g.IntN(len(p.cost))
				s.SetCost(j, g.small())
				s.SetBounds(j, g.point[j]-g.Float64(), g.point[j]+g.Float64())
			}
			s.Solve(t.Context())
			_ = s.SetBasis(saved)
			s.Solve(t.Context())
			saved = s.Basis(saved[:0])
		}
		for range 50 {
			resolve()
		}
		before := s.Iterations()
		if allocations := testing.AllocsPerRun(50, resolve); allocations != 0 || s.Iterations() == before {
			t.Errorf("density %v: %v allocations a solve, %d iterations", density, allocations, s.Iterations()-before)
		}
	}
}

func TestCancelledSolveCanContinue(t *testing.T) {
	p, _ := randomProgram(2, 25, 40, 0.8)
	s := p.solver(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status := s.Solve(ctx); status != simplex.Interrupted || s.X() != nil || s.Bound() != -inf {
		t.Fatalf("status %v with point %v and bound %v", status, s.X(), s.Bound())
	}
	p.check(t, s, s.Solve(t.Context()))
}

func TestTinyCostOnAnOpenRayIsUnbounded(t *testing.T) {
	p := &program{
		a: [][]float64{{1, -1}}, cost: []float64{1, -1e-10}, lower: []float64{0, 0}, upper: []float64{inf, inf},
		rowLower: []float64{-inf}, rowUpper: []float64{1},
	}
	if status := p.solver(t).Solve(t.Context()); status != simplex.Unbounded {
		t.Errorf("status %v", status)
	}
}

func TestBadInput(t *testing.T) {
	p, _ := randomProgram(3, 2, 3, 1)
	for name, edit := range map[string]func(s *simplex.Solver){
		"NaN cost":        func(s *simplex.Solver) { s.SetCost(0, math.NaN()) },
		"no such column":  func(s *simplex.Solver) { s.SetBounds(3, 0, 1) },
		"no such row":     func(s *simplex.Solver) { s.SetRowBounds(-1, 0, 1) },
		"unsorted column": func(s *simplex.Solver) { s.SetColumn(0, []int32{1, 0}, []float64{1, 1}) },
	} {
		s := p.solver(t)
		if edit(s); s.Solve(t.Context()) != simplex.Failed || s.Err() == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	s := p.solver(t)
	_, tooShort := simplex.New(simplex.Problem{A: toMatrix(t, p.a, 3)})
	for k, err := range []error{tooShort, s.SetBasis(nil), s.SetBasis([]byte{0, 0}), s.DropRows([]int{2}), s.AddRows(nil, nil, nil)} {
		if err == nil {
			t.Errorf("mistake %d was accepted", k)
		}
	}
	if s.SetBounds(0, 1, 0); s.Solve(t.Context()) != simplex.Infeasible {
		t.Error("crossed bounds are not infeasible")
	}
}
