package sparse_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/globopt/globopt/sparse"
)

func ExampleMatrix_Transpose() {
	a, err := sparse.FromMatrix(mat.NewDense(2, 3, []float64{1, 0, 2, 0, 3, 4}))
	if err != nil {
		panic(err)
	}
	fmt.Println(a.Column(2))
	fmt.Println(a.Transpose().Column(0)) // the first row
	// Output:
	// [0 1] [2 4]
	// [0 2] [1 2]
}
