package differential

import (
	"math"
	"testing"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/witness"
)

func TestASliceHasNoWrongAnswer(t *testing.T) {
	const models = 700
	counts, watched := map[Mode]*[Grades]int{Plain: {}, Watched: {}, Failing: {}, Cancelled: {}}, map[string]int{}
	for seed := range uint64(models) {
		for _, run := range Try(t.Context(), seed, nil) {
			counts[run.Mode][run.Grade]++
			if watched[run.Class] += run.Watched; run.Grade == Wrong {
				t.Errorf("%+v", run)
			}
		}
	}
	if plain := counts[Plain]; plain[Right] < models || 50*(plain[Unproved]+plain[Refused]) > plain[Right] {
		t.Errorf("too few plain runs end in a proof: %v", plain)
	}
	for _, mode := range []Mode{Failing, Cancelled} {
		if counts[mode][Right] == 0 || counts[mode][Unproved] == 0 {
			t.Errorf("the runs with %s are all alike: %v", mode, counts[mode])
		}
	}
	for _, c := range classes() {
		if watched[c.name] == 0 && c.name != "linear" {
			t.Errorf("the test mode has checked nothing in the class %s", c.name)
		}
	}
}

// Each of these has shown a fault. Any change to the classes draws other models.
func TestFormerFaults(t *testing.T) {
	for fault, seed := range map[string]uint64{
		"a part without terms prunes the root": 1825, "a split pays a fixed charge": 3173, "a callback is accused by rounding": 5221,
		"a faint cost hides a ray": 5249, "a bound is rounded off a charge's zero": 19105, "a slide past the last point empties the box": 17784,
		"a wide epigraph spoils a bound": 13330, "a domain's bound stops short of its edge": 18164, "a ray passes by its scaling": 36126,
	} {
		for _, run := range Try(t.Context(), seed, nil) {
			if run.Grade == Wrong {
				t.Errorf("%s: %+v", fault, run)
			}
		}
	}
}

// The planted fault is an engine that now and then calls a program infeasible.
func TestTheTestModeCatchesAFalsePruneInEveryMethod(t *testing.T) {
	caught := map[string]int{}
	for seed := range uint64(200) {
		in := draw(seed)
		for _, options := range in.variants {
			if in.truth != globopt.Optimal || options.Method == "" {
				continue
			}
			solves := uint64(0)
			ctx := lp.WithSaboteur(witness.With(t.Context(), &witness.Point{X: in.point}), func() (lp.Status, bool) {
				solves++
				return lp.Infeasible, solves == 1+seed%12
			})
			if _, err := in.solve(ctx, options, 20); err != nil {
				if grade, _ := judgeError(options, err); grade == Wrong {
					caught[options.Method]++
				}
			}
		}
	}
	for _, method := range []string{"rectangular", "simplicial", "two-phase", "box", "reverse-alternating", "reverse-parametric", "monotonic"} {
		if caught[method] == 0 {
			t.Errorf("nothing is caught in the method %s: %v", method, caught)
		}
	}
}

func TestTheJudgeSettlesByThePoints(t *testing.T) {
	in := draw(0)
	best, nan := in.sense()*in.evaluate(in.point), math.NaN()
	step, outside := in.sense()*1e-4*(in.unit+math.Abs(best)), make([]float64, len(in.point))
	outside[0] = 1e20
	for _, c := range []struct {
		name             string
		status           globopt.Status
		x                []float64
		objective, bound float64
		want             Grade
	}{
		{"the optimum", globopt.Optimal, in.point, best, best, Right},
		{"a limit", globopt.NodeLimit, nil, nan, best - step, Unproved},
		{"a bound past the optimum", globopt.NodeLimit, nil, nan, best + step, Wrong},
		{"a misreported value", globopt.Optimal, in.point, best - step, best - step, Wrong},
		{"an infeasible point", globopt.Optimal, outside, in.sense() * in.evaluate(outside), best, Wrong},
		{"no point", globopt.Optimal, nil, best, best, Wrong},
		{"infeasible", globopt.Infeasible, nil, nan, nan, Wrong},
		{"unbounded", globopt.Unbounded, nil, nan, nan, Wrong},
	} {
		result := &globopt.Result{Status: c.status, X: c.x, Progress: globopt.Progress{Objective: c.objective, Bound: c.bound}}
		if grade, _ := in.judge(result, nil); grade != c.want {
			t.Errorf("%s is graded %s, not %s", c.name, grade, c.want)
		}
	}
}
