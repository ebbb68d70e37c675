package main

// The plan is the only best one among all that ship in tens.
func Example() {
	main()
	// Output:
	// optimal, cost 959.05
	// Leeds makes 50
	//   20 to York
	//   20 to Oxford
	//   10 to Hull
	// Bristol makes 60
	//   10 to Bath
	//   10 to Oxford
	//   40 to London
	// Derby makes 0
	// Dover makes 0
}
