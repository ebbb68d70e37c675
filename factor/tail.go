package factor

import (
	"math"

	"github.com/globopt/globopt/internal/simd"
)

// tail is the corner of L and U that the last slots form, if the elimination ended dense. Both parts are stored in full
// by columns, zero on and beyond the diagonal, so a solve runs on whole registers.
type tail struct {
	first, size, stride int
	lower, upper, work  []float64
}

func (t *tail) reset(first, size int) {
	t.first, t.size, t.stride = first, size, simd.Padded(size)
	if need := (2*size + 1) * t.stride; need > cap(t.work) {
		t.work = simd.Floats(2 * need)
	}
	block := t.work[:(2*size+1)*t.stride]
	clear(block)
	t.work, t.lower, t.upper = block[:t.stride], block[t.stride:][:size*t.stride], block[(size+1)*t.stride:]
}

// lowerColumn returns the part of column c that holds its entries, and the same part of the work vector.
func (t *tail) lowerColumn(c int) (column, work []float64) {
	from := (c + 1) &^ (simd.Lanes - 1)
	return t.lower[c*t.stride:][from:t.stride], t.work[from:]
}

func (t *tail) upperColumn(c int) (column, work []float64) {
	return t.upper[c*t.stride:][:simd.Padded(c)], t.work[:simd.Padded(c)]
}

// load copies the tail's part of the vector to work, and reports whether it is not zero.
func (t *tail) load(w *workspace) bool {
	part := w.value[t.first:][:t.size]
	if t.size == 0 || simd.Largest(part) <= negligible {
		return false
	}
	copy(t.work, part)
	return true
}

func (t *tail) store(w *workspace) {
	if copy(w.value[t.first:], t.work[:t.size]); !w.dense {
		for c, x := range t.work[:t.size] {
			if x != 0 {
				w.set(int32(t.first+c), x)
			}
		}
	}
}

func (t *tail) solveLower(w *workspace) {
	if t.load(w) {
		t.applyLower(t.size)
		t.store(w)
	}
}

// applyLower eliminates with so many columns of L, and returns the number of entries that it has used.
func (t *tail) applyLower(columns int) (used int) {
	for c, x := range t.work[:columns] {
		if math.Abs(x) > negligible {
			column, work := t.lowerColumn(c)
			simd.Axpy(work, -x, column)
			used += len(column)
		}
	}
	return used
}

func (t *tail) solveUpper(w *workspace) {
	if t.load(w) {
		for c := t.size - 1; c > 0; c-- {
			if x := t.work[c]; math.Abs(x) > negligible {
				column, work := t.upperColumn(c)
				simd.Axpy(work, -x, column)
			}
		}
		t.store(w)
	}
}

func (t *tail) solveUpperTransposed(w *workspace) {
	if t.load(w) {
		for c := 1; c < t.size; c++ {
			t.work[c] -= simd.Dot(t.upperColumn(c))
		}
		t.store(w)
	}
}

func (t *tail) solveLowerTransposed(w *workspace) {
	if t.load(w) {
		for c := t.size - 2; c >= 0; c-- {
			t.work[c] -= simd.Dot(t.lowerColumn(c))
		}
		t.store(w)
	}
}
