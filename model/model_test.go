package model_test

import (
	"testing"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/sparse"
)

// band returns the matrix whose row i is (i + 1)·x[i] − x[i+1].
func band(t *testing.T, rows int) *sparse.Matrix {
	var entries sparse.Builder
	for i := range rows {
		entries.Add(i, i, float64(i+1))
		entries.Add(i, i+1, -1)
	}
	a, err := entries.Build(rows, rows+1)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestBulkVariablesAndRowsFollowTheEarlierOnes(t *testing.T) {
	var m model.Model
	m.AddRow("first", 0, m.AddVar("first", 0, 9), 9)
	added := m.AddVars([]float64{1, 2}, []float64{7, 8})
	m.AddRows([]float64{-3, -4}, band(t, 2), []float64{3, 4})
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	point := []float64{2, 5, 3}
	if v := m.Vars[added[1].Index()]; added[1].Eval(point) != 3 || v.Lower != 2 || v.Upper != 8 || m.VarName(2) != "x2" {
		t.Errorf("the last variable is number %d, %+v", added[1].Index(), v)
	}
	for i, want := range [][3]float64{{0, 2, 9}, {-3, -3, 3}, {-4, 7, 4}} {
		if row := m.Rows[i]; [3]float64{row.Lower, row.Body.Eval(point), row.Upper} != want {
			t.Errorf("row %d is %v ≤ %v ≤ %v, want %v", i, row.Lower, row.Body.Eval(point), row.Upper, want)
		}
	}
}

func TestAddRowsAllocatesNothingForEachRow(t *testing.T) {
	const rows = 10_000
	a, sides := band(t, rows), make([]float64, rows)
	if count := testing.AllocsPerRun(3, func() { new(model.Model).AddRows(sides, a, sides) }); count > 20 {
		t.Errorf("%v allocations for %d rows", count, rows)
	}
}
