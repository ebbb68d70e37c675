package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// page writes Markdown, and remembers the first failure to do so.
type page struct {
	out io.Writer
	err error
}

func (p *page) printf(format string, values ...any) {
	if p.err == nil {
		_, p.err = fmt.Fprintf(p.out, format, values...)
	}
}

// list prints nothing if there are no items.
func (p *page) list(title string, items []string) {
	if len(items) > 0 {
		p.printf("\n%s:\n\n- %s\n", title, strings.Join(items, "\n- "))
	}
}

// column has a width so that rows line up as they are printed. As in a format, a negative one aligns to the left.
type column struct {
	heading string
	width   int
}

// table prints the headings, and returns a function that prints a row of one cell for each column.
func (p *page) table(columns ...column) func(cells ...string) {
	row := func(cells ...string) {
		for k, cell := range cells {
			p.printf("| %*s ", columns[k].width, strings.ReplaceAll(cell, "|", `\|`))
		}
		p.printf("|\n")
	}
	var headings, rules []string
	for _, c := range columns {
		rule := strings.Repeat("-", max(c.width, -c.width))
		if c.width > 0 {
			rule = rule[1:] + ":"
		}
		headings, rules = append(headings, c.heading), append(rules, rule)
	}
	p.printf("\n")
	row(headings...)
	row(rules...)
	return row
}

// significant writes a positive number to three digits, or more if it has them before the point, without an exponent.
func significant(x float64) string {
	if !(x > 0) || math.IsInf(x, 0) {
		return "-"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}
