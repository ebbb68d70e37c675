package netflow_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/globopt/globopt/netflow"
)

func Example() {
	// Two plants of limited capacity serve one customer.
	s, err := netflow.New(netflow.Problem{
		Nodes: []netflow.Node{{Lower: 0, Upper: 6}, {Lower: 0, Upper: 8}, {Lower: -10, Upper: -10}},
		Arcs: []netflow.Arc{
			{From: 0, To: 2, Cost: 1.5, Upper: math.Inf(1)},
			{From: 1, To: 2, Cost: 2, Upper: math.Inf(1)},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	status := s.Solve(ctx)
	fmt.Println(status, s.Objective(), s.Flows(), s.Potentials())

	s.SetCost(0, 3)
	status = s.Solve(ctx)
	fmt.Println(status, s.Objective(), s.Flows())

	// Now the first plant and the customer together need more than can reach them.
	s.SetBounds(1, 0, 3)
	status = s.Solve(ctx)
	fmt.Println(status, s.Farkas())
	// Output:
	// optimal 17 [6 4] [-0.5 0 -2]
	// optimal 22 [2 8]
	// infeasible [-1 0 -1]
}
