package bar

import (
	"strings"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/internal/algebra"
	"github.com/globopt/globopt/model/internal/source"
)

// readCall reads the arguments that follow the name of a function.
func (p *parser) readCall(name source.Token) algebra.Term {
	function := strings.ToLower(name.Text)
	isList := function == "min" || function == "max"
	var args []*model.Expr
	p.readParenthesized(isList, func() {
		for more := true; more; more = p.Accept(',') {
			args = append(args, p.readExpression().Node())
		}
	})
	if p.Failed() {
		return algebra.Term{}
	}
	term, known := apply(function, args)
	if !known {
		p.Failf(name.Offset, "%.40q is not a function: there are exp, log, log10, sqrt, abs, min and max", name.Text)
	} else if len(args) > 1 && !isList {
		p.Failf(name.Offset, "%s takes one argument", function)
	}
	return term
}

// apply returns the named function of one or more arguments, and reports whether there is such a function.
func apply(function string, args []*model.Expr) (term algebra.Term, known bool) {
	var e *model.Expr
	switch function {
	case "exp":
		e = model.Exp(args[0])
	case "log", "ln":
		e = model.Log(args[0])
	case "log10":
		return algebra.Log10(args[0]), true
	case "sqrt":
		return power(args[0], model.Const(0.5)), true
	case "abs":
		e = model.Abs(args[0])
	case "min":
		e = model.Min(args...)
	case "max":
		e = model.Max(args...)
	case "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "floor", "ceil", "round":
		e = model.Unsupported(strings.Clone(function), args[0])
	default:
		return algebra.Term{}, false
	}
	return algebra.Of(e), true
}
