package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/globopt/globopt"
)

// The tests of the C library and of the Python package hold themselves to the same files.
func TestEachClassHasItsStatedOptimumInGoAndOnTheCommandLine(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/classes/*.bar")
	if len(paths) == 0 {
		t.Fatal("there are no models")
	}
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		var stated float64
		if _, err := fmt.Sscanf(string(content), "// optimum %g", &stated); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		m, err := globopt.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		result, err := globopt.Solve(t.Context(), m, globopt.Options{})
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		code, output := runMerged(t.Context(), "solve", path, "--json", "--quiet")
		var printed struct{ Objective float64 }
		if err := json.Unmarshal([]byte(output), &printed); err != nil || code != 0 {
			t.Fatalf("%s: exit code %d, output %q", path, code, output)
		}
		if result.Status != globopt.Optimal || printed.Objective != result.Objective || math.Abs(result.Objective/stated-1) > 1e-5 {
			t.Errorf("%s: want %v; Go gives %s and %v, the command %v", path, stated, result.Status, result.Objective, printed.Objective)
		}
	}
}
