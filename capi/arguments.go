package main

// #include "glue.h"
import "C"

import (
	"math"
	"unsafe"

	"github.com/globopt/globopt/sparse"
)

// The functions of this file check an argument, whose name in globopt.h they take for the message. The slices that they
// return are views of the caller's memory, and must not be kept.

// maxCount limits variables, rows and expressions.
const maxCount = 1<<30 - 2

func length(name string, count C.int32_t) int {
	if count < 0 || count > maxCount {
		reject("%s is %d, and must be from 0 to %d", name, count, maxCount)
	}
	return int(count)
}

// view returns a C array as a slice of the Go type E, which has the layout of T.
func view[E, T any](name string, array *T, count int) []E {
	if array == nil && count > 0 {
		reject("%s is NULL", name)
	}
	return unsafe.Slice((*E)(unsafe.Pointer(array)), count)
}

// output returns the place for one result.
func output[E, T any](name string, place *T) *E { return &view[E](name, place, 1)[0] }

func text(name string, characters *C.const_char) string {
	return C.GoString(output[C.char](name, characters))
}

func contents(name string, b C.globopt_bytes) []byte {
	if b.size < 0 {
		reject("%s.size is %d", name, b.size)
	}
	return view[byte](name+".data", b.data, int(b.size))
}

// bounds returns numbers that may be infinite.
func bounds(name string, array *C.const_double, count int) []float64 {
	values := view[float64](name, array, count)
	for k, value := range values {
		if math.IsNaN(value) {
			reject("%s[%d] is NaN", name, k)
		}
	}
	return values
}

func finite(name string, array *C.const_double, count int) []float64 {
	values := view[float64](name, array, count)
	for k, value := range values {
		if math.IsNaN(value - value) {
			reject("%s[%d] is %v", name, k, value)
		}
	}
	return values
}

// indices returns numbers from 0 to limit − 1.
func indices(name string, array *C.const_int32, count, limit int) []int32 {
	values := view[int32](name, array, count)
	for k, value := range values {
		if value < 0 || int(value) >= limit {
			reject("%s[%d] is %d, and must be at least 0 and below %d", name, k, value, limit)
		}
	}
	return values
}

// optionalName returns element k of an array of count names, either of which may be NULL.
func optionalName(names *C.const_string, count, k int) string {
	if names == nil {
		return ""
	}
	return C.GoString(view[*C.char]("names", names, count)[k])
}

// starts returns the count + 1 offsets of a compressed matrix, and the number of its entries.
func starts(array *C.const_int64, count int) (start []int64, entries int) {
	if count == 0 {
		return nil, 0
	}
	start = view[int64]("start", array, count+1)
	if start[0] != 0 {
		reject("start[0] is %d, and must be 0", start[0])
	}
	for k := range count {
		if start[k+1] < start[k] || start[k+1] > math.MaxInt32 {
			reject("start[%d] is %d, and must be from %d to %d", k+1, start[k+1], start[k], math.MaxInt32)
		}
	}
	return start, int(start[count])
}

// compressedColumns copies a CSC matrix.
func compressedColumns(rows, columns int, cStart *C.const_int64, cRow *C.const_int32, cValue *C.const_double) *sparse.Matrix {
	start, entries := starts(cStart, columns)
	row, value := indices("row", cRow, entries, rows), finite("value", cValue, entries)
	var builder sparse.Builder
	for j := range columns {
		for k := start[j]; k < start[j+1]; k++ {
			builder.Add(int(row[k]), j, value[k])
		}
	}
	a, err := builder.Build(rows, columns)
	check(C.GLOBOPT_ERROR_ARGUMENT, err)
	return a
}
