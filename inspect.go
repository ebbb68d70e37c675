package globopt

import (
	"context"

	"github.com/globopt/globopt/model"
)

// Inspection tells what the solver makes of a model. Its sentences are for people, and their wording may change.
type Inspection struct {
	// Structure lists what was found.
	Structure []string
	// Method and LP are the method and the LP engine that Solve would use with the same options.
	Method, MethodReason string
	LP, LPReason         string
}

// Inspect analyzes the model without searching it. It returns the error that Solve would for a model that is refused.
func Inspect(ctx context.Context, m *model.Model, options Options) (inspection *Inspection, err error) {
	defer recoverError(&err)
	s, err := newSolve(m, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := s.limit(ctx)
	defer cancel()
	switch err = s.prepare(ctx); {
	case err == nil && s.plan == nil:
		return &Inspection{
			Structure: []string{"the linear rows and the bounds contradict each other"},
			Method:    linearMethod, MethodReason: "nothing is left to search", LP: "simplex", LPReason: "it found the contradiction",
		}, nil
	case ctx.Err() != nil && s.analysis != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	}
	chosen := s.plan
	return &Inspection{append(s.analysis.Notes, chosen.structure...), chosen.method, chosen.reason, chosen.engine.name, chosen.engine.reason}, nil
}
