package netflow

import (
	"errors"
	"fmt"
	"math"
)

// flowSlack is the violation that the checks allow, for flows of order one.
const flowSlack = 1e-9

// verify checks the proof of a status against the problem, using only what the solver exports.
func verify(p Problem, s *Solver, status Status) error {
	switch status {
	case Optimal:
		return errors.Join(verifyFlows(p, s), verifyPotentials(p, s))
	case Infeasible:
		return verifyCut(p, s.Farkas())
	case Unbounded:
		return errors.Join(verifyFlows(p, s), verifyRay(p, s.Ray()))
	default:
		return errors.Join(fmt.Errorf("status %v", status), s.Err())
	}
}

func netOutflows(p Problem, flows []float64) []float64 {
	net := make([]float64, len(p.Nodes))
	for a, arc := range p.Arcs {
		net[arc.From] += flows[a]
		net[arc.To] -= flows[a]
	}
	return net
}

func verifyFlows(p Problem, s *Solver) error {
	flows, objective, scale := s.Flows(), 0.0, 0.0
	for a, arc := range p.Arcs {
		if !(arc.Lower <= flows[a] && flows[a] <= arc.Upper) || flows[a] != s.Flow(a) {
			return fmt.Errorf("arc %d %v has flow %v, and alone %v", a, arc, flows[a], s.Flow(a))
		}
		objective += arc.Cost * flows[a]
		scale += math.Abs(arc.Cost * flows[a])
	}
	for v, net := range netOutflows(p, flows) {
		if node := p.Nodes[v]; net < node.Lower-flowSlack || net > node.Upper+flowSlack {
			return fmt.Errorf("node %d %v sends %v", v, node, net)
		}
	}
	if s.Ray() == nil && !(math.Abs(objective-s.Objective()) <= 1e-13*scale) {
		return fmt.Errorf("the objective is %v, but the flows cost %v", s.Objective(), objective)
	}
	return nil
}

// complementary reports whether a value lies on the bound that the sign of its dual calls for.
func complementary(dual, tolerance, value, lower, upper float64) bool {
	return (dual <= tolerance || value <= lower+flowSlack) && (dual >= -tolerance || value >= upper-flowSlack)
}

func verifyPotentials(p Problem, s *Solver) error {
	flows, potential, totalCost := s.Flows(), s.Potentials(), 0.0
	for a, arc := range p.Arcs {
		tail, head := potential[arc.From], potential[arc.To]
		reduced, rounding := arc.Cost-tail+head, 2e-15*(math.Abs(tail)+math.Abs(head)+math.Abs(arc.Cost))
		if !complementary(reduced, rounding, flows[a], arc.Lower, arc.Upper) ||
			math.Abs(reduced-s.ReducedCost(a)) > rounding {
			return fmt.Errorf("arc %d %v has flow %v and reduced cost %v", a, arc, flows[a], reduced)
		}
		totalCost += math.Abs(arc.Cost)
	}
	for v, net := range netOutflows(p, flows) {
		node := p.Nodes[v]
		if !complementary(potential[v], 0, net, node.Lower, node.Upper) || !(math.Abs(potential[v]) <= 1.01*totalCost) {
			return fmt.Errorf("node %d %v sends %v and has potential %v", v, node, net, potential[v])
		}
	}
	return nil
}

func leastProduct(factor, lower, upper float64) float64 {
	if factor == 0 {
		return 0
	}
	return min(factor*lower, factor*upper)
}

func verifyCut(p Problem, y []float64) error {
	violation := 0.0
	for v, node := range p.Nodes {
		violation += leastProduct(y[v], node.Lower, node.Upper)
	}
	for _, arc := range p.Arcs {
		violation += leastProduct(y[arc.To]-y[arc.From], arc.Lower, arc.Upper)
	}
	if !(violation > flowSlack) {
		return fmt.Errorf("the cut %v is violated by %v", y, violation)
	}
	return nil
}

func unlimited(direction, lower, upper float64) bool {
	return (direction <= 0 || math.IsInf(upper, 1)) && (direction >= 0 || math.IsInf(lower, -1))
}

func verifyRay(p Problem, ray []float64) error {
	cost := 0.0
	for a, arc := range p.Arcs {
		if !unlimited(ray[a], arc.Lower, arc.Upper) {
			return fmt.Errorf("arc %d %v limits the ray", a, arc)
		}
		cost += ray[a] * arc.Cost
	}
	for v, net := range netOutflows(p, ray) {
		if !unlimited(net, p.Nodes[v].Lower, p.Nodes[v].Upper) {
			return fmt.Errorf("node %d %v limits the ray", v, p.Nodes[v])
		}
	}
	if cost >= 0 {
		return fmt.Errorf("the ray costs %v", cost)
	}
	return nil
}
