package prodtrans_test

import (
	"math"
	"strings"
	"testing"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/prodtrans"
)

var inf = math.Inf(1)

func twoPlants() prodtrans.Problem {
	return prodtrans.Problem{
		Capacity:  []float64{5, inf},
		Demand:    []float64{3, 10},
		Freight:   [][]float64{{1, 2}, {inf, 4}},
		Cost:      []func(*model.Expr) *model.Expr{model.Sqrt, func(y *model.Expr) *model.Expr { return model.Sqrt(y).Scale(10) }},
		JointCost: func(y []*model.Expr) *model.Expr { return model.Min(y...).Scale(100) },
	}
}

func TestBuildStatesTheProblem(t *testing.T) {
	plan, err := twoPlants().Build()
	if err != nil {
		t.Fatal(err)
	}
	m := plan.Model
	// point gives the variables by name, and leaves the others zero.
	point := func(values map[string]float64) (x []float64) {
		for _, v := range m.Vars {
			x = append(x, values[v.Name])
		}
		return x
	}
	good := point(map[string]float64{"output[0]": 4, "output[1]": 9, "ship[0,0]": 3, "ship[0,1]": 1, "ship[1,1]": 9})
	cost, maximize := m.Objective()
	if want := (2.0 + 30) + (3 + 2 + 36) + 400; len(m.Vars) != 5 || m.Violation(good) != 0 || cost.Eval(good) != want || maximize {
		t.Errorf("%d variables, violation %v and cost %v, want 5, 0 and %v", len(m.Vars), m.Violation(good), cost.Eval(good), want)
	}
	if got := [3]float64{plan.Output[1].Eval(good), plan.Shipment[0][1].Eval(good), plan.Shipment[1][0].Eval(good)}; got != [3]float64{9, 1, 0} {
		t.Errorf("an output, a shipment and a missing route are %v", got)
	}
	for name, bad := range map[string]map[string]float64{
		"over capacity":   {"output[0]": 6, "output[1]": 7, "ship[0,0]": 3, "ship[0,1]": 3, "ship[1,1]": 7},
		"short of demand": {"output[0]": 3, "output[1]": 9, "ship[0,0]": 3, "ship[1,1]": 9},
		"more than made":  {"output[0]": 3, "output[1]": 9, "ship[0,0]": 3, "ship[0,1]": 1, "ship[1,1]": 9},
	} {
		if violation := m.Violation(point(bad)); violation != 1 {
			t.Errorf("%s by one has the violation %v", name, violation)
		}
	}
}

func TestBuildNamesWhatIsWrong(t *testing.T) {
	for want, spoil := range map[string]func(*prodtrans.Problem){
		"1 rows of freight":         func(p *prodtrans.Problem) { p.Freight = p.Freight[:1] },
		"1 cost functions":          func(p *prodtrans.Problem) { p.Cost = p.Cost[:1] },
		"0 cost functions":          func(p *prodtrans.Problem) { p.Cost, p.JointCost = nil, nil },
		"function of plant 1":       func(p *prodtrans.Problem) { p.Cost[1] = nil },
		"customer 1 is -1":          func(p *prodtrans.Problem) { p.Demand[1] = -1 },
		"customer 0 is +Inf":        func(p *prodtrans.Problem) { p.Demand[0] = inf },
		"capacity of plant 0":       func(p *prodtrans.Problem) { p.Capacity[0] = math.NaN() },
		"1 freight rates for 2":     func(p *prodtrans.Problem) { p.Freight[1] = p.Freight[1][:1] },
		"plant 0 to customer 1 is ": func(p *prodtrans.Problem) { p.Freight[0][1] = math.NaN() },
	} {
		p := twoPlants()
		spoil(&p)
		if _, err := p.Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
