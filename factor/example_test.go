package factor_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/globopt/globopt/factor"
	"github.com/globopt/globopt/sparse"
)

func ExampleInverse_Update() {
	a, _ := sparse.FromMatrix(mat.NewDense(2, 2, []float64{2, 1, 4, 3}))
	inverse, v := factor.NewInverse(a), sparse.NewVector(2)
	for variable := range 2 { // each column takes the place of a slack
		inverse.SolveColumn(variable, v)
		if !inverse.Update(variable, variable, v) {
			panic("the pivot is too small")
		}
	}
	for position := range 2 {
		inverse.SolveRow(position, v)
		fmt.Println(v.Value)
	}
	// Output:
	// [1.5 -0.5]
	// [-2 1]
}
