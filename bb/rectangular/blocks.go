package rectangular

import (
	"math"

	"github.com/globopt/globopt/internal/expr"
)

// decomposition is the problem with every row priced out but those that give an axis as a sum of bounded items, such
// as a plant's output as the sum of its shipments. What is left falls apart into one block for each such axis.
//
// A block is solved exactly by one sort, since a concave function of a sum is least where a prefix of the cheapest
// items is full. That is the function's convex envelope over the items' box, which is far tighter than its secant:
// it knows that a plant which serves one customer in full cannot be a small one.
type decomposition struct {
	blocks []block
	others []looseColumn // the columns in no block
	// Of each row. A row that a block keeps has the sides zero and the step zero.
	sides []expr.Interval
	step  []float64 // the reciprocal of a typical contribution, which evens out the rows' units
	// start is each row's activity, and startCost the objective, with every item at zero.
	start     []float64
	startCost float64
}

// block is y = base + Σ tₖ with 0 ≤ tₖ ≤ room. Its axis occurs in no other row.
type block struct {
	axis  int
	base  float64
	items []item
}

// item is a column in units of the block's axis, measured from the bound at which it adds least. It occurs in at most
// one priced row.
type item struct {
	cost, coef, room float64
	row              int32
}

type looseColumn struct {
	column, axis int // the axis is -1 if it is none
	bounds       expr.Interval
}

// decompose returns the decomposition, or nil if it has no block or a column has no bounds.
func decompose(p *problem) *decomposition {
	rows, cols := p.LP.A.Dims()
	if p.MatrixChanges() != "" || rows < 2 {
		return nil
	}
	b := decomposer{problem: p, claimed: make([]bool, cols), kept: make([]bool, rows)}
	b.sides, b.step, b.start = make([]expr.Interval, rows), make([]float64, rows), make([]float64, rows)
	byRow := p.LP.A.Transpose()
	for a, axis := range p.axes {
		if index, value := p.LP.A.Column(axis.column); len(index) == 1 && p.Concave[axis.terms[0]].Callback == nil {
			columns, coefs := byRow.Column(int(index[0]))
			b.addBlock(a, int(index[0]), value[0], expr.Affine{Vars: columns, Coefs: coefs})
		}
	}
	if len(b.blocks) == 0 || !b.addOthers() {
		return nil
	}
	for i := range rows {
		if !b.kept[i] {
			b.sides[i] = expr.Interval{Lower: p.LP.RowLower[i], Upper: p.LP.RowUpper[i]}
		}
		if b.step[i] > 0 {
			b.step[i] = 1 / b.step[i]
		}
	}
	return &b.decomposition
}

type decomposer struct {
	*problem
	decomposition
	claimed, kept []bool // by column and by row
}

// fits reports whether the other columns of a row can be the items of a block.
func (b *decomposer) fits(a, row int, body expr.Affine) bool {
	const fewestItems = 3
	for _, j := range body.Vars {
		index, _ := b.LP.A.Column(int(j))
		_, isAxis := b.axisAt[int(j)]
		if int(j) != b.axes[a].column && (isAxis || b.claimed[j] || len(index) > 2 || !b.ImpliedBounds(int(j)).Bounded()) {
			return false
		}
	}
	return len(body.Vars) > fewestItems && !b.kept[row]
}

// addBlock makes a block of the row coef·y + Σ aⱼ·xⱼ = s, in which the slack s is an item if the row is an inequality.
func (b *decomposer) addBlock(a, row int, coef float64, body expr.Affine) {
	if !b.fits(a, row, body) {
		return
	}
	var activity expr.Interval
	for k, j := range body.Vars {
		activity = activity.Plus(b.ImpliedBounds(int(j)).Scaled(body.Coefs[k], 0))
	}
	slack := expr.Interval{Lower: b.LP.RowLower[row], Upper: b.LP.RowUpper[row]}
	if slack.Width() > 0 {
		slack = slack.Meet(activity.Plus(expr.Interval{Lower: -1, Upper: 1}))
	}
	if slack = slack.Scaled(1/coef, 0); !slack.Bounded() {
		return
	}
	added := block{axis: a, base: slack.Lower}
	if slack.Width() > 0 {
		added.items = append(added.items, item{room: slack.Width(), row: int32(row)})
	}
	for k, j := range body.Vars {
		if b.claimed[j] = true; int(j) == b.axes[a].column {
			continue
		}
		rate, bounds := -body.Coefs[k]/coef, b.ImpliedBounds(int(j))
		from := bounds.Lower
		if rate < 0 {
			from = bounds.Upper
		}
		it := item{cost: b.LP.Cost[j] / rate, room: math.Abs(rate) * bounds.Width(), row: int32(row)}
		added.base, b.startCost = added.base+rate*from, b.startCost+b.LP.Cost[j]*from
		index, value := b.LP.A.Column(int(j))
		for place, i := range index {
			if int(i) != row {
				it.row, it.coef = i, value[place]/rate
				b.start[i] += value[place] * from
				b.step[i] = max(b.step[i], math.Abs(it.coef)*it.room)
			}
		}
		if it.room > 0 {
			added.items = append(added.items, it)
		}
	}
	b.kept[row], b.blocks = true, append(b.blocks, added)
}

func (b *decomposer) addOthers() (bounded bool) {
	for j, claimed := range b.claimed {
		if claimed {
			continue
		}
		loose := looseColumn{j, -1, b.ImpliedBounds(j)}
		if a, isAxis := b.axisAt[j]; isAxis {
			loose.axis, loose.bounds = a, b.rootBox[a]
		}
		if !loose.bounds.Bounded() {
			return false
		}
		index, value := b.LP.A.Column(j)
		for k, i := range index {
			b.step[i] = max(b.step[i], math.Abs(value[k])*loose.bounds.Width())
		}
		b.others = append(b.others, loose)
	}
	return true
}
