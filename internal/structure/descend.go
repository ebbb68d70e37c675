package structure

import (
	"context"
	"slices"

	"github.com/globopt/globopt/internal/simd"
)

// Descend returns a local minimum of a small model that has only bounds, by BFGS steps that are cut off at them. It returns
// nil for any other model. Linearization crawls towards an optimum that lies inside the box, and this does not.
func (a *Analysis) Descend(ctx context.Context, start []float64) []float64 {
	const mostVariables, mostSteps, halvings = 100, 300, 50
	n := a.Variables()
	if n > mostVariables || len(a.rows) > 0 || len(a.linear.rows) > 0 || a.objective.Callback() != nil {
		return nil
	}
	inverse := make([][]float64, n) // of the Hessian
	for j := range inverse {
		inverse[j] = make([]float64, n)
		inverse[j][j] = 1
	}
	times := func(v []float64) (product []float64) {
		for _, row := range inverse {
			product = append(product, simd.Dot(row, v))
		}
		return product
	}
	x := slices.Clone(start[:n])
	value, gradient := a.Evaluate(x), a.freeGradient(x)
	for step := 0; step < mostSteps && ctx.Err() == nil; step++ {
		direction, next, nextValue := times(gradient), make([]float64, n), inf
		for k, length := 0, 1.0; k < halvings && !(nextValue < value); k, length = k+1, length/2 {
			for j := range next {
				next[j] = a.linear.bounds(j).Clamp(x[j] - length*direction[j])
			}
			nextValue = a.Evaluate(next)
		}
		if !(nextValue < value) {
			break
		}
		nextGradient := a.freeGradient(next)
		move, change := slices.Clone(next), slices.Clone(nextGradient)
		simd.Axpy(move, -1, x)
		simd.Axpy(change, -1, gradient)
		if curvature := simd.Dot(move, change); curvature > 0 {
			image := times(change)
			stretch := 1 + simd.Dot(change, image)/curvature
			for j, row := range inverse {
				simd.Axpy(row, (stretch*move[j]-image[j])/curvature, move)
				simd.Axpy(row, -move[j]/curvature, image)
			}
		}
		x, value, gradient = next, nextValue, nextGradient
	}
	return x
}

// freeGradient returns the objective's gradient, with zeros where it presses a variable against a bound.
func (a *Analysis) freeGradient(x []float64) []float64 {
	gradient := make([]float64, len(x))
	a.objective.AddGradient(gradient, 1, x)
	for j, slope := range gradient {
		if slope > 0 && x[j] <= a.linear.lower[j] || slope < 0 && x[j] >= a.linear.upper[j] {
			gradient[j] = 0
		}
	}
	return gradient
}
