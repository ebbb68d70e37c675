package main

import (
	"os"
	"strings"
	"testing"
)

func TestPlotFollowsTheExtension(t *testing.T) {
	stub := writeStub(t, parabolaNL)
	for extension, want := range map[string]string{".svg": "my model.pyomo.nl: optimal, objective -4<", ".PNG": "\x89PNG"} {
		code, output := runMerged(t.Context(), "solve", stub+".nl", "--quiet", "--plot", stub+extension)
		if picture, _ := os.ReadFile(stub + extension); code != 0 || !strings.Contains(string(picture), want) {
			t.Errorf("%s: exit code %d, output %q, and %d bytes without %q", extension, code, output, len(picture), want)
		}
	}
}

func TestPlotIsRefusedBeforeTheSolve(t *testing.T) {
	stub := writeStub(t, parabolaNL)
	if err := os.Symlink(stub+".nl", stub+".svg"); err != nil {
		t.Fatal(err)
	}
	for message, flags := range map[string][]string{
		"is the model": {"--plot", stub + ".svg"},
		"must end in":  {"--plot", stub + ".pdf"},
		"cannot write": {"--plot", stub + "/missing/a.png"},
		"both name":    {"--plot", stub + ".png", "--output", stub + ".png"},
	} {
		code, output := runMerged(t.Context(), append([]string{"solve", stub + ".nl"}, flags...)...)
		if code == 0 || !strings.Contains(output, message) || strings.Contains(output, "optimal") {
			t.Errorf("%q: exit code %d, output %q", flags, code, output)
		}
	}
	if content, _ := os.ReadFile(stub + ".nl"); string(content) != parabolaNL {
		t.Error("the model was changed")
	}
}
