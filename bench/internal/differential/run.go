package differential

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/internal/lp"
	"github.com/globopt/globopt/internal/witness"
	"github.com/globopt/globopt/model"
)

// Mode is the conditions of a run.
type Mode string

// The modes. Every model is run plainly, and a share of them in each other mode.
const (
	Plain     Mode = "plain"
	Watched   Mode = "test mode"
	Failing   Mode = "failing LPs"
	Cancelled Mode = "cancelled LP"
)

// Run is the outcome of one solve.
type Run struct {
	Seed   uint64
	Class  string
	Mode   Mode
	Grade  Grade
	Detail string // unless the grade is Right
	// Watched counts the nodes that the test mode has checked.
	Watched int
}

// Peer returns another solver's best point, or nil.
type Peer func(context.Context, *model.Model) []float64

const nodeLimit, watchedNodeLimit = 2000, 80

// Try draws the model of a seed, and solves it by every method that fits. The peer, if not nil, gets the models that are
// too large to enumerate.
func Try(ctx context.Context, seed uint64, peer Peer) (runs []Run) {
	in := draw(seed)
	var rival []float64
	if peer != nil && in.truth == "" && len(in.model.Vars) > 4 {
		rival = peer(ctx, in.model)
		in.adopt(rival)
	}
	record := func(mode Mode, options globopt.Options, grade Grade, detail string) {
		if detail != "" {
			detail = fmt.Sprintf("%s%s: %s", describe(options), in.disguise, detail)
		}
		runs = append(runs, Run{Seed: seed, Class: classOf(seed).name, Mode: mode, Grade: grade, Detail: detail})
	}
	results, errs := make([]*globopt.Result, len(in.variants)), make([]error, len(in.variants))
	for k, options := range in.variants {
		if results[k], errs[k] = in.solve(ctx, options, nodeLimit); errs[k] == nil {
			in.adopt(results[k].X)
		}
	}
	random := rand.New(rand.NewPCG(seed, 10))
	mode := pick(random, Plain, Watched, Watched, Watched, Failing, Cancelled)
	for k, options := range in.variants {
		if errs[k] != nil {
			grade, detail := judgeError(options, errs[k])
			record(Plain, options, grade, detail)
			continue
		}
		grade, detail := in.judge(results[k], rival)
		switch record(Plain, options, grade, detail); {
		case mode == Watched && in.canWatch(results[k]):
			point := &witness.Point{X: in.point}
			grade, detail = Right, ""
			if _, err := in.solve(witness.With(ctx, point), options, watchedNodeLimit); err != nil {
				grade, detail = judgeError(options, err)
			}
			record(mode, options, grade, detail)
			runs[len(runs)-1].Watched = point.Nodes
		case mode == Failing || mode == Cancelled:
			grade, detail = in.sabotage(ctx, options, mode, random)
			record(mode, options, grade, detail)
		}
	}
	return slices.DeleteFunc(runs, func(run Run) bool { return run.Grade == unfit })
}

func (in *instance) solve(ctx context.Context, options globopt.Options, nodes int64) (*globopt.Result, error) {
	options.Threads, options.NodeLimit, options.AbsGap = 1, nodes, max(options.Gap, 1e-6)*in.unit
	return globopt.Solve(ctx, in.model, options)
}

// canWatch reports a known point that the method has to keep. The box method keeps only vertices.
func (in *instance) canWatch(plain *globopt.Result) bool {
	const feasible, large = 1e-8, 1e8 // large numbers can round the point out of a row
	origin := make([]float64, len(in.model.Vars))
	if slices.ContainsFunc(in.model.Rows, func(row model.Row) bool { return math.Abs(row.Body.Eval(origin)) > large }) {
		return false
	}
	return in.point != nil && in.model.Violation(in.point) <= feasible && in.truth != globopt.Unbounded &&
		plain.Status != globopt.Unbounded && (plain.Method != "box" || in.truth != "")
}

// sabotage solves with LPs that fail at random, or with one during which the context ends.
func (in *instance) sabotage(ctx context.Context, options globopt.Options, mode Mode, random *rand.Rand) (Grade, string) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	oneIn := pick(random, 2, 5, 20)
	result, err := in.solve(lp.WithSaboteur(ctx, func() (lp.Status, bool) {
		strikes := random.IntN(oneIn) == 0
		if strikes && mode == Cancelled {
			cancel()
			return lp.Interrupted, true
		}
		return lp.Failed, strikes
	}), options, watchedNodeLimit)
	if err != nil {
		return judgeError(options, err)
	}
	return in.judge(result, nil)
}

func describe(o globopt.Options) (text string) {
	text = "auto"
	if o.Method != "" {
		text = o.Method
	}
	for _, setting := range [][2]string{{"subdivision", o.Subdivision}, {"search", o.Search}, {"lp", o.LP}, {"without", o.Without}} {
		if setting[1] != "" {
			text += " " + setting[0] + "=" + setting[1]
		}
	}
	return text
}
