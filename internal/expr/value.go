package expr

import (
	"math"
	"slices"
)

// Value returns the affine form at x.
func (a *Affine) Value(x []float64) float64 {
	sum, coefs := a.Constant, a.Coefs[:len(a.Vars)]
	for k, j := range a.Vars {
		sum += coefs[k] * x[j]
	}
	return sum
}

// Value returns the sum at x. An argument outside its domain counts as on the edge, so keeping x inside is the
// caller's duty. A callback that fails panics with a *CallError.
func (s *Sum) Value(x []float64) float64 {
	sum := s.Affine.Value(x)
	for _, term := range s.Terms {
		sum += term.Weight * term.Value(x)
	}
	return sum
}

// Value returns the atom at x.
func (a *Atom) Value(x []float64) float64 {
	switch a.Op {
	case Product:
		product := 1.0
		for _, arg := range a.Args {
			product *= arg.Value(x)
		}
		return product
	case Min, Max:
		_, value := a.choice(x)
		return value
	case Charge:
		if a.Args[0].Value(x) <= 0 {
			return 0
		}
		return a.Args[1].Value(x)
	case Call:
		return a.call(a.arguments(x))
	default:
		return a.outer(a.Args[0].Value(x))
	}
}

// choice returns the argument that attains a Min or a Max, and its value.
func (a *Atom) choice(x []float64) (best *Sum, extreme float64) {
	for _, arg := range a.Args {
		if value := arg.Value(x); best == nil || (value < extreme) == (a.Op == Min) {
			best, extreme = arg, value
		}
	}
	return best, extreme
}

// outer applies an operation of one argument.
func (a *Atom) outer(y float64) float64 {
	switch a.Op {
	case Power:
		return pow(y, a.Exponent)
	case Exp:
		return math.Exp(y)
	case Log:
		return math.Log(max(y, 0))
	case Entropy:
		if y <= 0 {
			return 0
		}
		return y * math.Log(y)
	case Abs:
		return math.Abs(y)
	default:
		k := a.piece(y)
		if slope := a.pieceSlope(k); slope != 0 {
			return a.Ys[k] + (y-a.Xs[k])*slope
		}
		return a.Ys[k]
	}
}

// outerSlope is the derivative of outer; at a kink, that of one side.
func (a *Atom) outerSlope(y float64) float64 {
	switch a.Op {
	case Power:
		return a.Exponent * pow(y, a.Exponent-1)
	case Exp:
		return math.Exp(y)
	case Log:
		return 1 / max(y, 0)
	case Entropy:
		return 1 + math.Log(max(y, 0))
	case Abs:
		return math.Copysign(1, y)
	default:
		return a.pieceSlope(a.piece(y))
	}
}

func pow(base, exponent float64) float64 {
	switch {
	case exponent == 2:
		return base * base
	case exponent == 1:
		return base
	case base <= 0 && !isInteger(exponent):
		return math.Pow(0, exponent)
	case exponent == 0.5:
		return math.Sqrt(base)
	}
	return math.Pow(base, exponent)
}

func (a *Atom) piece(y float64) int {
	right, _ := slices.BinarySearch(a.Xs, y)
	return min(max(right, 1), len(a.Xs)-1) - 1
}

func (a *Atom) pieceSlope(k int) float64 { return (a.Ys[k+1] - a.Ys[k]) / (a.Xs[k+1] - a.Xs[k]) }

// AddGradient adds weight times the gradient at x; at a kink, that of one piece. Where the slope is infinite, as for a
// root at zero, the result is not finite, even if a zero multiplies that slope.
func (s *Sum) AddGradient(gradient []float64, weight float64, x []float64) {
	for k, j := range s.Vars {
		gradient[j] += weight * s.Coefs[k]
	}
	for _, term := range s.Terms {
		term.addGradient(gradient, weight*term.Weight, x)
	}
}

func (a *Atom) addGradient(gradient []float64, weight float64, x []float64) {
	switch a.Op {
	case Product:
		for k, arg := range a.Args {
			others := weight
			for other, factor := range a.Args {
				if other != k {
					others *= factor.Value(x)
				}
			}
			arg.AddGradient(gradient, others, x)
		}
	case Min, Max:
		best, _ := a.choice(x)
		best.AddGradient(gradient, weight, x)
	case Charge:
		if a.Args[0].Value(x) <= 0 {
			a.Args[0].AddGradient(gradient, weight*inf, x)
		} else {
			a.Args[1].AddGradient(gradient, weight, x)
		}
	case Call:
		for k, slope := range a.callGradient(a.arguments(x)) {
			a.Args[k].AddGradient(gradient, weight*slope, x)
		}
	default:
		a.Args[0].AddGradient(gradient, weight*a.outerSlope(a.Args[0].Value(x)), x)
	}
}

// Outer applies an operation of one argument, on a range over which it is monotone, to the nearest point of that range.
func (a *Atom) Outer(r Interval, y float64) float64 {
	if sign := r.Sign(); a.Op == Power && sign != 0 {
		return a.outer(math.Copysign(max(sign*r.Clamp(y), 0), sign))
	}
	return a.outer(r.Clamp(y))
}
