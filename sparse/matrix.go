package sparse

import "math"

// maxDimension keeps the index of every row and column, and of their sum, within an int32.
const maxDimension = math.MaxInt32 / 2

// Matrix is an immutable matrix in compressed columns. Within a column the row indices increase strictly, and every
// value is finite and nonzero.
type Matrix struct {
	rows  int
	start []int // column j occupies start[j]:start[j+1]
	index []int32
	value []float64
}

// Dims returns the number of rows and of columns.
func (a *Matrix) Dims() (rows, cols int) { return a.rows, max(len(a.start)-1, 0) }

// Nonzeros returns the number of stored entries.
func (a *Matrix) Nonzeros() int { return len(a.value) }

// Column returns the row indices and values of column j. The slices belong to the matrix: do not change them.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.start[j], a.start[j+1]
	return a.index[from:to:to], a.value[from:to:to]
}

// Transpose returns Aᵀ, whose columns are the compressed rows of A.
func (a *Matrix) Transpose() *Matrix {
	rows, cols := a.Dims()
	t := &Matrix{
		rows:  cols,
		start: make([]int, rows+2),
		index: make([]int32, len(a.index)),
		value: make([]float64, len(a.value)),
	}
	// While entries are placed, start[i+1] is the next free place of row i.
	for _, i := range a.index {
		t.start[i+2]++
	}
	for i := range rows {
		t.start[i+2] += t.start[i+1]
	}
	for j := range cols {
		index, value := a.Column(j)
		for k, i := range index {
			at := t.start[i+1]
			t.index[at], t.value[at] = int32(j), value[k]
			t.start[i+1]++
		}
	}
	t.start = t.start[:rows+1]
	return t
}

// ColumnDot returns the inner product of column j with y, which has one element per row.
func (a *Matrix) ColumnDot(j int, y []float64) float64 {
	index, value := a.Column(j)
	sum := 0.0
	for k, i := range index {
		sum += value[k] * y[i]
	}
	return sum
}

// AddColumnTo adds factor times column j to y, which has one element per row.
func (a *Matrix) AddColumnTo(y []float64, j int, factor float64) {
	index, value := a.Column(j)
	for k, i := range index {
		y[i] += factor * value[k]
	}
}
