package mps_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/globopt/globopt/model/mps"
)

func ExampleRead() {
	const text = `NAME plant
ROWS
 N cost
 G demand
COLUMNS
 make cost 10 demand 1
 buy cost 7 demand 1
RHS
 rhs demand 5
BOUNDS
 UP bound make 9
QUADOBJ
 make make -1
ENDATA
`
	m, err := mps.Read(strings.NewReader(text), "plant.mps")
	if err != nil {
		log.Fatal(err)
	}
	objective, _ := m.Objective()
	fmt.Println(m.VarName(0), "is at most", m.Vars[0].Upper)
	fmt.Println("the cost at (4, 1) is", objective.Eval([]float64{4, 1}))
	// Output:
	// make is at most 9
	// the cost at (4, 1) is 39
}
