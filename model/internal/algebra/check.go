package algebra

import (
	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/internal/source"
)

// MaxDepth is the most levels that an expression may have, and the most that a parser may recurse.
const MaxDepth = 20000

// FailDepth refuses an expression with more than [MaxDepth] levels.
func FailDepth(file *source.File, offset int) {
	file.Failf(offset, "the expression is nested more deeply than the limit of %d levels", MaxDepth)
}

// Checker refuses an expression that is too deep or holds a number that is not finite.
type Checker struct {
	File *source.File

	depths map[*model.Expr]int // of the shared expressions
}

// Check examines the expression that starts at an offset. It takes time linear in the part that is not shared.
func (c *Checker) Check(offset int, e *model.Expr) { c.depth(offset, e, MaxDepth) }

// Share is like Check, for an expression that later ones may hold any number of times.
func (c *Checker) Share(offset int, e *model.Expr) {
	if c.depths == nil {
		c.depths = map[*model.Expr]int{}
	}
	c.depths[e] = c.depth(offset, e, MaxDepth)
}

// depth returns the number of levels of e, and fails if they are more than room.
func (c *Checker) depth(offset int, e *model.Expr, room int) int {
	depth, shared := c.depths[e]
	if max(depth, 1) > room {
		FailDepth(c.File, offset)
	}
	if shared || c.File.Failed() {
		return depth
	}
	c.File.Finite(offset, e.Constant())
	for _, weight := range e.Weights() {
		c.File.Finite(offset, weight)
	}
	for _, arg := range e.Args() {
		depth = max(depth, c.depth(offset, arg, room-1))
	}
	return depth + 1
}
