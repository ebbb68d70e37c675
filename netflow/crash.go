package netflow

import "math"

// crash replaces the slack tree with a forest of shortest paths, which spares the pivots that would grow it arc by arc.
//
// If the nodes that need flow outnumber those that can give it, each gets a path from its nearest giver, capacities
// aside. Otherwise every node that is in balance gets a path without flow to its nearest taker.
func (s *Solver) crash() {
	// In the slack tree, a link's flow is its node's inflow − outflow.
	givers, needy := 0, 0
	for v := range s.root {
		if l := &s.links[v]; l.flow.head > l.lower {
			givers++
		} else if l.flow.head < l.lower {
			needy++
		}
	}
	paths := s.shortestPaths(needy > givers)
	for k := len(paths.reached) - 1; k >= 0; k-- {
		v := paths.reached[k]
		l := &s.links[v]
		// A link that leads away from the root is strongly feasible only if it has flow to give back.
		if paths.outward && (s.marked[v] != 0 || l.flow.head < l.lower) || !paths.outward && l.flow.head <= l.upper {
			s.rest(l.arc, atZero)
			s.attach(v, paths.via[v])
			s.marked[s.parent[v]] = 1
		}
	}
	clear(s.marked)

	order := s.order[:0]
	for v := range s.root {
		if s.parent[v] == s.root {
			order = append(order, v)
		}
	}
	for _, v := range paths.reached {
		if s.parent[v] != s.root {
			order = append(order, v)
		}
	}
	s.thread(s.root, order)
	s.computeFlows()
}

// pathSearch is the state of Dijkstra's method. The heap's keys are the distances.
type pathSearch struct {
	nodeHeap
	outward bool
	via     []int32 // the arc by which each node was reached, or none
	reached []int32 // the nodes that have such an arc, nearest first
}

// shortestPaths searches along the arcs from all givers if outward, or else against them from all takers. Negative
// costs count as zero. The search borrows the potentials and the tree's arrays, all but parent.
func (s *Solver) shortestPaths(outward bool) pathSearch {
	p := pathSearch{nodeHeap{s.order[:0], s.size, s.potential}, outward, s.last, s.next[:0]}
	for v := range s.root {
		p.via[v], p.key[v] = none, math.Inf(1)
		if l := &s.links[v]; outward && l.flow.head > l.lower || !outward && l.flow.head < l.upper {
			p.key[v] = 0
			p.push(v)
		}
	}
	p.key[s.root] = 0
	for len(p.nodes) > 0 {
		u := p.pop()
		if p.via[u] != none {
			p.reached = append(p.reached, u)
		}
		arcs, far := s.arcsInto(u), s.from
		if outward {
			arcs, far = s.arcsFrom(u), s.to
		}
		for _, a := range arcs {
			if distance := p.key[u] + max(s.cost[a], 0); distance < p.key[far[a]] && s.state[a]&canRise != 0 {
				p.improve(far[a], a, distance)
			}
		}
	}
	return p
}

func (p *pathSearch) improve(v, a int32, distance float64) {
	if p.key[v] = distance; p.via[v] == none {
		p.push(v)
	} else {
		p.lowered(v)
	}
	p.via[v] = a
}
