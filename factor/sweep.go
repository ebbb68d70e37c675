package factor

import (
	"math"
	"math/bits"

	"github.com/globopt/globopt/sparse"
)

// workspace is the vector of a solve, indexed by slot. A bit is set for every element that may be nonzero.
//
// The factors are triangular in slot order, so visiting the set bits in order is a topological order of the solve:
// it is hypersparse with no depth-first search. Between solves all values and bits are zero.
type workspace struct {
	value []float64
	marks []uint64
}

func newWorkspace(slots int) workspace {
	words := slots/64 + 1
	return workspace{value: make([]float64, 64*words), marks: make([]uint64, words)}
}

func (w *workspace) set(slot int32, value float64) {
	w.value[slot] = value
	w.marks[slot>>6] |= 1 << (slot & 63)
}

// markRange sets the bits of the slots from ≤ slot < to.
func (w *workspace) markRange(from, to int) {
	for from < to {
		count := min(64-from&63, to-from)
		w.marks[from>>6] |= (1<<count - 1) << (from & 63)
		from += count
	}
}

// subtract takes multiple·entries from the vector and marks the places.
func (w *workspace) subtract(multiple float64, entries []entry) {
	value, marks := w.value, w.marks
	for _, e := range entries {
		value[e.index] -= multiple * e.value
		marks[e.index>>6] |= 1 << (e.index & 63)
	}
}

// subtractUnmarked is subtract for when every place is marked already.
func subtractUnmarked(value []float64, multiple float64, entries []entry) {
	for _, e := range entries {
		value[e.index] -= multiple * e.value
	}
}

// forward solves with a triangle whose lines point to later slots, and returns the number of entries touched. Lines
// before first are known to be empty with pivot one. Once the work done outweighs a plain scan of the remaining
// slots, it marks them all and stops tracking.
func (w *workspace) forward(t *triangle, first int) (work int) {
	value, marks, lines, tracking := w.value, w.marks, t.lines, true
	for word := first >> 6; word<<6 < len(lines); word++ {
		for pending := marks[word]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := word<<6 | bit
			pending &= pending - 1
			if slot >= len(lines) {
				break
			}
			l := &lines[slot]
			x := value[slot] * l.inversePivot
			if math.Abs(x) <= negligible {
				value[slot] = 0
				continue
			}
			value[slot] = x
			if l.start == l.end {
				continue
			}
			work += int(l.end - l.start)
			if !tracking {
				subtractUnmarked(value, x, t.entries[l.start:l.end])
				continue
			}
			w.subtract(x, t.entries[l.start:l.end])
			if work > len(lines)-slot {
				w.markRange(slot, len(lines))
				tracking = false
			}
			pending = marks[word] & (^uint64(1) << bit)
		}
	}
	return work
}

// backward is forward for a triangle whose lines point to earlier slots.
func (w *workspace) backward(t *triangle, first int) (work int) {
	value, marks, lines, tracking := w.value, w.marks, t.lines, true
	for word := (len(lines) - 1) >> 6; word >= first>>6; word-- {
		for pending := marks[word]; pending != 0; {
			bit := bits.Len64(pending) - 1
			slot := word<<6 | bit
			pending &^= 1 << bit
			if slot >= len(lines) {
				continue
			}
			l := &lines[slot]
			x := value[slot] * l.inversePivot
			if math.Abs(x) <= negligible {
				value[slot] = 0
				continue
			}
			value[slot] = x
			if l.start == l.end {
				continue
			}
			work += int(l.end - l.start)
			if !tracking {
				subtractUnmarked(value, x, t.entries[l.start:l.end])
				continue
			}
			w.subtract(x, t.entries[l.start:l.end])
			if work > slot {
				w.markRange(0, slot)
				tracking = false
			}
			pending = marks[word] & (1<<bit - 1)
		}
	}
	return work
}

// scatter moves v into the workspace, element i to slot slotOf[i], and leaves v zero.
func (w *workspace) scatter(v *sparse.Vector, slotOf []int32) {
	for _, i := range v.Index {
		w.set(slotOf[i], v.Value[i])
		v.Value[i] = 0
	}
	v.Index = v.Index[:0]
}

// gather moves the workspace into the zero vector v, each slot to element placeOf[slot] unless that is none.
func (w *workspace) gather(v *sparse.Vector, placeOf []int32) {
	value, index := w.value, v.Index
	for word, pending := range w.marks {
		if pending == 0 {
			continue
		}
		w.marks[word] = 0
		for ; pending != 0; pending &= pending - 1 {
			slot := word<<6 | bits.TrailingZeros64(pending)
			x := value[slot]
			value[slot] = 0
			if math.Abs(x) > negligible {
				if place := placeOf[slot]; place != none {
					v.Value[place] = x
					index = append(index, place)
				}
			}
		}
	}
	v.Index = index
}

// snapshot overwrites entries with the nonzeros of the workspace, and unmarks its zeros.
func (w *workspace) snapshot(entries []entry) []entry {
	entries = entries[:0]
	for word, pending := range w.marks {
		for ; pending != 0; pending &= pending - 1 {
			bit := bits.TrailingZeros64(pending)
			if x := w.value[word<<6|bit]; x != 0 {
				entries = append(entries, entry{int32(word<<6 | bit), x})
			} else {
				w.marks[word] &^= 1 << bit
			}
		}
	}
	return entries
}
