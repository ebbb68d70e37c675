//go:build !unix

package clock

import "time"

// CPUSeconds stands in for processor time with the wall clock.
func CPUSeconds() float64 { return float64(time.Now().UnixMicro()) / 1e6 }
