// Package dimacs reads minimum-cost flow problems in the DIMACS .min format:
//
//	c any comment
//	p min NODES ARCS
//	n NODE SUPPLY
//	a FROM TO LOWER CAPACITY COST
//
// Nodes are numbered from 1. A demand is a negative supply, and a node without an n line has none. Beyond the
// original format, the data may be fractions, and a bound may be inf or -inf.
package dimacs
