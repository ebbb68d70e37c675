package bar_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/globopt/globopt/model/bar"
)

func ExampleRead() {
	const text = `POSITIVE_VARIABLES make, buy;
UPPER_BOUNDS { make: 9; }
EQUATIONS demand;
demand: make + buy >= 5;
OBJ: minimize 10*sqrt(make) + 7*buy;
`
	m, err := bar.Read(strings.NewReader(text), "plant.bar")
	if err != nil {
		log.Fatal(err)
	}
	objective, _ := m.Objective()
	fmt.Println(m.VarName(0), "is at most", m.Vars[0].Upper)
	fmt.Println("the cost at (4, 1) is", objective.Eval([]float64{4, 1}))
	// Output:
	// make is at most 9
	// the cost at (4, 1) is 27
}
