package main

// #include "glue.h"
import "C"

import (
	"context"
	"math"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/netflow"
	"github.com/globopt/globopt/simplex"
)

// engine is the simplex or the network simplex.
type engine interface {
	SetCost(column int, cost float64)
	SetBounds(column int, lower, upper float64)
	Solve(context.Context) lp.Status
	Err() error
	Iterations() int
	Objective() float64
	X() []float64
	Duals() []float64
	ReducedCosts() []float64
	Farkas() []float64
	Ray() []float64
}

// network gives a network's results the names that they have in a linear program.
type network struct {
	*netflow.Solver
	reducedCosts []float64
}

func (n network) X() []float64 { return n.Flows() }

func (n network) Duals() []float64 { return n.Potentials() }

func (n network) ReducedCosts() []float64 {
	for arc := range n.reducedCosts {
		n.reducedCosts[arc] = n.ReducedCost(arc)
	}
	return n.reducedCosts
}

type lpObject struct {
	handle
	engine  engine
	columns int
	latest  results // its arrays belong to the engine, and hold until that changes
}

//export globopt_lp_new
func globopt_lp_new() *C.globopt_lp { return register[*C.globopt_lp](&lpObject{}) }

func (p *lpObject) results() results { return p.latest }

func (p *lpObject) load(e engine, columns int, err error) {
	p.requireIdle()
	check(C.GLOBOPT_ERROR_ARGUMENT, err)
	p.engine, p.columns, p.latest = e, columns, nil
}

//export globopt_lp_load
func globopt_lp_load(h *C.globopt_lp, cRows, cColumns C.int32_t, start *C.const_int64, row *C.const_int32,
	value, cost, lower, upper, rowLower, rowUpper *C.const_double) C.int {
	return with(identify(h), func(p *lpObject) {
		rows, columns := length("rows", cRows), length("columns", cColumns)
		solver, err := simplex.New(simplex.Problem{
			Cost: finite("cost", cost, columns), Lower: bounds("lower", lower, columns), Upper: bounds("upper", upper, columns),
			RowLower: bounds("row_lower", rowLower, rows), RowUpper: bounds("row_upper", rowUpper, rows),
			A: compressedColumns(rows, columns, start, row, value),
		})
		p.load(solver, columns, err)
	})
}

//export globopt_lp_load_network
func globopt_lp_load_network(h *C.globopt_lp, cNodes, cArcs C.int32_t, cTail, cHead *C.const_int32,
	cCost, cLower, cUpper, cNodeLower, cNodeUpper *C.const_double) C.int {
	return with(identify(h), func(p *lpObject) {
		nodes, arcs := length("nodes", cNodes), length("arcs", cArcs)
		tail, head := indices("tail", cTail, arcs, nodes), indices("head", cHead, arcs, nodes)
		cost, lower, upper := finite("cost", cCost, arcs), bounds("lower", cLower, arcs), bounds("upper", cUpper, arcs)
		nodeLower, nodeUpper := bounds("node_lower", cNodeLower, nodes), bounds("node_upper", cNodeUpper, nodes)
		problem := netflow.Problem{Nodes: make([]netflow.Node, nodes), Arcs: make([]netflow.Arc, arcs)}
		for i := range nodes {
			problem.Nodes[i] = netflow.Node{Lower: nodeLower[i], Upper: nodeUpper[i]}
		}
		for j := range arcs {
			problem.Arcs[j] = netflow.Arc{From: int(tail[j]), To: int(head[j]), Cost: cost[j], Lower: lower[j], Upper: upper[j]}
		}
		solver, err := netflow.New(problem)
		p.load(network{solver, make([]float64, arcs)}, arcs, err)
	})
}

// maxMagnitude is what both engines accept. A change that one refused would make all its later solves fail.
const maxMagnitude = 1e100

func moderate(x C.double) bool { return math.Abs(float64(x)) <= maxMagnitude }

// prepareChange checks a column, and drops the results.
func (p *lpObject) prepareChange(column C.int32_t) int {
	p.requireIdle()
	if column < 0 || int(column) >= p.columns {
		reject("column %d is not one of the problem's %d", column, p.columns)
	}
	p.latest = nil
	return int(column)
}

//export globopt_lp_set_cost
func globopt_lp_set_cost(h *C.globopt_lp, cColumn C.int32_t, cost C.double) C.int {
	return with(identify(h), func(p *lpObject) {
		if !moderate(cost) {
			reject("cost is %v, and must be within ±%v", cost, maxMagnitude)
		}
		column := p.prepareChange(cColumn)
		p.engine.SetCost(column, float64(cost))
	})
}

//export globopt_lp_set_bounds
func globopt_lp_set_bounds(h *C.globopt_lp, cColumn C.int32_t, lower, upper C.double) C.int {
	return with(identify(h), func(p *lpObject) {
		if !moderate(lower) && !math.IsInf(float64(lower), -1) || !moderate(upper) && !math.IsInf(float64(upper), 1) {
			reject("the bounds are [%v, %v], and each must be within ±%v or missing", lower, upper, maxMagnitude)
		}
		column := p.prepareChange(cColumn)
		p.engine.SetBounds(column, float64(lower), float64(upper))
	})
}

//export globopt_lp_solve
func globopt_lp_solve(h *C.globopt_lp) C.int {
	return with(identify(h), func(p *lpObject) {
		p.requireIdle()
		if p.engine == nil {
			reject("no problem has been loaded")
		}
		p.latest = nil
		before := p.engine.Iterations()
		var status lp.Status
		p.solving(func(ctx context.Context) { status = p.engine.Solve(ctx) })
		check(C.GLOBOPT_ERROR_ARGUMENT, p.engine.Err())
		p.latest = engineResults(p.engine, status)
		p.latest["lp_iterations"] = float64(p.engine.Iterations() - before)
	})
}

func engineResults(e engine, status lp.Status) results {
	when := func(exists bool, array func() []float64) []float64 {
		if !exists {
			return nil
		}
		if values := array(); values != nil {
			return values
		}
		return []float64{}
	}
	name := status.String()
	if status == lp.Failed {
		name = string(globopt.NumericalTrouble)
	}
	return results{
		"status": name, "objective": e.Objective(),
		"x":     when(status == lp.Optimal || status == lp.Unbounded, e.X),
		"duals": when(status == lp.Optimal, e.Duals), "reduced_costs": when(status == lp.Optimal, e.ReducedCosts),
		"farkas": when(status == lp.Infeasible, e.Farkas), "ray": when(status == lp.Unbounded, e.Ray),
	}
}
