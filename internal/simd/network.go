package simd

import "math"

//go:generate go run -C gen ./network -out ../network_amd64.s -stubs ../network_amd64.go -pkg simd

// The bits of an arc's mobility. Other bits are ignored.
const (
	CanRise = 1 << iota
	CanFall
)

// Network is what pricing reads of a network. The number of arcs is a multiple of Lanes. Every node in From and To
// must be an index of Potential with Lanes − 1 more elements after it: the kernels do not check that.
type Network struct {
	Cost      []float64
	From, To  []int32
	Mobility  []uint8
	Potential []float64
	// Tolerance, times the magnitudes of the potentials at an arc's ends, is the gain that counts as none.
	Tolerance float64
}

// BestArcs holds for each lane the first arc of the largest gain, among the arcs whose number is that lane's modulo
// Lanes. Where the gain is zero, the arc means nothing.
type BestArcs struct {
	Gain [Lanes]float64
	Arc  [Lanes]int64
}

// Gain returns the magnitude of the reduced cost of arc a, Cost − Potential[From] + Potential[To], if the arc can move
// the way that saves cost, or else zero.
func (g *Network) Gain(a int32) float64 {
	return arcGain(g.Cost[a], g.Potential[g.From[a]], g.Potential[g.To[a]], g.Tolerance, g.Mobility[a])
}

func arcGain(cost, tail, head, tolerance float64, mobility uint8) float64 {
	negated := tail - head - cost
	if mobility>>(math.Float64bits(negated)>>63)&1 == 0 || math.Abs(negated) <= tolerance*(math.Abs(tail)+math.Abs(head)) {
		return 0
	}
	return math.Abs(negated)
}

// Price improves best with the arcs from start up to end, both multiples of Lanes. All levels give the same result,
// bit for bit.
func (g *Network) Price(best *BestArcs, start, end int) { active.priceArcs(g, best, start, end) }

func (l level) priceArcs(g *Network, best *BestArcs, start, end int) {
	if (start|end)%Lanes != 0 {
		panic("simd: the arcs to price are not whole groups")
	}
	cost, from, to, mobility := g.Cost[start:end], g.From[start:end], g.To[start:end], g.Mobility[start:end]
	switch {
	case start == end:
	case l == avx512:
		priceArcsAVX512(&g.Cost[0], &g.From[0], &g.To[0], &g.Mobility[0], &g.Potential[0],
			start, end, g.Tolerance, &best.Gain, &best.Arc)
	case l == avx2:
		priceArcsAVX2(&g.Cost[0], &g.From[0], &g.To[0], &g.Mobility[0], &g.Potential[0],
			start, end, g.Tolerance, &best.Gain, &best.Arc)
	default:
		for k := 0; ; k++ {
			if k += skipArcs(cost[k:], from[k:], to[k:], mobility[k:], g.Potential, &best.Gain, k); k == len(cost) {
				return
			}
			if gain := g.Gain(int32(start + k)); gain > best.Gain[k%Lanes] {
				best.Gain[k%Lanes], best.Arc[k%Lanes] = gain, int64(start+k)
			}
		}
	}
}

// skipArcs returns how many arcs in a row, the first of them in the given lane, cannot improve on the gains.
func skipArcs(cost []float64, from, to []int32, mobility []uint8, potential []float64, gains *[Lanes]float64, lane int) int {
	from, to, mobility = from[:len(cost)], to[:len(cost)], mobility[:len(cost)]
	// An arc that can move both ways has no one direction, and the NaN keeps it from being skipped.
	direction := [4]float64{CanRise: 1, CanFall: -1, CanRise | CanFall: math.NaN()}
	for k, c := range cost {
		if !((potential[from[k]]-potential[to[k]]-c)*direction[mobility[k]&3] <= gains[(lane+k)&(Lanes-1)]) {
			return k
		}
	}
	return len(cost)
}
