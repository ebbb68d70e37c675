package main

import (
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"
)

// serveCommand is globopt as a peer. It needs a process of its own because kernels are chosen at start-up.
func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "serve [NAME=VALUE]...",
		Hidden: true,
		RunE: func(command *cobra.Command, settings []string) error {
			options, err := parseSettings(settings)
			if err != nil {
				return err
			}
			requests, replies := json.NewDecoder(command.InOrStdin()), json.NewEncoder(command.OutOrStdout())
			err = replies.Encode(greeting{Version: describeSettings(settings)})
			for err == nil {
				var task request
				if err = requests.Decode(&task); err == nil {
					options.TimeLimit = max(time.Duration(task.TimeLimit*float64(time.Second)), 1)
					err = replies.Encode(solveFile(command.Context(), task.Path, options))
				}
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		},
	}
}
