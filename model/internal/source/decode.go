package source

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Decode turns the raw bytes in f.Text into composed UTF-8 whose lines end in "\n" and whose only other blanks are
// the space and the tab. Typographic minus signs, quotes and relations become their ASCII spellings.
func (f *File) Decode() error {
	if wide := wideEncoding(f.Text); wide != nil {
		f.convert(wide)
	}
	if strings.Contains(f.Text, "\r") {
		// Converting a file to CRLF twice leaves CR CR LF.
		f.Text = strings.ReplaceAll(f.Text, "\r\r\n", "\n")
		f.Text = strings.ReplaceAll(f.Text, "\r\n", "\n")
		f.Text = strings.ReplaceAll(f.Text, "\r", "\n")
	}
	if offset := strings.IndexByte(f.Text, 0); offset >= 0 {
		f.Failf(offset, "this is not a text file: it holds a zero byte")
	}
	if f.Failed() || isPlain(f.Text) {
		return f.err
	}
	if !utf8.ValidString(f.Text) {
		f.convertLegacyBytes()
	}
	f.Text = norm.NFC.String(strings.Map(plainRune, f.Text))
	f.Text = strings.ReplaceAll(strings.ReplaceAll(f.Text, "≤", "<="), "≥", ">=")
	return f.err
}

func (f *File) convert(from encoding.Encoding) {
	text, err := from.NewDecoder().String(f.Text)
	if err != nil {
		f.Failf(0, "the text cannot be decoded: %w", err)
		return
	}
	f.Text = text
}

// wideEncoding recognizes UTF-32 by its byte-order mark, and UTF-16 by its mark or by two leading ASCII characters.
func wideEncoding(raw string) encoding.Encoding {
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"), strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), strings.HasPrefix(raw, "\xfe\xff"):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case len(raw) < 4:
		return nil
	case raw[0] != 0 && raw[1] == 0 && raw[2] != 0 && raw[3] == 0:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case raw[0] == 0 && raw[1] != 0 && raw[2] == 0 && raw[3] != 0:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// isPlain reports whether text holds only printable ASCII, tabs and line ends.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c-' ' > '~'-' ' && c != '\n' && c != '\t' {
			return false
		}
	}
	return true
}

// convertLegacyBytes reads a text that is not valid UTF-8 as Windows-1252. If most of its accented characters are UTF-8
// all the same, as after one edit in an older editor, only the stray bytes are converted.
func (f *File) convertLegacyBytes() {
	var repaired strings.Builder
	repaired.Grow(len(f.Text))
	stray, sound := 0, 0
	for offset, r := range f.Text {
		if r == utf8.RuneError && !strings.HasPrefix(f.Text[offset:], "\uFFFD") {
			if stray++; stray == 1 {
				f.Warnf(offset, "the file is not UTF-8 and is read as Windows-1252")
			}
			r = charmap.Windows1252.DecodeByte(f.Text[offset])
		} else if r >= utf8.RuneSelf {
			sound++
		}
		repaired.WriteRune(r)
	}
	if sound > stray || strings.HasPrefix(f.Text, "\uFEFF") {
		f.Text = repaired.String()
	} else {
		f.convert(charmap.Windows1252)
	}
}

// plainRune returns the ASCII character that r stands for, r itself, or -1 if r is invisible.
func plainRune(r rune) rune {
	const dosEndOfFile = 0x1a
	switch r {
	case '\t', '\n':
		return r
	case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013': // the minus sign, the hyphens and the short dashes
		return '-'
	case '‘', '’':
		return '\''
	case '“', '”':
		return '"'
	case '\uFEFF', '\u00AD', '\u200B', '\u200E', '\u200F', '\u2060', dosEndOfFile:
		return -1
	}
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}
