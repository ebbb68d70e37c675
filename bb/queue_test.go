package bb

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheQueueAgreesWithSorting(t *testing.T) {
	for _, depthFirst := range []bool{false, true} {
		random, q := rand.New(rand.NewPCG(1, 1)), queue[int]{depthFirst: depthFirst}
		var sorted []node[int]
		for step := 0; step < 1000 || len(sorted) > 0; step++ {
			if step < 1000 && (len(sorted) == 0 || random.IntN(5) < 3) {
				n := node[int]{region: step, bound: float64(random.IntN(8)), depth: random.IntN(5), serial: int64(step)}
				q.push(n)
				sorted = append(sorted, n)
				slices.SortStableFunc(sorted, func(a, b node[int]) int {
					if depthFirst {
						return b.depth - a.depth
					}
					return cmp.Or(cmp.Compare(a.bound, b.bound), b.depth-a.depth)
				})
			} else if got := q.pop(); got != sorted[0] {
				t.Fatalf("step %d: got %+v, want %+v", step, got, sorted[0])
			} else {
				sorted = sorted[1:]
			}
			least := inf
			for _, n := range sorted {
				least = min(least, n.bound)
			}
			if got := q.leastBound(); got != least {
				t.Fatalf("step %d: the least bound is %v, want %v", step, got, least)
			}
		}
	}
}
