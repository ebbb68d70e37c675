package expr

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/globopt/globopt/model"
)

// Normalizer turns the valid expressions of one model into sums, in time linear in their size as written.
type Normalizer struct {
	uses      map[*model.Expr]int // of each node with operands
	known     map[*model.Expr]*Sum
	variables map[int]*Sum
	err       error
}

// NewNormalizer prepares to normalize the given expressions.
func NewNormalizer(roots []*model.Expr) *Normalizer {
	n := &Normalizer{uses: map[*model.Expr]int{}, known: map[*model.Expr]*Sum{}, variables: map[int]*Sum{}}
	for _, root := range roots {
		n.count(root)
	}
	return n
}

func (n *Normalizer) count(e *model.Expr) {
	if isShallow(e) || len(e.Args()) == 1 && isShallow(e.Args()[0]) {
		return // cheaper to convert again than to remember
	}
	if n.uses[e]++; n.uses[e] == 1 {
		for _, arg := range e.Args() {
			n.count(arg)
		}
	}
}

// isShallow reports an expression of at most two operands, each a variable or a constant.
func isShallow(e *model.Expr) bool {
	args := e.Args()
	return len(args) <= 2 && !slices.ContainsFunc(args, func(arg *model.Expr) bool { return arg.Op() != model.OpVar && arg.Op() != model.OpConst })
}

func (n *Normalizer) variable(j int) *Sum {
	if n.variables[j] == nil {
		n.variables[j] = Variable(j)
	}
	return n.variables[j]
}

// Normalize returns the normal form of e, or an error that names what is not supported.
func (n *Normalizer) Normalize(e *model.Expr) (*Sum, error) {
	s := n.sum(e)
	if s.Size() > MaxSize {
		n.fail(fmt.Errorf("with its shared parts written out, the expression has more than %d operations", MaxSize))
	}
	return s, n.err
}

func (n *Normalizer) fail(err error) {
	if n.err == nil {
		n.err = err
	}
}

func (n *Normalizer) sum(e *model.Expr) *Sum {
	if e.Op() == model.OpVar {
		return n.variable(e.Index())
	}
	shared := len(e.Args()) > 0 && n.uses[e] > 1
	if shared && n.known[e] != nil {
		return n.known[e]
	}
	var b Builder
	n.expand(&b, 1, e)
	s := b.Sum()
	total := s.Constant * 0
	for _, coef := range s.Coefs {
		total += coef * 0
	}
	for _, term := range s.Terms {
		total += term.Weight * 0
	}
	if math.IsNaN(total) {
		n.fail(errors.New("a constant part of the expression is undefined or overflows"))
	}
	if shared {
		n.known[e] = s
	}
	return s
}

// expand adds weight·e to the builder. Unshared sums go in directly, so that a long chain of them costs linear time.
func (n *Normalizer) expand(b *Builder, weight float64, e *model.Expr) {
	switch e.Op() {
	case model.OpConst:
		b.AddConstant(weight * e.Constant())
	case model.OpVar:
		b.AddVariable(weight, int32(e.Index()))
	case model.OpLinear:
		b.linear = slices.Grow(b.linear, len(e.Vars()))
		b.AddAffine(weight, &Affine{Vars: e.Vars(), Coefs: e.Weights()})
	case model.OpSum:
		b.AddConstant(weight * e.Constant())
		for k, arg := range e.Args() {
			if len(arg.Args()) > 0 && n.uses[arg] > 1 {
				b.Add(weight*e.Weights()[k], n.sum(arg))
			} else {
				n.expand(b, weight*e.Weights()[k], arg)
			}
		}
	default:
		// An expanded quadratic is thousands of products of two variables, which need none of the rewriting.
		if args := e.Args(); e.Op() == model.OpProduct && len(args) == 2 && args[0].Op() == model.OpVar && args[1].Op() == model.OpVar {
			b.terms = append(b.terms, Term{weight, &Atom{Op: Product, Args: []*Sum{n.sum(args[0]), n.sum(args[1])}, size: 1}})
		} else {
			b.Add(weight, n.operation(e))
		}
	}
}

func (n *Normalizer) operation(e *model.Expr) *Sum {
	atom := Atom{Args: make([]*Sum, len(e.Args()))}
	for k, arg := range e.Args() {
		atom.Args[k] = n.sum(arg)
	}
	switch e.Op() {
	case model.OpProduct:
		atom.Op = Product
	case model.OpQuotient:
		if divisor := atom.Args[1]; divisor.IsConstant() {
			return atom.Args[0].Scaled(1/divisor.Constant, 0)
		}
		atom.Op, atom.Args[1] = Product, Pow(atom.Args[1], -1)
	case model.OpPower:
		return n.power(atom.Args[0], atom.Args[1])
	case model.OpExp:
		atom.Op = Exp
	case model.OpLog:
		atom.Op = Log
	case model.OpAbs:
		atom.Op = Abs
	case model.OpMin:
		atom.Op = Min
	case model.OpMax:
		atom.Op = Max
	case model.OpPiecewise:
		atom.Op = Piecewise
		atom.Xs, atom.Ys = e.Points()
	case model.OpFixedCharge:
		atom.Op = Charge
	case model.OpCall:
		atom.Op, atom.Function = Call, e.Function()
	default:
		n.fail(fmt.Errorf("the operation %q is not supported", e.Name()))
		return Constant(0)
	}
	return Apply(atom)
}

func (n *Normalizer) power(base, exponent *Sum) *Sum {
	switch {
	case exponent.IsConstant() && base.IsConstant():
		return Constant(math.Pow(base.Constant, exponent.Constant))
	case exponent.IsConstant():
		return Pow(base, exponent.Constant)
	case base.IsConstant() && base.Constant > 0:
		return Unary(Exp, exponent.Scaled(math.Log(base.Constant), 0))
	}
	n.fail(errors.New("a power with a variable exponent needs a positive constant base"))
	return Constant(0)
}
