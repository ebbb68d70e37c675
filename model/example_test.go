package model_test

import (
	"fmt"
	"log"
	"math"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/sparse"
)

func Example() {
	var m model.Model
	x, y := m.AddVar("x", 0, 10), m.AddVar("y", 0, 10)
	m.AddRow("demand", 12, x.Plus(y), math.Inf(1))
	cost := model.Sqrt(x).Scale(4).Plus(model.FixedCharge(y, y.Shift(5)))
	m.Minimize(cost)

	point := []float64{9, 2}
	fmt.Println(m.Validate(), cost.Eval(point), m.Violation(point))
	// Output: <nil> 19 1
}

// A large model goes in as a matrix.
func ExampleModel_AddRows() {
	var entries sparse.Builder
	entries.Add(0, 0, 1)
	entries.Add(0, 1, 2)
	entries.Add(1, 2, 3)
	a, err := entries.Build(2, 3)
	if err != nil {
		log.Fatal(err)
	}
	var m model.Model
	m.AddVars([]float64{0, 0, 0}, []float64{5, 5, 5})
	m.AddRows([]float64{1, 1}, a, []float64{4, 6})
	m.Maximize(model.Linear([]float64{1, 1}, []int{0, 2}))

	fmt.Println(m.RowName(1), m.Rows[1].Body.Eval([]float64{1, 1, 2}))
	// Output: r1 6
}

// Building never fails; the mistake is reported later, with its place.
func ExampleModel_Validate() {
	var m model.Model
	x := m.AddVar("x", 0, 10)
	m.AddRow("tariff", 0, model.Piecewise(x, []float64{0, 5, 3}, []float64{0, 10, 12}), 20)
	fmt.Println(m.Validate())
	// Output: row "tariff": Piecewise needs increasing xs, and 3 follows 5
}
