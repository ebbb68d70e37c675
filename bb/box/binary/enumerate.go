package binary

import "math"

// enumerate lists the corners below the cutoff, and reports whether it got through them. A corner costs the bound plus
// ‖Lᵀs‖² for the factor L, and the last k squares of that depend on the last k signs alone.
func (w *worker) enumerate() (complete bool) {
	const mostFree, mostSteps = 40, 40_000
	if !w.factored || len(w.free) > mostFree {
		return false
	}
	last := len(w.free) - 1
	steps := mostSteps
	w.path[last] = 1
	complete = w.extend(last-1, w.floor+w.factor[last][last]*w.factor[last][last], &steps)
	w.work += int64((mostSteps - steps) * (10 + last/2))
	return complete
}

// extend tries both signs for a row, given those of the later rows and the least that they cost.
func (w *worker) extend(row int, cost float64, steps *int) (complete bool) {
	if cost >= w.tree.Cutoff() {
		return true
	}
	if row < 0 {
		w.offer(func(row int) float64 { return w.path[row] })
		if cost < w.tree.Cutoff() { // by rounding alone
			w.tree.Discard()
		}
		return true
	}
	if *steps--; *steps < 0 {
		return false
	}
	sum := 0.0
	for later := row + 1; later < len(w.free); later++ {
		sum += w.factor[later][row] * w.path[later]
	}
	for _, sign := range [2]float64{-math.Copysign(1, sum), math.Copysign(1, sum)} {
		term := sum + sign*w.factor[row][row]
		if w.path[row] = sign; !w.extend(row-1, cost+term*term, steps) {
			return false
		}
	}
	return true
}
