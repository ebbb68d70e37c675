package globopt

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/globopt/globopt/bb"
)

// conclude makes the result. It checks the point and the gap once more, on the model as the user wrote it.
func (s *solve) conclude(ctx context.Context, method string, outcome bb.Result) *Result {
	result := &Result{Method: method, Progress: s.progress(outcome.State)}
	objective, bound := math.Inf(1), s.analysis.Report(outcome.Bound)
	if outcome.X != nil && outcome.End != bb.Unbounded {
		x := s.analysis.Solution(outcome.X)
		written, _ := s.model.Objective()
		if value := written.Eval(x); s.model.Violation(x) <= feasibilityTolerance && !math.IsNaN(value-value) {
			result.X, objective = x, s.sense*value
		}
	}
	result.setValues(objective, bound, s.sense)
	result.Status, result.Message = s.status(ctx, outcome, objective, bound)
	result.Elapsed = time.Since(s.start)
	return result
}

func (s *solve) status(ctx context.Context, outcome bb.Result, objective, bound float64) (Status, string) {
	tolerance := max(s.options.AbsGap, s.options.Gap*math.Abs(objective))
	switch {
	case outcome.End == bb.Unbounded && math.IsInf(bound, -1):
		return Unbounded, ""
	case outcome.End == bb.Unbounded:
		return NumericalTrouble, "the objective approaches its bound only as variables grow without limit"
	case outcome.End == bb.Closed && outcome.X == nil:
		return Infeasible, ""
	case !math.IsInf(objective, 1) && math.Abs(objective-bound) <= tolerance:
		return Optimal, ""
	case outcome.End == bb.NodeLimit:
		return NodeLimit, ""
	case outcome.End == bb.Halted:
		return MemoryLimit, ""
	case outcome.End == bb.Cancelled && errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit, ""
	case outcome.End == bb.Cancelled:
		return Interrupted, ""
	case outcome.End == bb.Closed:
		return NumericalTrouble, "rounding keeps the best point from passing the check on the original model; rescaling the model may help"
	case math.IsInf(outcome.Bound, -1):
		return NumericalTrouble, "no bound could be proved; give the variables in nonlinear terms finite bounds"
	}
	return NumericalTrouble, "some regions could be neither bounded nor split; rescaling the model or a wider gap may help"
}
