package main

import (
	"io"
	"strings"
	"testing"
)

func runPapers(t *testing.T, flags string) (string, error) {
	var out strings.Builder
	root := rootCommand()
	root.SetArgs(strings.Fields("papers " + flags))
	root.SetOut(&out)
	root.SetErr(io.Discard)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func TestPapersPrintsTheChosenTable(t *testing.T) {
	report, err := runPapers(t, "--experiment ksection-table --instances 1 --time-limit 600")
	if err != nil {
		t.Fatal(err)
	}
	if strings.Count(report, "###") != 1 || !strings.Contains(report, "| 80 × 150 | 60 | 42.4, 112.2, 206.4, 134.6 |") || strings.Contains(report, "open") {
		t.Errorf("want one table, complete and with every instance proved, and got\n%s", report)
	}
}

func TestPapersRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{"--experiment table-9": "table-9", "--instances 0": "positive", "--time-limit -1": "positive"} {
		if report, err := runPapers(t, flags); err == nil || !strings.Contains(err.Error(), want) || report != "" {
			t.Errorf("%s gives %q and the error %v", flags, report, err)
		}
	}
}
