package globopt_test

import (
	"math"
	"slices"
	"testing"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

// A quadratic is least at a point that is stationary on some face.
func TestIndefiniteQuadraticsAgreeWithFaceEnumeration(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		for variant := range uint64(3) {
			p := newPolytope(3*seed+variant, 2+int(seed%3), int(seed%4))
			q, c, objective := p.quadratic(variant == 0)
			want := p.leastOfQuadratic(objective, q, c)
			expectOptimum(t, p.model, globopt.Options{}, p.setObjective(objective)*want)
		}
	})
}

// crossings returns the vertices at which the row g ≤ 0 holds, and the points at which g crosses zero on a segment between
// two vertices. The edges are among those segments, and an optimum lies on an edge.
func crossings(g *model.Expr, vertices [][]float64) (points [][]float64) {
	for _, inside := range vertices {
		if g.Eval(inside) > 0 {
			continue
		}
		points = append(points, inside)
		for _, outside := range vertices {
			good, bad := slices.Clone(inside), slices.Clone(outside)
			if g.Eval(outside) <= 0 {
				continue
			}
			for range 45 {
				middle := make([]float64, len(good))
				for j := range middle {
					middle[j] = (good[j] + bad[j]) / 2
				}
				if g.Eval(middle) <= 0 {
					good = middle
				} else {
					bad = middle
				}
			}
			points = append(points, good)
		}
	}
	return points
}

func TestReverseConvexAgreesWithEdgeEnumeration(t *testing.T) {
	infeasible := 0
	forEachSeed(t, func(t *testing.T, seed uint64) {
		for variant := range uint64(4) {
			p := newPolytope(4*seed+variant, 2+int(seed%2), int(seed%4))
			g, vertices := p.sumOf(2, p.square).Scale(-1), p.vertices()
			if variant%2 == 0 {
				g = p.sumOf(3, p.economyOfScale).Plus(p.form())
			}
			// From a row that nothing satisfies to one that is idle.
			lowest, highest := least(g, vertices), -least(g.Scale(-1), vertices)
			g = g.Shift(-lowest - (1.4*p.Float64()-0.2)*(highest-lowest+0.1))
			p.model.AddRow("reverse", -inf, g, 0)
			objective := p.form()
			methods := []string{"auto", "reverse-alternating", "reverse-parametric"}
			if variant == 3 { // a concave objective is least on an edge too, at one of its ends or at the crossing
				objective, methods = objective.Minus(p.square()), methods[:1]
			}
			sense, want := p.setObjective(objective), least(objective, crossings(g, vertices))
			for _, method := range methods {
				for _, rule := range []string{"", "bisection"} {
					options := globopt.Options{Method: method, Subdivision: rule}
					if want == inf {
						infeasible++
						expectStatus(t, p.model, options, globopt.Infeasible)
					} else if variant != 3 {
						expectOptimum(t, p.model, options, sense*want)
					} else {
						expectNoWorse(t, p.model, options, sense*want)
					}
				}
			}
		}
	})
	if infeasible == 0 {
		t.Error("no model was infeasible")
	}
}

