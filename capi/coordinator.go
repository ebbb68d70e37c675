package main

// #include "glue.h"
import "C"

import (
	"context"
	"math"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

//export globopt_coordinate
func globopt_coordinate(h *C.globopt_solver, modelHandle *C.const_model) C.int {
	return withModel(h, modelHandle, func(s *solverObject, m *model.Model) {
		var coordinator *globopt.Coordinator
		s.begin(identify(h), func(ctx context.Context, options globopt.Options) (err error) {
			coordinator, err = globopt.NewCoordinator(ctx, m, options)
			return err
		})
		s.coordinator = coordinator
		s.samples.Add(coordinator.Progress())
	})
}

// withCoordinator runs body on a solver that coordinates a search.
func withCoordinator(h *C.globopt_solver, body func(*solverObject)) C.int {
	return with(identify(h), func(s *solverObject) {
		if s.requireIdle(); s.coordinator == nil {
			fail(C.GLOBOPT_ERROR_UNAVAILABLE, "the solver coordinates no search: call globopt_coordinate first")
		}
		body(s)
	})
}

func isCoordinating(o object) bool {
	s, isSolver := o.(*solverObject)
	return isSolver && s.coordinator != nil
}

func coordinatorResults(c *globopt.Coordinator) results {
	all := progressResults(c.Progress())
	if all["done"] = 0.0; c.Done() {
		all["done"] = 1.0
	}
	return all
}

//export globopt_split
func globopt_split(h *C.globopt_solver, cCapacity C.int32_t, piece *C.globopt_bytes, cCount *C.int32_t) C.int {
	return withCoordinator(h, func(s *solverObject) {
		places, count := view[C.globopt_bytes]("piece", piece, length("capacity", cCapacity)), output[int32]("count", cCount)
		*count = int32(copy(places, s.lendBytes(s.coordinator.Split(len(places))...)))
	})
}

//export globopt_merge
func globopt_merge(h *C.globopt_solver, cReport C.globopt_bytes) C.int {
	return withCoordinator(h, func(s *solverObject) {
		report, coordinator := contents("report", cReport), s.coordinator
		var err error
		s.solving(func(context.Context) { err = coordinator.Merge(report) })
		checkSolve(err)

		const interval = 0.1 // seconds
		now, last := coordinator.Progress(), s.samples[len(s.samples)-1]
		improved := now.Objective != last.Objective && !math.IsNaN(now.Objective)
		if improved || now.Elapsed.Seconds()-last.Seconds >= interval {
			s.samples.Add(now)
		}
	})
}

//export globopt_finish
func globopt_finish(h *C.globopt_solver) C.int {
	return withCoordinator(h, func(s *solverObject) {
		var result *globopt.Result
		var err error
		coordinator := s.coordinator
		s.solving(func(context.Context) { result, err = coordinator.Finish() })
		s.coordinator, s.latest = nil, nil
		checkSolve(err)
		s.conclude(result)
	})
}
