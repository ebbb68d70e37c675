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

// apply makes the changes of every node from the root down to this one.
func (h *history) apply(box []expr.Interval) {
	if h == nil {
		return
	}
	h.parent.apply(box)
	for _, c := range h.changes {
		box[c.axis] = c.value
	}
}

// applyCut makes the cut that made the region, if one did.
func (r region) applyCut(box []expr.Interval) {
	if r.history != nil && r.last.axis >= 0 {
		box[r.last.axis] = r.last.value
	}
}

func (w *worker) loadBox(r region) {
	copy(w.box, w.rootBox)
	r.history.apply(w.box)
	copy(w.loaded, w.box)
	r.applyCut(w.box)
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
