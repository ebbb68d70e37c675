package lp

import (
	"math"

	"github.com/globopt/globopt/model/internal/source"
)

// column is what the final bounds of a variable depend on.
type column struct {
	binary     bool
	lowerGiven bool
	boundAt    int // the offset of its latest statement in Bounds
}

func (p *parser) readBound() {
	at := p.Token.Offset
	var given interval
	hasLeft := p.readLeftSide(&given)
	j := p.readListedVariable()
	switch {
	case !hasLeft && p.Token.Is("free"):
		given = interval{lower: math.Inf(-1), upper: math.Inf(1), hasLower: true, hasUpper: true}
		p.Advance()
	case p.Token.IsRelation():
		p.readRightSide(&given)
	case !hasLeft:
		p.Unexpected("<=, >=, = or free")
	}
	v, c := &p.model.Vars[j], &p.columns[j]
	if given.hasLower {
		v.Lower, c.lowerGiven = given.lower, true
	}
	if given.hasUpper {
		v.Upper = given.upper
	}
	v.Lower, v.Upper = p.Interval(at, v.Lower, v.Upper)
	c.boundAt = at
}

// readListedVariable is readVariable for the sections after the rows, where a new name may be a slip.
func (p *parser) readListedVariable() int {
	name, known := p.Token, len(p.columns)
	j := p.readVariable()
	if j == known {
		p.Warnf(name.Offset, "variable %.40q is in neither the objective nor a row", name.Text)
	}
	return j
}

func (p *parser) readInteger(binary bool) {
	j := p.readListedVariable()
	p.model.Vars[j].Integer = true
	p.columns[j].binary = p.columns[j].binary || binary
}

// atKeywordVariable reports whether the keyword at the current token, within a list of variables, is rather one of
// them. Taking it for a keyword could drop an integrality condition unnoticed.
func (p *parser) atKeywordVariable() bool {
	if _, known := p.variables.Find(p.Token.Text); !known || p.Failed() || p.Peek().Kind == source.End {
		return false
	}
	p.Warnf(p.Token.Offset, "%q is read as a variable and not as a keyword", p.Token.Text)
	return true
}

// settleBounds narrows the binary variables to [0, 1], and warns of a default lower bound above the upper one.
func (p *parser) settleBounds() {
	for j, c := range p.columns {
		v := &p.model.Vars[j]
		if c.binary {
			v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
		}
		if v.Upper < 0 && !c.lowerGiven {
			p.Warnf(c.boundAt, "variable %.40q has a negative upper bound and keeps the default lower bound 0", v.Name)
		}
	}
}
