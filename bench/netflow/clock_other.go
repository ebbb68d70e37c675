//go:build !unix

package main

import "time"

// cpuSeconds stands in for processor time with the wall clock.
func cpuSeconds() float64 { return float64(time.Now().UnixMicro()) / 1e6 }
