package simplex

import (
	"math"

	"github.com/globopt/globopt/internal/simd"
	"github.com/globopt/globopt/sparse"
)

// addProduct adds [A I]·x to y, which comes from simd.Floats. It does not change x.
func (m *matrix) addProduct(y, x []float64) {
	cols := len(m.columns)
	chosen := m.chosen[:simd.Nonzeros(x[:cols], m.chosen, 0)]
	if m.dense {
		for k, j := range chosen {
			m.weights[k] = x[j]
		}
		simd.Combine(y[:m.columnStride], m.byColumn, m.columnStride, chosen, m.weights)
	} else {
		for _, j := range chosen {
			m.columns[j].addTo(y, x[j])
		}
	}
	simd.Axpy(y, 1, x[cols:])
}

// addTransposedProduct adds sign·[A I]ᵀ·y to x, which comes from simd.Floats.
func (m *matrix) addTransposedProduct(x []float64, sign float64, y *sparse.Vector) {
	slacks := x[len(m.columns):]
	if !m.dense {
		for _, i := range y.Index {
			m.rows[i].addTo(x, sign*y.Value[i])
			slacks[i] += sign * y.Value[i]
		}
		return
	}
	weights := m.weights[:len(y.Index)]
	for k, i := range y.Index {
		weights[k] = sign * y.Value[i]
	}
	simd.Combine(x[:m.rowStride], m.byRow, m.rowStride, y.Index, weights)
	for k, i := range y.Index {
		slacks[i] += weights[k]
	}
}

func (l *line) addTo(y []float64, factor float64) {
	value := l.value[:len(l.index)]
	for k, i := range l.index {
		y[i] += factor * value[k]
	}
}

// addColumn adds factor times the column of a variable to v.
func (m *matrix) addColumn(v *sparse.Vector, variable int, factor float64) {
	if variable >= len(m.columns) {
		v.Add(int32(variable-len(m.columns)), factor)
		return
	}
	column := m.columns[variable]
	for k, i := range column.index {
		v.Add(i, factor*column.value[k])
	}
}

// magnitude returns Σ|aᵢⱼ·yᵢ| over column j.
func (m *matrix) magnitude(j int, y []float64) (sum float64) {
	column := m.columns[j]
	for k, i := range column.index {
		sum += math.Abs(column.value[k] * y[i])
	}
	return sum
}

// pivotRow is a row of the tableau B⁻¹[A I]. Its Index is kept only while it is sparse.
type pivotRow struct {
	*sparse.Vector
	dense bool
}

// compute sets the row to ρᵀ[A I], going through A by rows.
func (r *pivotRow) compute(a *matrix, rho *sparse.Vector) {
	if r.dense {
		clear(r.Value)
	}
	r.Clear()
	const sparseRatio = 16
	r.dense = a.dense || a.productExceeds(rho, len(r.Value)/sparseRatio)
	if r.dense {
		a.addTransposedProduct(r.Value, 1, rho)
		return
	}
	for _, i := range rho.Index {
		row, factor := a.rows[i], rho.Value[i]
		for k, j := range row.index {
			r.Add(j, factor*row.value[k])
		}
		r.Add(int32(len(a.columns))+i, factor)
	}
}

// productExceeds reports whether the rows that y selects hold more than the given number of entries.
func (m *matrix) productExceeds(y *sparse.Vector, entries int) bool {
	for _, i := range y.Index {
		if entries -= 1 + len(m.rows[i].index); entries < 0 {
			return true
		}
	}
	return false
}

// addTo adds factor times the row to y.
func (r *pivotRow) addTo(y []float64, factor float64) {
	if r.dense {
		simd.Axpy(padded(y), factor, padded(r.Value))
	} else {
		addScaled(y, factor, r.Vector)
	}
}
