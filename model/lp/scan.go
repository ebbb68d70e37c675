package lp

import (
	"strings"

	"github.com/globopt/globopt/model/internal/source"
)

// arrow is the kind of "->", which only indicator constraints use.
const arrow source.Kind = '>'

// scan returns the first token at or after an offset.
func scan(file *source.File, offset int) source.Token {
	token := file.SkipSpace(offset, `\`)
	text := file.Text[token.Offset:]
	if text == "" {
		return token
	}
	length := 1
	switch c := text[0]; c {
	case '+', '-', '*', '/', '^', ':', '[', ']':
		token.Kind = source.Kind(c)
		if c == '-' && strings.HasPrefix(text, "->") {
			token.Kind, length = arrow, 2
		}
	case '<', '>', '=':
		token.Kind, length = scanRelation(text)
	case '.', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		token.Kind, length = source.Number, source.NumberLength(text)
		if word := source.CommaNumber(text, length); word != "" {
			file.FailComma(token.Offset, word)
		}
	default:
		token.Kind, length = source.Name, nameLength(text)
	}
	if length == 0 {
		file.FailCharacter(token.Offset)
		token.Kind = source.End
	}
	token.Text = text[:length]
	return token
}

func scanRelation(text string) (kind source.Kind, length int) {
	switch text[:min(2, len(text))] {
	case "<=", "=<":
		return source.AtMost, 2
	case ">=", "=>":
		return source.AtLeast, 2
	case "==":
		return source.Equal, 2
	}
	switch text[0] {
	case '<':
		return source.AtMost, 1
	case '>':
		return source.AtLeast, 1
	}
	return source.Equal, 1
}

// nameLength returns the length of the name that text starts with. Square brackets that touch a name are part of it,
// with all that they enclose.
func nameLength(text string) int {
	end := 0
	for {
		end += source.WordLength(text[end:])
		switch {
		case end == len(text) || text[end] <= ' ':
			return end
		case strings.IndexByte("!\"#$%&(),.;?@`'{}|~", text[end]) >= 0:
			end++
		case text[end] == '[':
			length := subscriptLength(text[end:])
			if length == 0 {
				return end
			}
			end += length
		default:
			return end
		}
	}
}

// subscriptLength returns the length of the bracketed text at the start, or zero if a blank comes before its end.
func subscriptLength(text string) int {
	depth := 0
	for i := 0; i < len(text) && text[i] > ' '; i++ {
		switch text[i] {
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
