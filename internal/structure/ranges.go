package structure

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/simplex"
)

// ranger bounds affine forms of the model's variables over the linear part.
type ranger struct {
	ctx          context.Context
	linear       *linearPart
	lower, upper []float64                 // the variables' bounds, with what the rows imply
	known        formTable[*expr.Interval] // what rows and LPs say about forms
	solved       map[*expr.Interval]bool
	solver       *simplex.Solver
	infeasible   bool
}

func newRanger(ctx context.Context, linear *linearPart) *ranger {
	return &ranger{ctx: ctx, linear: linear, known: formTable[*expr.Interval]{}, solved: map[*expr.Interval]bool{}}
}

// prepare does the work that a linear model never needs.
func (r *ranger) prepare() {
	if r.lower != nil {
		return
	}
	r.lower, r.upper = slices.Clone(r.linear.lower), slices.Clone(r.linear.upper)
	const passes = 8
	for pass, changed := 0, true; changed && pass < passes; pass++ {
		changed = false
		for i, row := range r.linear.rows {
			changed = r.propagate(row, r.linear.sides[i].Upper, 1) || changed
			changed = r.propagate(row, -r.linear.sides[i].Lower, -1) || changed
		}
	}
	for i, row := range r.linear.rows {
		if len(row.Vars) > 1 {
			entry, scale, shift := r.entry(row)
			*entry = entry.Meet(r.linear.sides[i].Scaled(1/scale, (row.Constant-shift)/scale))
		}
	}
}

// propagate tightens bounds from sign·row ≤ side, and reports a change worth another pass.
func (r *ranger) propagate(row *expr.Affine, side, sign float64) (changed bool) {
	if side == inf {
		return false
	}
	least := func(k int) float64 {
		if coef := sign * row.Coefs[k]; coef > 0 {
			return coef * r.lower[row.Vars[k]]
		}
		return sign * row.Coefs[k] * r.upper[row.Vars[k]]
	}
	room, magnitude, open := side, math.Abs(side), 0
	for k := range row.Vars {
		if value := least(k); math.IsInf(value, 0) {
			if open++; open > 1 {
				return false
			}
		} else {
			room, magnitude = room-value, magnitude+math.Abs(value)
		}
	}
	room += float64(len(row.Vars)+2) * lp.Roundoff * magnitude
	for k, j := range row.Vars {
		own := least(k)
		if math.IsInf(own, 0) {
			own = 0
		} else if open > 0 {
			continue
		}
		// Bounds that would cross are left alone: only an LP's checked ray declares a model infeasible.
		coef, width := sign*row.Coefs[k], r.upper[j]-r.lower[j]
		if bound := (room + own) / coef; coef > 0 && bound < r.upper[j] && bound >= r.lower[j] {
			changed, r.upper[j] = changed || r.upper[j]-bound >= width/8, bound
		} else if coef < 0 && bound > r.lower[j] && bound <= r.upper[j] {
			changed, r.lower[j] = changed || bound-r.lower[j] >= width/8, bound
		}
	}
	return changed
}

// entry returns the known range of a form y for which form = scale·y + shift.
func (r *ranger) entry(form *expr.Affine) (known *expr.Interval, scale, shift float64) {
	if known, scale, shift, found := r.known.find(form); found {
		return known, scale, shift
	}
	everything := expr.Everything()
	r.known.add(&expr.Affine{Vars: form.Vars, Coefs: form.Coefs}, &everything)
	return &everything, 1, form.Constant
}

// cheap returns the range from the bounds and from what is known already.
func (r *ranger) cheap(form *expr.Affine) expr.Interval {
	r.prepare()
	interval := form.Over(r.lower, r.upper)
	if len(form.Vars) > 1 {
		if known, scale, shift, found := r.known.find(form); found {
			if tighter := interval.Meet(known.Scaled(scale, shift)); tighter.Width() >= 0 {
				return tighter
			}
		}
	}
	return interval
}

// exact returns the range that two LPs prove.
func (r *ranger) exact(form *expr.Affine) expr.Interval {
	r.prepare()
	known, scale, shift := r.entry(form)
	if !r.solved[known] && !r.infeasible && len(r.linear.rows) > 0 {
		r.solved[known] = true
		if proven := (expr.Interval{Lower: r.minimize(form, 1), Upper: -r.minimize(form, -1)}); !r.infeasible {
			*known = known.Meet(proven.Scaled(1/scale, (form.Constant-shift)/scale))
			if j := form.Vars[0]; len(form.Vars) == 1 {
				proven = proven.Scaled(1/form.Coefs[0], 0)
				r.lower[j], r.upper[j] = max(r.lower[j], min(proven.Lower, r.upper[j])), min(r.upper[j], max(proven.Upper, r.lower[j]))
			}
		}
	}
	return r.cheap(form)
}

// minimize returns a proven lower bound on sign·form, without its constant.
func (r *ranger) minimize(form *expr.Affine, sign float64) float64 {
	if r.solver == nil {
		program, err := r.linear.program(&expr.Affine{})
		if err != nil {
			return -inf // the form that is built next reports the error
		}
		if r.solver, err = simplex.New(program); err != nil {
			return -inf
		}
	}
	for k, j := range form.Vars {
		r.solver.SetCost(int(j), sign*form.Coefs[k])
	}
	r.infeasible = r.solver.Solve(r.ctx) == simplex.Infeasible || r.infeasible
	for _, j := range form.Vars {
		r.solver.SetCost(int(j), 0)
	}
	return r.solver.Bound()
}

func (r *ranger) iterations() int {
	if r.solver == nil {
		return 0
	}
	return r.solver.Iterations()
}
