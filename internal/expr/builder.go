package expr

import (
	"cmp"
	"slices"
)

// Builder adds up sums. The zero value is zero.
type Builder struct {
	constant float64
	linear   []linearEntry
	terms    []Term
}

type linearEntry struct {
	variable int32
	coef     float64
}

// AddConstant adds a constant.
func (b *Builder) AddConstant(value float64) { b.constant += value }

// AddVariable adds coef·x[j].
func (b *Builder) AddVariable(coef float64, j int32) {
	b.linear = append(b.linear, linearEntry{j, coef})
}

// AddAffine adds weight·a.
func (b *Builder) AddAffine(weight float64, a *Affine) {
	b.constant += weight * a.Constant
	for k, j := range a.Vars {
		b.AddVariable(weight*a.Coefs[k], j)
	}
}

// Add adds weight·s.
func (b *Builder) Add(weight float64, s *Sum) {
	b.AddAffine(weight, &s.Affine)
	for _, term := range s.Terms {
		b.terms = append(b.terms, Term{weight * term.Weight, term.Atom})
	}
}

// Sum returns the total, with repeated variables and atoms merged.
func (b *Builder) Sum() *Sum {
	byVariable := func(p, q linearEntry) int { return cmp.Compare(p.variable, q.variable) }
	if !slices.IsSortedFunc(b.linear, byVariable) {
		slices.SortStableFunc(b.linear, byVariable)
	}
	s := &Sum{Affine: Affine{b.constant, make([]int32, 0, len(b.linear)), make([]float64, 0, len(b.linear))}}
	for k := 0; k < len(b.linear); {
		j, coef := b.linear[k].variable, 0.0
		for ; k < len(b.linear) && b.linear[k].variable == j; k++ {
			coef += b.linear[k].coef
		}
		if coef != 0 {
			s.Vars, s.Coefs = append(s.Vars, j), append(s.Coefs, coef)
		}
	}
	s.Terms = slices.DeleteFunc(mergeTerms(b.terms), func(term Term) bool { return term.Weight == 0 })
	return s
}

func mergeTerms(terms []Term) []Term {
	if len(terms) < 2 {
		return slices.Clone(terms)
	}
	merged, place := make([]Term, 0, len(terms)), make(map[*Atom]int, len(terms))
	for _, term := range terms {
		if k, seen := place[term.Atom]; seen {
			merged[k].Weight += term.Weight
		} else {
			place[term.Atom], merged = len(merged), append(merged, term)
		}
	}
	return merged
}
