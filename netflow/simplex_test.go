package netflow

import (
	"math"
	"testing"

	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

func asLinearProgram(t *testing.T, p Problem) *simplex.Solver {
	t.Helper()
	var program simplex.Problem
	var matrix sparse.Builder
	for a, arc := range p.Arcs {
		matrix.Add(arc.From, a, 1)
		matrix.Add(arc.To, a, -1)
		program.Cost = append(program.Cost, arc.Cost)
		program.Lower, program.Upper = append(program.Lower, arc.Lower), append(program.Upper, arc.Upper)
	}
	for _, node := range p.Nodes {
		program.RowLower, program.RowUpper = append(program.RowLower, node.Lower), append(program.RowUpper, node.Upper)
	}
	var err error
	if program.A, err = matrix.Build(len(p.Nodes), len(p.Arcs)); err != nil {
		t.Fatal(err)
	}
	general, err := simplex.New(program)
	if err != nil {
		t.Fatal(err)
	}
	return general
}

func TestAgreesWithTheGeneralSimplex(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(1000) {
		g := newGenerator(seed)
		if g.costKind == spreadCosts {
			continue // the general method's tolerances do not resolve fifteen orders of magnitude
		}
		p := g.problem(sizeFor(seed))
		s := mustNew(t, p)
		for step := range 4 {
			general := asLinearProgram(t, p)
			got, want := s.Solve(t.Context()), general.Solve(t.Context())
			if got != want || got == Optimal &&
				!(math.Abs(s.Objective()-general.Objective()) <= 1e-7*(1+math.Abs(s.Objective()))) {
				t.Errorf("seed %d, step %d: %v at %v, but the general simplex is %v at %v",
					seed, step, got, s.Objective(), want, general.Objective())
			}
			seen[got]++
			g.change(p, s)
		}
	}
	requireAllOutcomes(t, seen)
}
