package prodtrans_test

import (
	"context"
	"fmt"
	"log"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/prodtrans"
)

// Each plant is nearer to one customer, but running both costs more than the freight it saves.
func Example() {
	root := func(output *model.Expr) *model.Expr { return model.Sqrt(output).Scale(20) }
	plan, err := prodtrans.Problem{
		Capacity: []float64{30, 30},
		Demand:   []float64{16, 9},
		Freight:  [][]float64{{1, 3}, {3, 1}},
		Cost:     []func(*model.Expr) *model.Expr{root, root},
	}.Build()
	if err != nil {
		log.Fatal(err)
	}
	result, err := globopt.Solve(context.Background(), plan.Model, globopt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("cost %.0f\n", result.Objective)
	for i, output := range plan.Output {
		fmt.Printf("plant %d makes %.0f\n", i, result.Value(output))
	}
	// Output:
	// cost 143
	// plant 0 makes 25
	// plant 1 makes 0
}
