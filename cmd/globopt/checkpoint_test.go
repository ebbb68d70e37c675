//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 4, "kill this many solves")

const childVariable = "GLOBOPT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(childVariable) != "" {
		main()
	}
	os.Exit(m.Run())
}

// child returns the command as a process of its own, after some words for the shell.
func child(t *testing.T, prelude string, args ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "sh", append([]string{"-c", prelude + `exec "$0" "$@"`, os.Args[0]}, args...)...)
	command.Env = append(os.Environ(), childVariable+"=1")
	return command
}

// packingModel fills a room with whole items. Few packings are the best, so a lost region shows in the objective.
func packingModel(items int) (text string, optimum float64) {
	random := rand.New(rand.NewPCG(3, 4))
	var names []string
	var bounds, load, fractions string
	room, totals := 70_000*items, []int{0}
	for j := range items {
		size := 100_000 + random.IntN(100_000)
		names, bounds = append(names, fmt.Sprint("x", j)), bounds+fmt.Sprintf("x%d: 1; ", j)
		load, fractions = load+fmt.Sprintf(" + %g*x%d", float64(size)/1000, j), fractions+fmt.Sprintf(" + x%d - x%[1]d^2", j)
		for _, total := range totals {
			if total += size; total <= room/2 {
				totals, optimum = append(totals, total), max(optimum, float64(total)/1000)
			}
		}
	}
	return fmt.Sprintf("POSITIVE_VARIABLES %s;\nUPPER_BOUNDS { %s}\nEQUATIONS whole, room;\nwhole: 0%s <= 0;\nroom: 0%s <= %g;\nOBJ: maximize 0%[4]s;",
		strings.Join(names, ", "), bounds, fractions, load, float64(room/2)/1000), optimum
}

func TestAKilledSolveResumesToTheSameOptimum(t *testing.T) {
	text, optimum := packingModel(17)
	path, random := fileWith(t, "packing.bar", text), rand.New(rand.NewPCG(5, 6))
	began := time.Now()
	invoke(t, exitProved, "solve", path, "--threads", "1")
	whole, resumed := time.Since(began), 0
	for k := range *kills {
		checkpoint := filepath.Join(t.TempDir(), "search")
		solver := child(t, "", "solve", path, "--checkpoint", checkpoint, "--threads", "1")
		if err := solver.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(random.Float64() * float64(whole)))
		_ = solver.Process.Signal(syscall.SIGKILL) // it may have finished
		_ = solver.Wait()
		out, log := invoke(t, exitProved, "solve", path, "--json", "--checkpoint", checkpoint, "--resume", "--threads", fmt.Sprint(1+k%3))
		if s := decode(t, out); !near(s.Objective, optimum) {
			t.Fatalf("the optimum is %v, and the resumed solve gave %s", optimum, out)
		}
		if !strings.Contains(log, "afresh") {
			resumed++
		}
	}
	t.Logf("%d of %d solves of %v had saved a checkpoint", resumed, *kills, whole)
}

func TestSIGTERMSavesTheSearch(t *testing.T) {
	path, checkpoint := fileWith(t, "hard.bar", hardModel()), filepath.Join(t.TempDir(), "search")
	solver := child(t, "", "solve", path, "--json", "--checkpoint", checkpoint)
	var out strings.Builder
	if solver.Stdout = &out; solver.Start() != nil {
		t.Fatal("the command did not start")
	}
	for _, err := os.Stat(checkpoint); err != nil; _, err = os.Stat(checkpoint) {
		time.Sleep(10 * time.Millisecond)
	}
	if err := solver.Process.Signal(syscall.SIGTERM); err != nil || solver.Wait() == nil || solver.ProcessState.ExitCode() != exitUnproved {
		t.Fatalf("the command ended with %v, %v", solver.ProcessState, err)
	}
	text, _ := invoke(t, exitUnproved, "solve", path, "--json", "--checkpoint", checkpoint, "--resume", "--node-limit", "1")
	if before, after := decode(t, out.String()), decode(t, text); after.Nodes != before.Nodes+1 || !near(after.Bound, *before.Bound) {
		t.Errorf("after %s came %s", out.String(), text)
	}
}

// A limit on the size of files makes writes fail as a full disk does.
func TestAFullDiskHarmsNeitherTheSolveNorTheCheckpoint(t *testing.T) {
	text, optimum := packingModel(14)
	path, checkpoint := fileWith(t, "packing.bar", text), filepath.Join(t.TempDir(), "search")
	invoke(t, exitUnproved, "solve", path, "--checkpoint", checkpoint, "--node-limit", "20")
	before := contentOf(t, checkpoint)
	solver := child(t, "ulimit -f 0; ", "solve", path, "--json", "--quiet", "--checkpoint", checkpoint, "--resume")
	var log strings.Builder
	solver.Stderr = &log
	out, err := solver.Output()
	if err != nil || !near(decode(t, string(out)).Objective, optimum) {
		t.Fatalf("got %s, %v", out, err)
	}
	requireText(t, log.String(), "warning: the checkpoint is out of date")
	if files, _ := os.ReadDir(filepath.Dir(checkpoint)); len(files) != 1 || contentOf(t, checkpoint) != before {
		t.Errorf("the folder holds %v, or the checkpoint has changed", files)
	}
}
