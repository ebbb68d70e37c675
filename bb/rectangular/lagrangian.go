package rectangular

import (
	"cmp"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/lp"
)

// offer is an item at its reduced cost.
type offer struct {
	price, room float64
	item        int32
}

// lagrangian evaluates the decomposition at given row prices.
type lagrangian struct {
	*decomposition
	w *worker
	// The minimizer of the latest evaluation: each row's activity, and each block's axis and value.
	activity, y, value []float64

	offers, sorted []offer
	counts         []int32
	// beyond is, for each block, how far past the break-even price its items had to be taken last time.
	beyond []float64
	work   int64 // as in bb.Effort
}

func newLagrangian(d *decomposition, w *worker) lagrangian {
	most := 0
	for _, b := range d.blocks {
		most = max(most, len(b.items))
	}
	blocks := len(d.blocks)
	return lagrangian{
		decomposition: d, w: w, activity: make([]float64, len(d.sides)),
		y: make([]float64, blocks), value: make([]float64, blocks), beyond: make([]float64, blocks),
		offers: make([]offer, most+1), sorted: make([]offer, most), counts: make([]int32, most+2),
	}
}

// axisCost returns the objective's terms on an axis, its linear cost included.
func (p *problem) axisCost(a int, y float64) float64 {
	cost := p.LP.Cost[p.axes[a].column] * y
	for _, k := range p.axes[a].terms {
		cost += p.Concave[k].At(y)
	}
	return cost
}

// evaluate returns a lower bound on the current box. A price must be zero where the side it points to is infinite.
func (l *lagrangian) evaluate(prices []float64) float64 {
	copy(l.activity, l.start)
	total := l.w.Constant + l.startCost
	magnitude := math.Abs(l.w.Constant) + math.Abs(l.startCost)
	for i, price := range prices {
		if price != 0 {
			side := l.sides[i].Lower
			if price < 0 {
				side = l.sides[i].Upper
			}
			total += price * (side - l.start[i])
			magnitude += math.Abs(price) * (math.Abs(side) + math.Abs(l.start[i]))
		}
	}
	for k := range l.blocks {
		l.solveBlock(k, prices)
		total, magnitude = total+l.value[k], magnitude+math.Abs(l.value[k])+2*math.Abs(l.w.axisCost(l.blocks[k].axis, l.y[k]))
	}
	for _, loose := range l.others {
		value := l.solveLoose(loose, prices)
		total, magnitude = total+value, magnitude+math.Abs(value)
	}
	return total - float64(len(prices)+len(l.sorted)+len(l.others)+10)*lp.Roundoff*magnitude
}

// solveLoose puts a column outside the blocks at its better bound.
func (l *lagrangian) solveLoose(loose looseColumn, prices []float64) float64 {
	w := l.w
	paid, bounds := w.LP.A.ColumnDot(loose.column, prices), loose.bounds
	low, high := w.LP.Cost[loose.column]*bounds.Lower, w.LP.Cost[loose.column]*bounds.Upper
	if loose.axis >= 0 {
		bounds = w.box[loose.axis]
		low, high = w.axisCost(loose.axis, bounds.Lower), w.axisCost(loose.axis, bounds.Upper)
	}
	x, value := bounds.Lower, low-paid*bounds.Lower
	if other := high - paid*bounds.Upper; other < value {
		x, value = bounds.Upper, other
	}
	if x != 0 {
		w.LP.A.AddColumnTo(l.activity, loose.column, x)
	}
	return value
}

// solveBlock minimizes a block, and adds its items to the rows' activities.
func (l *lagrangian) solveBlock(k int, prices []float64) {
	b := &l.blocks[k]
	r := l.w.box[b.axis]
	// An item dearer than the axis's least slope is taken only to reach the lower bound.
	breakEven := -l.w.LP.Cost[l.w.axes[b.axis].column]
	for _, term := range l.w.axes[b.axis].terms {
		breakEven -= l.w.Concave[term].Slope(r.Upper)
	}
	if math.IsNaN(breakEven) || r.Width() == 0 && r.Upper > b.base {
		breakEven = inf
	}
	offers, room := l.gather(b, prices, breakEven+l.beyond[k])
	if b.base+room < r.Lower {
		offers, _ = l.gather(b, prices, inf)
	}
	l.value[k], l.y[k] = inf, r.Lower
	l.walk(b, offers, r, func(y, cost, _ float64) {
		if value := cost + l.w.axisCost(b.axis, y); value < l.value[k] {
			l.value[k], l.y[k] = value, y
		}
	})
	left, dearest := l.y[k]-b.base, -inf
	for _, o := range offers {
		if left <= 0 {
			break
		}
		it := &b.items[o.item]
		l.activity[it.row] += it.coef * min(o.room, left)
		left, dearest = left-o.room, o.price
	}
	l.beyond[k] = 0
	if dearest > breakEven {
		l.beyond[k] = 1.5 * (dearest - breakEven)
	}
}

