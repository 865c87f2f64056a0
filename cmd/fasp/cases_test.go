package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type jsonReport struct {
	Result string
	Call   []struct{ Witnesses []struct{ Value []string } }
	Models struct {
		Number, Optimal int
		More            string
		Costs           []int64
	}
}

func parseReport(t testing.TB, r result) (report jsonReport) {
	if t.Helper(); json.Unmarshal([]byte(r.stdout), &report) != nil {
		t.Fatalf("exit status %d, and no JSON:\n%.500s\n%s", r.status, r.stdout, r.stderr)
	}
	return report
}

func (r jsonReport) models() (models [][]string) {
	for _, w := range r.Call[len(r.Call)-1].Witnesses {
		models = append(models, w.Value)
	}
	return models
}

func canonical(models [][]string) (lines []string) {
	for _, m := range models {
		lines = append(lines, strings.Join(slices.Compact(slices.Sorted(slices.Values(m))), " "))
	}
	slices.Sort(lines)
	return lines
}

type expectedMessage struct {
	Line     int
	Mentions []string
}

var quotedLine = regexp.MustCompile(`(?m)^ *\d+ \| .*$`)

func (want *expectedMessage) check(t *testing.T, severity, stderr string) {
	line := `\d+`
	if want.Line > 0 {
		line = fmt.Sprint(want.Line)
	}
	own := quotedLine.ReplaceAllString(stderr, "")
	if !regexp.MustCompile(":"+line+`:\d+: `+severity).MatchString(own) || slices.ContainsFunc(want.Mentions, func(word string) bool { return !strings.Contains(own, word) }) {
		t.Errorf("want the %s %+v, got:\n%s", severity, *want, stderr)
	}
}

type testCase struct {
	Name, Source, Dialect, Result string
	Args                          []string
	Count, Calls                  *int
	Costs                         []int64
	Models                        [][]string
	Other                         *string // for fasp equiv
	Equivalent                    bool
	Error, Warning                *expectedMessage
}

func (c testCase) run(t *testing.T) {
	if c.Other != nil {
		c.compare(t)
		return
	}
	if slices.Contains(c.Args, "--scripts") {
		need(t, "python3")
	}
	file := writeFile(t, t.TempDir(), "case."+c.Dialect, c.Source)
	r := execute(fasp(append([]string{"solve", "--format", "json", file}, c.Args...)...), "")
	if c.Error != nil {
		if c.Error.check(t, "error", r.stderr); r.status != exitBadInput {
			t.Errorf("exit status %d", r.status)
		}
		return
	}
	if c.Warning != nil {
		c.Warning.check(t, "warning", r.stderr)
	}
	report, args := parseReport(t, r), strings.Join(c.Args, " ")
	if c.Calls != nil && len(report.Call) != *c.Calls {
		t.Errorf("%d calls, want %d", len(report.Call), *c.Calls)
	}
	models := report.models()
	if strings.Contains(args, "--enum-mode") {
		models = models[max(0, len(models)-1):]
	} else if strings.Contains(args, "optN") && report.Result == "OPTIMUM FOUND" {
		models = models[len(models)-report.Models.Optimal:]
	}
	if c.Result != "" && report.Result != c.Result || c.Count != nil && len(models) != *c.Count || (r.status == exitNoModel) != (len(models) == 0) ||
		c.Costs != nil && !slices.Equal(report.Models.Costs, c.Costs) || c.Models != nil && !slices.Equal(canonical(models), canonical(c.Models)) {
		t.Errorf("%s\ngot  %s %v %q, exit status %d\nwant %s %v %q", c.Source, report.Result, report.Models.Costs, canonical(models), r.status, c.Result, c.Costs, canonical(c.Models))
	}
}

func glob(t *testing.T, pattern string) []string {
	files, _ := filepath.Glob(filepath.Join(root, pattern))
	if len(files) == 0 {
		t.Fatal("no file is", pattern)
	}
	return files
}

func TestCases(t *testing.T) {
	for _, file := range glob(t, "testdata/cases/*.json") {
		var cases []testCase
		check(t, json.Unmarshal([]byte(readFile(t, file)), &cases))
		for _, c := range cases {
			t.Run(c.Name, func(t *testing.T) {
				t.Parallel()
				c.run(t)
			})
		}
	}
}

