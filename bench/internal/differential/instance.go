// Package differential puts seeded small models through every method that fits, and holds each answer against
// enumeration, the other methods and a peer. A disagreement is settled by evaluating the points on the model.
package differential

import (
	"math"
	"math/rand/v2"

	"github.com/globopt/globopt"
	"github.com/globopt/globopt/model"
)

var inf = math.Inf(1)

// instance is a model with what is known of it.
type instance struct {
	model *model.Model
	// truth is the status that enumeration finds, or empty if there is none and point is at most a good sample.
	truth globopt.Status
	point []float64 // optimal, or far out if the model is unbounded; or nil
	// value is the objective at the point, negated if the model maximizes, and unit is the objective's scale.
	value, unit float64
	variants    []globopt.Options
	// linearRows counts the first rows, which are linear.
	linearRows int
	// brittle marks a fixed charge, which any rounding of its argument would change.
	brittle  bool
	disguise string // for people
}

// class is a kind of model, and its share of the seeds.
type class struct {
	name  string
	share int
	draw  func(seed uint64, random *rand.Rand) *instance
}

func classes() []class {
	return []class{
		{"concave", 9, concave}, {"quadratic", 5, quadratic}, {"open", 4, open}, {"reverse", 5, reverseConvex},
		{"charges", 2, charges}, {"products", 2, products}, {"monotonic", 2, monotonic}, {"mixed", 3, mixed},
		{"linear", 1, linear}, {"corners", 4, corners}, {"parts", 3, parts}, {"network", 4, network},
		{"envelope", 1, envelope}, {"groups", 1, groups}, {"core", 1, core},
	}
}

func classOf(seed uint64) class {
	for place := int(seed % math.MaxInt32); ; {
		total := 0
		for _, c := range classes() {
			if total += c.share; place < total {
				return c
			}
		}
		place %= total
	}
}

func draw(seed uint64) *instance {
	random := rand.New(rand.NewPCG(seed, 9))
	in := classOf(seed).draw(seed, random)
	if in.unit, in.value = 1, inf; in.point != nil {
		in.value = in.evaluate(in.point)
	}
	if in.truth != "" || len(in.model.Vars) == 2 { // the peer gets the others, and is surest of plain ones
		in.vary(random)
	}
	return in
}

// evaluate returns the objective, negated if the model maximizes.
func (in *instance) evaluate(x []float64) float64 {
	objective, _ := in.model.Objective()
	return in.sense() * objective.Eval(x)
}

func (in *instance) sense() float64 {
	if _, maximize := in.model.Objective(); maximize {
		return -1
	}
	return 1
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }
