package algebra

import "github.com/globopt/globopt/model"

// Sum gathers terms. The zero value is an empty sum.
type Sum struct {
	Constant float64

	vars         []int
	coefficients []float64
	parts        []*model.Expr // the terms that are neither constants nor variables
	weights      []float64
}

// Reset empties s and keeps its memory. Expressions taken from it stay valid.
func (s *Sum) Reset() {
	*s = Sum{vars: s.vars[:0], coefficients: s.coefficients[:0], parts: s.parts[:0], weights: s.weights[:0]}
}

// IsConstant reports whether s depends on no variable.
func (s *Sum) IsConstant() bool { return len(s.vars) == 0 && len(s.parts) == 0 }

// AddVariable adds coefficient·x[index], unless the coefficient is zero.
func (s *Sum) AddVariable(coefficient float64, index int) {
	if coefficient != 0 {
		s.vars, s.coefficients = append(s.vars, index), append(s.coefficients, coefficient)
	}
}

// Add adds a term.
func (s *Sum) Add(t Term) {
	switch {
	case t.IsConstant():
		s.Constant += t.Weight
	case t.Expr.Op() == model.OpVar:
		s.AddVariable(t.Weight, t.Expr.Index())
	default:
		s.parts, s.weights = append(s.parts, t.Expr), append(s.weights, t.Weight)
	}
}

// Body returns s without its constant: one linear node, its other terms, or the sum of these two.
func (s *Sum) Body() *model.Expr {
	var others *model.Expr
	switch len(s.parts) {
	case 0:
		return model.Linear(s.coefficients, s.vars)
	case 1:
		others = Term{Weight: s.weights[0], Expr: s.parts[0]}.Node()
	default:
		others = model.Dot(s.weights, s.parts)
	}
	if len(s.vars) == 0 {
		return others
	}
	return model.Sum(model.Linear(s.coefficients, s.vars), others)
}

// Node returns s with its constant.
func (s *Sum) Node() *model.Expr {
	if s.Constant == 0 {
		return s.Body()
	}
	return s.Body().Shift(s.Constant)
}

// Term returns s as an operand, in its simplest form.
func (s *Sum) Term() Term {
	switch {
	case s.IsConstant():
		return Constant(s.Constant)
	case s.Constant != 0 || len(s.vars)+len(s.parts) > 1:
		return Term{Weight: 1, Expr: s.Node()}
	case len(s.vars) == 1:
		return Term{Weight: s.coefficients[0], Expr: model.Var(s.vars[0])}
	}
	return Term{Weight: s.weights[0], Expr: s.parts[0]}
}

// SetObjective makes objective the objective of m.
func SetObjective(m *model.Model, objective *model.Expr, maximize bool) {
	if maximize {
		m.Maximize(objective)
	} else {
		m.Minimize(objective)
	}
}
