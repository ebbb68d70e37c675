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
	f.spike, f.spikeVariable = f.work.snapshot(f.spike), variable
	f.solveUpper(v)
}

// SolveTransposed replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *LU) SolveTransposed(v *sparse.Vector) {
	f.work.scatter(v, f.slotOfPosition)
	f.countUpperWork(f.work.forward(&f.upperRows, 0))
	f.solveLowerTransposed(v)
}

// SolveRow sets v to the row of B⁻¹ that belongs to the position.
func (f *LU) SolveRow(position int, v *sparse.Vector) {
	v.Clear()
	slot := f.slotOfPosition[position]
	f.work.set(slot, 1)
	f.countUpperWork(f.work.forward(&f.upperRows, int(slot)))
	f.pivotRow, f.pivotRowPosition = f.work.snapshot(f.pivotRow), position
	f.solveLowerTransposed(v)
}

// solveLower applies L⁻¹, then the eliminations of the updates.
func (f *LU) solveLower() {
	f.work.forward(&f.lowerColumns, f.firstLower)
	value := f.work.value
	for t, old := range f.retired {
		sum := value[old]
		value[old] = 0
		for _, e := range f.eliminations.line(int32(t)) {
			sum -= e.value * value[e.index]
		}
		if sum > negligible || sum < -negligible {
			f.work.set(int32(f.rows+t), sum)
		}
	}
	f.updateWork += 4*len(f.retired) + len(f.eliminations.entries)
}

func (f *LU) solveUpper(result *sparse.Vector) {
	f.countUpperWork(f.work.backward(&f.upperColumns, f.slacks))
	f.work.gather(result, f.positionOfSlot)
}

func (f *LU) solveLowerTransposed(result *sparse.Vector) {
	value := f.work.value
	for t := len(f.retired) - 1; t >= 0; t-- {
		x := value[f.rows+t]
		value[f.rows+t] = 0
		if x > negligible || x < -negligible {
			entries := f.eliminations.line(int32(t))
			f.work.set(f.retired[t], x)
			f.work.subtract(x, entries)
			f.updateWork += len(entries)
		}
	}
	f.updateWork += len(f.retired)
	f.work.backward(&f.lowerRows, f.firstLower)
	f.work.gather(result, f.rowOfSlot)
}

// countUpperWork charges the updates with their share of a pass over U.
func (f *LU) countUpperWork(work int) {
	added := len(f.upperColumns.entries) - (f.freshEntries - len(f.lowerColumns.entries))
	f.updateWork += work * added / (len(f.upperColumns.entries) + 1)
}
