package papers

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/globopt/globopt/model"
)

var inf = math.Inf(1)

// mixedEntry draws from [−0.5, 1] as both simplicial papers do: a fifth are zero and a tenth negative.
func mixedEntry(random *rand.Rand) float64 {
	switch kind := random.Float64(); {
	case kind < 0.2:
		return 0
	case kind < 0.3:
		return -0.5 * random.Float64()
	}
	return random.Float64()
}

func draw(n int, entry func() float64) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = entry()
	}
	return values
}

// polytope returns the region x ≥ 0, Ax ≤ 1, Σx ≤ n that both simplicial papers use.
func polytope(random *rand.Rand, rows, cols int) (*model.Model, []*model.Expr) {
	m := &model.Model{}
	x := m.AddVars(make([]float64, cols), slices.Repeat([]float64{inf}, cols))
	for range rows - 1 {
		m.AddRow("", -inf, model.Dot(draw(cols, func() float64 { return mixedEntry(random) }), x), 1)
	}
	m.AddRow("", -inf, model.Sum(x...), float64(cols))
	return m, x
}

// TwoPhaseModel draws problem (5.1) of the two-phase paper: minimize −½‖Qx‖² − ω·dᵀy, with r variables in x.
func TwoPhaseModel(seed uint64, rows, cols, r int, omega float64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	m, x := polytope(random, rows, cols)
	squares := make([]*model.Expr, r)
	for i := range squares {
		squares[i] = x[i].Plus(x[(i+1)%r].Scale(random.Float64())).Pow(2)
	}
	m.Minimize(model.Sum(squares...).Scale(-0.5).Minus(model.Dot(draw(cols-r, random.Float64), x[r:]).Scale(omega)))
	return m
}

// KSectionModel draws problem (8) of the ω-ksection paper: maximize ½xᵀQx + cᵀx + 5·dᵀy, with q variables in x. As
// printed, Q is tridiagonal with entries in [0, 1], which is all but never convex. With dominant set, each entry beside
// the diagonal is scaled by half the smaller of its two diagonal entries. The diagonal stays as printed, and with it
// the envelope on the first simplex.
func KSectionModel(seed uint64, rows, cols, q int, dominant bool) *model.Model {
	random := rand.New(rand.NewPCG(seed, 2))
	m, x := polytope(random, rows, cols)
	diagonal := draw(q, random.Float64)
	terms := []*model.Expr{x[0].Pow(2).Scale(diagonal[0] / 2)}
	for i := 1; i < q; i++ {
		beside := random.Float64()
		if dominant {
			beside *= min(diagonal[i-1], diagonal[i]) / 2
		}
		terms = append(terms, x[i].Pow(2).Scale(diagonal[i]/2), x[i-1].Times(x[i]).Scale(beside))
	}
	costs := draw(cols, func() float64 { return mixedEntry(random) })
	m.Maximize(model.Sum(model.Sum(terms...), model.Dot(costs[:q], x[:q]), model.Dot(costs[q:], x[q:]).Scale(5)))
	return m
}
