package netflow

// link is the tree arc between a node and its parent. Its flow, bounds and cost are those of the direction from the
// node to the parent, whichever way the arc points, so that a walk along the tree reads nothing of the network.
type link struct {
	flow         wide
	lower, upper float64
	cost         float64
	arc          int32
	// backward says that the arc points from the parent to the node.
	backward bool
	// relaxed says that the bounds are those of the range beyond one true bound, and that the cost has a penalty.
	relaxed bool
}

// reverse turns the link round, for when its two ends swap roles.
func (l *link) reverse() {
	l.flow, l.lower, l.upper, l.cost, l.backward = l.flow.negated(), -l.upper, -l.lower, -l.cost, !l.backward
}

// violation returns how far the flow lies outside its bounds; it is not positive if the flow lies within.
func (l *link) violation() float64 { return max(l.lower-l.flow.head, l.flow.head-l.upper) }

// arcFlow returns the flow in the arc's own direction, with any violation within the tolerance removed.
func (l *link) arcFlow() float64 {
	flow := l.flow.head
	if flow < l.lower {
		flow = l.lower
	} else if flow > l.upper {
		flow = l.upper
	}
	if l.backward {
		return 0 - flow // never a negative zero
	}
	return 0 + flow
}

func (l *link) loadBounds(g *network) {
	l.lower, l.upper, l.relaxed = g.lower[l.arc], g.upper[l.arc], false
	if l.backward {
		l.lower, l.upper = -l.upper, -l.lower
	}
}

func (l *link) loadCost(g *network) {
	l.cost = g.cost[l.arc]
	if l.backward {
		l.cost = -l.cost
	}
}

// linkOf returns the node whose link is the tree arc a.
func (s *Solver) linkOf(a int32) int32 {
	if v := s.from[a]; s.links[v].arc == a {
		return v
	}
	return s.to[a]
}
