package lp

// State is where a variable stands in a basis.
type State = byte

// The states of a variable.
const (
	AtLower State = iota // or at zero, if it has no bounds
	AtUpper
	Basic
)
