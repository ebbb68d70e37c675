// Command gen writes the assembly of package simd. Run it through go generate in that package.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	for _, set := range []isa{{name: "AVX2", lanes: 4, laneTable: laneTable()}, {name: "AVX512", lanes: 8}} {
		set.axpy()
		set.dot()
		set.combine()
		set.rankOne()
		set.nonzeros()
		set.mostViolated()
		set.steepestEdge()
		set.devex()
		set.stepLimit()
		set.blockers()
		set.combineTwice()
		set.fourDots()
		set.largest()
		set.multiply()
		set.outside()
		set.lagrangian()
	}
	build.Generate()
}
