// Package expr holds expressions in a normal form, and what can be computed or proved about them: values, gradients,
// ranges, curvature, monotonicity and growth at infinity.
package expr

import (
	"math"
	"slices"

	"github.com/globopt/globopt/model"
)

var inf = math.Inf(1)

// Affine is Constant + Σ Coefs[k]·x[Vars[k]], with increasing Vars and no zero in Coefs.
type Affine struct {
	Constant float64
	Vars     []int32
	Coefs    []float64
}

// Sum is the normal form of an expression: an affine part plus weighted nonlinear atoms. It is never changed once built.
type Sum struct {
	Affine
	Terms []Term
}

// Term is an atom with a nonzero weight.
type Term struct {
	Weight float64
	*Atom
}

// Op is the operation of an atom.
type Op uint8

// The operations. Those up to Piecewise have one argument.
const (
	Power   Op = iota // to a constant Exponent other than 0 and 1
	Exp               //
	Log               //
	Entropy           // y·log y
	Abs               //
	Piecewise
	Product // of two or more factors, none constant
	Min
	Max
	Charge // Args[1] where Args[0] > 0, else zero
	Call
)

// Atom is a nonlinear operation on sums.
type Atom struct {
	Op       Op
	Args     []*Sum
	Exponent float64
	Xs, Ys   []float64
	Function *model.Function
	size     int // of the atom written out as a tree
}

// Variable returns the sum that is variable j.
func Variable(j int) *Sum { return &Sum{Affine: Affine{Vars: []int32{int32(j)}, Coefs: []float64{1}}} }

// Constant returns the sum that is a constant.
func Constant(value float64) *Sum { return &Sum{Affine: Affine{Constant: value}} }

// Of returns the sum that is one term.
func Of(term Term) *Sum { return &Sum{Terms: []Term{term}} }

// IsAffine reports that the sum has no atoms.
func (s *Sum) IsAffine() bool { return len(s.Terms) == 0 }

// IsConstant reports that the sum depends on no variable.
func (s *Sum) IsConstant() bool { return len(s.Terms) == 0 && len(s.Vars) == 0 }

// Lone returns the sum's term if the sum is that term plus a constant.
func (s *Sum) Lone() (Term, bool) {
	if len(s.Terms) != 1 || len(s.Vars) != 0 {
		return Term{}, false
	}
	return s.Terms[0], true
}

// Scaled returns factor·s + shift.
func (s *Sum) Scaled(factor, shift float64) *Sum {
	b := Builder{constant: shift}
	b.Add(factor, s)
	return b.Sum()
}

// Coefficient returns the coefficient of variable j.
func (a *Affine) Coefficient(j int32) float64 {
	if k, found := slices.BinarySearch(a.Vars, j); found {
		return a.Coefs[k]
	}
	return 0
}

// MultipleOf returns the scale and shift for which a = scale·other + shift, to rounding, if there are any.
func (a *Affine) MultipleOf(other *Affine) (scale, shift float64, ok bool) {
	if len(a.Vars) == 0 || !slices.Equal(a.Vars, other.Vars) {
		return 0, 0, false
	}
	scale = a.Coefs[0] / other.Coefs[0]
	for k, coef := range a.Coefs {
		if math.Abs(coef-scale*other.Coefs[k]) > 1e-15*math.Abs(coef) {
			return 0, 0, false
		}
	}
	return scale, a.Constant - scale*other.Constant, true
}

// Walk calls visit on the sum and on every sum inside it.
func (s *Sum) Walk(visit func(*Sum)) {
	visit(s)
	for _, term := range s.Terms {
		for _, arg := range term.Args {
			arg.Walk(visit)
		}
	}
}

// Leaves calls visit on every affine part, inside the atom, that has variables.
func (a *Atom) Leaves(visit func(*Affine)) {
	for _, arg := range a.Args {
		arg.Walk(func(s *Sum) {
			if len(s.Vars) > 0 {
				visit(&s.Affine)
			}
		})
	}
}

// OnlyForm returns an affine form of which the atom is a function, or nil if it depends on more than one.
func (a *Atom) OnlyForm() *Affine {
	var form *Affine
	single := true
	a.Leaves(func(leaf *Affine) {
		if form == nil {
			form = leaf
		} else if _, _, ok := leaf.MultipleOf(form); !ok {
			single = false
		}
	})
	if !single {
		return nil
	}
	return form
}

// Rewrite returns the sum with every affine part that has variables replaced by what the function makes of it.
func (s *Sum) Rewrite(replace func(*Affine) *Sum) *Sum {
	var b Builder
	if len(s.Vars) == 0 {
		b.constant = s.Constant
	} else {
		b.Add(1, replace(&s.Affine))
	}
	for _, term := range s.Terms {
		atom := *term.Atom
		atom.Args = make([]*Sum, len(term.Args))
		for k, arg := range term.Args {
			atom.Args[k] = arg.Rewrite(replace)
		}
		b.Add(term.Weight, Apply(atom))
	}
	return b.Sum()
}

// Size returns the number of atoms in the sum written out as a tree, or a number above MaxSize.
func (s *Sum) Size() (size int) {
	for _, term := range s.Terms {
		size = min(size+term.size, MaxSize+1)
	}
	return size
}

// MaxSize limits an expression written out as a tree. Shared parts can make that exponentially larger than its text.
const MaxSize = 20_000_000
