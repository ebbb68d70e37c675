package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/globopt/globopt/netflow"
)

//go:embed lemon/driver.cpp
var driverSource string

// lemon is the compiled driver of LEMON's network simplex.
type lemon struct {
	path    string
	version string // known after the first solve
}

func compileLemon(ctx context.Context, folder string) (*lemon, error) {
	path := filepath.Join(folder, "driver")
	compile := exec.CommandContext(ctx, "g++", "-O3", "-march=native", "-DNDEBUG", "-x", "c++", "-o", path, "-")
	compile.Stdin = strings.NewReader(driverSource)
	if output, err := compile.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compiling the driver, which needs g++ and liblemon-dev: %w\n%s", err, output)
	}
	return &lemon{path: path}, nil
}

// solve needs integer data, zero lower bounds, equations at the nodes, and arcs sorted by tail.
func (l *lemon) solve(ctx context.Context, p netflow.Problem, runs int) (timing, error) {
	words := []int32{int32(len(p.Nodes)), int32(len(p.Arcs)), int32(runs)}
	for _, node := range p.Nodes {
		words = append(words, int32(node.Lower))
	}
	for _, arc := range p.Arcs {
		capacity := int32(-1)
		if !math.IsInf(arc.Upper, 1) {
			capacity = int32(arc.Upper)
		}
		words = append(words, int32(arc.From), int32(arc.To), int32(arc.Cost), capacity)
	}
	input, err := binary.Append(nil, binary.NativeEndian, words)
	if err != nil {
		return timing{}, err
	}
	driver := exec.CommandContext(ctx, l.path)
	driver.Stdin, driver.Stderr = bytes.NewReader(input), os.Stderr
	output, err := driver.Output()
	if err != nil {
		return timing{}, fmt.Errorf("running the driver: %w", err)
	}
	var result timing
	if _, err := fmt.Sscan(string(output), &l.version, &result.objective, &result.seconds); err != nil {
		return timing{}, fmt.Errorf("reading the driver's output %q: %w", output, err)
	}
	return result, nil
}
