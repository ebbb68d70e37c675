package factor_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/globopt/globopt/factor"
	"github.com/globopt/globopt/sparse"
)

type factors interface {
	Factorize(basis []int32) int
	Solve(v *sparse.Vector)
	SolveColumn(variable int, v *sparse.Vector)
	SolveTransposed(v *sparse.Vector)
	SolveRow(position int, v *sparse.Vector)
	Update(position, variable int, column *sparse.Vector) bool
	Updates() int
	Stale() bool
}

func onBothPaths(t *testing.T, a *sparse.Matrix, test func(t *testing.T, f factors)) {
	t.Run("LU", func(t *testing.T) { test(t, factor.NewLU(a)) })
	t.Run("Inverse", func(t *testing.T) { test(t, factor.NewInverse(a)) })
}

func randomMatrix(t *testing.T, random *rand.Rand, rows, cols, perColumn int) *sparse.Matrix {
	var entries sparse.Builder
	for j := range cols {
		for range min(rows, 1+random.IntN(2*perColumn)) {
			entries.Add(random.IntN(rows), j, float64(1+random.IntN(4))*float64(1-2*random.IntN(2)))
		}
	}
	a, err := entries.Build(rows, cols)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func denseColumn(a *sparse.Matrix, variable int32) []float64 {
	rows, cols := a.Dims()
	column := make([]float64, rows)
	if int(variable) < cols {
		a.AddColumnTo(column, int(variable), 1)
	} else {
		column[int(variable)-cols] = 1
	}
	return column
}

// checkResiduals solves with B and Bᵀ for a random right-hand side and multiplies back.
func checkResiduals(t *testing.T, random *rand.Rand, a *sparse.Matrix, basis []int32, f factors) {
	t.Helper()
	rows := len(basis)
	x, y := sparse.NewVector(rows), sparse.NewVector(rows)
	for range min(rows, 1+random.IntN(1+rows)/(1+random.IntN(20))) {
		x.Add(random.Int32N(int32(rows)), random.NormFloat64())
	}
	y.CopyFrom(x)
	forward, transposed := slices.Clone(x.Value), slices.Clone(x.Value)
	f.Solve(x)
	f.SolveTransposed(y)
	scale := 1.0
	for position, variable := range basis {
		for i, value := range denseColumn(a, variable) {
			forward[i] -= value * x.Value[position]
			transposed[position] -= value * y.Value[i]
		}
		scale = max(scale, math.Abs(x.Value[position]), math.Abs(y.Value[position]))
		if (x.Value[position] != 0) != slices.Contains(x.Index, int32(position)) {
			t.Fatalf("the index of the solution is wrong at %d", position)
		}
	}
	for i := range rows {
		if residual := max(math.Abs(forward[i]), math.Abs(transposed[i])); !(residual <= 1e-8*scale) {
			t.Fatalf("residual %g in element %d after %d updates", residual, i, f.Updates())
		}
	}
}

// exchange brings a random variable into the basis on a pivot of fair size.
func exchange(random *rand.Rand, basis []int32, variables int, f factors, column *sparse.Vector) (updated bool) {
	variable := random.IntN(variables)
	if slices.Contains(basis, int32(variable)) {
		return true
	}
	f.SolveColumn(variable, column)
	best, bestScore := -1, 0.1
	for _, position := range column.Index {
		if score := math.Abs(column.Value[position]) * (1 + random.Float64()); score > bestScore {
			best, bestScore = int(position), score
		}
	}
	if best < 0 {
		return true
	}
	basis[best] = int32(variable)
	return f.Update(best, variable, column)
}

func slacks(rows, cols int) []int32 {
	basis := make([]int32, rows)
	for i := range basis {
		basis[i] = int32(cols + i)
	}
	return basis
}

func TestResidualsThroughLongUpdateSequences(t *testing.T) {
	for seed, shape := range [][3]int{{1, 3, 1}, {7, 20, 2}, {64, 200, 2}, {60, 150, 40}, {200, 700, 2}, {150, 500, 6}} {
		rows, cols := shape[0], shape[1]
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		a := randomMatrix(t, random, rows, cols, shape[2])
		onBothPaths(t, a, func(t *testing.T, f factors) {
			basis, column, longest := slacks(rows, cols), sparse.NewVector(rows), 0
			for step := range 1500 {
				// Half of the run ignores Stale, to reach the end of the room for updates.
				if !exchange(random, basis, rows+cols, f, column) || step < 750 && f.Stale() {
					if replaced := f.Factorize(basis); replaced != 0 {
						t.Fatalf("%v: %d columns of a regular basis were replaced", shape, replaced)
					}
				}
				longest = max(longest, f.Updates())
				if step%10 == 0 {
					checkResiduals(t, random, a, basis, f)
				}
			}
			if longest < 50 {
				t.Errorf("%v: never more than %d updates in a row", shape, longest)
			}
		})
	}
}

func TestSingularBasesAreRepaired(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		rows := 2 + random.IntN(50)
		a := randomMatrix(t, random, rows, 2*rows, 1+random.IntN(rows)*int(seed%2))
		onBothPaths(t, a, func(t *testing.T, f factors) {
			basis := make([]int32, rows)
			for position := range basis {
				basis[position] = random.Int32N(int32(3 * rows))
			}
			basis[1] = basis[0]
			given := slices.Clone(basis)
			replaced, changed := f.Factorize(basis), 0
			for position := range basis {
				if basis[position] != given[position] {
					changed++
				}
			}
			if replaced == 0 || replaced != changed {
				t.Fatalf("seed %d: %d replaced, %d changed", seed, replaced, changed)
			}
			checkResiduals(t, random, a, basis, f)
		})
	}
}

