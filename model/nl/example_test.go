package nl_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/globopt/globopt/model/nl"
)

func ExampleRead() {
	const text = `g3 1 1 0 # problem plant
 2 0 1 0 0
 0 1
 0 0
 0 1 0
 0 0 0 1
 0 0 0 0 0
 0 2
 0 0
 0 0 0 0 0
O0 0 # minimize 10 sqrt(x0)
o2
n10
o39
v0
b
0 0 9
2 0
G0 2 # plus 7 x1
0 0
1 7
`
	m, err := nl.Read(strings.NewReader(text), "plant.nl")
	if err != nil {
		log.Fatal(err)
	}
	objective, _ := m.Objective()
	fmt.Println(m.VarName(0), "is at most", m.Vars[0].Upper)
	fmt.Println("the cost at (4, 1) is", objective.Eval([]float64{4, 1}))
	// Output:
	// x0 is at most 9
	// the cost at (4, 1) is 27
}
