package nl

import (
	"math"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/internal/algebra"
)

// readPiecewise reads a number of slopes, the slopes with a breakpoint between each two, and the argument.
func (p *parser) readPiecewise() algebra.Term {
	count := p.readListLength()
	if count == 0 {
		p.failf("a piecewise linear term needs at least one slope")
	}
	slopes, breakpoints := []float64{p.readConstant()}, []float64(nil)
	for ; count > 1 && !p.Failed(); count-- {
		breakpoint := p.readConstant()
		switch last := len(breakpoints) - 1; {
		case last < 0 || breakpoint > breakpoints[last]:
			breakpoints, slopes = append(breakpoints, breakpoint), append(slopes, p.readConstant())
		case breakpoint == breakpoints[last]: // a piece of no length
			slopes[last+1] = p.readConstant()
		default:
			p.failf("the breakpoints of a piecewise linear term decrease, from %v to %v", breakpoints[last], breakpoint)
		}
	}
	argument := p.readTerm()
	if len(breakpoints) == 0 {
		return argument.Scale(slopes[0])
	}
	xs, ys := brokenLine(slopes, breakpoints)
	return algebra.Of(model.Piecewise(argument.Node(), xs, ys))
}

func (p *parser) readConstant() float64 {
	opcode, leaf := p.readItem()
	if opcode != noOperator || !leaf.IsConstant() {
		p.failf("the slopes and breakpoints of a piecewise linear term must be numbers")
	}
	return leaf.Weight
}

// brokenLine returns points on the function that has the given slopes and is zero at zero: one at each breakpoint, and
// one on each of the two outer pieces.
func brokenLine(slopes, breakpoints []float64) (xs, ys []float64) {
	first, last := breakpoints[0], breakpoints[len(breakpoints)-1]
	xs = append(xs, first-max(1, math.Abs(first)))
	xs = append(xs, breakpoints...)
	xs = append(xs, last+max(1, math.Abs(last)))

	// Piece k joins points k and k+1. The heights are summed outwards from the piece that holds zero.
	central := 0
	for central < len(breakpoints) && breakpoints[central] < 0 {
		central++
	}
	ys = make([]float64, len(xs))
	ys[central], ys[central+1] = slopes[central]*xs[central], slopes[central]*xs[central+1]
	for k := central + 1; k < len(slopes); k++ {
		ys[k+1] = ys[k] + slopes[k]*(xs[k+1]-xs[k])
	}
	for k := central - 1; k >= 0; k-- {
		ys[k] = ys[k+1] - slopes[k]*(xs[k+1]-xs[k])
	}
	return xs, ys
}
