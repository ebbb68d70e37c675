package factor_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/globopt/globopt/factor"
	"github.com/globopt/globopt/sparse"
)

func TestSolvePairAgreesWithTheSparseFactors(t *testing.T) {
	const rows, cols = 30, 40
	random := rand.New(rand.NewPCG(3, 4))
	a, basis, x := randomMatrix(t, random, rows, cols, 10), slacks(rows, cols), sparse.NewVector(rows)
	inverse, lu, row := factor.NewInverse(a), factor.NewLU(a), sparse.NewVector(rows)
	for range 60 {
		exchange(random, basis, rows+cols, inverse, x)
	}
	lu.Factorize(basis)
	for position := range rows {
		x.Clear()
		for p, variable := range basis {
			if variable < cols {
				x.Add(int32(p), random.NormFloat64())
			}
		}
		places, pairs := inverse.SolvePair(position, x, nil, nil)
		lu.SolveRow(position, row)
		lu.SolveTransposed(x)
		for k, i := range places {
			row.Add(i, -pairs[2*k])
			x.Add(i, -pairs[2*k+1])
		}
		for i := range rows {
			if difference := max(math.Abs(row.Value[i]), math.Abs(x.Value[i])); !(difference < 1e-8) {
				t.Fatalf("position %d: the results differ by %g in row %d", position, difference, i)
			}
		}
	}
}