func TestRowsOfTheInverseAndTheirNorms(t *testing.T) {
	const rows, cols = 30, 60
	random := rand.New(rand.NewPCG(3, 3))
	a := randomMatrix(t, random, rows, cols, 4)
	onBothPaths(t, a, func(t *testing.T, f factors) {
		basis, v, norms := slacks(rows, cols), sparse.NewVector(rows), make([]float64, rows)
		for range 40 {
			if !exchange(random, basis, rows+cols, f, v) {
				f.Factorize(basis)
			}
		}
		inverse, dense := f.(*factor.Inverse)
		if dense {
			inverse.SquaredRowNorms(norms)
		}
		for position := range rows {
			f.SolveRow(position, v)
			for other, variable := range basis {
				if want := map[bool]float64{true: 1}[other == position]; math.Abs(dot(v.Value, denseColumn(a, variable))-want) > 1e-10 {
					t.Fatalf("element (%d, %d) of B⁻¹B is not %v", position, other, want)
				}
			}
			if want := dot(v.Value, v.Value); dense && math.Abs(norms[position]-want) > 1e-10*want {
				t.Errorf("row %d has squared norm %v, want %v", position, norms[position], want)
			}
		}
	})
}

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

func TestEmptyBasis(t *testing.T) {
	onBothPaths(t, randomMatrix(t, rand.New(rand.NewPCG(1, 1)), 0, 3, 1), func(t *testing.T, f factors) {
		v := sparse.NewVector(0)
		replaced := f.Factorize(nil)
		f.SolveColumn(1, v)
		f.SolveTransposed(v)
		if replaced != 0 || len(v.Index) != 0 {
			t.Errorf("replaced %d, nonzeros %v", replaced, v.Index)
		}
	})
}

func TestUpdateRefusesAZeroPivot(t *testing.T) {
	var entries sparse.Builder
	entries.Add(0, 0, 1)
	a, _ := entries.Build(2, 1)
	onBothPaths(t, a, func(t *testing.T, f factors) {
		column := sparse.NewVector(2)
		f.SolveColumn(0, column)
		if f.Update(1, 0, column) {
			t.Error("the update made the basis singular")
		}
	})
}

func ExampleLU() {
	var entries sparse.Builder
	entries.Add(0, 0, 2)
	entries.Add(1, 0, 1)
	a, _ := entries.Build(2, 1)

	lu := factor.NewLU(a)
	lu.Factorize([]int32{0, 2}) // column 0 and the slack of row 1
	v := sparse.NewVector(2)
	v.Add(0, 4)
	v.Add(1, 5)
	lu.Solve(v)
	fmt.Println(v.Value)
	// Output: [2 3]
}
