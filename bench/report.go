package main

import (
	"fmt"
	"slices"
	"strconv"
)

// report prints a row for each measurement as it comes, and then the summary.
type report struct {
	out          *page
	row          func(cells ...string)
	limit        float64 // in seconds
	hasPeer      bool
	measurements []measurement
}

func newReport(out *page, instances []instance, limit float64, hasPeer bool) *report {
	width := len("instance")
	for _, model := range instances {
		width = max(width, len(model.name()))
	}
	columns := []column{{"instance", -width}, {"status", -10}, {"objective", 16}, {"nodes", 8}, {"iterations", 10}, {"seconds", 9}}
	if hasPeer {
		columns = append(columns, column{"peer", -10}, column{"seconds", 9}, column{"ratio", 7})
	}
	return &report{out: out, row: out.table(append(columns, column{"verdict", -10})...), limit: limit, hasPeer: hasPeer}
}

func (r *report) add(m measurement) {
	r.measurements = append(r.measurements, m)
	objective := "-"
	if m.ours.Objective.exists() {
		objective = fmt.Sprintf("%.10g", m.ours.Objective)
	}
	cells := []string{
		m.name(), string(m.ours.Status), objective,
		strconv.FormatInt(m.ours.Nodes, 10), strconv.FormatInt(m.ours.Iterations, 10), significant(m.ours.Seconds),
	}
	found := string(m.ours.grade)
	if r.hasPeer {
		cells = slices.Concat(cells, r.peerCells(m))
	}
	if m.theirs != nil && (m.theirs.grade == gradeWrong || m.theirs.grade == gradeDiffers) {
		found += ", peer " + string(m.theirs.grade)
	}
	r.row(append(cells, found)...)
}

func (r *report) peerCells(m measurement) []string {
	if m.theirs == nil {
		return []string{"-", "-", "-"}
	}
	ratio := "-"
	if m.compared() && (m.ours.solved() || m.theirs.solved()) {
		ratio = significant(m.speedup(r.limit))
		if !m.theirs.solved() {
			ratio = ">" + ratio
		} else if !m.ours.solved() {
			ratio = "<" + ratio
		}
	}
	return []string{string(m.theirs.Status), significant(m.theirs.Seconds), ratio}
}
