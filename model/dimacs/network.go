package dimacs

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/globopt/globopt/model"
)

// network is what has been read. It holds only the nodes that were mentioned, so its size follows the file's length
// and not the declared counts.
type network struct {
	nodes    []*node
	byNumber map[int]*node
	arcs     []model.Variable
	costs    []float64
}

type node struct {
	number    int
	supply    float64
	hasSupply bool
	arcs      []int
	signs     []float64 // 1 for an arc that leaves, −1 for one that enters
}

func (g *network) node(number int) *node {
	v := g.byNumber[number]
	if v == nil {
		v = &node{number: number}
		g.byNumber[number], g.nodes = v, append(g.nodes, v)
	}
	return v
}

func (g *network) addArc(from, to *node, lower, upper, cost float64) {
	a := len(g.arcs)
	g.arcs = append(g.arcs, model.Variable{Name: "a" + strconv.Itoa(a+1), Lower: lower, Upper: upper})
	g.costs = append(g.costs, cost)
	if from != to {
		from.arcs, from.signs = append(from.arcs, a), append(from.signs, 1)
		to.arcs, to.signs = append(to.arcs, a), append(to.signs, -1)
	}
}

// totalSupply returns the sum of the supplies, and whether it is zero but for rounding.
func (g *network) totalSupply() (sum float64, balanced bool) {
	const rounding = 1e-12
	volume := 0.0
	for _, v := range g.nodes {
		sum += v.supply
		volume += math.Abs(v.supply)
	}
	return sum, math.Abs(sum) <= rounding*volume
}

func (g *network) toModel() *model.Model {
	m := &model.Model{Vars: g.arcs}
	slices.SortFunc(g.nodes, func(u, v *node) int { return cmp.Compare(u.number, v.number) })
	for _, v := range g.nodes {
		m.AddRow("n"+strconv.Itoa(v.number), v.supply, model.Linear(v.signs, v.arcs), v.supply)
	}
	var weights []float64
	var priced []int
	for a, cost := range g.costs {
		if cost != 0 {
			weights, priced = append(weights, cost), append(priced, a)
		}
	}
	m.Minimize(model.Linear(weights, priced))
	return m
}
