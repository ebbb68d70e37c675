package expr

import (
	"math"
	"slices"
)

// Apply returns the atom as a sum. It folds constants, flattens products, and rewrites the few products whose
// curvature shows only in another form. No rewrite changes the value or the domain.
func Apply(atom Atom) *Sum {
	if atom.Op != Call && !slices.ContainsFunc(atom.Args, func(arg *Sum) bool { return !arg.IsConstant() }) {
		if len(atom.Args) == 1 && atom.Args[0].Constant < atom.Domain(0).Lower {
			return Constant(math.NaN())
		}
		return Constant(atom.Value(nil))
	}
	switch {
	case atom.Op == Product:
		return multiply(atom.Args)
	case atom.Op == Power && atom.Exponent == 0:
		return Constant(1)
	case atom.Op == Power && atom.Exponent == 1, (atom.Op == Min || atom.Op == Max) && len(atom.Args) == 1:
		return atom.Args[0]
	}
	return wrap(1, atom)
}

// Unary returns an operation with one argument and no parameter.
func Unary(op Op, arg *Sum) *Sum { return Apply(Atom{Op: op, Args: []*Sum{arg}}) }

// Pow returns base to a constant power.
func Pow(base *Sum, exponent float64) *Sum {
	return Apply(Atom{Op: Power, Args: []*Sum{base}, Exponent: exponent})
}

func wrap(weight float64, atom Atom) *Sum {
	atom.size = 1
	for _, arg := range atom.Args {
		atom.size = min(atom.size+arg.Size(), MaxSize+1)
	}
	return Of(Term{weight, &atom})
}

func multiply(given []*Sum) *Sum {
	const mostFactors = 1 << 12 // keeps repeated squaring from doubling the list without end
	weight, factors := 1.0, make([]*Sum, 0, len(given))
	for _, factor := range given {
		term, lone := factor.Lone()
		switch {
		case factor.IsConstant():
			weight *= factor.Constant
		case lone && factor.Constant == 0 && term.Op == Product && len(factors) < mostFactors:
			weight, factors = weight*term.Weight, append(factors, term.Args...)
		case lone && factor.Constant == 0:
			weight, factors = weight*term.Weight, append(factors, Of(Term{1, term.Atom}))
		default:
			factors = append(factors, factor)
		}
	}
	if len(factors) == 1 || weight == 0 {
		return factors[0].Scaled(weight, 0)
	}
	if len(factors) == 2 {
		for k := range factors {
			if simpler := absorb(factors[k], factors[1-k]); simpler != nil {
				return simpler.Scaled(weight, 0)
			}
		}
	}
	return wrap(weight, Atom{Op: Product, Args: factors})
}

// absorb rewrites (α·y + β)·g(y) as α·y·g(y) + β·g(y), where g is a power or the logarithm and y is affine. That turns
// x/(k + x) into 1 − k/(k + x). It returns nil for any other product.
func absorb(factor, other *Sum) *Sum {
	term, lone := other.Lone()
	if !factor.IsAffine() || !lone || other.Constant != 0 || term.Op != Power && term.Op != Log || !term.Args[0].IsAffine() {
		return nil
	}
	base := term.Args[0]
	scale, shift, ok := factor.MultipleOf(&base.Affine)
	if !ok || term.Op == Power && term.Exponent < 0 && shift == 0 { // y·y⁻¹ would lose its pole
		return nil
	}
	var b Builder
	b.Add(shift, other)
	if term.Op == Log {
		b.Add(scale, Unary(Entropy, base))
	} else {
		b.Add(scale, Pow(base, term.Exponent+1))
	}
	return b.Sum()
}

// Factors returns the two affine factors of an atom that is quadratic.
func (a *Atom) Factors() (p, q *Affine, ok bool) {
	if a.Op == Power && a.Exponent == 2 || a.Op == Product && len(a.Args) == 2 {
		first, last := a.Args[0], a.Args[len(a.Args)-1]
		return &first.Affine, &last.Affine, first.IsAffine() && last.IsAffine()
	}
	return nil, nil, false
}

func isInteger(x float64) bool { return x == math.Trunc(x) }

func isEven(x float64) bool { return isInteger(x / 2) }

// Domain returns the closed interval in which argument k must lie. A logarithm or a negative power is infinite at zero.
func (a *Atom) Domain(k int) Interval {
	domain := Everything()
	switch {
	case a.Op == Log, a.Op == Entropy, a.Op == Power && !isInteger(a.Exponent):
		domain.Lower = 0
	case a.Op == Call:
		if a.Function.Lower != nil {
			domain.Lower = a.Function.Lower[k]
		}
		if a.Function.Upper != nil {
			domain.Upper = a.Function.Upper[k]
		}
	}
	return domain
}

// Pair returns a Product, Min or Max of two arguments, without flattening them.
func Pair(op Op, first, second *Sum) *Sum {
	if op == Product && (first.IsConstant() || second.IsConstant()) {
		return multiply([]*Sum{first, second})
	}
	if first.IsConstant() && second.IsConstant() {
		return Apply(Atom{Op: op, Args: []*Sum{first, second}})
	}
	return wrap(1, Atom{Op: op, Args: []*Sum{first, second}})
}
