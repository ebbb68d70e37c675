package structure

import (
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// Core is the small part of a large form that holds its terms: their columns, and all that short rows tie to them. The
// rest is linear, and meets the core only in a few long rows.
//
// As a form of its own, the core has one more column, the last, for what the rest costs, and ends with empty rows in
// which a search can put cuts on that column.
type Core struct {
	Separable
	Whole *Separable
	// Columns and Rows are the core's in the whole form. The rows of cuts come after Rows.
	Columns, Rows []int32
}

// Core returns the core, or nil unless it is a small part of the form and the terms are all in the objective and finite
// on their bounds.
func (f *Separable) Core() *Core {
	const shortRow, fewestColumns, smallPart = 16, 400, 8
	rows, cols := f.LP.A.Dims()
	if f.MatrixChanges() != "" || cols < fewestColumns || len(f.Concave) > cols/smallPart {
		return nil
	}
	c, included := &Core{Whole: f}, make([]bool, cols)
	include := func(j int32) {
		if !included[j] {
			included[j], c.Columns = true, append(c.Columns, j)
		}
	}
	for _, term := range f.Concave {
		r := expr.Interval{Lower: f.LP.Lower[term.Column], Upper: f.LP.Upper[term.Column]}
		if !r.Bounded() || term.Callback != nil || math.IsInf(term.Secant(r).Intercept, 0) {
			return nil
		}
		include(int32(term.Column))
	}
	byRow, seen, links := f.LP.A.Transpose(), make([]bool, rows), []int32(nil)
	for k := 0; k < len(c.Columns) && len(c.Columns) <= cols/smallPart; k++ {
		index, _ := f.LP.A.Column(int(c.Columns[k]))
		for _, i := range index {
			columns, _ := byRow.Column(int(i))
			switch {
			case seen[i]:
			case len(columns) > shortRow:
				links = append(links, i)
			default:
				for _, j := range columns {
					include(j)
				}
				c.Rows = append(c.Rows, i)
			}
			seen[i] = true
		}
	}
	// With hardly a row of its own, the core would know too little to bound anything.
	if len(c.Columns) > cols/smallPart || len(links) > len(c.Rows) || 2*len(c.Rows) < len(f.Concave) {
		return nil
	}
	// Few cuts can stand for the rest only if the core is a minor user of each row that they share.
	for _, i := range links {
		columns, values := byRow.Column(int(i))
		swing := 0.0
		for k, j := range columns {
			if included[j] {
				swing += math.Abs(values[k]) * f.ImpliedBounds(int(j)).Width()
			}
		}
		if !(swing <= min(math.Abs(f.LP.RowLower[i]), math.Abs(f.LP.RowUpper[i]))) {
			return nil
		}
	}
	slices.Sort(c.Rows)
	slices.Sort(c.Columns)
	const fewestCuts, mostLinks = 4, 40
	c.Separable = f.restrict(c.Rows, c.Columns, fewestCuts+min(len(links), mostLinks), 1)
	c.Constant = f.Constant
	return c
}
