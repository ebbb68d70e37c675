package mps

import (
	"cmp"
	"strings"
)

// maxFields is one more than any line may have, so that an excess shows.
const maxFields = 7

// layout says which fields the lines of a section have.
type layout uint8

const (
	whole   layout = iota // one value, which may hold blanks
	typed                 // a type in columns 2-3, then names and numbers
	untyped               // names and numbers only
)

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// split returns the fields of a data line without its comment. They are valid until the next call.
func (p *parser) split(line string) []string {
	switch {
	case p.section.layout == whole:
		return append(p.fieldsOf[:0], withoutComment(line))
	case p.fixed:
		return p.splitFixed(line)
	}
	return p.splitFree(line)
}

// withoutComment trims a value that fills its line.
func withoutComment(line string) string {
	value, _, _ := strings.Cut(strings.TrimSpace(line), " $")
	return strings.TrimSpace(value)
}

func (p *parser) splitFree(line string) []string {
	fields := p.fieldsOf[:0]
	for end := 0; end < len(line) && len(fields) < maxFields; {
		if isBlank(line[end]) {
			end++
			continue
		}
		start := end
		for end < len(line) && !isBlank(line[end]) {
			end++
		}
		if len(fields) >= 2 && p.startsComment(line[start:end]) {
			break
		}
		fields = append(fields, line[start:end])
	}
	return fields
}

// startsComment tells a trailing comment from a name that starts with the same character.
func (p *parser) startsComment(field string) bool {
	if field == "" || field[0] != '$' && field[0] != '*' {
		return false
	}
	_, isRow := p.rowNames.Find(field)
	_, isColumn := p.variables.Find(field)
	return !isRow && !isColumn
}

// splitFixed cuts a line at the fixed columns. The first name is kept even if it is empty; other empty fields are
// dropped. Text between the fields is an error, so that a damaged free file cannot pass for a fixed one.
func (p *parser) splitFixed(line string) []string {
	const lastColumn = 72 // punched cards were numbered beyond it
	columns := [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {lastColumn, lastColumn}}
	card := expandTabs(line, lastColumn)
	fields, previous := p.fieldsOf[:0], 0
	for k, column := range columns {
		gap, field := cut(card, previous, column.from), cut(card, column.from, column.to)
		if k >= 2 && p.startsComment(cmp.Or(gap, field)) {
			break
		}
		if gap != "" || k == 0 && field != "" && p.section.layout == untyped {
			p.failf("the line does not keep to the columns of fixed format, which earlier lines need")
			return nil
		}
		if field != "" || k == 1 {
			fields = append(fields, field)
		}
		previous = column.to
	}
	return fields
}

// expandTabs returns the first width columns of a line, one character for each.
func expandTabs(line string, width int) []rune {
	const tabStop = 8
	card := make([]rune, 0, width+tabStop)
	for _, r := range line {
		if len(card) >= width {
			break
		}
		if r == '\t' {
			card = append(card, []rune("        ")[len(card)%tabStop:]...)
		} else {
			card = append(card, r)
		}
	}
	return card
}

func cut(card []rune, from, to int) string {
	return strings.TrimSpace(string(card[min(from, len(card)):min(to, len(card))]))
}
