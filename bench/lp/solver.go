package main

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	//go:embed peers/highs.py
	highsScript string
	//go:embed peers/clp.cpp
	clpSource string
)

// result is a solver's reply. The objective is NaN without an optimum, and zero for a replay.
type result struct {
	objective, seconds float64
	bytes              float64 // by which the peak resident memory rose once the input was in memory
	iterations         int
	differences        int // solves of a replay that missed the recorded optimum
	allocations        int
}

// solver is a process that prints its version, and then a result for the path of each task that it reads.
type solver struct {
	name, version string
	process       *exec.Cmd
	input         io.WriteCloser
	output        *bufio.Reader
}

func startSolver(ctx context.Context, s *settings, name string) (*solver, error) {
	process, err := prepare(ctx, s, name)
	if err != nil {
		return nil, err
	}
	process.Stderr = os.Stderr
	input, inputErr := process.StdinPipe()
	output, outputErr := process.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, process.Start()); err != nil {
		return nil, fmt.Errorf("starting %s: %w", name, err)
	}
	started := &solver{name: name, process: process, input: input, output: bufio.NewReader(output)}
	if started.version, err = started.output.ReadString('\n'); err != nil {
		started.stop()
		return nil, fmt.Errorf("starting %s: %w", name, err)
	}
	return started, nil
}

// prepare builds what the named solver needs, and returns the command that runs it.
func prepare(ctx context.Context, s *settings, name string) (*exec.Cmd, error) {
	program := filepath.Join(s.scratch, name)
	var build *exec.Cmd
	switch name {
	case "globopt":
		self, err := os.Executable()
		return exec.CommandContext(ctx, self, "serve"), err
	case "highs":
		return exec.CommandContext(ctx, s.python, "-c", highsScript), nil
	case "clp":
		build = exec.CommandContext(ctx, "g++", "-O2", "-x", "c++", "-o", program, "-", "-lClp", "-lCoinUtils")
		build.Stdin = strings.NewReader(clpSource)
	case "purego":
		build = exec.CommandContext(ctx, "go", "build", "-tags", "purego", "-o", program, "github.com/globopt/globopt/bench/lp")
	default:
		return nil, fmt.Errorf("there is no peer %q", name)
	}
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building %s: %w\n%s", name, err, output)
	}
	return exec.CommandContext(ctx, program, "serve"), nil
}

func (s *solver) solve(path string) (r result, err error) {
	if _, err = fmt.Fprintln(s.input, path); err == nil {
		_, err = fmt.Fscanln(s.output, &r.objective, &r.iterations, &r.seconds, &r.bytes, &r.differences, &r.allocations)
	}
	if err != nil {
		return r, fmt.Errorf("%s gave no result: %w", s.name, err)
	}
	return r, nil
}

// stop ends the input and waits. A failure has shown in a result already.
func (s *solver) stop() { _, _ = s.input.Close(), s.process.Wait() }
