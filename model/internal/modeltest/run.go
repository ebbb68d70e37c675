package modeltest

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/globopt/globopt/model"
)

// Reader is the Read function of a format.
type Reader func(r io.Reader, name string) (*model.Model, error)

// Accepted is a file with the model that it must give.
type Accepted struct {
	Name, Text string
	// Want is the result of [Describe].
	Want string
	// Warnings holds how each warning starts, for a file named "f".
	Warnings []string
}

// Refused is a file with how its error must start, for a file named "f".
type Refused struct{ Text, Want string }

// RunAccepted checks each case.
func RunAccepted(t *testing.T, read Reader, cases []Accepted) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			m := MustRead(t, read, c.Text)
			if got := Describe(m); got != c.Want {
				t.Errorf("got  %s\nwant %s", got, c.Want)
			}
			matches := len(m.Warnings) == len(c.Warnings)
			for k := 0; matches && k < len(c.Warnings); k++ {
				matches = strings.HasPrefix(m.Warnings[k], c.Warnings[k])
			}
			if !matches {
				t.Errorf("got the warnings %q, want %q", m.Warnings, c.Warnings)
			}
		})
	}
}

// RunRefused checks each case.
func RunRefused(t *testing.T, read Reader, cases []Refused) {
	t.Helper()
	for _, c := range cases {
		if _, err := read(strings.NewReader(c.Text), "f"); err == nil || !strings.HasPrefix(err.Error(), c.Want) {
			t.Errorf("%.300q:\ngot  %v\nwant %s", c.Text, err, c.Want)
		}
	}
}

// RunSaved checks that a file gives the same model in the forms in which editors save it.
func RunSaved(t *testing.T, read Reader, text string) {
	t.Helper()
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := Describe(MustRead(t, read, text))
	for name, saved := range map[string]string{
		"byte-order mark":     "\uFEFF" + text,
		"UTF-16":              string(wide),
		"CRLF":                strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(text, "\n", "\r"),
		"empty lines":         strings.ReplaceAll(text, "\n", " \n\n"),
		"no last line end":    strings.TrimSuffix(text, "\n"),
		"tabs":                strings.ReplaceAll(text, " ", "\t"),
		"non-breaking spaces": strings.ReplaceAll(text, " ", "\u00A0"),
		"minus signs":         strings.ReplaceAll(text, "-", "\u2212"),
		"decomposed accent":   strings.Replace(text, "é", "e\u0301", 1),
		"Windows-1252":        strings.ReplaceAll(text, "é", "\xe9"),
	} {
		if got := Describe(MustRead(t, read, saved)); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, want)
		}
	}
}

// RunCutOff checks that a file is refused wherever it is cut before its last spare bytes.
func RunCutOff(t *testing.T, read Reader, text string, spare int) {
	t.Helper()
	for length := range len(text) - spare {
		if _, err := read(strings.NewReader(text[:length]), "f"); err == nil {
			t.Errorf("%q is accepted", text[:length])
		}
	}
}

// MustRead returns the valid model in text, or ends the test.
func MustRead(tb testing.TB, read Reader, text string) *model.Model {
	tb.Helper()
	m, err := read(strings.NewReader(text), "f")
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// Fuzz checks that any input gives either a valid model or an error with its place. The cases are the seeds.
func Fuzz(f *testing.F, read Reader, accepted []Accepted, refused []Refused) {
	f.Helper()
	for _, c := range accepted {
		f.Add(c.Text)
	}
	for _, c := range refused {
		f.Add(c.Text)
	}
	placed := regexp.MustCompile(`^f:(\d+| byte \d+): .+$`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := read(strings.NewReader(text), "f")
		if err != nil {
			if m != nil || !placed.MatchString(err.Error()) {
				t.Fatalf("got the model %v with the error %q", m, err)
			}
		} else if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
	})
}
