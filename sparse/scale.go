package sparse

import (
	"math"
	"slices"
)

const (
	scalingPasses = 4
	// maxScaleExponent bounds each factor, so that a tolerance in scaled units still means something unscaled.
	maxScaleExponent = 30
)

// Scaled returns R·A·C and the diagonals of R and C. Passes of geometric scaling narrow the range of the entries,
// and a last pass brings the largest entry of each row near one. The factors are powers of two, so scaling is exact.
// The result shares no entries with A.
func (a *Matrix) Scaled() (scaled *Matrix, rowScale, colScale []float64) {
	rows, cols := a.Dims()
	rowScale, colScale = filled(rows, 1), filled(cols, 1)
	smallest, largest := make([]float64, rows), make([]float64, rows)
	if a.needsGeometricScaling() {
		for range scalingPasses {
			a.rowExtremes(colScale, smallest, largest)
			for i := range rowScale {
				rowScale[i] = inverseMean(smallest[i], largest[i])
			}
			for j := range colScale {
				colScale[j] = inverseMean(a.columnExtremes(j, rowScale))
			}
		}
	}
	for j, scale := range colScale {
		colScale[j] = nearestPowerOfTwo(scale)
	}
	a.rowExtremes(colScale, smallest, largest)
	for i := range rowScale {
		rowScale[i] = nearestPowerOfTwo(inverseMean(largest[i], largest[i]))
	}
	scaled = &Matrix{rows: rows, start: a.start, index: slices.Clone(a.index), value: make([]float64, len(a.value))}
	for j, scale := range colScale {
		for k := a.start[j]; k < a.start[j+1]; k++ {
			scaled.value[k] = a.value[k] * scale * rowScale[a.index[k]]
		}
	}
	return scaled, rowScale, colScale
}

// needsGeometricScaling is false when the largest entry of every column is near one already. Small entries beside
// them are then noise in dense data rather than a choice of units, and scaling by them would do harm.
func (a *Matrix) needsGeometricScaling() bool {
	const nearOne = 8
	for j := range len(a.start) - 1 {
		largest := 0.0
		for _, value := range a.value[a.start[j]:a.start[j+1]] {
			if size := math.Abs(value); size > largest {
				largest = size
			}
		}
		if largest > nearOne || largest > 0 && largest < 1.0/nearOne {
			return true
		}
	}
	return false
}

func (a *Matrix) rowExtremes(colScale, smallest, largest []float64) {
	for i := range smallest {
		smallest[i], largest[i] = math.Inf(1), 0
	}
	for j, scale := range colScale {
		index, value := a.Column(j)
		for k, i := range index {
			size := math.Abs(value[k]) * scale
			if size < smallest[i] {
				smallest[i] = size
			}
			if size > largest[i] {
				largest[i] = size
			}
		}
	}
}

func (a *Matrix) columnExtremes(j int, rowScale []float64) (smallest, largest float64) {
	smallest = math.Inf(1)
	index, value := a.Column(j)
	for k, i := range index {
		size := math.Abs(value[k]) * rowScale[i]
		if size < smallest {
			smallest = size
		}
		if size > largest {
			largest = size
		}
	}
	return smallest, largest
}

// inverseMean returns the factor that centres a range of magnitudes on one. An entry far below the largest of its
// line counts as only moderately small, so that one stray entry cannot distort the others.
func inverseMean(smallest, largest float64) float64 {
	const widestRange = 1e-8
	if largest == 0 {
		return 1
	}
	return 1 / (math.Sqrt(max(smallest, widestRange*largest)) * math.Sqrt(largest))
}

func nearestPowerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x / math.Sqrt2)
	return math.Ldexp(1, min(max(exponent, -maxScaleExponent), maxScaleExponent))
}

func filled(n int, value float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value
	}
	return values
}
