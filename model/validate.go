package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Validate reports the first mistake in the model: a NaN, an infinite coefficient, a nil expression, a variable that
// the model does not have, or a misused building function. Bounds that cross are no mistake: they make the model
// infeasible.
func (m *Model) Validate() error {
	if m.err != nil {
		return m.err
	}
	for j, v := range m.Vars {
		if isNaN(v.Lower) || isNaN(v.Upper) {
			return fmt.Errorf("variable %q: a bound is NaN", m.VarName(j))
		}
	}
	check := validator{vars: len(m.Vars), seen: map[*Expr]bool{}}
	for i, row := range m.Rows {
		if isNaN(row.Lower) || isNaN(row.Upper) {
			return fmt.Errorf("row %q: a side is NaN", m.RowName(i))
		}
		if err := check.expr(row.Body); err != nil {
			return fmt.Errorf("row %q: %w", m.RowName(i), err)
		}
	}
	objective, _ := m.Objective()
	if err := check.expr(objective); err != nil {
		return fmt.Errorf("objective: %w", err)
	}
	return nil
}

type validator struct {
	vars int
	seen map[*Expr]bool // so that a shared part is visited once
}

func (v validator) expr(e *Expr) error {
	switch {
	case e == nil:
		return errors.New("an expression is nil")
	case e.op == OpInvalid && e.Name() == "":
		return errors.New("an expression is the zero Expr")
	case e.op == OpInvalid:
		return errors.New(e.Name())
	case notFinite(e.constant) || slices.ContainsFunc(e.weights, notFinite):
		return errors.New("a coefficient or constant is NaN or infinite")
	case e.op == OpVar:
		return v.variable(e.index)
	}
	for _, index := range e.Vars() {
		if err := v.variable(index); err != nil {
			return err
		}
	}
	if e.isDeep() {
		if v.seen[e] {
			return nil
		}
		v.seen[e] = true
	}
	for _, arg := range e.args {
		if err := v.expr(arg); err != nil {
			return err
		}
	}
	return nil
}

func (v validator) variable(index int32) error {
	if int(index) >= v.vars {
		return fmt.Errorf("variable number %d is not one of the model's %d", index, v.vars)
	}
	return nil
}

// isDeep reports whether visiting e again would cost more than remembering it.
func (e *Expr) isDeep() bool {
	const fewOperands = 4
	return len(e.args) > fewOperands ||
		slices.ContainsFunc(e.args, func(arg *Expr) bool { return arg != nil && len(arg.args) > 0 })
}

func isNaN(x float64) bool { return math.IsNaN(x) }

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
