package structure

import (
	"fmt"
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// definition is a variable that a nonlinear row gives in terms of the others. Its column stays in the linear part,
// empty and fixed at zero.
type definition struct {
	variable int
	value    *expr.Sum
	bounds   expr.Interval
}

// eliminateDefinitions substitutes the variables that nonlinear rows merely define, and returns the other rows. Any
// other nonlinear equation is an error.
func (a *Analysis) eliminateDefinitions(rows []sidedRow, keepInequalities bool) ([]sidedRow, error) {
	if !slices.ContainsFunc(rows, func(row sidedRow) bool { return !row.body.IsAffine() }) {
		return rows, nil
	}
	e := eliminator{Analysis: a, open: rows, rowsOf: make([][]int, len(a.model.Vars))}
	for i, row := range rows {
		e.index(i, row.body)
	}
	e.pending = make([]int, len(rows))
	for i := range rows {
		e.pending[i] = i
	}
	for next := 0; next < len(e.pending); next++ {
		i := e.pending[next]
		if body := rows[i].body; body != nil && !body.IsAffine() && (!keepInequalities || rows[i].sides.Width() == 0) {
			if variable, side, found := e.definedBy(i); found {
				e.eliminate(i, variable, side)
			}
		}
		if e.tooLarge {
			return nil, tooLarge(fmt.Sprintf("row %q", a.model.RowName(i)))
		}
	}
	rows = slices.DeleteFunc(rows, func(row sidedRow) bool { return row.body == nil })
	for _, row := range rows {
		if !row.body.IsAffine() && row.sides.Width() == 0 {
			return nil, fmt.Errorf("row %q is a nonlinear equation that does not merely define a variable, which is not supported",
				a.model.RowName(row.index))
		}
	}
	// A definition may use variables that were defined after it.
	for k := len(a.definitions) - 1; k >= 0; k-- {
		d := &a.definitions[k]
		if d.value = a.substitute(d.value); d.value.Size() > expr.MaxSize {
			return nil, tooLarge(fmt.Sprintf("variable %q", a.model.VarName(d.variable)))
		}
	}
	if a.objective = a.substitute(a.objective); a.objective.Size() > expr.MaxSize {
		return nil, tooLarge("objective")
	}
	if len(a.definitions) > 0 {
		a.Notes = append(a.Notes, fmt.Sprintf("%s given by a row and substituted (the first is %q)",
			count(len(a.definitions), "variable"), a.model.VarName(a.definitions[0].variable)))
	}
	return rows, nil
}

func tooLarge(place string) error {
	return fmt.Errorf("%s: with the defined variables written out, an expression has more than %d operations", place, expr.MaxSize)
}

type eliminator struct {
	*Analysis
	open     []sidedRow // a row that became a definition has no body
	rowsOf   [][]int    // the rows in which each variable may occur
	pending  []int
	tooLarge bool
}

func (e *eliminator) index(i int, body *expr.Sum) {
	body.Walk(func(part *expr.Sum) {
		for _, j := range part.Vars {
			if list := e.rowsOf[j]; len(list) == 0 || list[len(list)-1] != i {
				e.rowsOf[j] = append(list, i)
			}
		}
	})
}

func insideAtoms(s *expr.Sum, j int32) (found bool) {
	for _, term := range s.Terms {
		term.Leaves(func(leaf *expr.Affine) { found = found || leaf.Coefficient(j) != 0 })
	}
	return found
}

// definedBy returns a variable that row i defines, and the side at which the row then holds.
func (e *eliminator) definedBy(i int) (variable int32, side float64, found bool) {
	row, best := e.open[i], inf
	for k, j := range row.body.Vars {
		bounds := e.linear.bounds(int(j))
		if row.sides.Width() != 0 {
			if side, found = e.pressedAgainst(i, j, row.body.Coefs[k]); found {
				return j, side, true
			}
			continue
		}
		// Each other row and each bound of the variable turns nonlinear, so the one with the fewest is taken.
		cost := 0.0
		for _, other := range e.rowsOf[j] {
			if other != i && e.open[other].body != nil {
				cost += 1 + 9*indicator(e.open[other].sides.Width() == 0)
			}
		}
		cost += indicator(bounds.Lower > -inf) + indicator(bounds.Upper < inf) - indicator(e.objective.Coefficient(j) != 0)/2
		if cost < best && bounds.Width() > 0 && !insideAtoms(row.body, j) {
			variable, best = j, cost
		}
	}
	return variable, row.sides.Upper, best < inf
}

// pressedAgainst recognizes "minimize z subject to z ≥ g(x)": the objective alone moves the variable, and nothing but
// a side of this row stops it.
func (e *eliminator) pressedAgainst(i int, j int32, coef float64) (side float64, found bool) {
	// A definition that used the variable counts as another occurrence, so the objective need not be up to date.
	row, cost := e.open[i], e.objective.Coefficient(j)
	elsewhere := func(other int) bool { return other != i }
	if cost == 0 || slices.ContainsFunc(e.rowsOf[j], elsewhere) || insideAtoms(row.body, j) || insideAtoms(e.objective, j) {
		return 0, false
	}
	if side = row.sides.Upper; cost*coef > 0 {
		side = row.sides.Lower
	}
	if side == inf || side == -inf || !(row.sides.Width() > 0) {
		return 0, false
	}
	r := solveFor(row.body, j, side).Range(func(form *expr.Affine) expr.Interval { return form.Over(e.linear.lower, e.linear.upper) })
	return side, cost > 0 && r.Lower >= e.linear.lower[j] || cost < 0 && r.Upper <= e.linear.upper[j]
}

// solveFor returns the value of variable j at which the body equals the side.
func solveFor(body *expr.Sum, j int32, side float64) *expr.Sum {
	coef := body.Coefficient(j)
	var rest expr.Builder
	rest.Add(1, body)
	rest.AddVariable(-coef, j)
	return rest.Sum().Scaled(-1/coef, side/coef)
}

func (e *eliminator) eliminate(i int, j int32, side float64) {
	value := solveFor(e.open[i].body, j, side)
	e.open[i].body = nil
	if e.definedAt == nil {
		e.definedAt = map[int32]int{}
	}
	e.definedAt[j] = len(e.definitions)
	e.definitions = append(e.definitions, definition{int(j), value, e.linear.bounds(int(j))})
	e.linear.lower[j], e.linear.upper[j] = 0, 0
	for _, other := range e.rowsOf[j] {
		if row := &e.open[other]; row.body != nil && !e.tooLarge {
			row.body = e.substitute(row.body)
			if e.tooLarge = row.body.Size() > expr.MaxSize; !e.tooLarge {
				e.index(other, value)
				e.pending = append(e.pending, other)
			}
		}
	}
}

// substitute replaces each defined variable by its value.
func (a *Analysis) substitute(s *expr.Sum) *expr.Sum {
	if len(a.definitions) == 0 {
		return s
	}
	replace := func(form *expr.Affine) *expr.Sum {
		var b expr.Builder
		b.AddConstant(form.Constant)
		for k, j := range form.Vars {
			if at, defined := a.definedAt[j]; defined {
				b.Add(form.Coefs[k], a.definitions[at].value)
			} else {
				b.AddVariable(form.Coefs[k], j)
			}
		}
		return b.Sum()
	}
	return s.Rewrite(replace)
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
