package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"

	"github.com/globopt/globopt/bench/internal/clock"
	"github.com/globopt/globopt/netflow"
)

// timing is the result of the fastest of several cold solves.
type timing struct {
	objective, seconds float64
	pivots             int
}

// compare prints the cold solve times of netflow and LEMON on every instance, and the geometric mean of their ratios.
func compare(ctx context.Context, chosen []family, seed uint64, maxArcs int) (err error) {
	folder, err := os.MkdirTemp("", "netflow-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	rival, err := compileLemon(ctx, folder)
	if err != nil {
		return err
	}
	fmt.Printf("%-7s %7s %8s %8s %11s %11s %8s %10s\n",
		"family", "nodes", "arcs", "pivots", "netflow ms", "LEMON ms", "speed-up", "bytes/arc")
	logSum, count, losses := 0.0, 0, 0
	for _, f := range chosen {
		for arcs := 10_000; arcs <= maxArcs; arcs *= 10 {
			speedUp, err := compareOne(ctx, rival, f.name, f.instance(seed, arcs), max(1, 500_000/arcs))
			if err != nil {
				return fmt.Errorf("%s with %d arcs: %w", f.name, arcs, err)
			}
			logSum += math.Log(speedUp)
			count++
			if speedUp < 1 {
				losses++
			}
		}
	}
	fmt.Printf("\nspeed-up over LEMON %s (32-bit integers, block search): %.2f in geometric mean; slower on %d of %d\n",
		rival.version, math.Exp(logSum/float64(count)), losses, count)
	return nil
}

func compareOne(ctx context.Context, rival *lemon, name string, p netflow.Problem, runs int) (float64, error) {
	ours, err := solveCold(ctx, p, runs)
	if err != nil {
		return 0, err
	}
	theirs, err := rival.solve(ctx, p, runs)
	if err != nil {
		return 0, err
	}
	if ours.objective != theirs.objective {
		return 0, fmt.Errorf("netflow's optimum is %v, but LEMON's is %v", ours.objective, theirs.objective)
	}
	size, err := footprint(p)
	if err != nil {
		return 0, err
	}
	speedUp := theirs.seconds / ours.seconds
	fmt.Printf("%-7s %7d %8d %8d %11.2f %11.2f %8.2f %10.1f\n", name, len(p.Nodes), len(p.Arcs), ours.pivots,
		1e3*ours.seconds, 1e3*theirs.seconds, speedUp, size/float64(len(p.Arcs)))
	return speedUp, nil
}

// solveCold times what the driver times: setting up the solver, solving, and summing the cost.
func solveCold(ctx context.Context, p netflow.Problem, runs int) (timing, error) {
	best := timing{seconds: math.Inf(1)}
	for range runs {
		runtime.GC()
		start := clock.CPUSeconds()
		s, err := netflow.New(p)
		if err != nil {
			return best, err
		}
		if status := s.Solve(ctx); status != netflow.Optimal {
			return best, fmt.Errorf("netflow's status is %v", status)
		}
		objective := s.Objective()
		best = timing{objective, min(best.seconds, clock.CPUSeconds()-start), s.Iterations()}
	}
	return best, nil
}

// footprint returns the bytes that a solver allocates, for its nodes as well as its arcs.
func footprint(p netflow.Problem) (float64, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := netflow.New(p)
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc), err
}