// expectNoWorse checks a proof against the best of many feasible points, which the optimum may beat.
func expectNoWorse(t *testing.T, m *model.Model, options globopt.Options, sampled float64) {
	t.Helper()
	options.NodeLimit = 300_000
	result, err := globopt.Solve(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	sense := 1.0
	if _, maximize := m.Objective(); maximize {
		sense = -1
	}
	if result.Status != globopt.Optimal || sense*(result.Bound-sampled) > 1e-7*(1+math.Abs(sampled)) || m.Violation(result.X) > 1e-6 {
		t.Fatalf("%s %s at %v with bound %v after %d nodes, and a sample reaches %v. %s",
			result.Method, result.Status, result.Objective, result.Bound, result.Nodes, sampled, result.Message)
	}
}

// grid returns the feasible points of a fine grid over a model in two variables, and the vertices and the centre if
// they are feasible.
func (p *polytope) grid() (points [][]float64) {
	const steps = 60
	at := func(j, k int) float64 {
		return p.model.Vars[j].Lower + float64(k)/steps*(p.model.Vars[j].Upper-p.model.Vars[j].Lower)
	}
	points = append(p.vertices(), p.centre)
	for k := range (steps + 1) * (steps + 1) {
		if x := []float64{at(0, k/(steps+1)), at(1, k%(steps+1))}; p.contains(x) {
			points = append(points, x)
		}
	}
	return slices.DeleteFunc(points, func(x []float64) bool { return p.model.Violation(x) > 1e-12 })
}

func TestMonotonicAgreesWithAFineGrid(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		p := newPolytope(seed, 2, 1+int(seed%3))
		// The first variable raises the objective and the second lowers it.
		up, down := p.x[0].Shift(8), p.x[1].Scale(-1).Shift(8)
		weight, phase := p.Float64(), 6*p.Float64()
		wavy := model.Function{Monotone: []model.Direction{model.Increasing, model.Decreasing}, Value: func(y []float64) float64 {
			return y[0] + math.Sin(3*y[0]+phase)/3 - weight*(y[1]+math.Abs(math.Sin(y[1])))
		}}
		for _, objective := range []*model.Expr{
			up.Times(down).Plus(model.Min(up, down.Scale(weight))), model.Call(wavy, p.x...),
			model.Call(wavy, p.x[0].Plus(p.x[1]), p.x[0].Minus(p.x[1])).Plus(p.x[0].Scale(p.small())),
		} {
			expectNoWorse(t, p.model, globopt.Options{Method: "monotonic", Gap: 1e-3, AbsGap: 1e-3}, p.setObjective(objective)*least(objective, p.grid()))
		}
	})
}

// anyShape draws a term that need be neither convex nor concave.
func (p *polytope) anyShape() *model.Expr {
	shapes := []func() *model.Expr{
		p.square, p.economyOfScale,
		func() *model.Expr { return p.form().Times(p.form()) },
		func() *model.Expr { return model.Product(p.form(), p.form(), p.form()).Scale(0.05) },
		func() *model.Expr { return p.form().Pow(3).Scale(0.05) },
		func() *model.Expr { return model.Sqrt(p.sumOf(2, p.square)) },
		func() *model.Expr { return model.Abs(p.form()) },
		func() *model.Expr { return model.Max(p.form(), p.form(), p.economyOfScale()) },
		func() *model.Expr { return p.form().Over(p.positiveForm(1)) },
		func() *model.Expr { y := p.positiveForm(0); return y.Times(model.Log(y)) },
		func() *model.Expr { return model.Sqrt(p.square().Scale(-0.1).Shift(40 + 40*p.Float64())) },
		func() *model.Expr {
			return model.Max(p.positiveForm(0).Pow(3).Scale(0.01), p.form(), p.positiveForm(1).Pow(-1))
		},
		func() *model.Expr { return model.Sqrt(p.positiveForm(0).Times(p.positiveForm(0))) },
		func() *model.Expr { return model.Log(model.Min(p.positiveForm(0.5), p.positiveForm(1))) },
		func() *model.Expr { return model.Abs(p.square().Scale(0.1).Minus(p.form())) },
		func() *model.Expr { return model.Exp(p.square().Scale(-0.1)).Scale(5) },
		func() *model.Expr { return model.Piecewise(p.form(), []float64{-2, 0, 1, 3}, p.vectorOf(4)) },
	}
	return shapes[p.IntN(len(shapes))]().Scale(float64(1 - 2*p.IntN(2)))
}

func (p *polytope) vectorOf(n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = p.small()
	}
	return v
}

func TestMixedCurvatureAgreesWithAFineGrid(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		for rows := range 3 {
			p := newPolytope(3*seed+uint64(rows), 2, int(seed%2))
			objective := p.sumOf(2, p.anyShape)
			for range rows {
				if g := p.sumOf(1+p.IntN(2), p.anyShape); !math.IsNaN(g.Eval(p.centre)) {
					p.model.AddRow("", -inf, g, g.Eval(p.centre)+0.1+p.Float64())
				}
			}
			samples := slices.DeleteFunc(p.grid(), func(x []float64) bool { return math.IsNaN(objective.Eval(x)) })
			if len(samples) > 0 {
				expectNoWorse(t, p.model, globopt.Options{}, p.setObjective(objective)*least(objective, samples))
			}
		}
	})
}
