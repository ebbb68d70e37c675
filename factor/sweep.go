package factor

import (
	"math"
	"math/bits"
)

// The sweeps solve with a unit triangle. A sweep starts by following the marks, which pays a mispredicted branch or two
// for each line. Once that has cost a good part of what all the remaining entries would, it gives up the marks and runs
// through those entries in one loop without a branch.

// lineWork is what starting on a line costs, in entries.
const lineWork = 10

// outweighs reports that the work done on marked lines has made it likely that the vector fills in.
func outweighs(work, entriesLeft, slots int) bool { return 6*work > entriesLeft+3*slots }

// forward solves with a triangle whose lines point to later slots.
func (w *workspace) forward(t *triangle) {
	if w.dense {
		applyForward(w.value, t.entries)
		return
	}
	value, marks, start, work, words := w.value, w.marks, t.start, 0, (t.end+63)>>6
	for word := w.nextWord(t.first>>6, words); word < words; word = w.nextWord(word+1, words) {
		for pending := marks[word]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := word<<6 | bit
			if slot >= t.end {
				return
			}
			from, to := start[slot], start[slot+1]
			if x := value[slot]; from != to && math.Abs(x) > negligible {
				if work += lineWork + int(to-from); outweighs(work, len(t.entries)-int(from), len(start)) {
					w.dense = true
					applyForward(value, t.entries[from:])
					return
				}
				w.subtract(x, t.entries[from:to])
			}
			pending = marks[word] & (^uint64(1) << bit)
		}
	}
}

// backward is forward for a triangle whose lines point to earlier slots.
func (w *workspace) backward(t *triangle) {
	if w.dense {
		applyBackward(w.value, t.entries)
		return
	}
	value, marks, start, work, first := w.value, w.marks, t.start, 0, t.first>>6
	for word := w.previousWord((t.end-1)>>6, first); word >= first; word = w.previousWord(word-1, first) {
		for pending := marks[word]; pending != 0; {
			bit := bits.Len64(pending) - 1
			slot := word<<6 | bit
			if x := value[slot]; slot < t.end && start[slot] != start[slot+1] && math.Abs(x) > negligible {
				from, to := start[slot], start[slot+1]
				if work += lineWork + int(to-from); outweighs(work, int(to), len(start)) {
					w.dense = true
					applyBackward(value, t.entries[:to])
					return
				}
				w.subtract(x, t.entries[from:to])
			}
			pending = marks[word] & (1<<bit - 1)
		}
	}
}

func applyForward(value []float64, entries []entry) {
	for _, e := range entries {
		value[e.index] -= e.value * value[e.line]
	}
}

func applyBackward(value []float64, entries []entry) {
	for k := len(entries) - 1; k >= 0; k-- {
		e := &entries[k]
		value[e.index] -= e.value * value[e.line]
	}
}
