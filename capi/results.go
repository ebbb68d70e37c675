package main

// #include "glue.h"
import "C"

import (
	"maps"
	"slices"
	"strings"
)

// results maps a name to a float64, a string or a []float64. A nil slice is a result that does not exist at present,
// and a nil map stands for a handle with no results at all.
type results map[string]any

// lookUp returns the result of that name and type; kind is the type's name for messages.
func lookUp[T any](o object, kind string, cName *C.const_char) (name string, value T) {
	name = text("name", cName)
	all := o.results()
	value, found := all[name].(T)
	switch {
	case found:
	case all == nil || o.common().cancel != nil || isCoordinating(o):
		fail(C.GLOBOPT_ERROR_UNAVAILABLE, "there is no %s %q until a solve has ended", kind, name)
	default:
		names := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(other string) bool {
			_, fits := all[other].(T)
			return !fits
		})
		reject("there is no %s %q; the handle has [%s]", kind, name, strings.Join(names, ", "))
	}
	return name, value
}

//export goGetNumber
func goGetNumber(id C.uintptr_t, name *C.const_char, value *C.double) C.int {
	return with(uintptr(id), func(o object) {
		_, *output[float64]("value", value) = lookUp[float64](o, "number", name)
	})
}

//export goGetText
func goGetText(id C.uintptr_t, name *C.const_char, place **C.const_char) C.int {
	return with(uintptr(id), func(o object) {
		*output[*C.char]("text", place) = o.common().lend(lookUp[string](o, "text", name))
	})
}

//export goGetArray
func goGetArray(id C.uintptr_t, cName *C.const_char, capacity C.int64_t, values *C.double, count *C.int64_t) C.int {
	return with(uintptr(id), func(o object) {
		name, array := lookUp[[]float64](o, "array", cName)
		if array == nil {
			fail(C.GLOBOPT_ERROR_UNAVAILABLE, "a solve with the status %s has no %q", o.results()["status"], name)
		}
		if count != nil {
			*count = C.int64_t(len(array))
		}
		if values == nil {
			return
		}
		if int(capacity) < len(array) {
			reject("%q has %d elements, and capacity is %d", name, len(array), capacity)
		}
		copy(view[float64]("values", values, len(array)), array)
	})
}
