package main

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/globopt/globopt/sparse"
)

var inf = math.Inf(1)

// draft is a task that is being generated.
type draft struct {
	task
	entries sparse.Builder
}

func (d *draft) column(cost, lower, upper float64) int {
	d.Cost, d.Lower, d.Upper = append(d.Cost, cost), append(d.Lower, lower), append(d.Upper, upper)
	return len(d.Cost) - 1
}

func (d *draft) row(lower, upper float64) int {
	d.RowLower, d.RowUpper = append(d.RowLower, lower), append(d.RowUpper, upper)
	return len(d.RowLower) - 1
}

func (d *draft) finish(name string) (t task, err error) {
	d.name, d.optimum = name, math.NaN()
	d.A, err = d.entries.Build(len(d.RowLower), len(d.Cost))
	return d.task, err
}

func denseFamilies(s *settings) iter.Seq2[task, error] {
	return func(yield func(task, error) bool) {
		for _, family := range []string{"packing", "boxed", "equations"} {
			for _, rows := range []int{100, 300, 1000} {
				name := fmt.Sprint(family, "-", rows)
				if s.match.MatchString(name) && !yield(dense(family, rows, rand.New(rand.NewPCG(s.seed, uint64(rows)))).finish(name)) {
					return
				}
			}
		}
	}
}

// dense draws an LP with twice as many columns as rows. A packing LP maximizes over Ax ≤ 1 and x ≥ 0, with a fifth of
// the entries zero and a fifth negative. The others have Gaussian entries around a feasible point: inequalities over a
// box, or equations over x ≥ 0.
func dense(family string, rows int, random *rand.Rand) *draft {
	d, point := &draft{}, make([]float64, 2*rows)
	for j := range point {
		switch point[j] = random.Float64(); family {
		case "packing":
			d.column(-random.Float64(), 0, inf)
		case "boxed":
			d.column(random.NormFloat64(), 0, 1)
		default:
			d.column(random.Float64(), 0, inf)
		}
	}
	for i := range rows {
		activity := 0.0
		for j, x := range point {
			value := random.NormFloat64()
			if family == "packing" {
				value = []float64{0, -0.5, 1, 1, 1}[random.IntN(5)] * random.Float64()
			}
			d.entries.Add(i, j, value)
			activity += value * x
		}
		switch family {
		case "packing":
			d.row(-inf, 1)
		case "boxed":
			d.row(-inf, activity+random.Float64())
		default:
			d.row(activity, activity)
		}
	}
	return d
}

func staircases(s *settings) iter.Seq2[task, error] {
	return func(yield func(task, error) bool) {
		yield(staircase(s.rows, s.capacity, rand.New(rand.NewPCG(s.seed, 0))).finish("staircase"))
	}
}

// staircase plans production over as many periods as give the rows. Each product is made, stored or bought, and may
// be a part of others. Machines limit each period's production, with overtime at a price. The lower their capacity, the
// more periods each decision reaches.
func staircase(rows int, capacity float64, random *rand.Rand) *draft {
	const products, machines = 40, 10
	type use struct {
		row    int // within a period
		amount float64
	}
	recipes := make([][]use, products)
	for p := range recipes {
		recipes[p] = []use{{p, 1}, {products + p%machines, 0.5 + random.Float64()}, {products + random.IntN(machines), random.Float64()}}
		if p < products/2 {
			recipes[p] = append(recipes[p], use{products/2 + random.IntN(products/2), -0.5 - random.Float64()})
		}
	}
	d, periods := &draft{}, max(rows/(products+machines), 1)
	for period := range periods {
		first, season := len(d.RowLower), 1+0.5*math.Sin(float64(period)/2)
		for p, recipe := range recipes {
			demand := 20 * season * random.Float64()
			d.row(demand, demand)
			made := d.column(5+2*random.Float64(), 0, inf)
			for _, u := range recipe {
				d.entries.Add(first+u.row, made, u.amount)
			}
			stored := d.column(0.2+0.3*random.Float64(), 0, 60)
			if d.entries.Add(first+p, stored, -1); period+1 < periods {
				d.entries.Add(first+p+products+machines, stored, 0.99)
			}
			d.entries.Add(first+p, d.column(40+10*random.Float64(), 0, inf), 1)
		}
		for range machines {
			d.entries.Add(d.row(-inf, capacity*(1+random.Float64()/4)), d.column(3+random.Float64(), 0, 20), -1)
		}
	}
	return d
}
