package dimacs_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/globopt/globopt/model/dimacs"
)

func ExampleRead() {
	const text = `c four units from node 1 to node 3
p min 3 2
n 1 4
n 3 -4
a 1 2 0 5 1.5
a 2 3 0 inf 2
`
	m, err := dimacs.Read(strings.NewReader(text), "path.min")
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range m.Rows {
		fmt.Println(row.Name, row.Body.Vars(), row.Body.Weights(), row.Lower)
	}
	// Output:
	// n1 [0] [1] 4
	// n2 [0 1] [-1 1] 0
	// n3 [1] [-1] -4
}