// walk calls visit at both ends of the interval and at each breakpoint between, with the least cost of the items that
// make up y, and the price of the last of them. It stops early where the offers run out. If they do not even reach the
// interval, as rounding can cause, the last price is carried on to its lower end.
func (l *lagrangian) walk(b *block, offers []offer, r expr.Interval, visit func(y, cost, price float64)) {
	y, cost, price := b.base, 0.0, 0.0
	// An end that the items miss by rounding counts as reached: a fixed charge is not paid there.
	rounding := 1e-11 * (1 + math.Abs(b.base))
	if y > r.Lower && y-r.Lower <= rounding {
		visit(r.Lower, 0, 0)
	}
	if y >= r.Lower {
		visit(min(y, r.Upper), 0, 0)
	}
	for _, o := range offers {
		if y >= r.Upper {
			return
		}
		next := min(y+o.room, r.Upper)
		if y < r.Lower && next > r.Lower {
			visit(r.Lower, cost+o.price*(r.Lower-y), o.price)
		}
		if y, cost, price = next, cost+o.price*(next-y), o.price; y >= r.Lower {
			visit(y, cost, price)
		}
	}
	if y < r.Lower {
		visit(r.Lower, cost+price*(r.Lower-y), price)
	}
	if y < r.Upper && r.Upper-y <= rounding {
		visit(r.Upper, cost+price*(r.Upper-y), price)
	}
}

// gather returns the items that cost less than the limit, cheapest first, and their total room.
func (l *lagrangian) gather(b *block, prices []float64, limit float64) (offers []offer, room float64) {
	count := 0
	l.work += int64(100 + 4*len(b.items))
	for k := range b.items {
		it := &b.items[k]
		price := it.cost - it.coef*prices[it.row]
		l.offers[count].price, l.offers[count].item = price, int32(k)
		if price < limit {
			count++
		}
	}
	offers = l.offers[:count]
	lowest, highest := inf, -inf
	for k := range offers {
		o := &offers[k]
		o.room = b.items[o.item].room
		lowest, highest, room = min(lowest, o.price), max(highest, o.price), room+o.room
	}
	return l.sort(offers, lowest, highest), room
}

// sort is a bucket sort finished by insertion, which is linear unless the prices cluster.
func (l *lagrangian) sort(offers []offer, lowest, highest float64) []offer {
	scale := float64(len(offers)-1) / (highest - lowest)
	if !(scale < inf) || len(offers) < 2 {
		return offers
	}
	counts, sorted := l.counts[:len(offers)+2], l.sorted[:len(offers)]
	clear(counts)
	for _, o := range offers {
		counts[int((o.price-lowest)*scale)+1]++
	}
	crowded := int32(0)
	for k := 1; k < len(counts); k++ {
		crowded, counts[k] = max(crowded, counts[k]), counts[k]+counts[k-1]
	}
	for _, o := range offers {
		at := &counts[int((o.price-lowest)*scale)]
		sorted[*at] = o
		*at++
	}
	const mostInserted = 200
	if crowded > mostInserted {
		slices.SortStableFunc(sorted, func(a, b offer) int { return cmp.Compare(a.price, b.price) })
		return sorted
	}
	for k := 1; k < len(sorted); k++ {
		o, at := sorted[k], k
		for ; at > 0 && sorted[at-1].price > o.price; at-- {
			sorted[at] = sorted[at-1]
		}
		sorted[at] = o
	}
	return sorted
}

// reduce shrinks each block's interval to the outputs at which the block costs less than gap above its least value.
// The latest evaluation must have been at these prices.
func (l *lagrangian) reduce(prices []float64, gap float64) {
	for k := range l.blocks {
		b := &l.blocks[k]
		r := &l.w.box[b.axis]
		sliver := l.w.sliver(b.axis)
		if r.Width() <= 2*sliver {
			continue
		}
		limit := l.value[k] + gap
		offers, _ := l.gather(b, prices, inf)
		kept := expr.Point(l.y[k])
		lastY, lastValue := math.NaN(), 0.0
		l.walk(b, offers, *r, func(y, cost, price float64) {
			value := cost + l.w.axisCost(b.axis, y)
			// Between two breakpoints the value is concave, so it is at least the limit wherever a chord is.
			in, inValue, out, outValue := y, value, lastY, lastValue
			if value >= limit {
				in, inValue, out, outValue = lastY, lastValue, y, value
			}
			if inValue < limit && !math.IsNaN(in) {
				for step := 0; step < 4 && outValue > limit && !math.IsNaN(out); step++ {
					out = in + (out-in)*min((limit-inValue)/(outValue-inValue)*(1+1e-9), 1)
					outValue = cost + price*(out-y) + l.w.axisCost(b.axis, out)
				}
				if math.IsNaN(out) {
					out = in
				}
				kept = expr.Interval{Lower: min(kept.Lower, in, out), Upper: max(kept.Upper, in, out)}
			}
			lastY, lastValue = y, value
		})
		*r = r.Meet(expr.Interval{Lower: min(kept.Lower, r.Upper-sliver), Upper: max(kept.Upper, r.Lower+sliver)})
	}
}
