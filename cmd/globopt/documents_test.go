package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/globopt/globopt"
)

// The tests of the Python package run the documents' Python examples.
func TestTheDocumentsCommandsSucceed(t *testing.T) {
	block, command := regexp.MustCompile("(?s)```sh\n.*?```"), regexp.MustCompile(`(?m)^(?:go run \./cmd/)?globopt (.*)$`)
	for _, document := range []string{"README.md", "docs/cli.md"} {
		t.Run(document, func(t *testing.T) {
			lines := command.FindAllStringSubmatch(strings.Join(block.FindAllString(contentOf(t, "../../"+document), -1), "\n"), -1)
			if len(lines) == 0 {
				t.Fatal("there are no commands")
			}
			folder := t.TempDir()
			if err := os.CopyFS(folder+"/examples", os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			t.Chdir(folder)
			for _, line := range lines {
				invoke(t, 0, strings.Fields(line[1])...)
			}
		})
	}
}

func TestTheManualNamesEveryOptionAndChoice(t *testing.T) {
	manual := contentOf(t, "../../docs/cli.md")
	var words []string
	for _, command := range []string{"solve", "inspect", "check"} {
		help, _ := invoke(t, 0, command, "--help")
		words = append(words, regexp.MustCompile(`--[a-z-]+`).FindAllString(help, -1)...)
	}
	for _, option := range globopt.OptionTable() {
		words = append(words, option.Choices...)
	}
	for _, word := range words {
		if !regexp.MustCompile("[` ]" + word + "[` ]").MatchString(manual) {
			t.Errorf("docs/cli.md lacks %s", word)
		}
	}
}
