package main

// #include "glue.h"
import "C"

import (
	"context"
	"time"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

type workerObject struct {
	handle
	worker *globopt.Worker // or nil
}

//export globopt_worker_new
func globopt_worker_new() *C.globopt_worker { return register[*C.globopt_worker](&workerObject{}) }

func (w *workerObject) results() results { return results{} }

//export globopt_worker_load
func globopt_worker_load(h *C.globopt_worker, solverHandle *C.const_solver, modelHandle *C.const_model) C.int {
	var options globopt.Options
	found := with(identify(solverHandle), func(s *solverObject) { options = s.options })
	return withModel(h, modelHandle, func(w *workerObject, m *model.Model) {
		if found != C.GLOBOPT_OK {
			fail(found, "the solver is NULL, has been freed, or is no solver")
		}
		worker, err := globopt.NewWorker(m, options)
		checkSolve(err)
		w.worker = worker
	})
}

//export globopt_work
func globopt_work(h *C.globopt_worker, cPiece C.globopt_bytes, seconds C.double, cReport *C.globopt_bytes) C.int {
	return with(identify(h), func(w *workerObject) {
		if w.requireIdle(); w.worker == nil {
			fail(C.GLOBOPT_ERROR_UNAVAILABLE, "the worker has no model: call globopt_worker_load first")
		}
		if !(seconds >= 0) {
			reject("seconds is %v, and must be at least 0", seconds)
		}
		const forever = 1e9 // seconds that fit a Duration
		budget := time.Duration(min(seconds, forever) * C.double(time.Second))
		piece, place := contents("piece", cPiece), output[C.globopt_bytes]("report", cReport)
		var report []byte
		var err error
		w.solving(func(ctx context.Context) { report, err = w.worker.Work(ctx, piece, budget) })
		checkSolve(err)
		if w.freed {
			fail(C.GLOBOPT_ERROR_HANDLE, "the worker has been freed")
		}
		*place = w.lendBytes(report)[0]
	})
}
