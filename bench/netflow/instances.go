package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/globopt/globopt/netflow"
)

// family makes feasible instances with integer data and about the given number of arcs.
type family struct {
	name     string
	generate func(random *rand.Rand, arcs int) netflow.Problem
}

func families() []family {
	return []family{{"sparse", sparse}, {"grid", grid}, {"dense", denseRandom}, {"plants", densePlants}}
}

func (f family) instance(seed uint64, arcs int) netflow.Problem {
	p := f.generate(rand.New(rand.NewPCG(seed, uint64(arcs))), arcs)
	slices.SortStableFunc(p.Arcs, func(a, b netflow.Arc) int { return cmp.Compare(a.From, b.From) })
	return p
}

func between(random *rand.Rand, least, most int) float64 {
	return float64(least + random.IntN(most-least+1))
}

// ship adds a supply at one node and an equal demand at another.
func ship(p netflow.Problem, from, to int, amount float64) {
	supply, demand := p.Nodes[from].Lower+amount, p.Nodes[to].Lower-amount
	if from != to {
		p.Nodes[from], p.Nodes[to] = netflow.Node{Lower: supply, Upper: supply}, netflow.Node{Lower: demand, Upper: demand}
	}
}

// sparse has eight random capacitated arcs a node, and √nodes sources and sinks. Chains from the sources through all
// other nodes to the sinks make it feasible.
func sparse(random *rand.Rand, arcs int) netflow.Problem {
	nodes := arcs / 8
	p := netflow.Problem{Nodes: make([]netflow.Node, nodes)}
	order, chains := random.Perm(nodes), int(math.Sqrt(float64(nodes)))
	for k := range chains {
		chain, amount := order[k*nodes/chains:(k+1)*nodes/chains], between(random, 500, 1500)
		ship(p, chain[0], chain[len(chain)-1], amount)
		for i := range len(chain) - 1 {
			p.Arcs = append(p.Arcs, netflow.Arc{From: chain[i], To: chain[i+1], Cost: between(random, 1, 10000), Upper: amount})
		}
	}
	for len(p.Arcs) < arcs {
		p.Arcs = append(p.Arcs, netflow.Arc{
			From: random.IntN(nodes), To: random.IntN(nodes),
			Cost: between(random, 1, 10000), Upper: between(random, 1, 1000),
		})
	}
	return p
}

// grid is a square with capacitated arcs both ways between neighbours, and √nodes sources and sinks at random places.
func grid(random *rand.Rand, arcs int) netflow.Problem {
	side := int(math.Sqrt(float64(arcs)/4)) + 1
	p := netflow.Problem{Nodes: make([]netflow.Node, side*side)}
	connect := func(u, v int) {
		p.Arcs = append(p.Arcs,
			netflow.Arc{From: u, To: v, Cost: between(random, 1, 1000), Upper: between(random, 200, 1000)},
			netflow.Arc{From: v, To: u, Cost: between(random, 1, 1000), Upper: between(random, 200, 1000)})
	}
	for v := range p.Nodes {
		if v%side+1 < side {
			connect(v, v+1)
		}
		if v+side < len(p.Nodes) {
			connect(v, v+side)
		}
	}
	order := random.Perm(len(p.Nodes))
	for k := range side {
		ship(p, order[2*k], order[2*k+1], between(random, 100, 400))
	}
	return p
}

// denseRandom is a square transportation problem with random costs.
func denseRandom(random *rand.Rand, arcs int) netflow.Problem {
	side := int(math.Sqrt(float64(arcs)))
	return transportation(random, side, side, func(_, _ int) float64 { return between(random, 1, 10000) })
}

// densePlants is a transportation problem with 100 times as many customers as plants, and distances as costs.
func densePlants(random *rand.Rand, arcs int) netflow.Problem {
	plants := int(math.Round(math.Sqrt(float64(arcs) / 100)))
	distance := scatter(random, plants+arcs/plants)
	return transportation(random, plants, arcs/plants, func(u, v int) float64 { return math.Ceil(1000 * distance(u, v)) })
}

// scatter places nodes in the unit square, and returns their distance function.
func scatter(random *rand.Rand, nodes int) func(u, v int) float64 {
	x, y := make([]float64, nodes), make([]float64, nodes)
	for v := range nodes {
		x[v], y[v] = random.Float64(), random.Float64()
	}
	return func(u, v int) float64 { return math.Hypot(x[u]-x[v], y[u]-y[v]) }
}

func transportation(random *rand.Rand, sources, sinks int, cost func(u, v int) float64) netflow.Problem {
	p := netflow.Problem{Nodes: make([]netflow.Node, sources+sinks)}
	for v := sources; v < len(p.Nodes); v++ {
		for range 4 {
			ship(p, random.IntN(sources), v, between(random, 1, 100))
		}
	}
	for u := range sources {
		for v := sources; v < len(p.Nodes); v++ {
			p.Arcs = append(p.Arcs, netflow.Arc{From: u, To: v, Cost: cost(u, v), Upper: math.Inf(1)})
		}
	}
	return p
}
