package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"unsafe"
)

// operands holds one call's vectors. Each is cut from a larger array, whose other cells are guards.
type operands struct {
	n                                   int
	x, y, lower, upper, weights, matrix []float64
	rows, index                         []int32
	arrays                              [][]float64
	indexArray                          []int32
}

const matrixRows = 24

func newOperands(n, offset int) *operands {
	random := rand.New(rand.NewPCG(uint64(n), 7))
	o := &operands{n: n, indexArray: slices.Repeat([]int32{-7}, n+2*Lanes)}
	vector := func(size int, draw func() float64) []float64 {
		array := Floats(size + 2*Lanes)
		for i := range array {
			array[i] = draw()
		}
		o.arrays = append(o.arrays, array)
		return array[offset:][:size:size]
	}
	sometimes := func(special float64, draw func() float64) func() float64 {
		return func() float64 {
			if random.IntN(4) == 0 {
				return special
			}
			return draw()
		}
	}
	o.x, o.y = vector(n, random.NormFloat64), vector(n, sometimes(1e-20, random.NormFloat64))
	o.lower = vector(n, sometimes(math.Inf(-1), func() float64 { return -3 * random.Float64() }))
	o.upper = vector(n, sometimes(math.Inf(1), func() float64 { return 3 * random.Float64() }))
	o.weights = vector(n, func() float64 { return 0.5 + random.Float64() })
	o.matrix = vector(matrixRows*n, random.NormFloat64)
	o.index = o.indexArray[offset:][:n:n]
	for range matrixRows {
		o.rows = append(o.rows, random.Int32N(matrixRows))
	}
	return o
}

func (o *operands) motion() *Motion {
	return &Motion{Rate: o.y, X: o.x, Lower: o.lower, Upper: o.upper, Sign: -1, MinRate: 1e-9}
}

// indexDigest folds a list of places into one number and clears the scratch behind it.
func (o *operands) indexDigest(count int) float64 {
	clear(o.index[count:])
	return float64(count)
}

type kernel struct {
	name string
	run  func(l level, o *operands) float64
}

func kernels() []kernel {
	factors := make([]float64, matrixRows)
	for k := range factors {
		factors[k] = float64(k%7-3) / 1024
	}
	return []kernel{
		{"Axpy", func(l level, o *operands) float64 { l.axpy(o.y, 0.3, o.x); return 0 }},
		{"Dot", func(l level, o *operands) float64 { return l.dot(o.x, o.y) }},
		{"Combine", func(l level, o *operands) float64 { l.combine(o.y, o.matrix, o.n, o.rows, factors); return 0 }},
		{"RankOne", func(l level, o *operands) float64 { l.rankOne(o.x, o.matrix, o.n, factors); return 0 }},
		{"CombineTwice", func(l level, o *operands) float64 {
			l.combineTwice(o.y, o.x, o.matrix, o.n, o.rows[:matrixRows/2], factors)
			return 0
		}},
		{"Dots", func(l level, o *operands) float64 {
			var dots [matrixRows - 1]float64
			l.dots(dots[:], o.x, o.matrix, o.n)
			return plainGo.dot(dots[:], factors[1:])
		}},
		{"Largest", func(l level, o *operands) float64 { return l.largest(o.x) }},
		{"Multiply", func(l level, o *operands) float64 { l.multiply(o.y, o.x, o.weights); return 0 }},
		{"Outside", func(l level, o *operands) float64 {
			return o.indexDigest(l.outside(o.x, o.lower, o.upper, o.index, 0.1))
		}},
		{"Lagrangian", func(l level, o *operands) float64 {
			sum := Lagrangian{Noise: 0.1, Tolerance: 9}
			l.lagrangian(&sum, o.y, o.weights, o.lower, o.upper, o.x, o.matrix)
			if sum.Lenient {
				return -sum.Sum - 2*sum.Magnitude
			}
			return sum.Sum + 2*sum.Magnitude
		}},
		{"Nonzeros", func(l level, o *operands) float64 { return o.indexDigest(l.nonzeros(o.y, o.index, 1e-14)) }},
		{"MostViolated", func(l level, o *operands) float64 {
			return float64(l.mostViolated(o.x, o.lower, o.upper, o.weights, 0.1))
		}},
		{"SteepestEdge", func(l level, o *operands) float64 { l.steepestEdge(o.weights, o.x, o.y, 0.2, -1, 0.4); return 0 }},
		{"Devex", func(l level, o *operands) float64 { l.devex(o.weights, o.x, 0.8); return 0 }},
		{"StepLimit", func(l level, o *operands) float64 { return l.stepLimit(o.motion(), 1e-3) }},
		{"Blockers", func(l level, o *operands) float64 { return o.indexDigest(l.blockers(o.motion(), o.index, 0.1)) }},
	}
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-12*(1+math.Abs(a)) }

