package structure

import (
	"cmp"
	"math"
	"slices"

	"github.com/globopt/globopt/internal/expr"
)

// maxExpansion limits the number of multiplications spent on writing a quadratic out.
const maxExpansion = 20_000_000

// product is weight·p·q. In a square, p and q are the same pointer.
type product struct {
	weight float64
	p, q   *expr.Affine
}

// splitQuadratic writes a sum of products as a sum of weighted squares, and adds what is left over to linear. The
// choice of squares decides the size of the tree: the user's own are kept when they need no help, since they are
// usually sparse and few.
func (b formBuilder) splitQuadratic(products []product, linear *expr.Builder) []product {
	var leftover expr.Builder
	written, work := make([]product, 0, len(products)), 0
	for _, pr := range products {
		work += len(pr.p.Vars) * len(pr.q.Vars)
		if scale, shift, same := pr.q.MultipleOf(pr.p); same {
			written = append(written, product{pr.weight * scale, pr.p, pr.p})
			leftover.AddAffine(pr.weight*shift, pr.p)
		}
	}
	if len(written) == len(products) && needNoHelp(written) {
		linear.Add(1, leftover.Sum())
		return written
	}
	if work <= maxExpansion {
		var remainder expr.Builder
		squares, err := expand(products, &remainder).squares()
		// An indefinite quadratic keeps the user's forms unless expanding leaves fewer directions to branch in.
		if concave := countConcave(squares); err == nil && (concave == 0 || concave == len(squares) ||
			work == len(products) || concave < countConcave(written)+len(products)-len(written)) {
			linear.Add(1, remainder.Sum())
			return squares
		}
	}
	for _, pr := range products {
		if _, _, same := pr.q.MultipleOf(pr.p); !same {
			written = append(written, b.differenceOfSquares(pr)...)
		}
	}
	linear.Add(1, leftover.Sum())
	return written
}

// needNoHelp reports squares that share no variable, or that have one sign and are no more than their variables.
func needNoHelp(squares []product) bool {
	var vars []int32
	for _, square := range squares {
		vars = append(vars, square.p.Vars...)
	}
	slices.Sort(vars)
	occurrences, distinct, concave := len(vars), len(slices.Compact(vars)), countConcave(squares)
	return occurrences == distinct || len(squares) <= distinct && (concave == 0 || concave == len(squares))
}

func countConcave(squares []product) (concave int) {
	for _, square := range squares {
		if square.weight < 0 {
			concave++
		}
	}
	return concave
}

// differenceOfSquares uses 4·p·q = (t·p + q/t)² − (t·p − q/t)², with t chosen to make the two ranges alike.
func (b formBuilder) differenceOfSquares(pr product) (squares []product) {
	// A factor that hardly varies still has a size, which the squares must not blow up.
	spread := func(r expr.Interval) float64 { return r.Width() + math.Abs(r.Clamp(0))/100 }
	t := math.Sqrt(spread(b.cheap(pr.q)) / spread(b.cheap(pr.p)))
	if !(t > 1e-6 && t < 1e6) {
		t = 1
	}
	for _, sign := range []float64{1, -1} {
		var form expr.Builder
		form.AddAffine(t, pr.p)
		form.AddAffine(sign/t, pr.q)
		affine := &form.Sum().Affine
		squares = append(squares, product{sign * pr.weight / 4, affine, affine})
	}
	return squares
}

// quadraticForm is Σ value·x[row]·x[col] over its entries, which have row ≤ col and are sorted and distinct.
type quadraticForm []quadraticEntry

type quadraticEntry struct {
	row, col int32
	value    float64
}

// expand multiplies the products out, and adds their linear and constant parts to linear.
func expand(products []product, linear *expr.Builder) quadraticForm {
	type total struct{ value, magnitude float64 }
	totals := map[[2]int32]total{}
	for _, pr := range products {
		linear.AddAffine(pr.weight*pr.q.Constant, pr.p)
		linear.AddAffine(pr.weight*pr.p.Constant, &expr.Affine{Vars: pr.q.Vars, Coefs: pr.q.Coefs})
		for k, i := range pr.p.Vars {
			for l, j := range pr.q.Vars {
				key, value := [2]int32{min(i, j), max(i, j)}, pr.weight*pr.p.Coefs[k]*pr.q.Coefs[l]
				old := totals[key]
				totals[key] = total{old.value + value, old.magnitude + math.Abs(value)}
			}
		}
	}
	form := make(quadraticForm, 0, len(totals))
	for key, t := range totals {
		if math.Abs(t.value) > 1e-15*t.magnitude {
			form = append(form, quadraticEntry{key[0], key[1], t.value})
		}
	}
	slices.SortFunc(form, func(p, q quadraticEntry) int { return cmp.Or(cmp.Compare(p.row, q.row), cmp.Compare(p.col, q.col)) })
	return form
}

// block is a connected part of a quadratic form, numbered from zero.
type block struct {
	vars    []int32
	entries quadraticForm
}

// blocks splits the form into parts that share no variable.
func (form quadraticForm) blocks() []*block {
	parent := map[int32]int32{}
	root := func(j int32) int32 {
		for {
			up, has := parent[j]
			if !has {
				return j
			}
			if above, has := parent[up]; has {
				parent[j] = above
			}
			j = up
		}
	}
	var vars []int32
	for _, e := range form {
		if p, q := root(e.row), root(e.col); p != q {
			parent[max(p, q)] = min(p, q)
		}
		vars = append(vars, e.row, e.col)
	}
	slices.Sort(vars)
	var blocks []*block
	blockOf, local := map[int32]*block{}, map[int32]int32{}
	for _, j := range slices.Compact(vars) {
		if root(j) == j {
			blockOf[j] = &block{}
			blocks = append(blocks, blockOf[j])
		}
		part := blockOf[root(j)]
		blockOf[j], local[j], part.vars = part, int32(len(part.vars)), append(part.vars, j)
	}
	for _, e := range form {
		part := blockOf[e.row]
		part.entries = append(part.entries, quadraticEntry{local[e.row], local[e.col], e.value})
	}
	return blocks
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
