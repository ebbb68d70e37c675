//go:build unix

package clock

import (
	"math"
	"syscall"
)

// CPUSeconds returns the processor time that the process has used, the garbage collector's included.
func CPUSeconds() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		return math.NaN()
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
