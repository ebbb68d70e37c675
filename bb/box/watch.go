package box

import "github.com/globopt/globopt/bb/internal/boxes"

// Distance supports the test mode.
func (w *worker) Distance(r *region, x []float64) float64 {
	return boxes.Distance(r, w.rootBox, w.Project(make([]float64, len(w.Axes)), x))
}
