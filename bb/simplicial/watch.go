package simplicial

import (
	"math"
	"slices"
)

// Distance supports the test mode. It is the most negative barycentric coordinate that the point has had on the way down.
func (w *worker) Distance(r *region, x []float64) float64 {
	_, distance := w.coordinates(r, x)
	return distance
}

// coordinates follows the splits, since a thin simplex's own equations are ill-conditioned. A negative coordinate is
// noted and made zero, or each split would double its rounding.
func (w *worker) coordinates(r *region, x []float64) (lambda []float64, distance float64) {
	rounding := 1.0
	if r == nil {
		rest := 1.0
		for axis, column := range w.Axes {
			apex, edge := w.first.apex[axis], w.first.edges[axis]
			lambda, rest = append(lambda, (x[column]-apex)/edge), rest-(x[column]-apex)/edge
			rounding = max(rounding, math.Abs(apex/edge))
		}
		lambda = append(lambda, rest)
	} else {
		lambda, distance = w.coordinates(r.split.parent, x)
		at := r.split
		share := lambda[r.replaced] / at.weights[slices.Index(at.vertices, r.replaced)]
		for k, vertex := range at.vertices {
			lambda[vertex] -= share * at.weights[k]
		}
		lambda[r.replaced] = share
	}
	for k, value := range lambda {
		lambda[k], distance = max(value, 0), max(distance, -value/rounding)
	}
	return lambda, distance
}
