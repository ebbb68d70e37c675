package bb

// The techniques that can be switched off. None of them changes an answer.
const (
	Probing      = "probing"       // range reduction by LP in the tree
	ReducedCosts = "reduced-costs" // range reduction by the duals of a node's LP
	LocalSearch  = "local-search"
	Envelope     = "envelope"     // the Lagrangian bound with the exact envelope of a sum
	Core         = "core"         // searching on the part of a large LP that holds the terms
	Parts        = "parts"        // searching independent parts one by one
	GroupRanges  = "group-ranges" // bounding many axes by one LP
	McCormick    = "mccormick"    // the envelope of a product of two variables
	Semidefinite = "semidefinite" // the bound for a quadratic over a box
)

// Techniques lists them.
func Techniques() []string {
	return []string{Probing, ReducedCosts, LocalSearch, Envelope, Core, Parts, GroupRanges, McCormick, Semidefinite}
}
