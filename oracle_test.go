package globopt_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

var inf = math.Inf(1)

// halfSpace is normal·x ≤ side.
type halfSpace struct {
	normal []float64
	side   float64
}

// polytope is a random region, both as a model and as plain inequalities. It has equations, ranges and negative
// bounds, often no interior, and the origin outside.
type polytope struct {
	*rand.Rand
	model  *model.Model
	x      []*model.Expr
	centre []float64 // a feasible point
	faces  []halfSpace
}

func (p *polytope) small() float64 { return float64(p.IntN(9) - 4) }

func (p *polytope) vector() []float64 {
	v := make([]float64, len(p.x))
	for slices.Max(v) == 0 && slices.Min(v) == 0 {
		for j := range v {
			v[j] = p.small()
		}
	}
	return v
}

func (p *polytope) form() *model.Expr { return model.Dot(p.vector(), p.x).Shift(p.small()) }

// positiveForm is at least the given floor on the polytope, and attains it.
func (p *polytope) positiveForm(floor float64) *model.Expr {
	form := p.form()
	return form.Shift(floor - least(form, p.vertices()))
}

func (p *polytope) restrict(normal []float64, lower, upper float64) {
	negated := make([]float64, len(normal))
	for j, value := range normal {
		negated[j] = -value
	}
	for _, face := range []halfSpace{{normal, upper}, {negated, -lower}} {
		if face.side < inf {
			p.faces = append(p.faces, face)
		}
	}
}

func newPolytope(seed uint64, variables, rows int) *polytope {
	p := &polytope{Rand: rand.New(rand.NewPCG(seed, 11)), model: &model.Model{}}
	for j := range variables {
		p.centre = append(p.centre, p.small())
		lower, upper := p.centre[j]-float64(p.IntN(4)), p.centre[j]+float64(p.IntN(4))
		unit := make([]float64, variables)
		unit[j] = 1
		p.restrict(unit, lower, upper)
		p.x = append(p.x, p.model.AddVar("", lower, upper))
	}
	for range rows {
		normal := p.vector()
		at := dot(normal, p.centre)
		lower, upper := at-3*p.Float64(), at+3*p.Float64()
		switch p.IntN(6) {
		case 0:
			lower, upper = at, at
		case 1, 2:
			lower = -inf
		case 3, 4:
			upper = inf
		}
		p.restrict(normal, lower, upper)
		p.model.AddRow("", lower, model.Dot(normal, p.x), upper)
	}
	return p
}

func dot(x, y []float64) (sum float64) {
	for j := range x {
		sum += x[j] * y[j]
	}
	return sum
}

func (p *polytope) contains(x []float64) bool {
	return !slices.ContainsFunc(p.faces, func(face halfSpace) bool { return dot(face.normal, x) > face.side+1e-9*(1+math.Abs(face.side)) })
}

// forEachSubset visits the subsets of the faces that have the given size.
func (p *polytope) forEachSubset(size int, visit func([]halfSpace)) {
	var extend func(chosen []halfSpace, from int)
	extend = func(chosen []halfSpace, from int) {
		if len(chosen) == size {
			visit(chosen)
			return
		}
		for k := from; k < len(p.faces); k++ {
			extend(append(chosen, p.faces[k]), k+1)
		}
	}
	extend(nil, 0)
}

// stationaryPoints solves Qx + c + Nᵀμ = 0, Nx = side for each set N of so many faces, and returns the feasible x. With
// as many faces as variables, these are the vertices.
func (p *polytope) stationaryPoints(size int, q *mat.SymDense, c []float64) (points [][]float64) {
	n := len(p.x)
	p.forEachSubset(size, func(faces []halfSpace) {
		system, side := mat.NewDense(n+size, n+size, nil), mat.NewVecDense(n+size, nil)
		for j := range n {
			side.SetVec(j, -c[j])
			for k := range n {
				system.Set(j, k, q.At(j, k))
			}
			for k, face := range faces {
				system.Set(j, n+k, face.normal[j])
				system.Set(n+k, j, face.normal[j])
				side.SetVec(n+k, face.side)
			}
		}
		var solution mat.VecDense
		if math.Abs(mat.Det(system)) > 1e-6 && solution.SolveVec(system, side) == nil && p.contains(solution.RawVector().Data[:n]) {
			points = append(points, solution.RawVector().Data[:n])
		}
	})
	return points
}

func (p *polytope) vertices() [][]float64 {
	return p.stationaryPoints(len(p.x), mat.NewSymDense(len(p.x), nil), make([]float64, len(p.x)))
}

func least(e *model.Expr, points [][]float64) float64 {
	best := inf
	for _, x := range points {
		best = min(best, e.Eval(x))
	}
	return best
}

// setObjective minimizes the expression or, half of the time, maximizes its negation. It returns the sense.
func (p *polytope) setObjective(minimized *model.Expr) float64 {
	if p.IntN(2) == 0 {
		p.model.Minimize(minimized)
		return 1
	}
	p.model.Maximize(minimized.Scale(-1))
	return -1
}

// expectOptimum checks a proof against the true optimum, and its point on the model.
func expectOptimum(t *testing.T, m *model.Model, options globopt.Options, want float64) *globopt.Result {
	t.Helper()
	if options.NodeLimit == 0 {
		options.NodeLimit = 300_000
	}
	result, err := globopt.Solve(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	objective, maximize := m.Objective()
	tolerance, beyond := (1e-5+options.Gap)*(1+math.Abs(want)), result.Bound-want
	if maximize {
		beyond = -beyond
	}
	if result.Status != globopt.Optimal || math.Abs(result.Objective-want) > tolerance || beyond > 1e-7*(1+math.Abs(want)) {
		t.Fatalf("%s %s at %v with bound %v after %d nodes, want %v. %s",
			result.Method, result.Status, result.Objective, result.Bound, result.Nodes, want, result.Message)
	}
	if violation := m.Violation(result.X); violation > 1e-6 || objective.Eval(result.X) != result.Objective {
		t.Fatalf("the point has violation %g and objective %v, reported as %v", violation, objective.Eval(result.X), result.Objective)
	}
	return result
}

func expectStatus(t *testing.T, m *model.Model, options globopt.Options, want globopt.Status) {
	t.Helper()
	options.NodeLimit = 100_000
	result, err := globopt.Solve(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != want {
		t.Fatalf("%s %s at %v with bound %v, want %s. %s", result.Method, result.Status, result.Objective, result.Bound, want, result.Message)
	}
}
