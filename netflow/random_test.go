package netflow

import (
	"math"
	"math/rand/v2"
)

// generator draws networks and changes to them. Each seed has its own mix of the awkward features.
type generator struct {
	*rand.Rand
	unit     float64 // flows are multiples of this; zero for any real number
	costKind int
	infinite float64 // the chance that a bound is missing
	careless float64 // the chance that bounds ignore the hidden flow, which may make the network infeasible
	hidden   []float64
}

const (
	zeroOneCosts = iota
	positiveCosts
	signedCosts
	spreadCosts
	costKinds
)

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.unit = []float64{1, 1, 0.1, 0}[g.IntN(4)]
	g.costKind = g.IntN(costKinds)
	g.infinite = []float64{0, 0.03, 0.3}[g.IntN(3)]
	g.careless = []float64{0, 0, 0.05}[g.IntN(3)]
	return g
}

func (g *generator) amount() float64 {
	if g.unit == 0 && g.IntN(3) > 0 {
		return 5 * g.Float64()
	}
	return g.unit * float64(g.IntN(4))
}

func (g *generator) cost() float64 {
	switch g.costKind {
	case zeroOneCosts:
		return float64(g.IntN(2))
	case positiveCosts:
		return 10 * g.Float64()
	case signedCosts:
		return float64(g.IntN(40)-10) / 4
	}
	return math.Pow(10, 15*g.Float64()-6)
}

// around returns bounds that usually admit the value.
func (g *generator) around(value float64) (lower, upper float64) {
	if g.Float64() < g.careless {
		value += 3 * (g.amount() - g.amount())
	}
	lower, upper = value-g.amount(), value+g.amount()
	if value >= 0 && g.IntN(2) == 0 {
		lower = 0
	}
	if g.Float64() < g.infinite/4 {
		lower = math.Inf(-1)
	}
	if g.Float64() < g.infinite {
		upper = math.Inf(1)
	}
	return lower, upper
}

// problem draws a network around a hidden flow, in up to three separate parts, with self loops and parallel arcs.
func (g *generator) problem(maxNodes int) Problem {
	nodes := 1 + g.IntN(maxNodes)
	p := Problem{Nodes: make([]Node, nodes), Arcs: make([]Arc, g.IntN(6*nodes))}
	parts, supply := 1+g.IntN(3), make([]float64, nodes)
	g.hidden = make([]float64, len(p.Arcs))
	for a := range p.Arcs {
		arc := Arc{From: g.IntN(nodes), Cost: g.cost()}
		for arc.To = g.IntN(nodes); arc.To%parts != arc.From%parts; {
			arc.To = g.IntN(nodes)
		}
		if a > 0 && g.IntN(10) == 0 {
			arc.From, arc.To = p.Arcs[a-1].From, p.Arcs[a-1].To
		}
		g.hidden[a] = g.amount() * float64(g.IntN(2))
		arc.Lower, arc.Upper = g.around(g.hidden[a])
		if arc.From != arc.To {
			supply[arc.From] += g.hidden[a]
			supply[arc.To] -= g.hidden[a]
		}
		p.Arcs[a] = arc
	}
	ranged := []float64{0, 0.1, 0.6}[g.IntN(3)]
	for v, net := range supply {
		if p.Nodes[v] = (Node{net, net}); g.Float64() < ranged {
			p.Nodes[v].Lower, p.Nodes[v].Upper = g.around(net)
		}
	}
	return p
}

// change alters a few arcs, or now and then all of them, in both the problem and its solver.
func (g *generator) change(p Problem, s *Solver) {
	count := min(1+g.IntN(4), len(p.Arcs))
	if g.IntN(10) == 0 {
		count = 2 * len(p.Arcs)
	}
	kind := g.IntN(3)
	for range count {
		a := g.IntN(len(p.Arcs))
		arc := &p.Arcs[a]
		if kind != 0 {
			arc.Cost = g.cost()
			s.SetCost(a, arc.Cost)
		}
		if kind != 1 {
			arc.Lower, arc.Upper = g.around(g.hidden[a])
			s.SetBounds(a, arc.Lower, arc.Upper)
		}
	}
}
