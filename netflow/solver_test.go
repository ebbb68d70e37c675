package netflow

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// largeNetwork draws a feasible, bounded network with more than a thousand arcs.
func largeNetwork(seed uint64) (*generator, Problem) {
	g := newGenerator(seed)
	g.careless, g.infinite = 0, 0
	for {
		if p := g.problem(600); len(p.Arcs) > 1000 {
			return g, p
		}
	}
}

func solveAndVerify(t *testing.T, p Problem, s *Solver, want Status) {
	t.Helper()
	status := s.Solve(t.Context())
	if err := verify(p, s, status); status != want || err != nil {
		t.Fatalf("got %v, want %v: %v", status, want, err)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for want, p := range map[string]Problem{
		"arc 0: it joins nodes 0 and 2":  {make([]Node, 2), []Arc{{To: 2}}},
		"arc 0: it joins nodes -1 and 0": {make([]Node, 2), []Arc{{From: -1}}},
		"arc 1: the cost NaN":            {make([]Node, 1), []Arc{{}, {Cost: nan}}},
		"arc 0: the cost +Inf":           {make([]Node, 1), []Arc{{Cost: inf}}},
		"arc 0: the bounds [+Inf, +Inf]": {make([]Node, 1), []Arc{{Lower: inf, Upper: inf}}},
		"arc 0: the bounds [0, 1e+200]":  {make([]Node, 1), []Arc{{Upper: 1e200}}},
		"node 0: the bounds [0, NaN]":    {[]Node{{0, nan}}, nil},
	} {
		if _, err := New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBadChangesMakeSolvesFail(t *testing.T) {
	for want, change := range map[string]func(*Solver){
		"arc 1: there is no such arc":  func(s *Solver) { s.SetCost(1, 0) },
		"arc -1: there is no such arc": func(s *Solver) { s.SetBounds(-1, 0, 0) },
		"arc 0: the cost NaN":          func(s *Solver) { s.SetCost(0, math.NaN()) },
		"arc 0: the bounds [0, -Inf]":  func(s *Solver) { s.SetBounds(0, 0, math.Inf(-1)) },
	} {
		s := mustNew(t, Problem{make([]Node, 1), []Arc{{}}})
		change(s)
		if status := s.Solve(t.Context()); status != Failed || s.Err() == nil || !strings.Contains(s.Err().Error(), want) {
			t.Errorf("got %v and %v, want %q", status, s.Err(), want)
		}
		if !math.IsNaN(s.Flow(1)) || !math.IsNaN(s.ReducedCost(-1)) || !math.IsNaN(s.Objective()) || s.Farkas() != nil {
			t.Error("a result that does not exist has a value")
		}
	}
}

func TestEmptyNetwork(t *testing.T) {
	s := mustNew(t, Problem{})
	solveAndVerify(t, Problem{}, s, Optimal)
	if err := s.SetBasis(s.Basis(nil)); err != nil {
		t.Fatal(err)
	}
	solveAndVerify(t, Problem{}, s, Optimal)
}

func TestCrossedBoundsAreInfeasibleWhileTheyLast(t *testing.T) {
	_, p := largeNetwork(1)
	s := mustNew(t, p)
	for a, arc := range p.Arcs[:50] {
		s.SetBounds(a, 2, 1)
		if status := s.Solve(t.Context()); status != Infeasible || slices.Max(s.Farkas()) != 0 || slices.Min(s.Farkas()) != 0 {
			t.Fatalf("arc %d: got %v with the ray %v", a, status, s.Farkas())
		}
		s.SetBounds(a, arc.Lower, arc.Upper)
		solveAndVerify(t, p, s, Optimal)
	}
	if status := mustNew(t, Problem{Nodes: []Node{{1, -1}}}).Solve(t.Context()); status != Infeasible {
		t.Errorf("a node with crossed bounds is %v", status)
	}
}

// countdown is a context that ends after it has been consulted a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedSolvesContinue(t *testing.T) {
	for seed := range uint64(8) {
		g, p := largeNetwork(seed)
		s, interruptions := mustNew(t, p), 0
		for range 20 {
			for patience := 0; s.Solve(&countdown{t.Context(), patience}) == Interrupted; patience++ {
				interruptions++
			}
			solveAndVerify(t, p, s, Optimal)
			g.change(p, s)
		}
		if interruptions <= 20 {
			t.Errorf("seed %d: no solve was interrupted after it had begun", seed)
		}
	}
}

// The count is that of the whole process, so the runtime may add to it. An allocation of the solver's shows every time.
func TestWarmSolvesDoNotAllocate(t *testing.T) {
	var allocations float64
	for range 5 {
		if allocations = allocationsOfWarmSolves(t); allocations == 0 {
			return
		}
	}
	t.Errorf("%v allocations", allocations)
}

func allocationsOfWarmSolves(t *testing.T) float64 {
	g, p := largeNetwork(2)
	s, ctx := mustNew(t, p), t.Context()
	s.Solve(ctx)
	first, scratch := s.Basis(nil), make([]byte, 0, 4*(1+len(p.Nodes)+len(p.Arcs)))
	// One run of many solves, since the count for each run is rounded down.
	return testing.AllocsPerRun(1, func() {
		for step := range 200 {
			g.change(p, s)
			if step%5 == 0 && s.SetBasis(first) != nil || s.Solve(ctx) != Optimal || math.IsNaN(s.Objective()) {
				t.Fatal("a re-solve failed")
			}
			scratch = s.Basis(scratch[:0])
		}
	})
}

func TestMemoryIsUnder100BytesAnArc(t *testing.T) {
	const nodes, arcs = 10_000, 40_000
	p := Problem{make([]Node, nodes), make([]Arc, arcs)}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	mustNew(t, p)
	runtime.ReadMemStats(&after)
	if size := (after.TotalAlloc - before.TotalAlloc) / arcs; size >= 100 {
		t.Errorf("%d bytes an arc", size)
	}
}
