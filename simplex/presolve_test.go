package simplex_test

import (
	"math"
	"testing"

	"github.com/globopt/globopt/simplex"
)

// scrambled permutes the rows and the columns, and multiplies each by a factor between 1e-4 and 1e4.
func (p *program) scrambled(g *generator) *program {
	factor := func() float64 { return math.Pow(10, 8*g.Float64()-4) }
	q, order, units := &program{}, g.Perm(len(p.cost)), []float64{}
	for _, j := range order {
		unit := factor()
		q.cost, q.lower, q.upper = append(q.cost, p.cost[j]*unit), append(q.lower, p.lower[j]/unit), append(q.upper, p.upper[j]/unit)
		units = append(units, unit)
	}
	for _, i := range g.Perm(len(p.a)) {
		unit, row := factor(), make([]float64, len(order))
		for k, j := range order {
			row[k] = p.a[i][j] * units[k] * unit
		}
		q.a, q.rowLower, q.rowUpper = append(q.a, row), append(q.rowLower, p.rowLower[i]*unit), append(q.rowUpper, p.rowUpper[i]*unit)
	}
	return q
}

// The programs are large and sparse enough to be presolved. Setting the first basis again turns the presolve off.
func TestPresolveKeepsAnswersAndCertificates(t *testing.T) {
	seen, saved := map[simplex.Status]int{}, 0
	for seed := range uint64(150) {
		p, g := randomProgram(seed, 150, 170, 0.015)
		if seed%3 == 0 {
			i := g.IntN(len(p.a))
			p.rowLower[i], p.rowUpper[i] = dot(p.a[i], g.point)+12, inf
		}
		presolved, plain, scrambled := p.solver(t), p.solver(t), p.scrambled(g).solver(t)
		if err := plain.SetBasis(plain.Basis(nil)); err != nil {
			t.Fatal(err)
		}
		status := presolved.Solve(t.Context())
		p.check(t, presolved, status)
		for name, other := range map[string]*simplex.Solver{"without a presolve": plain, "scrambled": scrambled} {
			if got := other.Solve(t.Context()); got != status || math.Abs(other.Objective()-presolved.Objective()) > 1e-6 {
				t.Errorf("seed %d: %v at %v, but %v at %v %s", seed, status, presolved.Objective(), got, other.Objective(), name)
			}
		}
		seen[status]++
		saved += plain.Iterations() - presolved.Iterations()
	}
	if min(seen[simplex.Optimal], seen[simplex.Infeasible], seen[simplex.Unbounded]) < 15 || saved < 1000 {
		t.Errorf("too little is tested: outcomes %v, %d iterations saved", seen, saved)
	}
}
