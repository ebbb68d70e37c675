// Package boxes stores a box as its parent with one interval narrowed.
package boxes

import "github.com/globopt/globopt/internal/expr"

// Region is a box. The root is nil.
type Region struct {
	Parent *Region
	Axis   int
	Value  expr.Interval
}

// Narrow returns the part of the region in which the axis lies within value.
func (r *Region) Narrow(axis int, value expr.Interval) *Region { return &Region{r, axis, value} }

// Load writes the region's intervals to box.
func (r *Region) Load(box, root []expr.Interval) {
	copy(box, root)
	for ; r != nil; r = r.Parent {
		box[r.Axis] = box[r.Axis].Meet(r.Value)
	}
}
