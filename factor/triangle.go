package factor

import "slices"

// entry is one nonzero of a row or a column.
type entry struct {
	index int32
	value float64
}

// line locates the off-diagonal entries of one row or column of a triangular matrix.
type line struct {
	start, end int32
	// inversePivot is the reciprocal of the diagonal entry. It is zero in a slot that an update has retired, which
	// makes a solve discard whatever stale entries still write there.
	inversePivot float64
}

// triangle is a triangular matrix stored by rows or by columns.
type triangle struct {
	lines   []line
	entries []entry
}

func (t *triangle) reset() { t.lines, t.entries = t.lines[:0], t.entries[:0] }

// closeLine makes a line of the entries appended since start.
func (t *triangle) closeLine(start int, inversePivot float64) {
	t.lines = append(t.lines, line{int32(start), int32(len(t.entries)), inversePivot})
}

func (t *triangle) line(slot int32) []entry { return t.entries[t.lines[slot].start:t.lines[slot].end] }

func (t *triangle) relabel(label []int32) {
	for k := range t.entries {
		t.entries[k].index = label[t.entries[k].index]
	}
}

// transposeOf makes t the transpose of source.
func (t *triangle) transposeOf(source *triangle) {
	t.lines = resized(t.lines, len(source.lines))
	t.entries = resized(t.entries, len(source.entries))
	for slot, l := range source.lines {
		t.lines[slot] = line{inversePivot: l.inversePivot}
	}
	for _, e := range source.entries {
		t.lines[e.index].end++
	}
	next := int32(0)
	for slot := range t.lines {
		l := &t.lines[slot]
		l.start, l.end, next = next, next, next+l.end
	}
	for slot, l := range source.lines {
		for _, e := range source.entries[l.start:l.end] {
			target := &t.lines[e.index]
			t.entries[target.end] = entry{int32(slot), e.value}
			target.end++
		}
	}
}

// resized returns a slice of length n and unspecified content, reusing the array if it is large enough.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}
