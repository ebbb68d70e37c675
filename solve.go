package globopt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strings"
	"time"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/modelfile"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/model"
)

// feasibilityTolerance is how far a result's point may break a row or a bound of the model.
const feasibilityTolerance = 1e-6

// ReadFile reads a model in MPS, QPS, CPLEX LP, AMPL .nl, BARON .bar or DIMACS .min format, gzipped or not. The
// extension decides which, or the content if there is no known extension. An error gives the file, the line and the cause.
func ReadFile(path string) (*model.Model, error) { return modelfile.Read(path) }

// Solve finds the global optimum of the model and proves it. An error means a bad model, bad options, a model outside
// the solver's classes, or a callback that failed. Everything else is a Result: if the context ends, it holds the best
// point and the bound so far.
func Solve(ctx context.Context, m *model.Model, options Options) (result *Result, err error) {
	defer recoverError(&err)
	s, err := newSolve(m, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := s.limit(ctx)
	defer cancel()
	if err = s.analyze(ctx); err != nil {
		return nil, err
	}
	outcome := bb.Result{State: bb.State{Incumbent: math.Inf(1), Bound: math.Inf(1)}}
	chosen, err := choosePlan(s.analysis, &s.options)
	switch {
	case s.analysis.Infeasible():
		return s.conclude(ctx, linearMethod, outcome), nil
	case ctx.Err() != nil: // ranges may have been cut short, so an error would be unfair
		outcome.End, outcome.Bound = bb.Cancelled, math.Inf(-1)
		return s.conclude(ctx, s.options.Method, outcome), nil
	case err != nil:
		return nil, err
	}
	for {
		outcome, err = chosen.run(ctx, s.settings(chosen))
		_, unfit := errors.AsType[bb.UnfitError](err)
		switch {
		case err == nil:
			return s.conclude(ctx, chosen.method, outcome), nil
		case !unfit:
			return nil, err
		case chosen.reserve == nil:
			return nil, fmt.Errorf("method %s does not fit this model: %w", chosen.method, err)
		}
		chosen = chosen.reserve
	}
}

// solve is the state of one call of Solve.
type solve struct {
	model    *model.Model
	options  Options
	sense    float64 // 1, or -1 to maximize
	start    time.Time
	analysis *structure.Analysis
}

func newSolve(m *model.Model, options Options) (s *solve, err error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	s = &solve{model: m, sense: 1, start: time.Now()}
	if _, maximize := m.Objective(); maximize {
		s.sense = -1
	}
	s.options, err = options.complete()
	return s, err
}

func (s *solve) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.options.TimeLimit > 0 {
		return context.WithDeadline(ctx, s.start.Add(s.options.TimeLimit))
	}
	return ctx, func() {}
}

func (s *solve) analyze(ctx context.Context) (err error) {
	s.analysis, err = structure.Analyze(ctx, s.model, strings.HasPrefix(s.options.Method, "reverse"))
	return err
}

// recoverError turns a failed callback, or a fault of the solver's own, into an error. It must be deferred.
func recoverError(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *expr.CallError:
		*err = cause
	default:
		*err = fmt.Errorf("panic in the solver: %v\n%s", cause, debug.Stack())
	}
}

func (s *solve) settings(chosen *plan) bb.Settings {
	o := &s.options
	settings := bb.Settings{
		Gap: o.Gap, AbsGap: o.AbsGap, NodeLimit: o.NodeLimit, Threads: o.Threads,
		DepthFirst: o.Search == "depth", NewLP: chosen.engine.newLP, Without: o.Without,
	}
	if o.Progress == nil {
		return settings
	}
	const interval = 100 * time.Millisecond
	last, lastIncumbent := s.start, math.Inf(1)
	settings.Progress = func(incumbent float64, snapshot func() bb.State) {
		if incumbent < lastIncumbent || time.Since(last) >= interval {
			o.Progress(s.progress(snapshot()))
			last, lastIncumbent = time.Now(), incumbent
		}
	}
	return settings
}

func (s *solve) progress(state bb.State) Progress {
	p := Progress{
		Nodes: state.Nodes, OpenNodes: state.Open, Elapsed: time.Since(s.start),
		LPIterations: state.Iterations + int64(s.analysis.Iterations()),
	}
	p.setValues(s.analysis.Report(state.Incumbent), s.analysis.Report(state.Bound), s.sense)
	return p
}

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
