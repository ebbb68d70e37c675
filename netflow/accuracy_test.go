package netflow

import (
	"math"
	"slices"
	"testing"
)

func TestTinyCostsCountBesideHugeOnes(t *testing.T) {
	// Two separate parts. In the second, the better arc saves 1e-12 a unit.
	p := Problem{
		Nodes: []Node{{1, 1}, {-1, -1}, {1, 1}, {-1, -1}},
		Arcs:  []Arc{{0, 1, 1e9, 0, 2}, {2, 3, 1.000001e-6, 0, 2}, {2, 3, 1e-6, 0, 2}},
	}
	s := mustNew(t, p)
	solveAndVerify(t, p, s, Optimal)
	if potential := s.Potentials(); s.Flow(2) != 1 || potential[2]-potential[3] != 1e-6 {
		t.Errorf("flows %v, potentials %v", s.Flows(), potential)
	}
}

func TestHugeCapacitiesLeaveNoTrace(t *testing.T) {
	for _, huge := range []float64{1e9, 1e20, 1e30} {
		for seed := range uint64(200) {
			g := newGenerator(seed)
			g.careless, g.infinite, g.costKind = 0, 0, positiveCosts
			p := g.problem(25)
			for a := range p.Arcs {
				p.Arcs[a].Upper = huge
			}
			s := mustNew(t, p)
			solveAndVerify(t, p, s, Optimal)
			// Negative costs fill the cycles to capacity.
			for a, arc := range p.Arcs {
				s.SetCost(a, -arc.Cost)
			}
			if status := s.Solve(t.Context()); status != Optimal {
				t.Fatalf("capacity %v, seed %d: %v", huge, seed, status)
			}
			for a, arc := range p.Arcs {
				s.SetCost(a, arc.Cost)
			}
			solveAndVerify(t, p, s, Optimal)
		}
	}
}

func TestManySolvesDoNotDrift(t *testing.T) {
	g, p := largeNetwork(3)
	g.unit, g.costKind = 0, spreadCosts
	s := mustNew(t, p)
	for range 2000 {
		g.change(p, s)
		s.Solve(t.Context())
	}
	solveAndVerify(t, p, s, Optimal)
	fresh := mustNew(t, p)
	if err := fresh.SetBasis(s.Basis(nil)); err != nil {
		t.Fatal(err)
	}
	solveAndVerify(t, p, fresh, Optimal)
	near := func(x, y float64) bool { return math.Abs(x-y) < 1e-20 }
	if !slices.Equal(s.Potentials(), fresh.Potentials()) || !slices.EqualFunc(s.Flows(), fresh.Flows(), near) {
		t.Error("the flows or potentials differ from those computed afresh for the same tree")
	}
}

func TestScaleDoesNotChangeTheStatus(t *testing.T) {
	for seed := range uint64(1000) {
		p := newGenerator(seed).problem(25)
		want := mustNew(t, p).Solve(t.Context())
		flowScale, costScale := []float64{1e-15, 1e15}[seed%2], []float64{0x1p-60, 0x1p60}[seed/2%2]
		for v, node := range p.Nodes {
			p.Nodes[v] = Node{flowScale * node.Lower, flowScale * node.Upper}
		}
		for a, arc := range p.Arcs {
			p.Arcs[a] = Arc{arc.From, arc.To, costScale * arc.Cost, flowScale * arc.Lower, flowScale * arc.Upper}
		}
		if got := mustNew(t, p).Solve(t.Context()); got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
