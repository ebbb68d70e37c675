package factor

import "math"

// pivotOnSingletons takes the slacks, then the columns with one active entry, then the rows with one. None of these
// pivots changes another entry. What remains is the nucleus.
func (f *LU) pivotOnSingletons(basis []int32) {
	for position, variable := range basis {
		if row := variable - int32(f.cols); row >= 0 && f.slotOfRow[row] == none {
			f.pivotOnColumnSingleton(row, int32(position), 1)
		}
	}
	f.drainColumnSingletons()
	f.drainRowSingletons()
}

func (f *LU) pivotOnColumnSingleton(row, position int32, pivot float64) {
	a := &f.active
	for _, e := range a.originalRow(row) {
		if e.index != position && f.slotOfPosition[e.index] == none {
			f.upperRows.push(e.index, e.value)
			if a.columnCount[e.index]--; a.columnCount[e.index] == 1 {
				a.queue = append(a.queue, e.index)
			}
		}
	}
	f.recordPivot(row, position, pivot)
}

func (f *LU) drainColumnSingletons() {
	a := &f.active
	for next := 0; next < len(a.queue); next++ {
		position := a.queue[next]
		if a.columnCount[position] != 1 {
			continue
		}
		column := a.original[position]
		for k, row := range column.index {
			if f.slotOfRow[row] == none && math.Abs(column.value[k]) > singularPivot {
				f.pivotOnColumnSingleton(row, position, column.value[k])
				break
			}
		}
	}
}

func (f *LU) drainRowSingletons() {
	a := &f.active
	a.queue = a.queue[:0]
	for row, slot := range f.slotOfRow {
		// A column singleton has no entry in a row that is still active, so the original counts hold.
		if slot == none && a.rowCount[row] == 1 {
			a.queue = append(a.queue, int32(row))
		}
	}
	for next := 0; next < len(a.queue); next++ {
		row := a.queue[next]
		for _, e := range a.originalRow(row) {
			if f.slotOfPosition[e.index] == none && math.Abs(e.value) > singularPivot {
				f.pivotOnRowSingleton(row, e.index, e.value)
				break
			}
		}
	}
}

func (f *LU) pivotOnRowSingleton(row, position int32, pivot float64) {
	a := &f.active
	column := a.original[position]
	for k, other := range column.index {
		if other != row && f.slotOfRow[other] == none {
			f.lowerColumns.push(other, column.value[k]/pivot)
			if a.rowCount[other]--; a.rowCount[other] == 1 {
				a.queue = append(a.queue, other)
			}
		}
	}
	f.recordPivot(row, position, pivot)
}
