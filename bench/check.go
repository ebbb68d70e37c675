package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/globopt/globopt"
)

// grade classifies an answer.
type grade string

const (
	gradeRight      grade = "ok"
	gradeUnfinished grade = "unfinished" // nothing was proved, and nothing false was said
	gradeRefused    grade = "refused"    // for a reason that is allowed
	gradeUnchecked  grade = "unchecked"  // consistent, but there is no reference
	gradeDiffers    grade = "differs"    // another solver finished, and disagrees with the reference
	gradeWrong      grade = "WRONG"
)

type verdict struct {
	grade  grade
	reason string
}

func wrong(format string, values ...any) verdict {
	return verdict{gradeWrong, fmt.Sprintf(format, values...)}
}

// judge holds an answer of globopt, found with the given options, to the contract of a result and to the reference.
func judge(a answer, r reference, options globopt.Options) verdict {
	switch a.Status {
	case statusCrashed:
		return wrong("%s", a.Message)
	case statusRefused:
		return judgeRefusal(a.Message, r)
	}
	if fault := cmp.Or(brokenContract(a, options), contradiction(a, r, options)); fault != "" {
		return wrong("%s", fault)
	}
	switch {
	case !a.finished():
		return verdict{gradeUnfinished, a.Message}
	case r.status == expectNothing:
		return verdict{grade: gradeUnchecked}
	}
	return verdict{grade: gradeRight}
}

func judgeRefusal(message string, r reference) verdict {
	says := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(message, phrase) })
	}
	unsupported := says("not supported", "are supported", "cannot be proved")
	forcedByOptions := says("does not fit this model", "network simplex cannot be used")
	switch {
	case r.status == expectRefusal && says(r.culprit):
		return verdict{gradeRight, message}
	case r.status == expectRefusal:
		return wrong("the refusal does not name %q: %s", r.culprit, message)
	case r.status == expectNothing, r.mayRefuse && unsupported, forcedByOptions:
		return verdict{gradeRefused, message}
	}
	return wrong("%s", message)
}

// brokenContract says how an answer is at odds with the model or with itself, or returns nothing.
func brokenContract(a answer, options globopt.Options) string {
	const feasibility, defaultGap, finestGap = 1e-6, 1e-6, 1e-9
	rounding := tolerance{1e-9, 1e-9}.at(a.Objective)
	gap := max(
		optional(max(cmp.Or(options.AbsGap, defaultGap), finestGap)),
		tolerance{relative: max(cmp.Or(options.Gap, defaultGap), finestGap)}.at(a.Objective))
	switch {
	case a.Point == nil && (a.Status == globopt.Optimal || a.Objective.exists()):
		return "there is no point"
	case a.Point == nil:
		return ""
	case !(a.Point.Violation <= feasibility):
		return fmt.Sprintf("the point violates the model by %.3g", a.Point.Violation)
	case !(distance(a.Point.Objective, a.Objective) <= rounding):
		return fmt.Sprintf("the objective at the point is %.12g, not %.12g", a.Point.Objective, a.Objective)
	case a.sense()*(a.Bound-a.Objective) > rounding:
		return fmt.Sprintf("the bound %.12g excludes the point, of value %.12g", a.Bound, a.Objective)
	case a.Status == globopt.Optimal && !(distance(a.Objective, a.Bound) <= gap+rounding):
		return fmt.Sprintf("the bound %.12g is not within the gap of %.12g", a.Bound, a.Objective)
	}
	return ""
}

// contradiction says how any solver's answer, finished or not, is at odds with the reference, or returns nothing. Only a
// gap that the options set widens the reference's tolerance, and only for how good an optimal point must be.
func contradiction(a answer, r reference, options globopt.Options) string {
	expected, sense := r.status, a.sense()
	if expected == expectOpen {
		expected = globopt.Optimal
	}
	slack := r.tolerance.at(r.objective)
	gap := max(optional(options.AbsGap), tolerance{relative: options.Gap}.at(a.Objective))
	switch {
	case expected == expectNothing:
		return ""
	case expected == expectRefusal,
		a.Status.Proved() && a.Status != expected,
		a.Status == statusNoOptimum && expected == globopt.Optimal:
		return fmt.Sprintf("the status is %s, and the reference's is %s", a.Status, r.status)
	case expected == globopt.Infeasible && a.Objective.exists():
		return "there is a point of an infeasible model"
	case expected == globopt.Unbounded && a.Bound.exists():
		return fmt.Sprintf("there is a bound, %.12g, on an unbounded model", a.Bound)
	case sense*(a.Bound-r.objective) > slack:
		return fmt.Sprintf("the bound %.12g excludes the reference's %.12g", a.Bound, r.objective)
	case sense*(r.bound-a.Objective) > r.tolerance.at(r.bound):
		return fmt.Sprintf("the objective %.12g is beyond the reference's bound %.12g", a.Objective, r.bound)
	case a.Status == globopt.Optimal && !(sense*(a.Objective-r.objective) <= slack+gap):
		return fmt.Sprintf("the objective %.12g is worse than the reference's %.12g", a.Objective, r.objective)
	}
	return ""
}

// sense is the factor that makes smaller values the better ones.
func (a answer) sense() optional {
	if a.Maximize {
		return -1
	}
	return 1
}

func distance(a, b optional) optional { return optional(math.Abs(float64(a - b))) }
