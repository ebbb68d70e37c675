package simplex

import (
	"errors"
	"math"
	"slices"
)

// Basis appends the current basis to buffer, in two bits a variable. It fits any solver of the same dimensions. The
// encoding is for use within one process and is not a storage format.
func (s *Solver) Basis(buffer []byte) []byte {
	start, size := len(buffer), (len(s.state)+3)/4
	buffer = slices.Grow(buffer, size)[:start+size]
	packed := buffer[start:]
	clear(packed)
	for j, at := range s.state {
		packed[j>>2] |= byte(at) << (2 * (j & 3))
	}
	return buffer
}

// SetBasis restores a basis that Basis saved. One that differs in few variables is reached by updating the factors.
func (s *Solver) SetBasis(saved []byte) error {
	if len(saved) != (len(s.state)+3)/4 {
		return errors.New("simplex: the basis belongs to a problem of another size")
	}
	basics, entering := 0, s.ratios.flips[:0]
	for j := range s.wanted {
		at := min(state(saved[j>>2]>>(2*(j&3))&3), basic)
		s.wanted[j] = at
		if at == basic {
			basics++
			if s.state[j] != basic {
				entering = append(entering, int32(j))
			}
		}
	}
	if basics != s.rows {
		return errors.New("simplex: the basis does not have one basic variable for each row")
	}
	copy(s.state, s.wanted)
	s.cold = false
	s.factored = s.factored && len(entering) <= s.exchangeLimit()
	next := 0
	for _, j := range entering {
		s.exactWeights = false
		if s.factored && s.exchange(int(j)) {
			continue
		}
		s.factored = false
		for s.state[s.basis[next]] == basic {
			next++
		}
		s.basis[next], s.primal.weight[next] = j, 1
	}
	return nil
}

// exchangeLimit is the number of updates that costs about as much as a factorization.
func (s *Solver) exchangeLimit() int {
	const sparseLimit = 20
	if s.a.suitsInverse() {
		return s.rows
	}
	return sparseLimit
}

// exchange pivots a variable into the place of one that is no longer basic, if one offers a fair pivot.
func (s *Solver) exchange(entering int) bool {
	const fairPivot = 1e-4
	s.factors.SolveColumn(entering, s.column)
	best, pivot := -1, 0.0
	for _, position := range s.column.Index {
		if size := math.Abs(s.column.Value[position]); s.state[s.basis[position]] != basic && size > pivot {
			best, pivot = int(position), size
		}
	}
	if best < 0 || pivot < fairPivot*largest(s.column.Value) {
		return false
	}
	s.basis[best], s.primal.weight[best] = int32(entering), 1
	s.factored = s.factors.Update(best, entering, s.column)
	return true
}
