package rectangular

import (
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

// tangentPool is a fixed set of rows at the end of the LP that hold tangents of the convex terms. A new tangent takes
// the row that has gone longest without binding. Tangents are valid everywhere, so they stay from node to node.
type tangentPool struct {
	first int // the row of slot 0
	slots []tangentSlot
	clock int

	shortfall   []float64 // of each convex term: how far its epigraph lies below it at the snapshot's point
	weight      []float64 // of each convex term: what a unit of shortfall costs
	excess      float64   // the weighted sum of the shortfalls
	progressing bool      // whether recent tangents have made a difference
	bestExcess  float64
	futile      int

	gradient, point []float64
	idle            []int
}

type tangentSlot struct {
	term     int // or -1
	lastUsed int
}

// reserve returns the problem's LP with the pool's rows added, empty and free.
func (t *tangentPool) reserve(p *problem) (program simplex.Problem, err error) {
	program = p.LP
	rows, cols := program.A.Dims()
	size := 0
	for _, term := range p.Convex {
		size += 2 + 2*len(term.Columns)
	}
	*t = tangentPool{
		first: rows, slots: slices.Repeat([]tangentSlot{{term: -1}}, size), bestExcess: inf,
		shortfall: make([]float64, len(p.Convex)), weight: slices.Repeat([]float64{1}, len(p.Convex)),
		gradient: make([]float64, cols), point: make([]float64, cols),
	}
	var entries sparse.Builder
	entries.AddMatrix(program.A)
	program.RowLower = slices.Concat(program.RowLower, slices.Repeat([]float64{-inf}, size))
	program.RowUpper = slices.Concat(program.RowUpper, slices.Repeat([]float64{inf}, size))
	program.A, err = entries.Build(rows+size, cols)
	return program, err
}

// measureConvexTerms records the shortfalls at the snapshot's point.
func (w *worker) measureConvexTerms() {
	for k, term := range w.Convex {
		w.tangents.shortfall[k] = shortfall(&term, w.at.x)
	}
}

func shortfall(term *structure.ConvexTerm, x []float64) float64 {
	value := term.Sum.Value(x)
	if gap := value - x[term.Epigraph]; gap > 1e-13*(1+math.Abs(value)) {
		return gap
	} else if value == inf {
		return inf
	}
	return 0
}

// refineTangents cuts off the snapshot's point if the convex terms account for a fair part of the node's gap.
func (w *worker) refineTangents() bool {
	t := &w.tangents
	t.excess = 0
	largest, concave := 0.0, 0.0
	for k, gap := range t.shortfall {
		if t.weight[k] > 0 {
			t.excess, largest = t.excess+t.weight[k]*gap, max(largest, t.weight[k]*gap)
		}
	}
	for _, excess := range w.at.excess {
		concave += excess
	}
	for _, excess := range w.at.bilinear {
		concave += excess
	}
	const fairShare = 0.25
	if t.excess == 0 || t.excess < fairShare*concave {
		t.bestExcess, t.futile = inf, 0
		return false
	}
	if t.futile++; t.excess < 0.9*t.bestExcess {
		t.bestExcess, t.futile = t.excess, 0
	}
	if t.progressing = t.futile < 20+4*len(t.slots); !t.progressing {
		t.bestExcess, t.futile = inf, 0
		return false
	}
	w.listIdleSlots()
	for k := range w.Convex {
		if t.weight[k] > 0 && t.weight[k]*t.shortfall[k] >= largest/100 {
			w.addTangent(k, w.at.x)
		}
	}
	return true
}

// addTangents cuts a point off wherever a convex term's shortfall exceeds the tolerance, and reports whether any did.
func (w *worker) addTangents(x []float64, tolerance float64) (added bool) {
	w.listIdleSlots()
	for k := range w.Convex {
		if shortfall(&w.Convex[k], x) > tolerance {
			added = w.addTangent(k, x) || added
		}
	}
	return added
}

// listIdleSlots lists the slots that do not bind in the latest LP, with the one that has been idle longest last.
func (w *worker) listIdleSlots() {
	t := &w.tangents
	t.clock++
	t.idle = t.idle[:0]
	duals := w.lp.Duals()
	for s := range t.slots {
		if duals != nil && duals[t.first+s] != 0 {
			t.slots[s].lastUsed = t.clock
		} else {
			t.idle = append(t.idle, s)
		}
	}
	slices.SortStableFunc(t.idle, func(a, b int) int { return t.slots[b].lastUsed - t.slots[a].lastUsed })
}

// addTangent puts a tangent of a convex term into an idle slot. Where the term is vertical or undefined, the tangent is
// taken a little way inside the bounds.
func (w *worker) addTangent(k int, x []float64) bool {
	t, term := &w.tangents, &w.Convex[k]
	insets := []float64{0, 1e-10, 1e-7, 1e-5, 1e-3, 0.1, 1}
	if term.Fragile {
		insets = insets[2:]
	}
	for _, inset := range insets {
		for _, j := range term.Columns {
			r := expr.Interval{Lower: w.LP.Lower[j], Upper: w.LP.Upper[j]}
			t.point[j], t.gradient[j] = r.Clamp(x[j]), 0
			t.point[j] += inset * (r.Middle() - t.point[j])
		}
		term.Sum.AddGradient(t.gradient, 1, t.point)
		// epigraph ≥ value + gradient·(x − point) becomes gradient·x − epigraph ≤ side.
		side, steepest := -term.Sum.Value(t.point), 1.0
		magnitude, steepestAcross := math.Abs(side), 0.0 // across a narrow column, a steep slope is harmless
		for _, j := range term.Columns {
			side, magnitude = side+t.gradient[j]*t.point[j], magnitude+math.Abs(t.gradient[j]*t.point[j])
			steepest = max(steepest, math.Abs(t.gradient[j]))
			steepestAcross = max(steepestAcross, math.Abs(t.gradient[j])*min(w.LP.Upper[j]-w.LP.Lower[j]+1e-6, 1))
		}
		if steepestAcross < 1e9 && magnitude < inf && len(t.idle) > 0 {
			w.checkTangent(term)
			w.fillSlot(k, side+1e-14*magnitude, 1/math.Sqrt(steepest))
			return true
		}
	}
	return false
}

// checkTangent tries the tangent of a callback halfway to the middle of the bounds.
func (w *worker) checkTangent(term *structure.ConvexTerm) {
	if term.Sum.Callback() == nil {
		return
	}
	other := slices.Clone(w.tangents.point)
	for _, j := range term.Columns {
		other[j] = (other[j] + expr.Interval{Lower: w.LP.Lower[j], Upper: w.LP.Upper[j]}.Middle()) / 2
	}
	term.Sum.RefuteTangent(w.tangents.point, w.tangents.gradient, other, term.Columns)
}

func (w *worker) fillSlot(k int, side, scale float64) {
	w.verifyTangent(k, side)
	t := &w.tangents
	s := t.idle[len(t.idle)-1]
	t.idle = t.idle[:len(t.idle)-1]
	row := t.first + s
	if old := t.slots[s].term; old >= 0 && old != k {
		for _, j := range w.Convex[old].Columns {
			w.matrix.SetEntry(row, int(j), 0)
		}
		w.matrix.SetEntry(row, w.Convex[old].Epigraph, 0)
	}
	for _, j := range w.Convex[k].Columns {
		w.matrix.SetEntry(row, int(j), scale*t.gradient[j])
	}
	w.matrix.SetEntry(row, w.Convex[k].Epigraph, -scale)
	w.matrix.SetRowBounds(row, -inf, scale*side)
	t.slots[s] = tangentSlot{k, t.clock}
}

// seedTangents gives each convex term the tangents at the corners and the middle of its bounds.
func (w *worker) seedTangents() {
	x := make([]float64, len(w.LP.Cost))
	w.listIdleSlots()
	for _, place := range []float64{0, 1, 0.5} {
		for k, term := range w.Convex {
			for _, j := range term.Columns {
				const reach = 100
				centre := min(max(0, w.LP.Lower[j]), w.LP.Upper[j])
				lower, upper := max(w.LP.Lower[j], centre-reach), min(w.LP.Upper[j], centre+reach)
				x[j] = lower + place*(upper-lower)
			}
			w.addTangent(k, x)
		}
	}
}

// cutRay adds tangents far out on the ray of an unbounded LP, farther with each round.
func (w *worker) cutRay(round int) bool {
	far, ray := slices.Clone(w.lp.X()), w.lp.Ray()
	length, size := math.Pow(4, float64(round)), 0.0
	for _, term := range w.Convex {
		for _, j := range term.Columns {
			size = max(size, math.Abs(ray[j]))
		}
	}
	if size == 0 || length > expr.Farthest {
		return false
	}
	for j := range far {
		far[j] += length / size * ray[j]
	}
	w.addTangents(far, 0)
	return true
}
