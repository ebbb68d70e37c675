package expr

// knownComposition recognizes the functions whose curvature the rules of composition miss: norms, log-sum-exp, and
// geometric and other power means.
func (a *Atom) knownComposition(ranges Ranges) Shape {
	inner := a.Args[0]
	if len(inner.Vars) > 0 || inner.Constant < 0 || inner.IsAffine() {
		return Shape{}
	}
	for _, term := range inner.Terms {
		if term.Weight < 0 {
			return Shape{}
		}
	}
	switch {
	case a.Op == Log:
		return Shape{Convex: isSumOfExponentials(inner, ranges)}
	case a.Op != Power:
		return Shape{}
	case inner.Constant == 0 && len(inner.Terms) == 1 && inner.Terms[0].Op == Product:
		return inner.Terms[0].productCurvature(ranges, a.Exponent)
	}
	return powerMeanCurvature(inner, a.Exponent, ranges)
}

func isSumOfExponentials(s *Sum, ranges Ranges) bool {
	for _, term := range s.Terms {
		if term.Op != Exp || !term.Args[0].Curvature(ranges).Convex {
			return false
		}
	}
	return true
}

// powerMeanCurvature is that of (c + Σ wₖ·yₖᵖ)^q with c and w nonnegative. It is convex for p ≥ 1 and pq ≥ 1 when each
// |yₖ| is convex, and concave for p ≤ 1 and 0 < pq ≤ 1 when each yₖ is concave and nonnegative.
func powerMeanCurvature(s *Sum, q float64, ranges Ranges) Shape {
	const rounding = 1e-15
	p := 0.0
	shape := Shape{Convex: true, Concave: true}
	for _, term := range s.Terms {
		exponent, base := term.Exponent, term.Args[0]
		if first, second, ok := term.Factors(); ok {
			if scale, shift, same := first.MultipleOf(second); same && scale > 0 && shift == 0 {
				exponent = 2
			}
		} else if term.Op != Power {
			return Shape{}
		}
		if exponent == 0 || p != 0 && exponent != p {
			return Shape{}
		}
		p = exponent
		inner, nonnegative := base.Curvature(ranges), !isInteger(p) || base.Range(ranges).Sign() > 0
		shape.Convex = shape.Convex && (base.IsAffine() && isEven(p) || inner.Convex && nonnegative)
		shape.Concave = shape.Concave && inner.Concave && nonnegative
	}
	return Shape{Convex: shape.Convex && p >= 1 && p*q >= 1-rounding, Concave: shape.Concave && p <= 1 && p*q > 0 && p*q <= 1+rounding}
}

// AsPower returns the base and the exponent of a factor of a product.
func (s *Sum) AsPower() (base *Sum, exponent float64) {
	if term, lone := s.Lone(); lone && s.Constant == 0 && term.Weight == 1 && term.Op == Power {
		return term.Args[0], term.Exponent
	}
	return s, 1
}

// productCurvature is that of (Π yₖ^pₖ)^q with each yₖ concave and nonnegative: concave when the exponents are positive
// and sum to at most one, and convex when all are negative.
func (a *Atom) productCurvature(ranges Ranges, q float64) Shape {
	shape, total := Shape{Convex: true, Concave: true}, 0.0
	for _, factor := range a.Args {
		base, exponent := factor.AsPower()
		if isInteger(exponent) && base.Range(ranges).Sign() <= 0 || !base.Curvature(ranges).Concave {
			return Shape{}
		}
		total += exponent * q
		shape.Convex, shape.Concave = shape.Convex && exponent*q < 0, shape.Concave && exponent*q > 0
	}
	shape.Concave = shape.Concave && total <= 1+1e-15
	return shape
}

// relativeEntropyCurvature is that of y·(c + w·log(k·y/s)), with y affine, s concave, and y, k and s positive.
func (a *Atom) relativeEntropyCurvature(ranges Ranges) Shape {
	for k := 0; k < 2 && len(a.Args) == 2; k++ {
		y := a.Args[k]
		logarithm, lone := a.Args[1-k].Lone()
		if !y.IsAffine() || !lone || logarithm.Op != Log || logarithm.Args[0].Constant != 0 {
			continue
		}
		ratio, lone := logarithm.Args[0].Lone()
		if !lone || ratio.Weight < 0 || ratio.Op != Product || len(ratio.Args) != 2 || !ratio.Args[0].IsAffine() {
			continue
		}
		scale, shift, same := ratio.Args[0].MultipleOf(&y.Affine)
		s, exponent := ratio.Args[1].AsPower()
		if same && scale > 0 && shift == 0 && exponent == -1 && y.Range(ranges).Lower > 0 && s.Range(ranges).Lower > 0 && s.Curvature(ranges).Concave {
			return Shape{Convex: true}.Times(logarithm.Weight)
		}
	}
	return Shape{}
}
