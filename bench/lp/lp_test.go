package main

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/globopt/globopt/simplex"
)

func optimum(t *testing.T, task task, err error) float64 {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	r, err := task.run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r.objective
}

func TestFilesAndScramblingKeepTheOptimum(t *testing.T) {
	random, path := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "task")
	for _, d := range []*draft{dense("packing", 20, random), dense("boxed", 20, random), dense("equations", 20, random), staircase(300, 100, random)} {
		original, err := d.finish("")
		want := optimum(t, original, err)
		if err := original.write(path); err != nil {
			t.Fatal(err)
		}
		read, err := readTask(path)
		if got := optimum(t, read, err); got != want {
			t.Errorf("%v from the file, want %v", got, want)
		}
		read.Problem, err = scramble(read.Problem, random)
		if got := optimum(t, read, err); !agree(got, want) {
			t.Errorf("%v after scrambling, want %v", got, want)
		}
	}
}

func TestReplayRepeatsARecordingAndNoticesADifference(t *testing.T) {
	original, _ := dense("boxed", 20, rand.New(rand.NewPCG(1, 2))).finish("")
	lp, err := simplex.New(original.Problem)
	if err != nil {
		t.Fatal(err)
	}
	r := &recorder{LP: lp, task: original, cutoff: inf, saved: map[string]step{}, stop: func() {}}
	r.Solve(t.Context())
	root := r.Basis(nil)
	for j := range 10 {
		if err := r.SetBasis(root); err != nil {
			t.Fatal(err)
		}
		r.SetCost(j, -3)
		r.SetBounds(j, 0, 2)
		r.Solve(t.Context())
	}
	for differences := range 2 {
		got, err := r.run(t.Context())
		if err != nil || got.differences != differences || got.iterations != lp.Iterations()-r.coldIterations {
			t.Errorf("%+v with error %v, want %d differences", got, err, differences)
		}
		r.steps[len(r.steps)-1].second++
	}
}
