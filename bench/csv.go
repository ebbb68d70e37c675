package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
)

// writeCSV replaces the file at path, unless that is empty. Times are as measured, not as charged.
func writeCSV(path string, measurements []measurement) error {
	if path == "" {
		return nil
	}
	fields := []string{"status", "objective", "bound", "nodes", "iterations", "seconds", "verdict", "reason"}
	headings := append([]string{"instance"}, fields...)
	for _, field := range fields {
		headings = append(headings, "peer_"+field)
	}
	records := [][]string{headings}
	for _, m := range measurements {
		theirs := make([]string, len(fields))
		if m.theirs != nil {
			theirs = m.theirs.record()
		}
		records = append(records, slices.Concat([]string{m.name()}, m.ours.record(), theirs))
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

func (t trial) record() []string {
	cell := func(value optional) string {
		if !value.exists() {
			return ""
		}
		return fmt.Sprint(value)
	}
	return []string{
		string(t.Status), cell(t.Objective), cell(t.Bound), fmt.Sprint(t.Nodes), fmt.Sprint(t.Iterations),
		fmt.Sprint(t.Seconds), string(t.grade), t.reason,
	}
}
