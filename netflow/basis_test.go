package netflow

import (
	"bytes"
	"testing"
)

func TestAnOptimalBasisNeedsNoPivotInAnotherSolver(t *testing.T) {
	for seed := range uint64(20) {
		_, p := largeNetwork(seed)
		first, second := mustNew(t, p), mustNew(t, p)
		solveAndVerify(t, p, first, Optimal)
		if err := second.SetBasis(first.Basis([]byte("kept"))[len("kept"):]); err != nil {
			t.Fatal(err)
		}
		solveAndVerify(t, p, second, Optimal)
		if second.Iterations() != 0 {
			t.Errorf("seed %d: %d pivots", seed, second.Iterations())
		}
	}
}

func TestADamagedBasisIsRefusedOrHarmless(t *testing.T) {
	refusals := 0
	for seed := range uint64(2000) {
		g := newGenerator(seed)
		p := g.problem(8)
		s := mustNew(t, p)
		status := s.Solve(t.Context())
		saved := s.Basis(nil)
		damaged := bytes.Clone(saved)
		if at := g.IntN(len(damaged)); seed%4 == 0 {
			damaged = damaged[:at]
		} else {
			damaged[at] = byte(g.IntN(20))
		}
		if s.SetBasis(damaged) != nil {
			refusals++
			if !bytes.Equal(s.Basis(nil), saved) {
				t.Fatalf("seed %d: a refused basis changed the tree", seed)
			}
		}
		solveAndVerify(t, p, s, status)
	}
	if refusals == 0 {
		t.Error("no basis was refused")
	}
}

func TestASolveRecoversFromCorruptFlows(t *testing.T) {
	_, p := largeNetwork(4)
	s := mustNew(t, p)
	solveAndVerify(t, p, s, Optimal)
	v := s.next[s.root]
	s.links[v].flow.head = 1e12 // more than any cut can carry, so the solve finds a cut that fails its check
	s.checkBounds(v)
	solveAndVerify(t, p, s, Optimal)
	if s.restarts != 1 {
		t.Errorf("%d restarts", s.restarts)
	}
}
