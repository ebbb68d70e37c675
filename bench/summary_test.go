package main

import (
	"math"
	"slices"
	"testing"

	"github.com/globopt/globopt"
)

func trialOf(status globopt.Status, g grade, seconds float64) *trial {
	return &trial{answer{Status: status, Seconds: seconds}, verdict{grade: g}}
}

func solvedIn(seconds float64) *trial { return trialOf(globopt.Optimal, gradeRight, seconds) }

func TestGeometricMean(t *testing.T) {
	if got := geometricMean([]float64{1, 4, 16}, 0); math.Abs(got-4) > 1e-12 {
		t.Errorf("the plain mean is %v, want 4", got)
	}
	if got := geometricMean([]float64{0, 0.99}, meanShift); math.Abs(got-0.09) > 1e-12 {
		t.Errorf("the shifted mean is %v, want √(0.01·1) − 0.01", got)
	}
}

func TestSummaryChargesTheLimitAndSkipsRefusals(t *testing.T) {
	r := report{limit: 60, hasPeer: true, measurements: []measurement{
		{instance{path: "flow-1.nl"}, *solvedIn(1), solvedIn(2)},
		{instance{path: "flow-2.nl"}, *solvedIn(4), solvedIn(3)},
		{instance{path: "box-1.nl"}, *trialOf(globopt.NodeLimit, gradeUnfinished, 5), solvedIn(6)},
		{instance{path: "box-2.nl"}, *trialOf(globopt.Optimal, gradeWrong, 7), trialOf(statusCrashed, gradeUnfinished, 0)},
		{instance{path: "odd-name.bar"}, *solvedIn(8), trialOf(statusRefused, gradeRefused, 0)},
		{instance{path: "integer.bar"}, *trialOf(statusRefused, gradeRight, 0), nil},
	}}
	ours, theirs := r.tallies(r.measurements)
	if ours.solved != 2 || !slices.Equal(ours.seconds, []float64{1, 4, 60, 60}) {
		t.Errorf("our tally is %v", ours)
	}
	if theirs.solved != 3 || !slices.Equal(theirs.seconds, []float64{2, 3, 6, 60}) {
		t.Errorf("the peer's tally is %v", theirs)
	}
	if got, want := r.losses(), []string{"box-1.nl: not solved, against 6.00 s", "flow-2.nl: 4.00 s against 3.00 s"}; !slices.Equal(got, want) {
		t.Errorf("the losses are %q, want %q", got, want)
	}
	groups := byFamily(r.measurements)
	if len(groups) != 3 || len(groups["box"]) != 2 || len(groups[".bar"]) != 2 {
		t.Errorf("the families are %v", groups)
	}
	want := []string{"flow", "2", "2", "2.00", "2.00", "2", "2.45", "2.45", "1.22", "1.22"}
	if got := r.meanCells("flow", groups["flow"]); !slices.Equal(got, want) {
		t.Errorf("the family's row is %q, want %q", got, want)
	}
}

func TestBestOf(t *testing.T) {
	stopped, mistaken := trialOf(globopt.TimeLimit, gradeUnfinished, 0.1), trialOf(globopt.Optimal, gradeWrong, 0.9)
	for name, c := range map[string]struct {
		runs       []*trial
		best, made int
	}{
		"the fastest":       {[]*trial{solvedIn(0.5), solvedIn(0.2), solvedIn(0.3)}, 1, 3},
		"a long run":        {[]*trial{solvedIn(2), solvedIn(0.2)}, 0, 1},
		"an unfinished run": {[]*trial{stopped, solvedIn(0.2)}, 0, 1},
		"a wrong repeat":    {[]*trial{solvedIn(0.5), mistaken, solvedIn(0.1)}, 1, 2},
	} {
		made := 0
		got, err := bestOf(len(c.runs), func() (trial, error) {
			made++
			return *c.runs[made-1], nil
		})
		if err != nil || got != *c.runs[c.best] || made != c.made {
			t.Errorf("%s: got %v and %v after %d runs", name, got, err, made)
		}
	}
}
