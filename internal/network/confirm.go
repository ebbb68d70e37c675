package network

import (
	"math"

	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/simd"
)

// confirmOptimal maps the flow and the potentials back to the program, and proves the bound that they give.
func (e *Engine) confirmOptimal() bool {
	copy(e.x, e.flow.Flows())
	for _, j := range e.scaled {
		e.x[j] = min(max(e.x[j]/e.arcs[j].scale, e.program.Lower[j]), e.program.Upper[j])
	}
	for _, s := range e.sides {
		e.x[s.column] = (e.program.RowUpper[s.row] - s.others.Value(e.x)) / s.coef
	}
	proof := e.prove(e.flow.Potentials(), e.spread, e.spreadSize)
	for _, s := range e.sides {
		dual, side := e.program.Cost[s.column]/s.coef, e.program.RowUpper[s.row]
		e.duals[s.row] = dual
		proof.Add(dual, 0, side, side, side)
		proof.Add(0, lp.Roundoff*math.Abs(e.program.Cost[s.column]), e.program.Lower[s.column], e.program.Upper[s.column], e.x[s.column])
	}
	e.bound = proof.Bound()
	objective := simd.Dot(e.x, e.program.Cost)
	return objective-e.bound <= 1e-8*(1+math.Abs(objective))
}

func (e *Engine) confirmInfeasible() bool {
	const tolerance = 1e-9 // what the simplex lets pass as feasible
	if e.zeros == nil {
		e.zeros = make([]float64, len(e.arcs))
	}
	proof := e.prove(e.flow.Farkas(), e.zeros, e.zeros)
	return proof.Bound() > tolerance
}

// prove sums the bound of the potentials over the rows and columns of the graph, with the matrix's own entries.
func (e *Engine) prove(potentials, cost, costSize []float64) lp.Proof {
	largest, free := 0.0, len(e.rowScale)
	for i, scale := range e.rowScale {
		e.duals[i] = (potentials[i] - potentials[free]) * scale
		if size := math.Abs(potentials[i]); size > largest {
			largest = size
		}
	}
	noise := 1e-13 * largest
	proof := lp.Proof{Noise: noise, Tolerance: 10 * noise}
	for i, dual := range e.duals[:free] {
		if dual != 0 {
			proof.Noise, proof.Tolerance = noise*math.Abs(e.rowScale[i]), 10*noise*math.Abs(e.rowScale[i])
			proof.Add(dual, 0, e.program.RowLower[i], e.program.RowUpper[i], 0)
		}
	}
	duals, arcs := e.duals, e.arcs
	lower, reduced, cost, costSize := e.program.Lower[:len(arcs)], e.reduced[:len(arcs)], cost[:len(arcs)], costSize[:len(arcs)]
	for j := range arcs {
		a := &arcs[j]
		from, to := a.atFrom*duals[a.from], a.atTo*duals[a.to]
		d, slop := cost[j]-from-to, 3*lp.Roundoff*(costSize[j]+math.Abs(from)+math.Abs(to))
		if d > slop && lower[j] == 0 { // most arcs: idle, and adding nothing to the bound
			reduced[j] = d - slop
			continue
		}
		proof.Noise, proof.Tolerance = noise*a.scale, 10*noise*a.scale
		reduced[j] = proof.Add(d, slop, lower[j], e.program.Upper[j], e.x[j])
	}
	return proof
}
