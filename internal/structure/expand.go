package structure

import (
	"cmp"
	"math"
	"slices"
)

// quadraticForm is Σ value·x[row]·x[col] over its entries, which have row ≤ col and are sorted and distinct.
type quadraticForm []quadraticEntry

type quadraticEntry struct {
	row, col int32
	value    float64
}

// total is a sum that knows when it has cancelled down to rounding.
type total struct{ value, magnitude float64 }

func (t total) plus(value float64) total {
	return total{t.value + value, t.magnitude + math.Abs(value)}
}

func (form quadraticForm) with(row, col int32, t total) quadraticForm {
	if math.Abs(t.value) > 1e-15*t.magnitude {
		return append(form, quadraticEntry{row, col, t.value})
	}
	return form
}

// multiplications returns how many it takes to write the products out.
func multiplications(products []product) (work int) {
	for _, pr := range products {
		work += len(pr.p.Vars) * len(pr.q.Vars)
	}
	return work
}

func variablesIn(products []product) (vars []int32) {
	for _, pr := range products {
		vars = append(append(vars, pr.p.Vars...), pr.q.Vars...)
	}
	return distinct(vars)
}

// expand multiplies the products out, without their linear and constant parts.
func expand(products []product) (form quadraticForm) {
	if vars := variablesIn(products); len(vars) <= maxDenseBlock && len(vars)*len(vars) <= 8*multiplications(products) {
		return expandDensely(products, vars)
	}
	totals := map[[2]int32]total{}
	for _, pr := range products {
		for k, i := range pr.p.Vars {
			for l, j := range pr.q.Vars {
				key := [2]int32{min(i, j), max(i, j)}
				totals[key] = totals[key].plus(pr.weight * pr.p.Coefs[k] * pr.q.Coefs[l])
			}
		}
	}
	for key, t := range totals {
		form = form.with(key[0], key[1], t)
	}
	slices.SortFunc(form, func(p, q quadraticEntry) int { return cmp.Or(cmp.Compare(p.row, q.row), cmp.Compare(p.col, q.col)) })
	return form
}

func expandDensely(products []product, vars []int32) quadraticForm {
	if len(vars) == 0 {
		return nil
	}
	place, totals := placesOf(vars), make([]total, len(vars)*(len(vars)+1)/2)
	at := func(i, j int32) *total { return &totals[int(j)*int(j+1)/2+int(i)] }
	for _, pr := range products {
		for k, i := range pr.p.Vars {
			for l, j := range pr.q.Vars {
				t := at(place[min(i, j)-vars[0]], place[max(i, j)-vars[0]])
				*t = t.plus(pr.weight * pr.p.Coefs[k] * pr.q.Coefs[l])
			}
		}
	}
	form := make(quadraticForm, 0, len(totals))
	for i, row := range vars {
		for j, col := range vars[i:] {
			form = form.with(row, col, *at(int32(i), int32(i+j)))
		}
	}
	return form
}

// placesOf returns the place of each of the sorted variables, indexed from the first of them.
func placesOf(vars []int32) []int32 {
	place := make([]int32, vars[len(vars)-1]-vars[0]+1)
	for k, j := range vars {
		place[j-vars[0]] = int32(k)
	}
	return place
}

// block is a connected part of a quadratic form, numbered from zero.
type block struct {
	vars    []int32
	entries quadraticForm
}

// blocks splits the form into parts that share no variable.
func (form quadraticForm) blocks() (blocks []*block) {
	vars := make([]int32, 0, 2*len(form))
	for _, e := range form {
		vars = append(vars, e.row, e.col)
	}
	if vars = distinct(vars); len(vars) == 0 {
		return nil
	}
	place := func(j int32) int { k, _ := slices.BinarySearch(vars, j); return k }
	sets := newPartition(len(vars))
	for _, e := range form {
		sets.join(place(e.row), place(e.col))
	}
	blockOf, local := make([]*block, len(vars)), make([]int32, len(vars))
	for k, j := range vars {
		if sets.root(k) == k {
			blockOf[k] = &block{}
			blocks = append(blocks, blockOf[k])
		}
		part := blockOf[sets.root(k)]
		blockOf[k], local[k], part.vars = part, int32(len(part.vars)), append(part.vars, j)
	}
	for _, e := range form {
		row := place(e.row)
		blockOf[row].entries = append(blockOf[row].entries, quadraticEntry{local[row], local[place(e.col)], e.value})
	}
	return blocks
}

// partition keeps disjoint sets, each named by its least member.
type partition []int

func newPartition(size int) partition {
	p := make(partition, size)
	for k := range p {
		p[k] = k
	}
	return p
}

func (p partition) root(k int) int {
	for ; p[k] != k; k = p[k] {
		p[k] = p[p[k]]
	}
	return k
}

func (p partition) join(k, l int) {
	k, l = p.root(k), p.root(l)
	p[max(k, l)] = min(k, l)
}

// squares returns the form as a sum of weighted squares.
func (form quadraticForm) squares() (squares []product, err error) {
	for _, part := range form.blocks() {
		some, err := part.squares()
		if err != nil {
			return nil, err
		}
		squares = append(squares, some...)
	}
	return squares, nil
}
