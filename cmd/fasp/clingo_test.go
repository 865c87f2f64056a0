package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	versionsAndTimes = regexp.MustCompile(`clingo version [^"\n]*|\d+\.\d+`)
	punctuation      = regexp.MustCompile(`[\s,]+`)
	// clingo 5.8 gives the time of each call and each model. clingo 5.4 does not.
	timeStamps = regexp.MustCompile(` \(Time: [\d.]+s\)|"(Start|Stop|Time)": [\d.]+`)
)

// words forgets what may differ between two solvers: versions, times, and the order of models and atoms.
func words(output string) []string {
	return slices.Sorted(slices.Values(punctuation.Split(versionsAndTimes.ReplaceAllString(output, "N"), -1)))
}

func TestOutputBesideTheRealClingo(t *testing.T) {
	need(t, "clingo")
	const (
		choice  = `{a; b}. :- not a, not b. p("x y").`
		optimal = `a. {b}. :~ a. [3@1] :~ a. [-2]`
	)
	tests := [][2]string{
		{"a.", ""}, {"a.", "--outf=2"}, {"a. :- a.", ""}, {"a. :- a.", "--outf=2"}, {"a. :- a.", "-V0"}, {"a", ""}, {"p(X).", "--outf=2"},
		{choice, "0"}, {choice, "-n 0 --outf=2"}, {choice, "--models=0 -V0"}, {choice, "-q"}, {choice, "2 -q --outf=2"}, {choice, "0 --outf=3"},
		{choice, "0 --verbose=0 --out-atomf=%s."}, {choice + "#show a/0.", "0 --project"}, {"p(n).", "-c n=2 -Wnone"}, {"p(n).", "--const n=2 --seed=3"},
		{choice, "--enum-mode=brave --quiet=1 -V0"}, {choice, "-e cautious -q1 -V0"},
		{optimal + ":- b.", ""}, {optimal + ":- b.", "--outf=2"}, {optimal + "#show.", "--quiet=1"}, {optimal, "--opt-mode=optN"},
		{optimal, "--opt-mode=optN --quiet=1 -V0"}, {optimal, "--opt-mode=ignore 0"}, {optimal, "--opt-mode=opt,2"}, {optimal, "-q"},
		{"a.", "--no-such-option"},
	}
	for _, tt := range tests {
		args := strings.Fields(tt[1])
		source := strings.Replace(tt[0], "{b}.", "{b}. #show a/0.", 1)
		got, want := execute(fasp(append([]string{"clingo"}, args...)...), source), execute(exec.Command("clingo", args...), source)
		if got.status != want.status || !slices.Equal(words(timeStamps.ReplaceAllString(got.stdout, "")), words(timeStamps.ReplaceAllString(want.stdout, ""))) {
			t.Errorf("clingo %s on %s\ngot exit status %d and\n%s\nwant %d and\n%s", tt[1], source, got.status, got.stdout, want.status, want.stdout)
		}
	}
}

func TestAspifGoesBothWays(t *testing.T) {
	need(t, "clingo")
	queens := readFile(t, root+"/testdata/queens.flp") + ":- q(1) + q(2) > 7."
	want := canonical(parseReport(t, execute(fasp("solve", "--format", "json"), queens)).models())
	ours := execute(fasp("ground", "--format", "aspif"), queens).stdout
	if got := canonical(parseReport(t, execute(exec.Command("clingo", "--mode=clasp", "--outf=2", "0"), ours)).models()); !slices.Equal(got, want) {
		t.Errorf("clasp finds %d models, want %d", len(got), len(want))
	}
	theirs := execute(exec.Command("clingo", "--mode=gringo"), execute(fasp("translate"), queens).stdout).stdout
	if got := parseReport(t, execute(fasp("solve", "--format", "json"), theirs)).Models.Number; got != len(want) || got == 0 {
		t.Errorf("gringo's output has %d models, want %d", got, len(want))
	}
}
