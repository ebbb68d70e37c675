package factor

import (
	"math"

	"github.com/globopt/globopt/sparse"
)

// updateTolerance is how far, relatively, the two values of an update's pivot may differ.
const updateTolerance = 1e-8

// Update puts the variable in the position. The column is what SolveColumn returned for that variable. Update is
// fastest when the latest SolveColumn and SolveRow were for this variable and position; otherwise it repeats them.
//
// It returns false if the update would be unstable or there is no room for it. The factors must then be computed
// afresh by Factorize before any other use.
//
// The method is that of Forrest and Tomlin, "Updated triangular factors of the basis to maintain sparsity in the
// product form simplex method". The spike R·L⁻¹·a becomes the last column of U. The retired slot's row becomes the
// last row, and is reduced to its diagonal by the combination of rows that U⁻ᵀe gives.
func (f *LU) Update(position, variable int, column *sparse.Vector) bool {
	if f.spikeVariable != variable {
		f.SolveColumn(variable, f.scratch)
	}
	if f.pivotRowPosition != position {
		f.SolveRow(position, f.scratch)
	}
	f.spikeVariable, f.pivotRowPosition = none, none
	pivot := column.Value[position]
	if !f.hasRoom() || math.Abs(pivot) <= singularPivot ||
		math.Abs(f.pivotFromRow()-pivot) > updateTolerance*math.Abs(pivot) {
		return false
	}
	old, slot := f.slotOfPosition[position], int32(len(f.upperColumns.lines))
	oldPivot := 1 / f.upperColumns.lines[old].inversePivot
	inversePivot := 1 / (oldPivot * pivot)

	start := len(f.eliminations.entries)
	for _, e := range f.pivotRow {
		if e.index != old {
			f.eliminations.entries = append(f.eliminations.entries, entry{e.index, -oldPivot * e.value})
		}
	}
	f.eliminations.closeLine(start, 1)
	f.retired = append(f.retired, old)
	f.upperColumns.lines[old].inversePivot, f.upperRows.lines[old].inversePivot = 0, 0
	f.positionOfSlot[old], f.positionOfSlot[slot], f.slotOfPosition[position] = none, int32(position), slot

	start = len(f.upperColumns.entries)
	for _, e := range f.spike {
		if e.index != old {
			f.upperColumns.entries = append(f.upperColumns.entries, e)
			if !f.extendUpperRow(e.index, entry{slot, e.value}) {
				return false
			}
		}
	}
	f.upperColumns.closeLine(start, inversePivot)
	f.upperRows.closeLine(len(f.upperRows.entries), inversePivot)
	f.upperRowLimit[slot] = int32(len(f.upperRows.entries))
	return true
}

func (f *LU) hasRoom() bool {
	return len(f.retired) < cap(f.retired) &&
		len(f.upperColumns.entries)+len(f.spike) <= cap(f.upperColumns.entries) &&
		len(f.eliminations.entries)+len(f.pivotRow) <= cap(f.eliminations.entries)
}

// pivotFromRow computes the pivot a second way, as the product of the spike and the row of U⁻¹. Both are sorted.
func (f *LU) pivotFromRow() float64 {
	sum, spike := 0.0, f.spike
	for _, e := range f.pivotRow {
		for len(spike) > 0 && spike[0].index < e.index {
			spike = spike[1:]
		}
		if len(spike) > 0 && spike[0].index == e.index {
			sum += e.value * spike[0].value
		}
	}
	return sum
}

// extendUpperRow appends an entry to a row of U. A full row moves to the end of the array, if that has room.
func (f *LU) extendUpperRow(slot int32, e entry) bool {
	rows := &f.upperRows
	l := &rows.lines[slot]
	if l.end == f.upperRowLimit[slot] {
		start, count := int32(len(rows.entries)), l.end-l.start
		limit := start + count + count/2 + 4
		if int(limit) > cap(rows.entries) {
			return false
		}
		rows.entries = rows.entries[:limit]
		copy(rows.entries[start:], rows.entries[l.start:l.end])
		l.start, l.end, f.upperRowLimit[slot] = start, start+count, limit
	}
	rows.entries[l.end] = e
	l.end++
	return true
}
