package dimacs_test

import (
	"testing"

	"github.com/globopt/globopt/model/dimacs"
	"github.com/globopt/globopt/model/internal/modeltest"
)

const whole = "c café\np min 3 2\nn 3 -4\nn 1 4\na 1 2 0 5 1.5\na 2 3 -1 inf 2\n"

func accepted() []modeltest.Accepted {
	return []modeltest.Accepted{
		{
			Name: "path", Text: whole,
			Want: "min {1.5 a1 + 2 a2}; n1: {a1} [4, 4]; n2: {-1 a1 + a2} [0, 0]; n3: {-1 a2} [-4, -4]; a1 [0, 5]; a2 [-1, +Inf]",
		},
		{Name: "empty", Text: "p min 0 0", Want: "min {}"},
		{
			Name: "self loop and free layout", Text: "\ncomment\n P  MIN\t1 1\n\nA 1 1 -inf 1e30 -2",
			Want: "min {-2 a1}; n1: {} [0, 0]; a1 [-Inf, +Inf]",
		},
		{
			Name: "huge node count", Text: "p min 2000000000 1\na 2000000000 5 0 inf 0",
			Want: "min {}; n5: {-1 a1} [0, 0]; n2000000000: {a1} [0, 0]; a1",
		},
		{
			Name: "infeasible data", Text: "p min 2 1\na 1 2 0 -1 1\nn 1 3",
			Want:     "min {a1}; n1: {a1} [3, 3]; n2: {-1 a1} [0, 0]; a1 [0, -1]",
			Warnings: []string{"f:2: the capacity -1 is below", "f:1: the supplies sum to 3"},
		},
	}
}

func refused() []modeltest.Refused {
	const start = "p min 2 1\n"
	return []modeltest.Refused{
		{Text: "c nothing", Want: "f:1: the file ends without a problem line"},
		{Text: "n 1 1", Want: "f:1: the problem line (p min NODES ARCS) must come before"},
		{Text: "p max 2 1", Want: `f:1: the problem type is "max"`},
		{Text: "p", Want: `f:1: expected "p min NODES ARCS"`},
		{Text: "p min -2 1", Want: "f:1: the number of nodes must be a whole number"},
		{Text: "p min 2 99999999999999999999", Want: "f:1: the number of arcs must be a whole number"},
		{Text: "p min 2 2000000000", Want: "f:1: the file ends after 0 of its 2000000000 arcs"},
		{Text: start + start, Want: "f:2: a second problem line"},
		{Text: start + "x 1", Want: "f:2: expected a line that starts with c, p, n or a"},
		{Text: start + "n 1", Want: `f:2: expected "n NODE SUPPLY"`},
		{Text: start + "n 1 1\nn 1 2", Want: "f:3: node 1 has a supply already"},
		{Text: start + "n 1 inf", Want: "f:2: "},
		{Text: start + "a 0 2 0 1 1", Want: `f:2: a node must be a whole number from 1 to 2, found "0"`},
		{Text: start + "a 1 3 0 1 1", Want: `f:2: a node must be a whole number from 1 to 2, found "3"`},
		{Text: start + "a 1 2 1 1", Want: `f:2: expected "a FROM TO LOWER CAPACITY COST"`},
		{Text: start + "a 1 2 0 1 1,5", Want: "f:2: "},
		{Text: start + "a 1 2 0 nan 1", Want: "f:2: "},
		{Text: start + "a 1 2 inf inf 1", Want: "f:2: "},
		{Text: start + "a 1 2 0 1 1\na 1 2 0 1 1", Want: "f:3: more arcs than the 1"},
	}
}

func TestAccepted(t *testing.T) { modeltest.RunAccepted(t, dimacs.Read, accepted()) }

func TestRefused(t *testing.T) { modeltest.RunRefused(t, dimacs.Read, refused()) }

func TestSavedForms(t *testing.T) { modeltest.RunSaved(t, dimacs.Read, whole) }

func TestCutOff(t *testing.T) { modeltest.RunCutOff(t, dimacs.Read, whole, 1) }

func FuzzRead(f *testing.F) { modeltest.Fuzz(f, dimacs.Read, accepted(), refused()) }
