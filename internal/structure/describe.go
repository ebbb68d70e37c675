package structure

import (
	"fmt"
	"slices"
)

// Describe lists what the form is made of, for people.
func (f *Separable) Describe() (lines []string) {
	type kind struct{ inRow, square, ofForm bool }
	counts, order := map[kind]int{}, []kind(nil)
	for _, term := range f.Concave {
		k := kind{term.Row != Objective, term.IsParabola(), term.Column >= f.Variables()}
		if counts[k]++; counts[k] == 1 {
			order = append(order, k)
		}
	}
	choose := func(condition bool, yes, no string) string {
		if condition {
			return yes
		}
		return no
	}
	for _, k := range order {
		lines = append(lines, fmt.Sprintf("%s of %s in %s", count(counts[k], choose(k.square, "concave square", "concave function")),
			choose(k.ofForm, "an affine form", "one variable"), choose(k.inRow, "rows", "the objective")))
	}
	if len(f.Convex) > 0 {
		lines = append(lines, count(len(f.Convex), "convex term")+", bounded by tangents")
	}
	if len(f.Bilinear) > 0 {
		lines = append(lines, count(len(f.Bilinear), "product")+" of two variables, bounded by McCormick's envelope")
	}
	if f.Lifted > 0 {
		lines = append(lines, count(f.Lifted, "nested expression")+", each given a variable of its own")
	}
	return lines
}

// MatrixChanges says why a search of this form must change the LP's matrix, or returns nothing if it need not.
func (f *Separable) MatrixChanges() string {
	switch {
	case len(f.Convex) > 0:
		return "convex terms add rows of tangents"
	case len(f.Bilinear) > 0:
		return "products put their envelopes into the matrix"
	case slices.ContainsFunc(f.Concave, func(term ConcaveTerm) bool { return term.Row != Objective }):
		return "nonlinear rows put secants into the matrix"
	}
	return ""
}
