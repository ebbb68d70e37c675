package binary

import "slices"

// Distance supports the test mode.
func (w *worker) Distance(r region, x []float64) float64 {
	if slices.Equal(w.moveInto(r, x), x) {
		return 0
	}
	return 1
}

// moveInto returns the point with the variables that the region fixes at their ends.
func (w *worker) moveInto(r region, x []float64) []float64 {
	signs := make([]float64, len(r))
	for i, sign := range r {
		signs[i] = float64(sign)
	}
	moved, corner := slices.Clone(x), w.Corner(signs)
	for i, j := range w.Vars {
		if r[i+1] != 0 {
			moved[j] = corner[j]
		}
	}
	return moved
}

// verifyFixing checks, in the test mode, that the variables just fixed cost the known point nothing.
func (w *worker) verifyFixing() {
	if x := w.tree.Watched(); x != nil {
		w.tree.Replace("fixing by the gradient", w.moveInto(w.fixed, x))
	}
}
