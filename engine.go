package globopt

import (
	"errors"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/simplex"
)

// engine is the choice of an LP solver.
type engine struct {
	name, reason string
	newLP        func(simplex.Problem) (bb.LP, error)
}

func chooseEngine(_ *simplex.Problem, o *Options, _ string) (engine, error) {
	if o.LP == "network" {
		return engine{}, errors.New("no network")
	}
	return engine{"simplex", "", func(p simplex.Problem) (bb.LP, error) { return simplex.New(p) }}, nil
}
