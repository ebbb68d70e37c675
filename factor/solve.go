package factor

import "github.com/globopt/globopt/sparse"

// Solve replaces v, indexed by row, with B⁻¹v, indexed by position.
func (f *LU) Solve(v *sparse.Vector) {
	f.work.scatter(v, f.slotOfRow)
	f.solveLower()
	f.solveUpper(v)
}

// SolveColumn sets v to B⁻¹ times the column of the variable.
func (f *LU) SolveColumn(variable int, v *sparse.Vector) {
	v.Clear()
	if variable >= f.cols {
		f.work.set(f.slotOfRow[variable-f.cols], 1)
	} else {
		index, value := f.matrix.Column(variable)
		for k, row := range index {
			f.work.set(f.slotOfRow[row], value[k])
		}
	}
	f.solveLower()
	f.spike, f.spikeVariable = f.snapshot(f.spike), variable
	f.solveUpper(v)
}

// SolveTransposed replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *LU) SolveTransposed(v *sparse.Vector) {
	for _, position := range v.Index {
		v.Value[position] *= f.inversePivot[f.slotOfPosition[position]]
	}
	f.work.scatter(v, f.slotOfPosition)
	f.solveUpperTransposed()
	f.solveLowerTransposed(v)
}

// SolveRow sets v to the row of B⁻¹ that belongs to the position.
func (f *LU) SolveRow(position int, v *sparse.Vector) {
	v.Clear()
	slot := f.slotOfPosition[position]
	f.work.set(slot, f.inversePivot[slot])
	f.solveUpperTransposed()
	f.pivotRow, f.pivotRowPosition = f.snapshot(f.pivotRow), position
	f.solveLowerTransposed(v)
}

// snapshot overwrites entries with the nonzeros of the workspace, but for those in retired slots.
func (f *LU) snapshot(entries []entry) []entry {
	entries = entries[:0]
	for _, slot := range f.work.nonzeros(f.slots()) {
		if f.positionOfSlot[slot] != none {
			entries = append(entries, entry{index: slot, value: f.work.value[slot]})
		}
	}
	return entries
}

func (f *LU) solveLower() {
	f.work.forward(&f.lowerColumns)
	f.tail.solveLower(&f.work)
	f.updateWork += f.eliminations.collect(&f.work)
}

func (f *LU) solveUpper(result *sparse.Vector) {
	f.updateWork += f.spikes.spread(&f.work)
	f.tail.solveUpper(&f.work)
	f.work.backward(&f.upperColumns)
	f.work.gather(result, f.slots(), f.inversePivot, f.positionOfSlot, f.slotOfPosition)
}

func (f *LU) solveUpperTransposed() {
	f.work.forward(&f.upperRows)
	f.tail.solveUpperTransposed(&f.work)
	f.updateWork += f.spikes.collect(&f.work)
}

func (f *LU) solveLowerTransposed(result *sparse.Vector) {
	f.updateWork += f.eliminations.spread(&f.work)
	f.tail.solveLowerTransposed(&f.work)
	f.work.backward(&f.lowerRows)
	f.work.gather(result, f.slots(), nil, f.rowOfSlot, f.slotOfRow)
}
