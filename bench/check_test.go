package main

import (
	"math"
	"strings"
	"testing"

	"github.com/globopt/globopt"
)

// claim is an answer whose point, if it has an objective, is feasible and has that value.
func claim(status globopt.Status, objective, bound optional) answer {
	a := answer{Status: status, Objective: objective, Bound: bound}
	if objective.exists() {
		a.Point = &evaluation{Objective: objective}
	}
	return a
}

func optimalAt(objective, bound optional, point *evaluation) answer {
	return answer{Status: globopt.Optimal, Objective: objective, Bound: bound, Point: point}
}

// mirrored is the same situation with the objective negated and maximized.
func mirrored(a answer, r reference) (answer, reference) {
	a.Objective, a.Bound, a.Maximize = -a.Objective, -a.Bound, true
	if a.Point != nil {
		a.Point = &evaluation{-a.Point.Objective, a.Point.Violation}
	}
	r.objective, r.bound = -r.objective, -r.bound
	return a, r
}

// referenceOf parses a row given as heading=cell words.
func referenceOf(t *testing.T, words string) reference {
	t.Helper()
	row := map[string]string{}
	for word := range strings.FieldsSeq(words) {
		heading, cell, _ := strings.Cut(word, "=")
		row[heading] = cell
	}
	r, err := parseReference(row)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestJudge(t *testing.T) {
	const (
		optimal, stopped = globopt.Optimal, globopt.TimeLimit

		known      = "status=optimal objective=100 bound=99.9999"
		linear     = "status=optimal objective=100 highs_iterations=5"
		open       = "status=open objective=100 bound=90"
		infeasible = "status=infeasible"
		unbounded  = "status=unbounded"
		refused    = "status=refused message_names=trucks"
		format     = "expected_status=optimal expected_objective=100"
		disputed   = "expected_status="
	)
	none := absent()
	refusal := func(message string) answer { return emptyAnswer(statusRefused, message) }
	for _, c := range []struct {
		name, reference string
		answer          answer
		want            grade
		reason          string
	}{
		{"exact", known, claim(optimal, 100, 99.99995), gradeRight, ""},
		{"within the tolerance", known, claim(optimal, 100.0009, 100.0009), gradeRight, ""},
		{"near zero", "status=optimal objective=0", claim(optimal, 1.9e-6, 1e-6), gradeRight, ""},
		{"too high", known, claim(optimal, 100.002, 100.002), gradeWrong, "excludes the reference"},
		{"too low", known, claim(optimal, 99.998, 99.998), gradeWrong, "beyond"},
		{"linear", linear, claim(optimal, 100.000009, 100), gradeRight, ""},
		{"linear, too high", linear, claim(optimal, 100.00002, 100), gradeWrong, "worse"},
		{"stopped", known, claim(stopped, 105, 95), gradeUnfinished, ""},
		{"stopped with nothing", known, claim(globopt.NumericalTrouble, none, none), gradeUnfinished, ""},
		{"stopped with a false bound", known, claim(stopped, none, 101), gradeWrong, "excludes the reference"},
		{"stopped with a false point", known, claim(stopped, 99, 95), gradeWrong, "beyond"},
		{"falsely infeasible", known, claim(globopt.Infeasible, none, none), gradeWrong, "status"},
		{"falsely unbounded", open, claim(globopt.Unbounded, none, none), gradeWrong, "status"},
		{"open, closed inside", open, claim(optimal, 95, 95), gradeRight, ""},
		{"open, closed above", open, claim(optimal, 101, 101), gradeWrong, "excludes the reference"},
		{"open, closed below", open, claim(optimal, 89, 89), gradeWrong, "beyond"},
		{"open, left open", open, claim(stopped, 120, 99), gradeUnfinished, ""},
		{"infeasible", infeasible, claim(globopt.Infeasible, none, none), gradeRight, ""},
		{"infeasible with a point", infeasible, claim(stopped, 1, 0), gradeWrong, "infeasible model"},
		{"unbounded", unbounded, claim(globopt.Unbounded, none, none), gradeRight, ""},
		{"unbounded with a bound", unbounded, claim(stopped, 1, 0), gradeWrong, "unbounded model"},
		{"no point", known, optimalAt(100, 100, nil), gradeWrong, "no point"},
		{"violated", known, optimalAt(100, 100, &evaluation{100, 2e-6}), gradeWrong, "violates"},
		{"undefined row", known, optimalAt(100, 100, &evaluation{100, optional(math.Inf(1))}), gradeWrong, "violates"},
		{"misreported value", known, optimalAt(100, 100, &evaluation{100.0001, 0}), gradeWrong, "at the point"},
		{"undefined value", known, optimalAt(100, 100, &evaluation{none, 0}), gradeWrong, "at the point"},
		{"bound past the point", open, claim(stopped, 95, 96), gradeWrong, "excludes the point"},
		{"gap left open", known, claim(optimal, 100, 99.999), gradeWrong, "gap"},
		{"optimal without a bound", known, claim(optimal, 100, none), gradeWrong, "gap"},
		{"refused by name", refused, refusal(`variable "trucks" is integer`), gradeRight, ""},
		{"refused without the name", refused, refusal("integers are not supported"), gradeWrong, "does not name"},
		{"not refused", refused, claim(stopped, 1, 0), gradeWrong, "status"},
		{"solvable but refused", known, refusal("sin is not supported"), gradeWrong, "sin"},
		{"refused for an option", known, refusal("method box does not fit this model"), gradeRefused, "box"},
		{"format, unsupported", format, refusal("sin is not supported"), gradeRefused, "sin"},
		{"format, misread", format, refusal("7: expected a number"), gradeWrong, "expected"},
		{"disputed", disputed, claim(optimal, 3, 3), gradeUnchecked, ""},
		{"disputed, refused", disputed, refusal("7: expected a number"), gradeRefused, "expected"},
		{"crashed", disputed, emptyAnswer(statusCrashed, "panic"), gradeWrong, "panic"},
	} {
		t.Run(c.name, func(t *testing.T) {
			a, r := c.answer, referenceOf(t, c.reference)
			for range 2 {
				if got := judge(a, r, globopt.Options{}); got.grade != c.want || !strings.Contains(got.reason, c.reason) {
					t.Errorf("maximize %v: got %v, want %s for %q", a.Maximize, got, c.want, c.reason)
				}
				a, r = mirrored(a, r)
			}
		})
	}
}

func TestWideGapExcusesThePointButNotTheBound(t *testing.T) {
	r := referenceOf(t, "status=optimal objective=100")
	for _, options := range []globopt.Options{{Gap: 0.01}, {AbsGap: 1}} {
		if got := judge(claim(globopt.Optimal, 100.5, 99.9), r, options); got.grade != gradeRight {
			t.Errorf("a point within the gap is %v", got)
		}
		if got := judge(claim(globopt.Optimal, 100.5, 100.1), r, options); got.grade != gradeWrong {
			t.Errorf("a false bound is %v", got)
		}
	}
}
