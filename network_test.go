package globopt_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/prodtrans"
)

// supplyChain is a random production-transportation problem with whole capacities and demands.
type supplyChain struct {
	*rand.Rand
	prodtrans.Problem
}

func newSupplyChain(seed uint64, plants, customers int) *supplyChain {
	c := &supplyChain{Rand: rand.New(rand.NewPCG(seed, 14))}
	total := 0
	for range customers {
		demand := 1 + c.IntN(3)
		c.Demand, total = append(c.Demand, float64(demand)), total+demand
	}
	for i := range plants {
		c.Capacity = append(c.Capacity, float64(total/plants+1+c.IntN(total)))
		c.Freight, c.Cost = append(c.Freight, nil), append(c.Cost, c.productionCost())
		for range customers {
			c.Freight[i] = append(c.Freight[i], float64(c.IntN(12))/2)
		}
	}
	return c
}

func (c *supplyChain) productionCost() func(*model.Expr) *model.Expr {
	shape, weight := c.IntN(8), 2+6*c.Float64()
	return func(y *model.Expr) *model.Expr {
		return []*model.Expr{
			model.Sqrt(y), y.Pow(0.7), model.Log(y.Shift(1)), model.Min(y, y.Scale(0.25).Shift(2)),
			model.Piecewise(y, []float64{0, 2, 5, 6}, []float64{0, 2, 3.5, 3.6}),
			model.FixedCharge(y, model.Const(1.5)), model.FixedCharge(y, model.Sqrt(y).Shift(1)), model.FixedCharge(y, y.Scale(0.2).Shift(1)),
		}[shape].Scale(weight)
	}
}

// cheapest tries every plan in whole units, among which are all the vertices.
func (c *supplyChain) cheapest() float64 {
	const mostPlants = 4
	freightTo := map[[mostPlants]float64]float64{{}: 0} // the least, by the plants' outputs
	for j, demand := range c.Demand {
		for range int(demand) {
			next := map[[mostPlants]float64]float64{}
			for outputs, freight := range freightTo {
				for i, capacity := range c.Capacity {
					more := outputs
					more[i]++
					if known, seen := next[more]; more[i] <= capacity && (!seen || freight+c.Freight[i][j] < known) {
						next[more] = freight + c.Freight[i][j]
					}
				}
			}
			freightTo = next
		}
	}
	var variables []*model.Expr
	for i := range c.Capacity {
		variables = append(variables, model.Var(i))
	}
	production, best := c.production(variables), inf
	for outputs, freight := range freightTo {
		best = min(best, freight+production.Eval(outputs[:]))
	}
	return best
}

func (c *supplyChain) production(outputs []*model.Expr) *model.Expr {
	var costs []*model.Expr
	for i, cost := range c.Cost {
		costs = append(costs, cost(outputs[i]))
	}
	if c.JointCost != nil {
		costs = append(costs, c.JointCost(outputs))
	}
	return model.Sum(costs...)
}

// The ways of writing a plant's output.
const (
	asVariable          = iota // with an equation, and the capacity as its bound
	asVariableBesideRow        // with an equation, and the capacity as a row of the shipments
	asInlineSum
	ways
)

// disguised writes the model with its rows and variables shuffled and in other units, and some rows negated.
func (c *supplyChain) disguised(way int) *model.Model {
	m := &model.Model{}
	unit := func() float64 { return []float64{1, 1, 2, 0.1, 30}[c.IntN(5)] }
	addRow := func(lower float64, body *model.Expr, upper float64) {
		if scale := unit(); c.IntN(2) == 0 {
			m.AddRow("", scale*lower, body.Scale(scale), scale*upper)
		} else {
			m.AddRow("", -scale*upper, body.Scale(-scale), -scale*lower)
		}
	}
	plants, customers := len(c.Capacity), len(c.Demand)
	from, to, freight := make([][]*model.Expr, plants), make([][]*model.Expr, customers), []*model.Expr{}
	for _, route := range c.Perm(plants * customers) {
		if i, j := route/customers, route%customers; c.Freight[i][j] < inf {
			shipment := m.AddVar("", 0, inf).Scale(unit())
			from[i], to[j], freight = append(from[i], shipment), append(to[j], shipment), append(freight, shipment.Scale(c.Freight[i][j]))
		}
	}
	outputs := make([]*model.Expr, plants)
	for i, capacity := range c.Capacity {
		sent := model.Sum(from[i]...)
		if way == asVariable {
			outputs[i] = m.AddVar("", 0, capacity)
		} else if addRow(-inf, sent, capacity); way == asVariableBesideRow {
			outputs[i] = m.AddVar("", 0, inf)
		}
		if way == asInlineSum {
			outputs[i] = sent
		} else {
			addRow(0, sent.Minus(outputs[i]), 0)
		}
	}
	for j, demand := range c.Demand {
		addRow(demand, model.Sum(to[j]...), []float64{demand, inf}[c.IntN(2)]) // no cost falls, so more never pays
	}
	c.Shuffle(len(m.Rows), func(i, k int) { m.Rows[i], m.Rows[k] = m.Rows[k], m.Rows[i] })
	m.Minimize(c.production(outputs).Plus(model.Sum(freight...)))
	return m
}

