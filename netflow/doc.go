// Package netflow solves minimum-cost flow problems
//
//	minimize Σ cost·flow  subject to  lower ≤ flow ≤ upper on each arc,  lower ≤ outflow − inflow ≤ upper at each node
//
// by the network simplex method, and solves them again quickly after changes of the arcs' costs and bounds. All data
// are real numbers, and any bound may be infinite.
//
// Every outcome comes with its proof: potentials for an optimum, a violated cut for infeasibility, a feasible flow and
// a negative cycle for unboundedness. The reduced cost of an arc is cost − potential[From] + potential[To].
//
// A solve has two stages. The first makes the spanning tree feasible: by dual pivots if few bounds are violated, and
// otherwise by primal pivots that penalize violations. The second makes it optimal by primal pivots at the true costs.
// Flows and potentials are carried in twice the precision of a float64, so they do not drift over many solves.
package netflow
