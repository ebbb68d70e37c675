package rectangular

import "github.com/globopt/globopt/internal/expr"

// region is a box, stored as what differs from its parent's, and the basis at which the parent ended.
type region struct {
	history *history
	last    change // the cut that made it; without a history, the region is the root
	basis   []byte
	prices  []float32 // of the Lagrangian
}

// history lists the intervals that one node changed. Siblings share it.
type history struct {
	parent  *history
	changes []change
	due     []dueProbe // as the node left them
}

type dueProbe struct {
	end int32
	gap float32
}

type change struct {
	axis  int
	value expr.Interval
}

func (w *worker) loadBox(r region) {
	copy(w.box, w.rootBox)
	w.path = w.path[:0]
	for h := r.history; h != nil; h = h.parent {
		w.path = append(w.path, h)
	}
	for k := len(w.path) - 1; k >= 0; k-- {
		for _, c := range w.path[k].changes {
			w.box[c.axis] = c.value
		}
	}
	copy(w.loaded, w.box)
	if r.history != nil && r.last.axis >= 0 {
		w.box[r.last.axis] = r.last.value
	}
}

// load makes the region's box and basis the current ones.
func (w *worker) load(r region) {
	w.loadBox(r)
	if len(r.basis) > 0 && &r.basis[0] != w.lastBasis {
		_ = w.lp.SetBasis(r.basis) // a basis is only a hint
	}
	w.lastBasis = nil
	if clear(w.probing.due); r.history != nil {
		for _, due := range r.history.due {
			w.probing.due[due.end] = due.gap
		}
	}
	if w.ascent != nil {
		w.ascent.beginNode(r.prices)
	}
}

// branch opens the current box once for each of the given cuts.
func (w *worker) branch(parent region, cuts ...change) {
	h := &history{parent: parent.history}
	if parent.history == nil {
		copy(w.rootBox, w.box)
	} else {
		for a, value := range w.box {
			if value != w.loaded[a] {
				h.changes = append(h.changes, change{a, value})
			}
		}
	}
	for end, gap := range w.probing.due {
		if gap > 0 {
			h.due = append(h.due, dueProbe{int32(end), gap})
		}
	}
	var basis []byte
	if len(w.Convex) == 0 { // the rows of tangents will be others by the time the basis is needed
		if basis = w.lp.Basis(nil); len(basis) > 0 {
			w.lastBasis = &basis[0]
		}
	}
	var prices []float32
	if w.ascent != nil {
		prices = w.ascent.bequeath()
	}
	for _, cut := range cuts {
		w.tree.Branch(region{h, cut, basis, prices}, -inf)
	}
}