var (
	expectation = regexp.MustCompile(`(?m)^%= ?(.*)$`)
	shownItem   = regexp.MustCompile(`(?:"[^"]*"|\S)+`)
)

// exampleCase reads the lines "%= model", "%= no model" and "%= N models" of an example. With an objective, they are the optimal models.
func exampleCase(t *testing.T, source, dialect string) testCase {
	c := testCase{Source: source, Dialect: dialect, Args: []string{"--opt-mode=optN"}, Models: [][]string{}}
	lines := expectation.FindAllStringSubmatch(source, -1)
	if len(lines) == 0 {
		t.Fatalf("this example does not say what it gives:\n%s", source)
	}
	for _, line := range lines {
		var count int
		if _, err := fmt.Sscanf(line[1], "%d models", &count); err == nil {
			c.Count, c.Models = &count, nil
		} else if line[1] != "no model" {
			c.Models = append(c.Models, shownItem.FindAllString(line[1], -1))
		}
	}
	return c
}

func TestExamplesOfThePaper(t *testing.T) {
	for _, file := range glob(t, "testdata/paper/*.flp") {
		t.Run(filepath.Base(file), exampleCase(t, readFile(t, file), "flp").run)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const atom = "p(\"\\\"\\\\\\n\t\x1b[2J\u0085é\")"
	for _, stages := range [][]string{nil, {"translate"}, {"ground"}, {"ground", "--format", "aspif"}} {
		text := atom + "."
		if stages != nil {
			text = execute(fasp(stages...), text).stdout
		}
		r := execute(fasp("solve", "--format", "json"), text)
		if got := parseReport(t, r).models(); len(got) != 1 || !slices.Equal(got[0], []string{atom}) || strings.ContainsAny(r.stdout, "\x1b\u0085") {
			t.Errorf("through %v: got %q", stages, r.stdout)
		}
	}
	if r := execute(fasp("check"), atom+" \u202e."); strings.ContainsAny(r.stderr, "\x1b\u0085\u202e") || r.status != exitBadInput {
		t.Errorf("a quoted line has control characters: %q", r.stderr)
	}
}

func TestInputsOfGreatSize(t *testing.T) {
	t.Parallel()
	const n = 3_000_000
	for name, text := range map[string]string{
		"term":     "p(" + strings.Repeat("f(", n) + "a" + strings.Repeat(")", n) + ").",
		"brackets": "p(" + strings.Repeat("(", n),
		"minus":    "p(" + strings.Repeat("-", n) + "a).",
		"power":    "p(" + strings.Repeat("2**", n) + "2).",
	} {
		if r := execute(fasp("solve"), text); r.status != exitBadInput || !strings.Contains(r.stderr, ": error: this term is nested") || len(r.stderr) > 1000 {
			t.Errorf("%s: exit status %d: %.500s", name, r.status, r.stderr)
		}
	}
	if r := execute(fasp("solve"), "\x7fELF\x02\x01\x01\x00"); r.stderr != "<stdin>: error: this is a binary file, not the text of a program\n" {
		t.Errorf("a binary file gives %q", r.stderr)
	}
	var chain strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&chain, "p%d :- p%d.\n", i, i+1)
	}
	const deep = 19_000
	for want, text := range map[string]string{
		"p0":                                  chain.String() + "p100000. #show p0/0.",
		"done":                                "{p(0)}. p(X+1) :- p(X), X < 1000000. p(1) :- done. done :- p(1000000). :- not done. #show done/0.",
		strings.Repeat("s(", 100_000) + "0))": "#constructor s/1. n(0,0). n(I+1,s(T)) :- n(I,T), I < 100000. #show. #show T : n(100000,T).",
		"p(1)":                                "f(1) := 1. #show p/1. p(" + strings.Repeat("f(", deep) + "1" + strings.Repeat(")", deep) + ").",
		fmt.Sprintf("p(%d)", deep):            "x in {1, a}. :- x = a. #show p/1. p(0" + strings.Repeat("+x", deep) + ").",
	} {
		if r := execute(fasp("solve"), text); r.status != exitSuccess || !strings.HasPrefix(r.stdout, "Answer: 1\n"+want) {
			t.Errorf("%.60s: exit status %d: %.100s %.500s", text, r.status, r.stdout, r.stderr)
		}
	}
}
