package simplex_test

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/globopt/globopt/simplex"
	"github.com/globopt/globopt/sparse"
)

func Example() {
	// Maximize 3x + 5y subject to x + 2y ≤ 14 and 3x + 2y ≤ 18.
	inf := math.Inf(1)
	a, _ := sparse.FromMatrix(mat.NewDense(2, 2, []float64{1, 2, 3, 2}))
	solver, err := simplex.New(simplex.Problem{
		A: a, Cost: []float64{-3, -5},
		Lower: []float64{0, 0}, Upper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{14, 18},
	})
	if err != nil {
		panic(err)
	}
	status := solver.Solve(context.Background())
	fmt.Printf("%v at %.4g with duals %.4g\n", status, solver.X(), solver.Duals())

	solver.SetBounds(1, 0, 3) // the next solve starts from the same basis
	status = solver.Solve(context.Background())
	fmt.Printf("%v at %.4g\n", status, solver.X())
	// Output:
	// optimal at [2 6] with duals [-2.25 -0.25]
	// optimal at [4 3]
}

// workshop returns the solver of the package's example.
func workshop() *simplex.Solver {
	inf := math.Inf(1)
	a, _ := sparse.FromMatrix(mat.NewDense(2, 2, []float64{1, 2, 3, 2}))
	solver, _ := simplex.New(simplex.Problem{
		A: a, Cost: []float64{-3, -5}, Lower: make([]float64, 2), Upper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{14, 18},
	})
	return solver
}

func ExampleSolver_Farkas() {
	solver := workshop()
	solver.SetRowBounds(0, 20, 30) // x + 2y ≥ 20 contradicts 3x + 2y ≤ 18
	status := solver.Solve(context.Background())
	y := solver.Farkas()
	fmt.Println(status, "since 20·y₀ + 18·y₁ > 0:", 20*y[0]+18*y[1] > 0)
	// Output: infeasible since 20·y₀ + 18·y₁ > 0: true
}

func ExampleSolver_SetBasis() {
	ctx, solver := context.Background(), workshop()
	solver.Solve(ctx)
	parent := solver.Basis(nil)
	for _, branch := range [][2]float64{{0, 1}, {3, 6}} {
		if err := solver.SetBasis(parent); err != nil {
			panic(err)
		}
		solver.SetBounds(0, branch[0], branch[1])
		solver.Solve(ctx)
		fmt.Printf("x in %v: at least %.4g\n", branch, solver.Bound())
	}
	// Output:
	// x in [0 1]: at least -35.5
	// x in [3 6]: at least -31.5
}

func ExampleSolver_Slide() {
	ctx, solver := context.Background(), workshop()
	solver.Solve(ctx)
	fmt.Printf("a profit of 20 needs a first side of %.4g\n", solver.Slide(ctx, 0, 0, -20))
	// Output: a profit of 20 needs a first side of 6.889
}
