package structure

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

// linearPart is a growing system of columns and linear rows. The model's variables are its first columns.
type linearPart struct {
	lower, upper []float64
	rows         []*expr.Affine // their constants are in the sides
	sides        []expr.Interval
	meanings     []*expr.Sum    // of each added column, in terms of earlier ones
	totals       *totals        // made on demand
	columns      formTable[int] // the column that equals each form of several variables
}

func newLinearPart(m *model.Model) *linearPart {
	p := &linearPart{lower: make([]float64, len(m.Vars)), upper: make([]float64, len(m.Vars)), columns: formTable[int]{}}
	for j, v := range m.Vars {
		p.lower[j], p.upper[j] = v.Lower, v.Upper
	}
	return p
}

func (p *linearPart) clone() *linearPart {
	return &linearPart{slices.Clone(p.lower), slices.Clone(p.upper), slices.Clone(p.rows), slices.Clone(p.sides), slices.Clone(p.meanings), nil, maps.Clone(p.columns)}
}

func (p *linearPart) bounds(j int) expr.Interval {
	return expr.Interval{Lower: p.lower[j], Upper: p.upper[j]}
}

func (p *linearPart) restrict(j int, r expr.Interval) {
	p.lower[j], p.upper[j] = max(p.lower[j], r.Lower), min(p.upper[j], r.Upper)
}

func (p *linearPart) addColumn(r expr.Interval, meaning *expr.Sum) int {
	p.meanings = append(p.meanings, meaning)
	p.lower, p.upper = append(p.lower, r.Lower), append(p.upper, r.Upper)
	return len(p.lower) - 1
}

func (p *linearPart) addRow(body *expr.Affine, sides expr.Interval) int {
	p.rows, p.sides = append(p.rows, body), append(p.sides, sides.Scaled(1, -body.Constant))
	return len(p.rows) - 1
}

// require keeps a form within the sides: by nothing if the bounds already do, by a bound if it has one variable, and
// otherwise by a row. A bound may overshoot a side by so much, rather than stop short of it.
func (p *linearPart) require(form *expr.Affine, sides expr.Interval, overshoot float64) {
	r := form.Over(p.lower, p.upper)
	if r.Lower >= sides.Lower && r.Upper <= sides.Upper {
		return
	}
	if len(form.Vars) == 1 {
		j, bounds := int(form.Vars[0]), preimage(sides, form.Coefs[0], form.Constant, overshoot)
		// Bounds that cross by rounding would be infeasible outright. A row leaves that to the LP's tolerance.
		if bounds.Meet(p.bounds(j)).Width() >= 0 {
			p.restrict(j, bounds)
			return
		}
	}
	p.addRow(form, sides)
}

// preimage returns the y for which scale·y + shift lies in r. An end whose image stops short by rounding moves out, if it
// then overshoots by no more than the given amount: a root turns a miss of 1e-13 into an error of 3e-7.
func preimage(r expr.Interval, scale, shift, overshoot float64) expr.Interval {
	solve := func(end, outwards float64) float64 {
		const steps = 4
		y := (end - shift) / scale
		for k, next := 0, y; k < steps && outwards*(scale*y+shift-end) < 0; k++ {
			if next = math.Nextafter(next, outwards*scale*inf); outwards*(scale*next+shift-end) < overshoot {
				y = next
			}
		}
		return y
	}
	if scale < 0 {
		return expr.Interval{Lower: solve(r.Upper, 1), Upper: solve(r.Lower, -1)}
	}
	return expr.Interval{Lower: solve(r.Lower, -1), Upper: solve(r.Upper, 1)}
}

// column returns a column y, with the scale and shift for which form = scale·y + shift. It adds the column and the row
// that defines it unless the form has one variable or is a multiple of an earlier one.
func (p *linearPart) column(form *expr.Affine) (j int, scale, shift float64) {
	if len(form.Vars) == 1 {
		return int(form.Vars[0]), form.Coefs[0], form.Constant
	}
	if j, scale, shift, found := p.columns.find(form); found {
		return j, scale, shift
	}
	if shorter := p.inTotals(form); len(shorter.Vars) > 0 && len(shorter.Vars) < len(form.Vars) {
		j, scale, shift = p.column(shorter)
		unit := (&expr.Sum{Affine: *form}).Scaled(1/scale, -shift/scale)
		p.columns.add(&unit.Affine, j)
		return j, scale, shift
	}
	unit := &expr.Affine{Vars: form.Vars, Coefs: make([]float64, len(form.Coefs))}
	for _, coef := range form.Coefs {
		if math.Abs(coef) > math.Abs(scale) {
			scale = coef
		}
	}
	// Such coefficients make up for the variables' units, which the new column had better not inherit.
	if size := math.Abs(scale); size < 1e-4 || size > 1e4 {
		scale /= size
	}
	for k, coef := range form.Coefs {
		unit.Coefs[k] = coef / scale
	}
	j = p.addColumn(expr.Everything(), &expr.Sum{Affine: *unit})
	p.addRow(&expr.Affine{Vars: append(slices.Clone(unit.Vars), int32(j)), Coefs: append(slices.Clone(unit.Coefs), -1)}, expr.Point(0))
	p.columns.add(unit, j)
	return j, scale, form.Constant
}

// program returns the linear program of minimizing the given form, without its constant.
func (p *linearPart) program(objective *expr.Affine) (simplex.Problem, error) {
	lp := simplex.Problem{
		Cost: make([]float64, len(p.lower)), Lower: p.lower, Upper: p.upper,
		RowLower: make([]float64, len(p.rows)), RowUpper: make([]float64, len(p.rows)),
	}
	for k, j := range objective.Vars {
		lp.Cost[j] = objective.Coefs[k]
	}
	var entries sparse.Builder
	for i, row := range p.rows {
		lp.RowLower[i], lp.RowUpper[i] = p.sides[i].Lower, p.sides[i].Upper
		for k, j := range row.Vars {
			entries.Add(i, int(j), row.Coefs[k])
		}
	}
	var err error
	if lp.A, err = entries.Build(len(p.rows), len(p.lower)); err != nil {
		return lp, fmt.Errorf("a coefficient overflows: %w", err)
	}
	return lp, nil
}

// formTable maps affine forms to values, and takes multiples of a form for that form.
type formTable[T any] map[uint64][]formEntry[T]

type formEntry[T any] struct {
	form  *expr.Affine
	value T
}

// formKey is the same for all multiples of a form, but for the rare ratio that rounding carries over a float32.
func formKey(form *expr.Affine) (key uint64) {
	const prime = 0x100000001b3
	for k, j := range form.Vars {
		key = ((key^uint64(j))*prime ^ uint64(math.Float32bits(float32(form.Coefs[k]/form.Coefs[0])))) * prime
	}
	return key
}

// find returns the value of the stored form y for which form = scale·y + shift.
func (t formTable[T]) find(form *expr.Affine) (value T, scale, shift float64, found bool) {
	if len(t) > 0 {
		for _, entry := range t[formKey(form)] {
			if scale, shift, found = form.MultipleOf(entry.form); found {
				return entry.value, scale, shift, true
			}
		}
	}
	return value, 0, 0, false
}

func (t formTable[T]) add(form *expr.Affine, value T) {
	key := formKey(form)
	t[key] = append(slices.Clip(t[key]), formEntry[T]{form, value}) // clipped, because clones share the lists
}
