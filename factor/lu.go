package factor

import (
	"slices"

	"github.com/globopt/globopt/sparse"
)

// LU holds R·L⁻¹·B = U for a sparse basis B, where R is the product of the updates' row eliminations.
//
// Rows and positions are renumbered as slots, in pivot order. Update t retires the slot of the position that it
// replaces and opens slot m+t, so U stays triangular with no permutation to maintain.
type LU struct {
	matrix     Columns
	rows, cols int

	slotOfRow, slotOfPosition []int32
	rowOfSlot, positionOfSlot []int32 // none where a slot has no row or is retired

	lowerColumns, lowerRows triangle
	upperColumns, upperRows triangle
	upperRowLimit           []int32 // how far each row of U may grow in place
	slacks                  int     // leading slots whose column of U is a unit vector
	firstLower              int     // the first slot whose column of L has entries

	eliminations triangle // one line for each update
	retired      []int32  // the slot that each update retired

	// The by-products of the latest SolveColumn and SolveRow, which are what Update needs.
	spike, pivotRow                 []entry
	spikeVariable, pivotRowPosition int

	factorWork, updateWork int // counted operations: to factorize, and added to solves by the updates since
	freshEntries           int

	work    workspace
	scratch *sparse.Vector
	active  activeMatrix
}

// maxUpdates is the most updates between factorizations.
func maxUpdates(rows int) int { return min(100+rows/8, 2000) }

// NewLU returns the factors of the basis of all slacks. It keeps the matrix, whose dimensions must not change. If
// a basic column changes, Update must put it in its own position again.
func NewLU(matrix Columns) *LU {
	rows, cols := matrix.Dims()
	slots := rows + maxUpdates(rows)
	f := &LU{
		matrix: matrix, rows: rows, cols: cols,
		slotOfRow: make([]int32, rows), slotOfPosition: make([]int32, rows),
		rowOfSlot: make([]int32, slots), positionOfSlot: make([]int32, slots),
		upperRowLimit: make([]int32, slots),
		retired:       make([]int32, 0, maxUpdates(rows)),
		spike:         make([]entry, 0, slots), pivotRow: make([]entry, 0, slots),
		work: newWorkspace(slots), scratch: sparse.NewVector(rows),
	}
	f.Factorize(slackBasis(rows, cols))
	return f
}

func slackBasis(rows, cols int) []int32 {
	basis := make([]int32, rows)
	for i := range basis {
		basis[i] = int32(cols + i)
	}
	return basis
}

// Factorize computes fresh factors of the basis. If it is singular, Factorize repairs it in place by putting slacks
// in the positions of dependent columns, and returns how many it replaced.
func (f *LU) Factorize(basis []int32) (replaced int) {
	for {
		f.start()
		f.active.load(f, basis)
		f.pivotOnSingletons(basis)
		f.eliminateNucleus()
		if len(f.upperRows.lines) == f.rows {
			f.finish()
			return replaced
		}
		replaced += f.repair(basis)
	}
}

func (f *LU) start() {
	fill(f.slotOfRow, none)
	fill(f.slotOfPosition, none)
	fill(f.rowOfSlot, none)
	f.lowerColumns.reset()
	f.upperRows.reset()
	f.eliminations.reset()
	f.retired = f.retired[:0]
	f.spikeVariable, f.pivotRowPosition = none, none
	f.factorWork, f.updateWork = 0, 0
}

// recordPivot closes the next slot. Its column of L and row of U are the entries appended since the last one.
func (f *LU) recordPivot(row, position int32, pivot float64) {
	slot := len(f.upperRows.lines)
	f.slotOfRow[row], f.slotOfPosition[position] = int32(slot), int32(slot)
	f.rowOfSlot[slot], f.positionOfSlot[slot] = row, position
	lowerStart, upperStart := 0, 0
	if slot > 0 {
		lowerStart, upperStart = int(f.lowerColumns.lines[slot-1].end), int(f.upperRows.lines[slot-1].end)
	}
	f.lowerColumns.closeLine(lowerStart, 1)
	f.upperRows.closeLine(upperStart, 1/pivot)
}

// repair gives each position without a pivot the slack of a row without one.
func (f *LU) repair(basis []int32) (replaced int) {
	row := 0
	for position, slot := range f.slotOfPosition {
		if slot != none {
			continue
		}
		for f.slotOfRow[row] != none {
			row++
		}
		basis[position] = int32(f.cols + row)
		row++
		replaced++
	}
	return replaced
}

// finish renumbers the factors by slot, adds their transposes, and reserves the room that updates will use.
func (f *LU) finish() {
	f.lowerColumns.relabel(f.slotOfRow)
	f.upperRows.relabel(f.slotOfPosition)
	f.lowerRows.transposeOf(&f.lowerColumns)
	f.upperColumns.transposeOf(&f.upperRows)
	f.firstLower = f.rows
	for slot, l := range f.lowerColumns.lines {
		if l.end > 0 {
			f.firstLower = slot
			break
		}
	}
	for slot, l := range f.upperRows.lines {
		f.upperRowLimit[slot] = l.end
	}
	f.freshEntries = len(f.lowerColumns.entries) + len(f.upperRows.entries)
	f.factorWork += workPerSlot*f.rows + workPerEntry*f.freshEntries

	room, updates := 2*f.freshEntries+12*f.rows+1000, cap(f.retired)
	for _, t := range []*triangle{&f.upperColumns, &f.eliminations, &f.upperRows} {
		t.lines = slices.Grow(t.lines, updates)
		t.entries = slices.Grow(t.entries, room)
	}
	f.upperRows.entries = slices.Grow(f.upperRows.entries, 4*room)
}

// What a factorization costs, in units of one multiply-add of a solve.
const (
	workPerSlot         = 40
	workPerEntry        = 16
	workPerNucleusPivot = 150
)

// Updates returns the number of updates since the last factorization.
func (f *LU) Updates() int { return len(f.retired) }

// Stale reports that a factorization now would save work: the updates have added as much to the solves as one costs.
func (f *LU) Stale() bool { return f.updateWork > f.factorWork || len(f.retired) == cap(f.retired) }
