package nl

import (
	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/internal/algebra"
)

// conditional returns "if condition then yes else no": a fixed charge where it is exactly one, and otherwise an
// unsupported operation.
func conditional(condition, yes, no *model.Expr) algebra.Term {
	if amount, whenPositive := signTest(condition); amount != nil {
		cost, otherwise := yes, no
		if !whenPositive {
			cost, otherwise = no, yes
		}
		if isZero(otherwise) {
			return algebra.Of(model.FixedCharge(amount, cost))
		}
	}
	return algebra.Of(model.Unsupported("if-then-else", condition, yes, no))
}

// signTest rewrites a comparison with zero as amount > 0 if whenPositive holds, and as amount ≤ 0 if not. For any
// other condition the amount is nil.
func signTest(condition *model.Expr) (amount *model.Expr, whenPositive bool) {
	negated := condition.Name() == negation
	if negated {
		condition = condition.Args()[0]
	}
	if condition.Op() != model.OpUnsupported || len(condition.Args()) != 2 {
		return nil, false
	}
	left, right := condition.Args()[0], condition.Args()[1]
	if !isZero(left) && !isZero(right) {
		return nil, false
	}
	switch name := condition.Name(); name {
	case greater, atMost:
		return difference(left, right), (name == greater) != negated
	case less, atLeast:
		return difference(right, left), (name == less) != negated
	case unequal, equal:
		if isZero(left) {
			left = right
		}
		return algebra.Of(model.Abs(left)).Node(), (name == unequal) != negated
	}
	return nil, false
}

// difference returns a − b, where one of the two is zero.
func difference(a, b *model.Expr) *model.Expr {
	if isZero(b) {
		return a
	}
	return b.Scale(-1)
}

func isZero(e *model.Expr) bool { return e.Op() == model.OpConst && e.Constant() == 0 }
