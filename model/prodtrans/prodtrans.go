// Package prodtrans builds production-transportation models: plants with economies of scale supply customers.
package prodtrans

import (
	"fmt"
	"math"

	"github.com/globopt/globopt/model"
)

// Problem asks how much each plant should make and where it should send it, to meet all demand at the least cost.
type Problem struct {
	// Capacity is the most that each plant can make, or +Inf.
	Capacity []float64
	// Demand is what each customer must receive.
	Demand []float64
	// Freight[i][j] is the cost of sending one unit from plant i to customer j, or +Inf if there is no such route.
	Freight [][]float64
	// Cost[i] returns the cost of plant i as an expression of its output. It may be empty if JointCost is set.
	Cost []func(output *model.Expr) *model.Expr
	// JointCost, if set, returns a further cost of the outputs of all plants, such as that of a shared raw material.
	JointCost func(outputs []*model.Expr) *model.Expr
}

// Plan is a built model with its variables, from which a result's values can be read. More rows may be added to it.
type Plan struct {
	Model *model.Model
	// Output[i] is what plant i makes. Shipment[i][j] is what it sends to customer j; without a route, the constant zero.
	Output   []*model.Expr
	Shipment [][]*model.Expr
}

// Build returns the model, with variables output[i] and ship[i,j], and rows plant[i] and customer[j].
func (p Problem) Build() (*Plan, error) {
	if err := p.validate(); err != nil {
		return nil, fmt.Errorf("prodtrans: %w", err)
	}
	m := &model.Model{}
	plan := &Plan{Model: m}
	var costs []*model.Expr
	for i, capacity := range p.Capacity {
		plan.Output = append(plan.Output, m.AddVar(fmt.Sprintf("output[%d]", i), 0, capacity))
		if len(p.Cost) > 0 {
			costs = append(costs, p.Cost[i](plan.Output[i]))
		}
	}
	if p.JointCost != nil {
		costs = append(costs, p.JointCost(plan.Output))
	}
	incoming := make([][]*model.Expr, len(p.Demand))
	for i, freight := range p.Freight {
		shipments := make([]*model.Expr, len(freight))
		var routes []*model.Expr
		var rates []float64
		for j, rate := range freight {
			if shipments[j] = model.Const(0); rate < math.Inf(1) {
				shipments[j] = m.AddVar(fmt.Sprintf("ship[%d,%d]", i, j), 0, math.Inf(1))
				routes, rates, incoming[j] = append(routes, shipments[j]), append(rates, rate), append(incoming[j], shipments[j])
			}
		}
		m.AddRow(fmt.Sprintf("plant[%d]", i), 0, model.Sum(routes...).Minus(plan.Output[i]), 0)
		plan.Shipment, costs = append(plan.Shipment, shipments), append(costs, model.Dot(rates, routes))
	}
	for j, demand := range p.Demand {
		m.AddRow(fmt.Sprintf("customer[%d]", j), demand, model.Sum(incoming[j]...), demand)
	}
	m.Minimize(model.Sum(costs...))
	return plan, nil
}

func (p Problem) validate() error {
	plants := len(p.Capacity)
	if len(p.Freight) != plants || len(p.Cost) != plants && (len(p.Cost) > 0 || p.JointCost == nil) {
		return fmt.Errorf("%d capacities, %d rows of freight and %d cost functions: each plant needs one", plants, len(p.Freight), len(p.Cost))
	}
	for j, demand := range p.Demand {
		if !(demand >= 0 && demand < math.Inf(1)) {
			return fmt.Errorf("the demand of customer %d is %v", j, demand)
		}
	}
	for i, freight := range p.Freight {
		switch {
		case !(p.Capacity[i] >= 0):
			return fmt.Errorf("the capacity of plant %d is %v", i, p.Capacity[i])
		case len(freight) != len(p.Demand):
			return fmt.Errorf("plant %d has %d freight rates for %d customers", i, len(freight), len(p.Demand))
		case len(p.Cost) > 0 && p.Cost[i] == nil:
			return fmt.Errorf("the cost function of plant %d is nil", i)
		}
		for j, rate := range freight {
			if !(rate > math.Inf(-1)) {
				return fmt.Errorf("the freight from plant %d to customer %d is %v", i, j, rate)
			}
		}
	}
	return nil
}
