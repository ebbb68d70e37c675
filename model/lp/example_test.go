package lp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/globopt/globopt/model/lp"
)

func ExampleRead() {
	const text = `Minimize
 cost: 10 make + 7 buy + [ - make^2 ] / 2
Subject To
 demand: make + buy >= 5
Bounds
 make <= 9
End
`
	m, err := lp.Read(strings.NewReader(text), "plant.lp")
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
