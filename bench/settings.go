package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/simd"
)

// addSettingFlags makes a flag of each solver option. The function returned lists, as NAME=VALUE, those that were given
// and those whose default differs from the solver's.
func addSettingFlags(command *cobra.Command) func() []string {
	defaults := map[string]string{"time-limit": "60", "threads": "1"}
	flags, values := command.Flags(), map[string]*string{}
	for _, option := range globopt.OptionTable() {
		usage, _, _ := strings.Cut(option.Usage, " (default")
		if len(option.Choices) > 0 {
			usage += ": " + strings.Join(option.Choices, ", ")
		}
		values[option.Name] = flags.String(option.Name, cmp.Or(defaults[option.Name], option.Default), usage)
	}
	return func() (settings []string) {
		for _, option := range globopt.OptionTable() {
			if flags.Changed(option.Name) || defaults[option.Name] != "" {
				settings = append(settings, option.Name+"="+*values[option.Name])
			}
		}
		return settings
	}
}

// parseSettings makes options of a list of NAME=VALUE, in which the later ones win.
func parseSettings(settings []string) (options globopt.Options, err error) {
	for _, setting := range settings {
		name, value, found := strings.Cut(setting, "=")
		if !found {
			return options, fmt.Errorf("an option is given as NAME=VALUE, not %q", setting)
		}
		if err := options.Set(name, value); err != nil {
			return options, err
		}
	}
	return options, nil
}

// describeSettings names the kernels of this process and the settings that win.
func describeSettings(settings []string) string {
	winners := map[string]string{}
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		winners[name] = setting
	}
	return fmt.Sprintf("globopt, %s kernels, %s", simd.Level(), strings.Join(slices.Sorted(maps.Values(winners)), " "))
}
