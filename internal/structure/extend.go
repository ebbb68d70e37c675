package structure

import (
	"fmt"
	"slices"

	"github.com/globopt/globopt/internal/witness"
)

// Extend returns a feasible point of the model with each defined variable at the zero that stands for it here.
func (a *Analysis) Extend(x []float64) ([]float64, error) {
	point := slices.Clone(x)
	for j, lower := range a.linear.lower {
		if lower == a.linear.upper[j] {
			point[j] = lower
		}
	}
	return point, nil
}

// Extend returns a feasible point of the model as one of the form, which must be a whole one. The error names a column
// whose range excludes it.
func (f *Form) Extend(x []float64) ([]float64, error) {
	point, err := f.Analysis.Extend(x)
	for _, meaning := range f.meanings {
		point = append(point, meaning.Value(point))
	}
	for j, y := range point {
		if r := f.ImpliedBounds(j); witness.Distance(y, r, r) > witness.Tolerance {
			return nil, fmt.Errorf("column %d is %v, outside %v", j, y, r)
		}
	}
	return point, err
}
