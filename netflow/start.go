package netflow

// restart forgets the tree, and rests all arcs as near to zero as they can be.
func (s *Solver) restart() {
	for a := range int32(s.userArcs) {
		s.rest(a, atZero)
	}
	s.plantSlackTree()
}

// plantSlackTree hangs every node from the root by its slack arc.
func (s *Solver) plantSlackTree() {
	for a := s.userArcs; a < len(s.state); a++ {
		s.attach(s.to[a], int32(a))
		s.order[a-s.userArcs] = s.to[a]
	}
	s.thread(s.root, s.order)
	s.cold, s.flowsStale, s.potentialsStale = true, true, true
}

// attach makes arc a the link of v. The link's flow, bounds and cost are still to be loaded.
func (s *Solver) attach(v, a int32) {
	s.parent[v], s.state[a] = s.otherEnd(a, v), inTree
	s.links[v] = link{arc: a, backward: s.to[a] == v}
}
