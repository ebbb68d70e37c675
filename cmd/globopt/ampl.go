package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"unicode"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/atomicfile"
	"github.com/globopt/globopt/internal/sol"
)

const amplOptionsVariable = "globopt_options"

// The values of solve_result_num. Callers take all below 200 for a proof, so nothing unproved is among those.
const (
	amplOptimal         = 0
	amplInfeasible      = 200
	amplUnbounded       = 350
	amplOtherLimit      = 400
	amplInterrupted     = 401
	amplTimeLimit       = 402
	amplNodeLimit       = 404
	amplLimitWithoutX   = 470
	amplRefused         = 500
	amplTroubleWithoutX = 510
)

// isAMPLCall recognizes "STUB -AMPL [key=value ...]", which is not in the syntax of the other commands.
func isAMPLCall(args []string) bool { return len(args) >= 2 && args[1] == "-AMPL" }

// solveForAMPL solves STUB.nl and writes STUB.sol. It succeeds exactly if it writes that file, whatever the outcome.
func solveForAMPL(ctx context.Context, args []string, stdout, log io.Writer) error {
	var options globopt.Options
	if err := setAMPLOptions(&options, os.Getenv(amplOptionsVariable)); err != nil {
		return fmt.Errorf("%s: %w", amplOptionsVariable, err)
	}
	if err := setAMPLOptions(&options, strings.Join(args[2:], " ")); err != nil {
		return err
	}
	stub := strings.TrimSuffix(args[0], ".nl")
	m, err := readModel(stub+".nl", log)
	if err != nil {
		return failure(err)
	}
	solution := sol.Solution{Rows: len(m.Rows), Variables: len(m.Vars)}
	if solution.Echo, err = readEcho(stub + ".nl"); err != nil {
		return failure(err)
	}
	if err := checkOutput(stub+".sol", stub+".nl"); err != nil {
		return failure(err)
	}

	progress := &progressLog{out: log, warnings: log}
	options.Progress = progress.update
	if result, err := globopt.Solve(ctx, m, options); err != nil {
		solution.Code, solution.Message = amplRefused, err.Error()
	} else {
		progress.finish(result)
		solution.Code, solution.Message, solution.X = amplCode(result), amplMessage(result), result.X
	}
	solution.Message = fmt.Sprintf("globopt %s: %s", version, printable(solution.Message))
	printf(stdout, "%s\n", solution.Message)
	if err := atomicfile.Write(stub+".sol", solution.Text()); err != nil {
		return failure(err)
	}
	return nil
}

func readEcho(path string) (sol.Echo, error) {
	file, err := os.Open(path)
	if err != nil {
		return sol.Echo{}, err
	}
	defer func() { _ = file.Close() }()
	echo, err := sol.ReadEcho(file)
	if err != nil {
		return echo, fmt.Errorf("%s:1: %w", path, err)
	}
	return echo, nil
}

// setAMPLOptions takes pairs written "key=value" or "key value". A value may be in quotes.
func setAMPLOptions(options *globopt.Options, text string) error {
	words := strings.FieldsFunc(text, func(r rune) bool { return r == '=' || unicode.IsSpace(r) })
	for ; len(words) >= 2; words = words[2:] {
		if err := options.Set(words[0], strings.Trim(words[1], `"'`)); err != nil {
			return err
		}
	}
	if len(words) > 0 {
		return fmt.Errorf("option %q has no value", words[0])
	}
	return nil
}

func amplCode(result *globopt.Result) int {
	switch status := result.Status; {
	case status == globopt.Optimal:
		return amplOptimal
	case status == globopt.Infeasible:
		return amplInfeasible
	case status == globopt.Unbounded:
		return amplUnbounded
	case result.X == nil && status == globopt.NumericalTrouble:
		return amplTroubleWithoutX
	case result.X == nil:
		return amplLimitWithoutX
	case status == globopt.Interrupted:
		return amplInterrupted
	case status == globopt.TimeLimit:
		return amplTimeLimit
	case status == globopt.NodeLimit:
		return amplNodeLimit
	}
	return amplOtherLimit
}

// amplMessage words a limit as "time limit, feasible solution", which JuMP looks for.
func amplMessage(result *globopt.Result) string {
	message := strings.ReplaceAll(string(result.Status), "_", " ")
	if !result.Status.Proved() && result.X != nil {
		message += ", feasible solution"
	}
	if !math.IsNaN(result.Objective) {
		message += "; objective " + number(result.Objective)
	}
	if !math.IsNaN(result.Bound) {
		message += "; bound " + number(result.Bound)
	}
	message += fmt.Sprintf("; method %s, %s", result.Method, counted(result.Nodes, "node"))
	if result.Message != "" {
		message += "; " + result.Message
	}
	return message
}
