package netflow

import "testing"

func mustNew(t testing.TB, p Problem) *Solver {
	t.Helper()
	s, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// requireAllOutcomes guards against a generator that no longer reaches one of the proofs.
func requireAllOutcomes(t *testing.T, seen map[Status]int) {
	t.Helper()
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		if seen[status] < 20 {
			t.Errorf("only %d solves were %v", seen[status], status)
		}
	}
}

func sizeFor(seed uint64) int { return []int{3, 8, 8, 25, 25, 120}[seed%6] }

func TestColdSolvesProveTheirStatus(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(6000) {
		p := newGenerator(seed).problem(sizeFor(seed))
		s := mustNew(t, p)
		status := s.Solve(t.Context())
		if err := verify(p, s, status); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		seen[status]++
	}
	requireAllOutcomes(t, seen)
}

func TestWarmSolvesProveTheirStatus(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(600) {
		g := newGenerator(seed)
		p := g.problem(sizeFor(seed))
		s := mustNew(t, p)
		saved := [][]byte{s.Basis(nil)}
		for step := range 100 {
			g.change(p, s)
			if g.IntN(5) == 0 {
				if err := s.SetBasis(saved[g.IntN(len(saved))]); err != nil {
					t.Fatalf("seed %d, step %d: %v", seed, step, err)
				}
				g.change(p, s)
			}
			status := s.Solve(t.Context())
			if err := verify(p, s, status); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			if s.restarts > 0 {
				t.Fatalf("seed %d, step %d: the solve had to start afresh", seed, step)
			}
			seen[status]++
			saved = append(saved, s.Basis(nil))
		}
	}
	requireAllOutcomes(t, seen)
}
