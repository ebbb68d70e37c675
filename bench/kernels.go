package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
)

const (
	kernelPackage = "github.com/globopt/globopt/internal/simd"
	twinLevel     = "go"
)

func kernelsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "kernels",
		Short: "Time each kernel against its Go twin",
		Long:  "Time each kernel against its Go twin, at each level that the processor has. Run it inside the source tree.",
		Args:  cobra.NoArgs,
	}
	duration := command.Flags().Duration("benchtime", 100*time.Millisecond, "how long to run each kernel at each level")
	repeat := command.Flags().Uint("repeat", 3, "take the best of `N`")
	command.RunE = func(command *cobra.Command, _ []string) error {
		output, err := exec.CommandContext(command.Context(), "go", "test", "-run=^$", "-bench=.", "-cpu=1",
			"-benchtime="+duration.String(), fmt.Sprint("-count=", *repeat), kernelPackage).CombinedOutput()
		if err != nil {
			return fmt.Errorf("go test: %w\n%s", err, output)
		}
		timings, err := parseKernelTimings(string(output))
		if err != nil {
			return err
		}
		out := &page{out: command.OutOrStdout()}
		out.printf("- machine: %s\n- ratio: the Go twin's time over the kernel's\n", describeMachine())
		timings.print(out)
		return out.err
	}
	return command
}

// kernelTimings holds the best time of each kernel at each level.
type kernelTimings struct {
	kernels, levels []string // in order of appearance
	nanoseconds     map[kernelAtLevel]float64
}

type kernelAtLevel struct{ kernel, level string }

// parseKernelTimings reads the output of go test -bench -cpu=1 for benchmarks whose name ends in a level.
func parseKernelTimings(output string) (kernelTimings, error) {
	line := regexp.MustCompile(`(?m)^Benchmark(?:Kernels/)?(\S+)/(\w+)\s+\d+\s+([\d.]+) ns/op`)
	t := kernelTimings{nanoseconds: map[kernelAtLevel]float64{}}
	for _, parts := range line.FindAllStringSubmatch(output, -1) {
		key := kernelAtLevel{parts[1], parts[2]}
		measured, err := strconv.ParseFloat(parts[3], 64)
		if err != nil {
			return t, err
		}
		t.nanoseconds[key] = min(measured, cmp.Or(t.nanoseconds[key], measured))
		if !slices.Contains(t.kernels, key.kernel) {
			t.kernels = append(t.kernels, key.kernel)
		}
		if key.level != twinLevel && !slices.Contains(t.levels, key.level) {
			t.levels = append(t.levels, key.level)
		}
	}
	if len(t.kernels) == 0 {
		return t, errors.New("go test timed no kernel")
	}
	return t, nil
}

func (t kernelTimings) print(out *page) {
	width := len("kernel/size")
	for _, kernel := range t.kernels {
		width = max(width, len(kernel))
	}
	columns := []column{{"kernel/size", -width}, {twinLevel + " ns", 9}}
	for _, level := range t.levels {
		columns = append(columns, column{level + " ns", 9}, column{"ratio", 5})
	}
	row := out.table(columns...)
	for _, kernel := range t.kernels {
		twin := t.nanoseconds[kernelAtLevel{kernel, twinLevel}]
		cells := []string{kernel, significant(twin)}
		for _, level := range t.levels {
			own := t.nanoseconds[kernelAtLevel{kernel, level}]
			cells = append(cells, significant(own), significant(twin/own))
		}
		row(cells...)
	}
}
