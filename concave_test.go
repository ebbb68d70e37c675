package globopt_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

var seeds = flag.Uint64("seeds", 25, "random models for each property")

func forEachSeed(t *testing.T, test func(t *testing.T, seed uint64)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed) })
	}
}

func (p *polytope) several(count int, draw func() *model.Expr) []*model.Expr {
	parts := make([]*model.Expr, count)
	for k := range parts {
		parts[k] = draw()
	}
	return parts
}

func (p *polytope) sumOf(count int, draw func() *model.Expr) *model.Expr {
	return model.Sum(p.several(count, draw)...)
}

func (p *polytope) square() *model.Expr { return p.form().Pow(2) }

// expandedSquares writes a sum of squares of the variables out, which hides its rank.
func (p *polytope) expandedSquares(rank int) *model.Expr {
	var terms []*model.Expr
	for range rank {
		v := p.vector()
		for i := range v {
			for j := range v {
				terms = append(terms, p.x[i].Times(p.x[j]).Scale(v[i]*v[j]))
			}
		}
	}
	return model.Sum(terms...)
}

func (p *polytope) economyOfScale() *model.Expr {
	j := p.IntN(len(p.x))
	y := p.x[j].Shift(-p.model.Vars[j].Lower)
	return []*model.Expr{
		model.Sqrt(y), y.Pow(0.6), model.Log(y.Shift(0.5)), y.Over(y.Shift(2)), model.Exp(y.Scale(-1)).Scale(-1),
		model.Min(y.Scale(2), y.Shift(1)), model.Piecewise(y, []float64{0, 1, 2.5}, []float64{0, 2, 3}),
	}[p.IntN(7)].Scale(1 + 9*p.Float64())
}

func euclideanNorm(y []float64) float64 { return math.Sqrt(dot(y, y)) }

// quasiconcaveShapes lists objectives that are least at a vertex.
func quasiconcaveShapes() map[string]func(p *polytope) *model.Expr {
	return map[string]func(p *polytope) *model.Expr{
		"squares":  func(p *polytope) *model.Expr { return p.form().Minus(p.sumOf(2, p.square)) },
		"expanded": func(p *polytope) *model.Expr { return p.form().Minus(p.expandedSquares(1 + p.IntN(3))) },
		"scale":    func(p *polytope) *model.Expr { return p.form().Plus(p.sumOf(4, p.economyOfScale)) },
		"roots": func(p *polytope) *model.Expr {
			return p.form().Plus(p.sumOf(2, func() *model.Expr { return model.Sqrt(p.positiveForm(0.1)).Scale(6) }))
		},
		"product": func(p *polytope) *model.Expr {
			return model.Product(p.several(2+p.IntN(2), func() *model.Expr { return p.positiveForm(0.5) })...)
		},
		"norm": func(p *polytope) *model.Expr { return p.form().Minus(model.Sqrt(p.sumOf(2, p.square))) },
		"softmax": func(p *polytope) *model.Expr {
			return p.form().Scale(float64(p.IntN(2)) / 4).Minus(model.Log(p.sumOf(3, func() *model.Expr { return model.Exp(p.form().Scale(0.3)) })))
		},
		"min": func(p *polytope) *model.Expr { return model.Min(p.form(), p.form(), p.square().Scale(-0.1)) },
		"callback": func(p *polytope) *model.Expr {
			return p.form().Minus(model.Call(model.Function{Curvature: model.Convex, Value: euclideanNorm}, p.form(), p.form()))
		},
	}
}

// fits is false where a method rightly refuses: there are too many rows, the domain is too narrow for a simplex,
// or a product of two parallel factors is a convex square.
func fits(method, shape string, p *polytope) bool {
	narrow := shape == "roots" || shape == "product"
	if method == "box" {
		return len(p.model.Rows) <= 1 && !narrow
	}
	_, err := globopt.Solve(context.Background(), p.model, globopt.Options{Method: method, NodeLimit: 1})
	return method == "" || !narrow || err == nil || !strings.Contains(err.Error(), "does not fit")
}

func TestEveryMethodAgreesWithVertexEnumeration(t *testing.T) {
	variants := []globopt.Options{
		{}, {Search: "depth"}, {Subdivision: "omega"}, {Subdivision: "bisection"},
		{Method: "simplicial"}, {Method: "simplicial", Subdivision: "bisection"},
		{Method: "simplicial", Subdivision: "ksection", Search: "depth"}, {Method: "simplicial", Subdivision: "ksection", K: 3},
		{Method: "two-phase", Gap: 1e-4}, {Method: "two-phase", Subdivision: "bisection", Gap: 1e-4}, {Method: "box"},
	}
	for name, shape := range quasiconcaveShapes() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			forEachSeed(t, func(t *testing.T, seed uint64) {
				p := newPolytope(seed, 2+int(seed%3), int(seed%5))
				objective := shape(p)
				want := p.setObjective(objective) * least(objective, p.vertices())
				for _, options := range variants {
					if fits(options.Method, name, p) {
						expectOptimum(t, p.model, options, want)
					}
				}
			})
		})
	}
}

// Without some bounds, the optimum over a huge box tells whether the model is unbounded.
func TestMissingBoundsAgreeWithAHugeBox(t *testing.T) {
	outcomes := map[bool]int{}
	forEachSeed(t, func(t *testing.T, seed uint64) {
		for variant := range uint64(6) {
			p := newPolytope(6*seed+variant, 3, 3)
			objective := p.form().Plus(p.sumOf(3, p.economyOfScale))
			if variant%3 == 0 {
				objective = objective.Minus(p.square())
			}
			optimumWithin := func(reach float64) float64 {
				for j := range p.x {
					p.model.Vars[j].Upper, p.faces[2*j].side = inf, reach
				}
				return least(objective, p.vertices())
			}
			near, far := optimumWithin(1e4), optimumWithin(1e6)
			unbounded := far < near-1
			outcomes[unbounded]++
			if sense := p.setObjective(objective); unbounded {
				expectStatus(t, p.model, globopt.Options{}, globopt.Unbounded)
			} else {
				expectOptimum(t, p.model, globopt.Options{}, sense*far)
			}
		}
	})
	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("the models are all alike: %v", outcomes)
	}
}

func TestUnitsDoNotChangeTheOptimum(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		for _, name := range []string{"squares", "expanded", "scale", "norm"} {
			// The same draws build the objective twice, the second time on variables in other units.
			plain, twin, scaled := newPolytope(seed, 3, 3), newPolytope(seed, 3, 3), &model.Model{}
			want := least(quasiconcaveShapes()[name](plain), plain.vertices())
			for j, v := range twin.model.Vars {
				unit := math.Pow(2, float64((int(seed)*7+11*j)%31-15))
				twin.x[j] = scaled.AddVar("", v.Lower/unit, v.Upper/unit).Scale(unit)
			}
			for _, face := range twin.faces[2*len(twin.x):] {
				scaled.AddRow("", -inf, model.Dot(face.normal, twin.x), face.side)
			}
			scaled.Minimize(quasiconcaveShapes()[name](twin).Scale(1e4).Shift(1e4))
			expectOptimum(t, scaled, globopt.Options{AbsGap: 1e-5}, 1e4*want+1e4)
		}
	})
}
