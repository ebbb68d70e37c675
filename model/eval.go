package model

import (
	"math"
	"slices"
)

// domainTolerance is how far rounding may carry an argument outside a closed domain and still count as on its edge.
const domainTolerance = 1e-9

// Eval returns the value of e at the point x, which has one element per variable. It returns NaN where e is not
// defined: outside a function's domain, for an unsupported operation, or for a variable that x lacks.
func (e *Expr) Eval(x []float64) float64 {
	at := evaluator{x: x}
	return at.value(e)
}

// Violation returns the largest amount by which x breaks a bound or a row, or zero if it breaks none. A point of the
// wrong length, or one at which a row is undefined, gives +Inf.
func (m *Model) Violation(x []float64) float64 {
	if len(x) != len(m.Vars) {
		return math.Inf(1)
	}
	worst := 0.0
	for j, v := range m.Vars {
		worst = max(worst, v.Lower-x[j], x[j]-v.Upper)
	}
	at := evaluator{x: x}
	for _, row := range m.Rows {
		activity := at.value(row.Body)
		worst = max(worst, row.Lower-activity, activity-row.Upper)
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return worst
}

type evaluator struct {
	x     []float64
	known map[*Expr]float64 // so that a shared part is evaluated once
}

func (at *evaluator) value(e *Expr) float64 {
	if e == nil {
		return math.NaN()
	}
	if !e.isDeep() {
		return at.compute(e)
	}
	value, ok := at.known[e]
	if !ok {
		if at.known == nil {
			at.known = map[*Expr]float64{}
		}
		value = at.compute(e)
		at.known[e] = value
	}
	return value
}

func (at *evaluator) variable(index int32) float64 {
	if int(index) >= len(at.x) {
		return math.NaN()
	}
	return at.x[index]
}

func (at *evaluator) compute(e *Expr) float64 {
	switch e.op {
	case OpConst:
		return e.constant
	case OpVar:
		return at.variable(e.index)
	case OpLinear:
		sum := 0.0
		for k, index := range e.Vars() {
			sum += e.weights[k] * at.variable(index)
		}
		return sum
	case OpSum:
		sum := e.constant
		for k, arg := range e.args {
			sum += e.weights[k] * at.value(arg)
		}
		return sum
	case OpProduct:
		return at.product(e.args)
	case OpMin:
		return at.fold(e.args, math.Inf(1), math.Min)
	case OpMax:
		return at.fold(e.args, math.Inf(-1), math.Max)
	case OpQuotient:
		return at.value(e.args[0]) / at.value(e.args[1])
	case OpPower:
		return power(at.value(e.args[0]), at.value(e.args[1]))
	case OpExp:
		return math.Exp(at.value(e.args[0]))
	case OpLog:
		return math.Log(at.value(e.args[0]))
	case OpAbs:
		return math.Abs(at.value(e.args[0]))
	case OpPiecewise:
		xs, ys := e.Points()
		return interpolate(xs, ys, at.value(e.args[0]))
	case OpFixedCharge:
		if at.value(e.args[0]) <= 0 {
			return 0
		}
		return at.value(e.args[1])
	case OpCall:
		return at.call(e)
	default:
		return math.NaN()
	}
}

func (at *evaluator) fold(args []*Expr, result float64, combine func(a, b float64) float64) float64 {
	for _, arg := range args {
		result = combine(result, at.value(arg))
	}
	return result
}

// product follows the convention that y·log y is zero at y = 0.
func (at *evaluator) product(factors []*Expr) float64 {
	result := at.fold(factors, 1, func(a, b float64) float64 { return a * b })
	if isNaN(result-result) && len(factors) == 2 {
		for k, factor := range factors {
			if factor.op == OpLog && math.Abs(at.value(factor.args[0]))+math.Abs(at.value(factors[1-k])) <= domainTolerance {
				return 0
			}
		}
	}
	return result
}

func (at *evaluator) call(e *Expr) float64 {
	function := e.Function()
	y := make([]float64, len(e.args))
	for k, arg := range e.args {
		exact := at.value(arg)
		y[k] = exact
		if function.Lower != nil {
			y[k] = max(y[k], function.Lower[k])
		}
		if function.Upper != nil {
			y[k] = min(y[k], function.Upper[k])
		}
		if isNaN(exact) || math.Abs(y[k]-exact) > domainTolerance*(1+math.Abs(exact)) {
			return math.NaN()
		}
	}
	return function.Value(y)
}

func power(base, exponent float64) float64 {
	if base < 0 && base >= -domainTolerance && exponent != math.Trunc(exponent) {
		base = 0
	}
	return math.Pow(base, exponent)
}

func interpolate(xs, ys []float64, x float64) float64 {
	right, _ := slices.BinarySearch(xs, x)
	right = min(max(right, 1), len(xs)-1)
	left := right - 1
	return ys[left] + (x-xs[left])*(ys[right]-ys[left])/(xs[right]-xs[left])
}
