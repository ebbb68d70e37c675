package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/globopt/globopt"
)

//go:embed peers/serve.py
var peerScript string

// peerFlags choose the solver that is timed beside globopt.
type peerFlags struct {
	name, python string
	settings     []string // NAME=VALUE, for globopt as its own peer
	environment  []string
}

// peer is another solver, or globopt under other conditions.
type peer struct {
	process
	self    bool
	options globopt.Options // zero for another solver
}

// startPeer returns nil if no peer is asked for. As its own peer, globopt has the given settings and then the flags'.
func startPeer(ctx context.Context, flags peerFlags, settings []string, log io.Writer) (*peer, error) {
	p := &peer{process: process{environment: flags.environment, log: log}, self: flags.name == "self"}
	library := map[string]string{"scip": "pyscipopt", "scip-no-nlp": "pyscipopt", "highs": "highspy"}[flags.name]
	switch {
	case len(flags.settings) > 0 && !p.self:
		return nil, errors.New("--peer-option needs --peer self")
	case len(flags.environment) > 0 && flags.name == "":
		return nil, errors.New("--peer-env needs --peer")
	case slices.ContainsFunc(flags.environment, func(entry string) bool { return strings.Index(entry, "=") < 1 }):
		return nil, errors.New("--peer-env takes NAME=VALUE")
	case flags.name == "":
		return nil, nil
	case p.self:
		return p, p.startSelf(ctx, settings, flags.settings)
	case library == "":
		return nil, fmt.Errorf("--peer must be scip, scip-no-nlp, highs or self, not %q", flags.name)
	}
	p.arguments = []string{flags.python, "-c", peerScript, flags.name}
	if err := p.start(ctx); err != nil {
		return nil, fmt.Errorf("cannot start %s: %w\nInstall it with '%s -m pip install %s', or choose another interpreter with --python",
			flags.name, err, flags.python, library)
	}
	return p, nil
}

func (p *peer) startSelf(ctx context.Context, settings, overrides []string) error {
	changed, err := parseSettings(overrides)
	if err != nil {
		return err
	}
	if changed.TimeLimit != 0 {
		return errors.New("both sides have the same time limit, which --time-limit sets")
	}
	settings = slices.Concat(settings, overrides)
	if p.options, err = parseSettings(settings); err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	p.arguments = append([]string{program, "serve"}, settings...)
	return p.start(ctx)
}

// run times the peer on an instance. Its verdict is WRONG only if it is globopt: the faults of another solver are noted.
func (p *peer) run(ctx context.Context, model instance, limit time.Duration) (trial, error) {
	const leastGrace = 10 * time.Second // covers reading too
	reply, err := p.solve(ctx, request{Path: model.path, TimeLimit: limit.Seconds()}, limit+max(limit/2, leastGrace))
	switch {
	case p.self:
		return trial{reply, judge(reply, model.reference, p.options)}, err
	case reply.Status == statusRefused:
		return trial{reply, verdict{gradeRefused, reply.Message}}, err
	}
	found := verdict{gradeUnfinished, reply.Message}
	if reply.finished() {
		found = verdict{gradeRight, ""}
		if fault := contradiction(reply, model.reference, p.options); fault != "" {
			found = verdict{gradeDiffers, fault}
		}
	}
	return trial{reply, found}, err
}
