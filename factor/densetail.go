package factor

import (
	"cmp"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/simd"
)

// eliminateDense finishes a nucleus that has filled in, by dense elimination with partial pivoting. It skips a
// dependent column, which is left without a pivot.
func (f *LU) eliminateDense() {
	a := &f.active
	a.expand(f)
	size, rows := a.size, a.denseRows
	column := func(c int) []float64 { return a.dense[c*size:][:size] }
	for c, position := range a.denseColumns {
		// The active rows are rows[:last+1]. The pivot's row is swapped to the end, which then drops off.
		pivotColumn, last, best := column(c), len(rows)-1, 0
		for k, value := range pivotColumn[:len(rows)] {
			if math.Abs(value) > math.Abs(pivotColumn[best]) {
				best = k
			}
		}
		pivot, row := pivotColumn[best], rows[best]
		if math.Abs(pivot) <= singularPivot {
			continue
		}
		pivotColumn[best], rows[best] = pivotColumn[last], rows[last]
		rows = rows[:last]
		for k, other := range rows {
			if pivotColumn[k] /= pivot; math.Abs(pivotColumn[k]) > negligible {
				f.lowerColumns.entries = append(f.lowerColumns.entries, entry{other, pivotColumn[k]})
			}
		}
		for later := c + 1; later < size; later++ {
			target := column(later)
			value := target[best]
			target[best] = target[last]
			if math.Abs(value) > negligible {
				f.upperRows.entries = append(f.upperRows.entries, entry{a.denseColumns[later], value})
				simd.Axpy(target[:last], -value, pivotColumn)
				f.factorWork += last / 4
			}
		}
		f.recordPivot(row, position, pivot)
	}
}

// expand copies the nucleus to a column-major array, shortest columns first.
func (a *activeMatrix) expand(f *LU) {
	a.denseRows, a.denseColumns = a.denseRows[:0], a.denseColumns[:0]
	denseRowOf := a.visited
	for i := range int32(f.rows) {
		if f.slotOfRow[i] == none {
			denseRowOf[i] = int32(len(a.denseRows))
			a.denseRows = append(a.denseRows, i)
		}
		if f.slotOfPosition[i] == none {
			a.denseColumns = append(a.denseColumns, i)
		}
	}
	slices.SortFunc(a.denseColumns, func(p, q int32) int { return cmp.Compare(a.columns.count(p), a.columns.count(q)) })
	a.dense = resized(a.dense, a.size*a.size)
	clear(a.dense)
	for c, position := range a.denseColumns {
		for _, e := range a.columns.list(position) {
			a.dense[c*a.size+int(denseRowOf[e.index])] = e.value
		}
	}
}
