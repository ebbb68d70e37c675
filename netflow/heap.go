package netflow

// nodeHeap is a binary heap of nodes, least key first, in arrays that it borrows.
type nodeHeap struct {
	nodes []int32
	place []int32 // where each node is in nodes, if it is there
	key   []float64
}

func (h *nodeHeap) push(v int32) {
	h.place[v] = int32(len(h.nodes))
	h.nodes = append(h.nodes, v)
	h.lowered(v)
}

// lowered restores the order after the key of v has fallen.
func (h *nodeHeap) lowered(v int32) {
	at := h.place[v]
	for at > 0 && h.key[h.nodes[(at-1)/2]] > h.key[v] {
		h.put(h.nodes[(at-1)/2], at)
		at = (at - 1) / 2
	}
	h.put(v, at)
}

func (h *nodeHeap) pop() int32 {
	count := int32(len(h.nodes) - 1)
	least, v, at := h.nodes[0], h.nodes[count], int32(0)
	for child := int32(1); child < count; child = 2*at + 1 {
		if child+1 < count && h.key[h.nodes[child+1]] < h.key[h.nodes[child]] {
			child++
		}
		if h.key[h.nodes[child]] >= h.key[v] {
			break
		}
		h.put(h.nodes[child], at)
		at = child
	}
	h.put(v, at)
	h.nodes = h.nodes[:count]
	return least
}

func (h *nodeHeap) put(v, at int32) { h.nodes[at], h.place[v] = v, at }
