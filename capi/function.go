package main

// #include "glue.h"
import "C"

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/globopt/globopt/model"
)

// callbackError is the panic by which a C function's failure leaves the solver.
type callbackError struct {
	function string
	code     C.int
	y        []float64
}

func (e *callbackError) Error() string {
	return fmt.Sprintf("function %q failed with code %d at %v", e.function, e.code, e.y)
}

// callback is a globopt_function with its user pointer.
type callback struct {
	name     string
	function C.globopt_function
	user     C.uintptr_t
}

func (c callback) write(y, out []float64) {
	if code := C.call_function(c.function, C.int32_t(len(y)), (*C.double)(&y[0]), (*C.double)(&out[0]), c.user); code != 0 {
		panic(&callbackError{c.name, code, slices.Clone(y)})
	}
}

// value is NaN if the function writes nothing.
func (c callback) value(y []float64) float64 {
	out := []float64{math.NaN()}
	c.write(y, out)
	return out[0]
}

func declaredCurvature(curvature C.int32_t) model.Curvature {
	declared, known := map[C.int32_t]model.Curvature{
		C.GLOBOPT_NO_CURVATURE: 0, C.GLOBOPT_CONCAVE: model.Concave, C.GLOBOPT_CONVEX: model.Convex,
	}[curvature]
	if !known {
		reject("curvature is %d, and must be GLOBOPT_CONCAVE, GLOBOPT_CONVEX or GLOBOPT_NO_CURVATURE", curvature)
	}
	return declared
}

func declaredDirections(monotone *C.const_int32, arity int) (directions []model.Direction) {
	for k, direction := range view[int32]("monotone", monotone, arity) {
		switch direction {
		case C.GLOBOPT_INCREASING:
			directions = append(directions, model.Increasing)
		case C.GLOBOPT_DECREASING:
			directions = append(directions, model.Decreasing)
		default:
			reject("monotone[%d] is %d, and must be GLOBOPT_INCREASING or GLOBOPT_DECREASING", k, direction)
		}
	}
	return directions
}

//export goCall
func goCall(h *C.globopt_model, name *C.const_char, value, gradient C.globopt_function, user C.uintptr_t,
	curvature C.int32_t, monotone *C.const_int32, cArity C.int32_t, operand *C.const_int32,
	lower, upper *C.const_double, result *C.globopt_expr) C.int {
	return with(identify(h), func(m *modelObject) {
		arity := length("arity", cArity)
		if value == nil {
			reject("value is NULL")
		}
		function := model.Function{Name: cmp.Or(C.GoString(name), "callback"), Curvature: declaredCurvature(curvature)}
		function.Value = callback{function.Name, value, user}.value
		if gradient != nil {
			function.Gradient = callback{function.Name, gradient, user}.write
		}
		if monotone != nil {
			function.Monotone = declaredDirections(monotone, arity)
		}
		if lower != nil {
			function.Lower = bounds("lower", lower, arity)
		}
		if upper != nil {
			function.Upper = bounds("upper", upper, arity)
		}
		call := func(operands ...*model.Expr) *model.Expr { return model.Call(function, operands...) }
		m.publish([]node{m.combine(m.expressions("operand", operand, arity), call)}, result)
	})
}
