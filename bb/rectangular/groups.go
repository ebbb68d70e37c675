package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/simplex"
)

// Many axes without stated upper bounds would need one LP each, though a rough bound is enough for most of them. So
// they are bounded all together, then in groups where they are still weak, and only then one by one.
const (
	manyAxes  = 16
	groupSize = 6
)

// rangeTogether bounds by one LP all axes that have a lower bound of their own and no upper one, if they are many.
func (w *worker) rangeTogether(ctx context.Context) {
	var group []int
	for a, axis := range w.axes {
		if r := w.box[a]; r.Bounded() && r.Lower > -r.Width()/100 && w.StatedBounds(axis.column).Upper == inf && !w.probing.ranged[a] {
			group = append(group, a)
		}
	}
	if len(group) < manyAxes || w.without == bb.GroupRanges {
		return
	}
	w.clearCosts()
	defer w.restoreCosts()
	if w.rangeGroup(ctx, group) {
		for _, a := range group {
			w.probing.ungrouped[a] = true
		}
	}
}

func (w *worker) rangeInGroups(ctx context.Context, axes []int) {
	axes = slices.DeleteFunc(slices.Clone(axes), func(a int) bool { return !w.probing.ungrouped[a] })
	if len(axes) < 2 {
		return
	}
	w.clearCosts()
	defer w.restoreCosts()
	for group := range slices.Chunk(axes, groupSize) {
		w.rangeGroup(ctx, group)
		for _, a := range group {
			w.probing.ungrouped[a] = false
		}
	}
}

// rangeGroup maximizes the sum of some axes: none can rise above its lower bound by more than they all can together. It
// reports whether that has halved any interval. The LP's costs must be zero.
func (w *worker) rangeGroup(ctx context.Context, group []int) (useful bool) {
	floor, magnitude := 0.0, 0.0
	for _, a := range group {
		w.lp.SetCost(w.axes[a].column, -1)
		floor, magnitude = floor+w.box[a].Lower, magnitude+math.Abs(w.box[a].Lower)
	}
	if w.solve(ctx, inf) == simplex.Optimal {
		room := -w.lp.Bound() - floor + float64(len(group)+4)*lp.Roundoff*(magnitude+math.Abs(w.lp.Bound()))
		for _, a := range group {
			r := &w.box[a]
			useful = useful || room < r.Width()/2
			r.Upper = r.Clamp(r.Lower + max(room, w.sliver(a)))
		}
	}
	for _, a := range group {
		w.lp.SetCost(w.axes[a].column, 0)
	}
	return useful
}