func TestKernelsMatchTwinsAtEveryLengthAndAlignment(t *testing.T) {
	if supportedLevel() == plainGo {
		t.Skip("this build has no kernels")
	}
	for l := avx2; l <= supportedLevel(); l++ {
		for _, k := range kernels() {
			for n := range 151 {
				if n == 150 {
					n = 6003 // long enough for the matrix to be taken in panels
				}
				offset := n * 5 / Lanes % Lanes
				got, want := newOperands(n, offset), newOperands(n, offset)
				same := near(k.run(l, got), k.run(plainGo, want)) && slices.Equal(got.indexArray, want.indexArray)
				for a := range got.arrays {
					same = same && slices.EqualFunc(got.arrays[a], want.arrays[a], near)
				}
				if !same {
					t.Fatalf("%s at level %v differs from its twin at length %d, offset %d", k.name, l, n, offset)
				}
			}
		}
	}
}

func TestKnownValues(t *testing.T) {
	inf := math.Inf(1)
	x := []float64{0, 5, -3, 1, 0, 0, 0, 0, 5}
	lower, upper := slices.Repeat([]float64{-1}, 9), slices.Repeat([]float64{2}, 9)
	weights := slices.Repeat([]float64{1}, 9)
	if got := Dot(x, x); got != 60 {
		t.Errorf("Dot = %v, want 60", got)
	}
	if got := MostViolated(x, lower, upper, weights, 0); got != 1 {
		t.Errorf("MostViolated = %v, want the first of the two largest", got)
	}
	if got := MostViolated(x, lower, upper, weights, 3); got != -1 {
		t.Errorf("MostViolated within tolerance = %v", got)
	}
	lower[1] = -inf
	motion := Motion{Rate: x, X: make([]float64, 9), Lower: lower, Upper: upper, Sign: 1}
	if got := motion.StepLimit(0); got != 0.2 {
		t.Errorf("StepLimit = %v, want 0.2", got)
	}
	index := make([]int32, 9)
	if got := index[:motion.Blockers(index, 0.7)]; !slices.Equal(got, []int32{2, 8}) {
		t.Errorf("Blockers = %v, want [2 8]", got)
	}
}

func TestLevelCanOnlyBeLowered(t *testing.T) {
	for _, c := range []struct {
		supported, want level
		request         string
	}{{avx512, avx2, "AVX2"}, {avx512, plainGo, "go"}, {avx2, avx2, "avx512"}, {avx512, avx512, ""}} {
		if got := chooseLevel(c.supported, c.request); got != c.want {
			t.Errorf("chooseLevel(%v, %q) = %v, want %v", c.supported, c.request, got, c.want)
		}
	}
	if os.Getenv("GLOBOPT_SIMD") == "go" && Level() != "go" {
		t.Errorf("the level is %s although GLOBOPT_SIMD=go", Level())
	}
}

func TestFloatsAreAligned(t *testing.T) {
	for n := 1; n < 100; n++ {
		if x := Floats(n); uintptr(unsafe.Pointer(&x[0]))%64 != 0 || len(x) != n || cap(x) != Padded(n) {
			t.Fatalf("Floats(%d) is at %p with length %d and capacity %d", n, &x[0], len(x), cap(x))
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	for _, k := range kernels() {
		for _, n := range []int{64, 512} {
			for l := range supportedLevel() + 1 {
				b.Run(fmt.Sprintf("%s/%d/%v", k.name, n, l), func(b *testing.B) {
					o := newOperands(n, 0)
					for b.Loop() {
						k.run(l, o)
					}
				})
			}
		}
	}
}

// One term at a time, every case of the kernel shows: a sum would hide them behind its first infinity.
func TestLagrangianMatchesItsTwinInEveryCase(t *testing.T) {
	ends := []float64{math.Inf(-1), -1e9, -2, 0, 3, 1e9, math.Inf(1)}
	for _, reduced := range []float64{-1, -1e-9, -1e-13, 0, 1e-13, 1e-9, 1} {
		for k, lower := range ends[:len(ends)-1] {
			for _, upper := range ends[max(k, 1):] {
				for l := range supportedLevel() + 1 {
					got := Lagrangian{Noise: 1e-12, Tolerance: 1e-8}
					want, certain := got, Floats(Lanes)
					one := func(x float64) []float64 { return append(make([]float64, Lanes-1), x) }
					l.lagrangian(&got, one(reduced), one(1e-15), one(lower), one(upper), one(1), certain)
					if want.Add(reduced, 1e-15, lower, upper, 1) != certain[Lanes-1] || got.Lenient != want.Lenient ||
						got.Sum != want.Sum && !(math.Abs(got.Sum/want.Sum-1) < 1e-15) {
						t.Errorf("%v on [%v, %v] at level %v: %+v, want %+v", reduced, lower, upper, l, got, want)
					}
				}
			}
		}
	}
}
