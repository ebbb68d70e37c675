package simplex

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Basis appends the current basis to buffer, in two bits a variable. It fits any solver of the same dimensions. The
// encoding is for use within one process and is not a storage format.
func (s *Solver) Basis(buffer []byte) []byte {
	start, size := len(buffer), (len(s.state)+3)/4
	buffer = slices.Grow(buffer, size)[:start+size]
	for k := range size {
		buffer[start+k] = pack(s.state[4*k:])
	}
	return buffer
}

// pack returns the first four states, or as many as there are, in one byte.
func pack(states []state) (packed byte) {
	if len(states) >= 4 {
		word := binary.LittleEndian.Uint32(states)
		return byte(word | word>>6 | word>>12 | word>>18)
	}
	for k, at := range states {
		packed |= at << (2 * k)
	}
	return packed
}

func unpack(saved []byte, j int) state { return min(saved[j>>2]>>(2*(j&3))&3, basic) }

// SetBasis restores a basis that Basis saved. One that differs in few variables is reached by updating the factors.
func (s *Solver) SetBasis(saved []byte) error {
	if len(saved) != (len(s.state)+3)/4 {
		return errors.New("simplex: the basis belongs to a problem of another size")
	}
	entering, others, leaving := s.ratios.flips[:0], s.ratios.index[:0], 0
	for k, packed := range saved {
		if packed == pack(s.state[4*k:]) {
			continue
		}
		for j := 4 * k; j < min(4*k+4, len(s.state)); j++ {
			switch unpack(saved, j) {
			case s.state[j]:
			case basic:
				entering = append(entering, int32(j))
			default:
				if others = append(others, int32(j)); s.state[j] == basic {
					leaving++
				}
			}
		}
	}
	if leaving != len(entering) {
		return errors.New("simplex: the basis does not have one basic variable for each row")
	}
	if s.current = s.current && len(s.displaced)+len(others) <= cap(s.displaced); s.current {
		s.displaced = append(s.displaced, others...)
	}
	vacant := others[:0]
	for _, j := range others {
		if s.state[j] == basic {
			vacant = append(vacant, s.position[j])
		}
		s.state[j] = unpack(saved, int(j))
	}
	s.cold = false
	s.bringIn(entering, vacant)
	return nil
}

// bringIn gives the variables the vacant positions.
func (s *Solver) bringIn(entering, vacant []int32) {
	if len(entering) == 0 {
		return
	}
	s.factored, s.exactWeights = s.factored && len(entering) <= s.exchangeLimit(), false
	s.keepsEdges(len(entering))
	// A variable without a fair pivot may find one after the others have entered.
	for range 2 {
		entering = slices.DeleteFunc(entering, func(j int32) bool {
			k := s.exchange(int(j), vacant)
			if k >= 0 {
				vacant[k], vacant = vacant[len(vacant)-1], vacant[:len(vacant)-1]
			}
			return k >= 0
		})
	}
	for k, j := range entering {
		s.basis[vacant[k]], s.position[j], s.state[j], s.primal.weight[vacant[k]] = j, vacant[k], basic, 1
		s.factored, s.current, s.edges.exact = false, false, false
	}
}

// exchangeLimit is the number of updates that costs about as much as a factorization.
func (s *Solver) exchangeLimit() int {
	if s.a.suitsInverse() {
		return s.rows
	}
	return 20 + min(s.rows/64, 2000)
}

// exchange pivots a variable into one of the vacant positions and returns which, or -1 if none offers a fair pivot. Both
// steps have length zero: the leaving variable keeps its value and the entering one has its cost shifted. The next solve
// mends that.
func (s *Solver) exchange(entering int, vacant []int32) int {
	const fairPivot = 1e-4
	if !s.factored {
		return -1
	}
	s.factors.SolveColumn(entering, s.column)
	chosen, pivot := -1, fairPivot*largest(s.column)
	for k, position := range vacant {
		if size := math.Abs(s.column.Value[position]); size > pivot {
			chosen, pivot = k, size
		}
	}
	if chosen < 0 {
		return -1
	}
	best := int(vacant[chosen])
	if s.edges.exact {
		s.computePivotRow(entering, best)
		s.updateEdges(entering, best)
	}
	leaving := s.basis[best]
	s.value[leaving], s.dual.value[leaving] = s.primal.value[best], 0
	s.primal.value[best], s.primal.weight[best] = s.value[entering], 1
	s.working.cost[entering] -= s.dual.value[entering]
	s.makeBasic(entering, best)
	s.factored = s.factors.Update(best, entering, s.column)
	return chosen
}
