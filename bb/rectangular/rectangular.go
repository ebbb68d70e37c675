package rectangular

import (
	"context"
	"math"
	"slices"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/expr"
	"github.com/globopt/globopt/internal/structure"
	"github.com/globopt/globopt/simplex"
)

var inf = math.Inf(1)

// Rule is where a box is cut.
type Rule uint8

// The rules.
const (
	Best      Rule = iota // in the middle for a square, and otherwise at the LP's point
	Omega                 // at the LP's point
	Bisection             // in the middle
)

// Solve searches the form.
func Solve(ctx context.Context, form *structure.Separable, rule Rule, settings bb.Settings) (bb.Result, error) {
	return newProblem(form, rule, settings).search(ctx, form, settings)
}

func (p *problem) search(ctx context.Context, objective bb.Objective, settings bb.Settings) (bb.Result, error) {
	return bb.Search(ctx, objective, region{}, func() (bb.Worker[region], error) { return newWorker(p) }, settings)
}

// problem is what all workers share. Only the exploration of the root changes it, before any other thread starts.
type problem struct {
	*structure.Separable
	rule    Rule
	without string
	newLP   func(simplex.Problem) (bb.LP, error)
	core    *coreProblem // or nil, if the form is not a core
	// An axis is a column with concave terms, or a factor of a bilinear one. Boxes have one interval for each.
	axes    []axis
	axisOf  []int       // of each concave term
	axisAt  map[int]int // of a column
	factors [][2]int    // the axes of each bilinear term
	rootBox []expr.Interval
	rows    []nonlinearRow
	// decomposition is set if the root found its bound worth having.
	decomposition             *decomposition
	envelopeTried, partsTried bool
	// isPart marks the search of a part on behalf of another search. With survivors, it lists boxes instead of optimizing.
	isPart    bool
	survivors *survivors
	rowOf     map[int]int // the place in rows of a row of the LP
}

type axis struct {
	column int
	terms  []int
}

func newProblem(form *structure.Separable, rule Rule, settings bb.Settings) *problem {
	p := &problem{Separable: form, rule: rule, without: settings.Without, newLP: settings.NewLP}
	p.axisAt = map[int]int{}
	for k, term := range form.Concave {
		a := p.addAxis(term.Column)
		p.axes[a].terms, p.axisOf = append(p.axes[a].terms, k), append(p.axisOf, a)
	}
	for _, term := range form.Bilinear {
		p.factors = append(p.factors, [2]int{p.addAxis(term.Columns[0]), p.addAxis(term.Columns[1])})
	}
	p.collectRows()
	return p
}

// addAxis returns the axis of a column, which it adds if there is none.
func (p *problem) addAxis(column int) int {
	if _, seen := p.axisAt[column]; !seen {
		p.axisAt[column], p.axes = len(p.axes), append(p.axes, axis{column: column})
		p.rootBox = append(p.rootBox, expr.Interval{Lower: p.LP.Lower[column], Upper: p.LP.Upper[column]})
	}
	return p.axisAt[column]
}

// worker explores boxes on its own LP.
type worker struct {
	*problem
	*relaxation
	tree *bb.Tree[region]

	box, loaded        []expr.Interval // the box being explored, now and as it came
	at                 snapshot        // the latest optimum of the relaxation on that box
	lastBasis          *byte           // identifies the saved basis that the LP is still at
	scratch            []byte
	explored, failures int
	localIterations    int
	partEffort         bb.Effort
	probing            probing
	ascent             *ascent // or nil
	whole              whole   // if the form is a core

	lower, upper, unitWeight []float64 // scratch for propagation
}

// snapshot keeps an LP's optimum while the LP is used for other things.
type snapshot struct {
	bound             float64
	applied           []expr.Interval
	x, reduced, duals []float64
	weight            []float64 // of each concave term: one in the objective, and its row's dual otherwise
	excess            []float64 // of each concave term: what its distance from the secant costs at x
	bilinear          []float64 // the excess of each bilinear term
}

func newWorker(p *problem) (*worker, error) {
	r, err := newRelaxation(p)
	if err != nil {
		return nil, err
	}
	w := &worker{problem: p, relaxation: r, box: slices.Clone(p.rootBox), loaded: slices.Clone(p.rootBox)}
	w.at.weight, w.at.excess = make([]float64, len(p.Concave)), make([]float64, len(p.Concave))
	w.at.bilinear = make([]float64, len(p.Bilinear))
	w.probing = newProbing(len(p.axes))
	if p.decomposition != nil {
		w.ascent = newAscent(p.decomposition, w)
	}
	return w, nil
}

// Effort makes the worker a bb.Worker.
func (w *worker) Effort() bb.Effort {
	effort := bb.EffortOf(&w.program, w.solves, w.lp.Iterations()).Plus(w.partEffort)
	if w.whole.engine != nil {
		effort = effort.Plus(bb.EffortOf(&w.core.Whole.LP, w.whole.solves, w.whole.engine.Iterations()))
	}
	if w.ascent != nil {
		effort.Work += w.ascent.work
	}
	return effort
}
