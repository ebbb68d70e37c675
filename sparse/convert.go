package sparse

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// FromMatrix copies a gonum matrix. The types of github.com/james-bowman/sparse, and any other that implements
// [mat.NonZeroDoer], are read by their stored entries alone, which may be unsorted or repeated.
func FromMatrix(source mat.Matrix) (a *Matrix, err error) {
	if source == nil {
		return nil, errors.New("sparse: the matrix is nil")
	}
	// Both libraries accept inconsistent arrays when a matrix is made, and panic when it is read.
	defer func() {
		if cause := recover(); cause != nil {
			a, err = nil, fmt.Errorf("sparse: the %T is malformed: %v", source, cause)
		}
	}()
	if transposed, ok := source.(mat.Transpose); ok {
		if a, err = FromMatrix(transposed.Matrix); err != nil {
			return nil, err
		}
		return a.Transpose(), nil
	}
	rows, cols := source.Dims()
	var entries Builder
	if stored, ok := source.(mat.NonZeroDoer); ok {
		stored.DoNonZero(entries.Add)
		return entries.Build(rows, cols)
	}
	for i := range rows {
		for j := range cols {
			if value := source.At(i, j); value != 0 {
				entries.Add(i, j, value)
			}
		}
	}
	return entries.Build(rows, cols)
}
