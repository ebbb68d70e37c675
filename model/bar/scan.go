package bar

import (
	"strings"

	"github.com/globopt/globopt/model/internal/source"
)

// scan returns the first token at or after an offset.
func scan(file *source.File, offset int) source.Token {
	token := file.SkipSpace(offset, "//")
	text := file.Text[token.Offset:]
	if text == "" {
		return token
	}
	length := 1
	switch c := text[0]; c {
	case '+', '-', '*', '/', '^', ':', ';', ',', '(', ')', '{', '}':
		token.Kind = source.Kind(c)
	case '<', '>', '=':
		token.Kind, length = scanRelation(file, token.Offset)
	case '"':
		token.Kind, length = source.Quoted, strings.IndexAny(text[1:], "\"\n")+2
		if length == 1 || text[length-1] != '"' {
			file.Failf(token.Offset, "the string has no closing quote")
		}
	default:
		if token.Kind, length = source.Number, source.NumberLength(text); length == 0 {
			token.Kind, length = source.Name, source.WordLength(text)
		}
	}
	if length == 0 {
		file.FailCharacter(token.Offset)
		token.Kind = source.End
	}
	token.Text = text[:length]
	return token
}

func scanRelation(file *source.File, offset int) (kind source.Kind, length int) {
	text := file.Text[offset:]
	switch {
	case strings.HasPrefix(text, "<="):
		return source.AtMost, 2
	case strings.HasPrefix(text, ">="):
		return source.AtLeast, 2
	case strings.HasPrefix(text, "=="):
		return source.Equal, 2
	case text[0] != '=':
		file.Failf(offset, "%q is not a relation: write <=, >= or ==", text[:1])
	}
	return source.Equal, 1
}
