package lp

import "context"

// Saboteur decides, for a test, whether an engine is to end a solve with a status that it has not earned.
type Saboteur func() (status Status, strikes bool)

type saboteurKey struct{}

// WithSaboteur returns a context in which the engines ask the saboteur before each solve.
func WithSaboteur(ctx context.Context, saboteur Saboteur) context.Context {
	return context.WithValue(ctx, saboteurKey{}, saboteur)
}

// Sabotage returns what the context's saboteur decides, if it has one.
func Sabotage(ctx context.Context) (status Status, strikes bool) {
	if saboteur, found := ctx.Value(saboteurKey{}).(Saboteur); found {
		return saboteur()
	}
	return Failed, false
}
