package globopt

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/checkpoint"
	"github.com/globopt/globopt/model"
)

// Worker works on the pieces of a [Coordinator]. It keeps the model's analysis and its LPs from one piece to the next.
// It is not safe for concurrent use.
type Worker struct {
	solve *solve
	frame []float64
	next  func(context.Context, *bb.Frontier) (bb.Result, error) // or nil
}

// NewWorker returns a worker for the model and the options that the coordinator has. Threads and MemoryLimit may differ.
// The other limits, the checkpoint and Progress are the coordinator's business, and are ignored.
func NewWorker(m *model.Model, options Options) (*Worker, error) {
	options.TimeLimit, options.NodeLimit, options.Checkpoint, options.Resume, options.Progress = 0, 0, "", false, nil
	s, err := newSolve(m, options)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		return nil, err
	}
	return &Worker{solve: s}, nil
}

// Work searches a piece for about as long as the budget, though always far enough to make progress, and returns a report
// for [Coordinator.Merge]. If the context ends, the report says how far it got.
func (w *Worker) Work(ctx context.Context, piece []byte, budget time.Duration) (report []byte, err error) {
	defer recoverError(&err)
	s := w.solve
	if s.plan == nil {
		if err := w.prepare(ctx); ctx.Err() != nil {
			s.plan = nil
			return piece, nil
		} else if err != nil {
			return nil, err
		}
	}
	r, err := s.decodePiece(slices.Clone(piece))
	if err != nil {
		return nil, fmt.Errorf("the piece cannot be worked on: %w", err)
	}
	deadline := time.Now().Add(budget)
	s.enough = func(bb.State) bool { return time.Now().After(deadline) }
	var outcome bb.Result
	next := w.next
	w.next = nil // a search that fails or panics cannot go on
	if next != nil && !r.IsRoot() && slices.Equal(w.frame, r.Frame) {
		outcome, err = next(ctx, &r.Frontier)
	} else {
		outcome, err = s.search(ctx, func() *bb.Frontier { return &r.Frontier })
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return piece, nil
	}
	if err != nil {
		return nil, err
	}
	w.next, w.frame = outcome.Continue, r.Frame
	done := s.record(outcome.State, frontierOf(outcome))
	done.Piece, done.Escape = r.Piece, outcome.Escape
	return done.Encode(), nil
}

// prepare analyzes the model. The analysis keeps its context, which must therefore outlive this call.
func (w *Worker) prepare(ctx context.Context) error {
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, cancel)()
	if err := w.solve.prepare(lasting); err != nil || w.solve.plan != nil {
		return err
	}
	return errors.New("the model is infeasible, and its search has no pieces")
}

// decodePiece reads a piece or a report, which must fit the plan or one of its reserves.
func (s *solve) decodePiece(data []byte) (*checkpoint.Record, error) {
	r, err := s.decode(data)
	if err != nil {
		return nil, err
	}
	if len(r.Piece) == 0 {
		return nil, errors.New("it is a checkpoint")
	}
	s.selectPlan(r)
	if obstacle := s.obstacle(r); obstacle != "" {
		return nil, errors.New(obstacle)
	}
	return r, s.confirm(r)
}
