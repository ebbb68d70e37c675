package main

// #include "glue.h"
import "C"

import (
	"context"
	"strings"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/plot/history"
	"github.com/globopt/globopt/model"
)

type solverObject struct {
	handle
	options  globopt.Options
	progress C.globopt_progress
	user     C.uintptr_t
	latest   results // during a solve, of the last report
}

//export globopt_solver_new
func globopt_solver_new() *C.globopt_solver { return register[*C.globopt_solver](&solverObject{}) }

func (s *solverObject) results() results { return s.latest }

//export globopt_set_option
func globopt_set_option(h *C.globopt_solver, name, value *C.const_char) C.int {
	return with(identify(h), func(s *solverObject) {
		check(C.GLOBOPT_ERROR_ARGUMENT, s.options.Set(text("name", name), text("value", value)))
	})
}

//export goSetProgress
func goSetProgress(h *C.globopt_solver, progress C.globopt_progress, user C.uintptr_t) C.int {
	return with(identify(h), func(s *solverObject) { s.progress, s.user = progress, user })
}

//export globopt_solve
func globopt_solve(h *C.globopt_solver, modelHandle *C.const_model) C.int {
	var snapshot model.Model
	found := with(identify(modelHandle), func(m *modelObject) { snapshot = m.model })
	return with(identify(h), func(s *solverObject) {
		s.requireIdle()
		s.latest = nil
		if found != C.GLOBOPT_OK {
			fail(found, "the model is NULL, has been freed, or is no model")
		}
		s.solve(identify(h), &snapshot)
	})
}

func (s *solverObject) solve(id uintptr, m *model.Model) {
	var samples history.History
	options, progress, user := s.options, s.progress, s.user
	options.Progress = func(p globopt.Progress) {
		samples.Add(p)
		live := with(id, func(s *solverObject) { s.latest = progressResults(p) }) == C.GLOBOPT_OK
		if live && progress != nil && C.call_progress(progress, C.uintptr_t(id), user) != 0 {
			goInterrupt(C.uintptr_t(id))
		}
	}
	var result *globopt.Result
	var err error
	s.solving(func(ctx context.Context) { result, err = globopt.Solve(ctx, m, options) })
	s.latest = nil
	// Solve reports a fault of its own as an error with this opening.
	if err != nil && strings.HasPrefix(err.Error(), "panic in ") {
		check(C.GLOBOPT_ERROR_INTERNAL, err)
	}
	check(C.GLOBOPT_ERROR_REFUSED, err)

	samples.Add(result.Progress)
	triples := make([]float64, 0, 3*len(samples))
	for _, sample := range samples {
		triples = append(triples, sample.Seconds, sample.Objective, sample.Bound)
	}
	s.latest = progressResults(result.Progress)
	s.latest["status"], s.latest["method"], s.latest["message"] = string(result.Status), result.Method, result.Message
	s.latest["x"], s.latest["history"] = result.X, triples
}

func progressResults(p globopt.Progress) results {
	return results{
		"objective": p.Objective, "bound": p.Bound, "gap": p.Gap, "seconds": p.Elapsed.Seconds(),
		"nodes": float64(p.Nodes), "open_nodes": float64(p.OpenNodes), "lp_iterations": float64(p.LPIterations),
	}
}
