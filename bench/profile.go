package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

func profileCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "profile MEASUREMENTS.csv PICTURE.svg|png",
		Short: "Draw the performance profile of a run with a peer",
		Args:  cobra.ExactArgs(2),
	}
	peerName := command.Flags().String("peer", "peer", "the peer's `name` in the legend")
	command.RunE = func(_ *cobra.Command, args []string) error {
		rows, err := readRows(args[0])
		if err != nil {
			return err
		}
		ours, theirs := performanceRatios(rows)
		if len(ours)+len(theirs) == 0 {
			return fmt.Errorf("%s has no solved instance", args[0])
		}
		return drawProfile(args[1], len(rows), []string{"globopt", *peerName}, ours, theirs)
	}
	return command
}

// performanceRatios returns, in order, each solver's time over the faster one's on the instances that it solved (Dolan and
// Moré, "Benchmarking optimization software with performance profiles").
func performanceRatios(rows []map[string]string) (ours, theirs []float64) {
	for _, row := range rows {
		seconds := func(prefix string) float64 {
			value, err := strconv.ParseFloat(row[prefix+"seconds"], 64)
			if g := grade(row[prefix+"verdict"]); err != nil || g != gradeRight && g != gradeUnchecked && g != gradeDiffers {
				return math.Inf(1)
			}
			return max(value, 1e-6)
		}
		own, other := seconds(""), seconds("peer_")
		if !math.IsInf(own, 1) {
			ours = append(ours, own/min(own, other))
		}
		if !math.IsInf(other, 1) {
			theirs = append(theirs, other/min(own, other))
		}
	}
	slices.Sort(ours)
	slices.Sort(theirs)
	return ours, theirs
}

func drawProfile(path string, instances int, names []string, ratios ...[]float64) error {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "within this factor of the faster solver's time", "instances solved, %"
	p.X.Scale, p.X.Tick.Marker, p.Y.Min, p.Y.Max = plot.LogScale{}, plot.LogTicks{Prec: -1}, 0, 100
	p.Add(plotter.NewGrid())
	end := 2 * slices.Max(slices.Concat(ratios...))
	for k, sorted := range ratios {
		points := plotter.XYs{{X: 1}}
		for solved, ratio := range append(sorted, end) {
			points = append(points, plotter.XY{X: ratio, Y: 100 * float64(min(solved+1, len(sorted))) / float64(instances)})
		}
		line, err := plotter.NewLine(points)
		if err != nil {
			return err
		}
		line.StepStyle, line.Width = plotter.PostStep, 2
		line.Color = []color.RGBA{{B: 180, G: 100, A: 255}, {R: 210, G: 90, A: 255}}[k]
		p.Add(line)
		p.Legend.Add(names[k], line)
	}
	return p.Save(16*vg.Centimeter, 9*vg.Centimeter, path)
}