func (c *supplyChain) built(t *testing.T) *model.Model {
	plan, err := c.Build()
	if err != nil {
		t.Fatal(err)
	}
	return plan.Model
}

// forEachWriting checks that the network is found however the model is written, and visits each writing.
func (c *supplyChain) forEachWriting(t *testing.T, options globopt.Options, visit func(*testing.T, *model.Model)) {
	for way, name := range []string{asVariable: "variable", asVariableBesideRow: "beside row", asInlineSum: "inline", ways: "built"} {
		t.Run(name, func(t *testing.T) {
			m := c.built(t)
			if way < ways {
				m = c.disguised(way)
			}
			if found := inspect(t, m, options); found.LP != "network" {
				t.Fatalf("the network is missed: %s", found.LPReason)
			}
			visit(t, m)
		})
	}
}

func checkNetwork(t *testing.T, seed uint64) {
	c := newSupplyChain(seed, 2+int(seed%3), 4+int(seed%5))
	if seed%2 == 1 {
		c.Freight[0][0], c.Freight[1][1] = inf, inf
	}
	want := c.cheapest()
	c.forEachWriting(t, globopt.Options{}, func(t *testing.T, m *model.Model) {
		for _, options := range []globopt.Options{{LP: "network"}, {LP: "simplex"}, {Subdivision: "bisection", Search: "depth"}} {
			if want == inf {
				expectStatus(t, m, options, globopt.Infeasible)
			} else {
				expectOptimum(t, m, options, want)
			}
		}
	})
}

func TestNetworksAgreeWithEnumeration(t *testing.T) { forEachSeed(t, checkNetwork) }

// In these, a plant's total is the slack of a negated row, and the sum of its shipments misses zero by rounding.
func TestRoundingDoesNotChargeAClosedPlant(t *testing.T) {
	for _, seed := range []uint64{37, 38, 44, 77} {
		checkNetwork(t, seed)
	}
}

func TestJointCostsKeepTheNetwork(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		c := newSupplyChain(seed, 3, 5)
		first, second := []float64{1, 1 + c.Float64(), 0}, []float64{c.Float64(), 1, 3}
		c.JointCost = func(y []*model.Expr) *model.Expr {
			return model.Sqrt(model.Dot(first, y)).Plus(model.Log(model.Dot(second, y).Shift(1))).Scale(5)
		}
		variants := []globopt.Options{{}}
		if seed%4 == 0 {
			c.Cost = nil
			variants = append(variants, globopt.Options{Method: "two-phase"}, globopt.Options{Method: "two-phase", Subdivision: "bisection"})
		}
		want := c.cheapest()
		for _, options := range variants {
			c.forEachWriting(t, options, func(t *testing.T, m *model.Model) {
				for _, lp := range []string{"network", "simplex"} {
					expectOptimum(t, m, globopt.Options{Method: options.Method, Subdivision: options.Subdivision, LP: lp, Gap: 1e-5}, want)
				}
			})
		}
	})
}

// These are too large to enumerate, and large enough for several threads to start.
func TestEnginesAndThreadsAgreeOnLargerNetworks(t *testing.T) {
	for seed := range uint64(2) {
		c := newSupplyChain(seed, 14, 40)
		for i, cost := range c.Cost {
			c.Capacity[i], c.Cost[i] = 9+3*c.Float64(), func(y *model.Expr) *model.Expr { return cost(y).Plus(model.Sqrt(y).Scale(25)) }
		}
		reference, err := globopt.Solve(t.Context(), c.built(t), globopt.Options{LP: "simplex", Threads: 1})
		if err != nil || reference.Status != globopt.Optimal {
			t.Fatal(reference, err)
		}
		for way, threads := range []int{1, 2, 4} {
			expectOptimum(t, c.disguised(way), globopt.Options{LP: "network", Threads: threads}, reference.Objective)
		}
	}
}

func TestTooLittleCapacityIsInfeasible(t *testing.T) {
	c := newSupplyChain(1, 3, 5)
	c.Capacity = []float64{1, 2, 1.5}
	for _, lp := range []string{"network", "simplex"} {
		expectStatus(t, c.built(t), globopt.Options{LP: lp}, globopt.Infeasible)
	}
}

func TestAGainAroundACycleIsNoNetwork(t *testing.T) {
	m, err := globopt.ReadFile("testdata/depots.min")
	if err != nil {
		t.Fatal(err)
	}
	expectOptimum(t, m, globopt.Options{LP: "network"}, 37)
	// The first shop loses a fifth of what comes from the hub, and the depots may send what they like.
	m.Rows[3].Body = m.Rows[3].Body.Plus(model.Var(3).Scale(0.2))
	m.Rows[0].Upper = math.Inf(1)
	expectError(t, m, globopt.Options{LP: "network"}, "around a cycle")
	expectOptimum(t, m, globopt.Options{}, 37+0.5*3.5)
}
