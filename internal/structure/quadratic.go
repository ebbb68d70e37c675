package structure

import (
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
	written, work := []product(nil), multiplications(products)
	for _, pr := range products {
		if scale, shift, same := pr.q.MultipleOf(pr.p); same {
			written = append(written, product{pr.weight * scale, pr.p, pr.p})
			leftover.AddAffine(pr.weight*shift, pr.p)
		}
	}
	if len(written) == len(products) && needNoHelp(written) {
		linear.Add(1, leftover.Sum())
		if rotated := rotate(written); rotated != nil {
			return rotated
		}
		return written
	}
	if work <= maxExpansion {
		var remainder expr.Builder
		bounds := func(j int32) expr.Interval { return b.cheap(&expr.Variable(int(j)).Affine) }
		squares, err := newFrame(variablesIn(products), bounds).squares(products, &remainder)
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
	occurrences, different, concave := len(vars), len(distinct(vars)), countConcave(squares)
	return occurrences == different || len(squares) <= different && (concave == 0 || concave == len(squares))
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

// rotate returns dense squares of one sign turned onto their principal axes, along which the box around the region is
// smaller. It returns nil for any other squares.
func rotate(squares []product) []product {
	const fewest, most = 6, 200
	if concave := countConcave(squares); len(squares) < fewest || len(squares) > most || concave < len(squares) {
		return nil
	}
	part := &block{vars: variablesIn(squares)}
	var factor [][]float64
	for _, square := range squares {
		if 2*len(square.p.Vars) <= len(part.vars) {
			return nil
		}
		row := make([]float64, len(part.vars))
		for k, j := range square.p.Vars {
			place, _ := slices.BinarySearch(part.vars, j)
			row[place] = math.Sqrt(-square.weight) * square.p.Coefs[k]
		}
		// A constant would come back as a linear term that cancels most of the square.
		if factor = append(factor, row); square.p.Constant != 0 {
			return nil
		}
	}
	rotated, err := part.principalSquares(factor, -1)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(rotated, func(square product) bool { return len(square.p.Vars) == 0 })
}
