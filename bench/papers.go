package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/globopt/globopt/bench/internal/papers"
)

func papersCommand() *cobra.Command {
	var list strings.Builder
	for _, e := range papers.Experiments() {
		fmt.Fprintf(&list, "\n  %-18s %s", e.Name, e.Title)
	}
	command := &cobra.Command{
		Use:   "papers",
		Short: "Repeat the papers' experiments",
		Long:  "Repeat the papers' experiments on seeded instances, on one thread. The experiments are:\n" + list.String(),
		Args:  cobra.NoArgs,
	}
	names := command.Flags().StringSlice("experiment", nil, "run only the experiments with these `names`")
	instances := command.Flags().Int("instances", 10, "average over `N` instances in each cell")
	seconds := command.Flags().Float64("time-limit", 10, "stop each solve after this many `seconds`")
	command.RunE = func(command *cobra.Command, _ []string) error {
		experiments, err := selectExperiments(*names)
		if err != nil {
			return err
		}
		const longest = 1e9 // fits a Duration
		if *instances < 1 || !(*seconds > 0) {
			return errors.New("--instances and --time-limit must be positive")
		}
		runner := papers.Runner{
			Context: command.Context(), Out: command.OutOrStdout(),
			Instances: *instances, TimeLimit: time.Duration(max(min(*seconds, longest)*1e9, 1)),
		}
		out := &page{out: runner.Out}
		out.printf("- machine: %s\n- instances a cell: %d\n- time limit: %v\n- seconds in brackets: mean processor time\n\n", describeMachine(), runner.Instances, runner.TimeLimit)
		for _, e := range experiments {
			if err := runner.Run(e); err != nil {
				return err
			}
		}
		return out.err
	}
	return command
}

// selectExperiments returns the named experiments, or all of them if there are no names.
func selectExperiments(names []string) (selected []papers.Experiment, err error) {
	all := papers.Experiments()
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		at := slices.IndexFunc(all, func(e papers.Experiment) bool { return e.Name == name })
		if at < 0 {
			return nil, fmt.Errorf("there is no experiment %q; papers --help lists them", name)
		}
		selected = append(selected, all[at])
	}
	return selected, nil
}
