package main

import (
	"cmp"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// clingo58 returns the path of clingo 5.8, whose flags and output fasp clingo follows.
func clingo58(t *testing.T) string {
	path := cmp.Or(os.Getenv("FASP_CLINGO58"), "clingo")
	if banner, err := exec.Command(path, "--version").Output(); err == nil && strings.Contains(string(banner), "clingo version 5.8.") {
		return path
	}
	if os.Getenv("FASP_NO_SKIP") != "" || os.Getenv("FASP_CLINGO58") != "" {
		t.Fatal(path, "is not clingo 5.8: set FASP_CLINGO58 to the path of that")
	}
	t.Skip("clingo 5.8 is not installed")
	return ""
}

// arguments splits at spaces. A ~ is a space within an argument.
func arguments(line string) []string {
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "~", " ")
	}
	return args
}

func inPlaceOfClingo(source string, args ...string) result {
	return execute(fasp(append([]string{"clingo", "--memory-limit=500", "--time-limit=60"}, args...)...), source)
}

func compareWithClingo(t *testing.T, clingo, source, flags string, free freedom) {
	t.Helper()
	onlyLast := strings.HasSuffix(flags, "-q1") || strings.Contains(flags, "-q2,1")
	var texts []string
	results := []result{inPlaceOfClingo(source, arguments(flags)...), execute(exec.Command(clingo, arguments(flags)...), source)}
	for _, r := range results {
		read, err := readTranscript(r.stdout)
		if err != nil {
			t.Fatalf("clingo %s on %s: %v in\n%s", flags, source, err, r.stdout)
		}
		texts = append(texts, read.within(free, onlyLast))
	}
	if results[0].status != results[1].status || texts[0] != texts[1] {
		t.Errorf("clingo %s on %s\ngot exit status %d and\n%s\n%s\nwant %d and\n%s", flags, source, results[0].status, texts[0], results[0].stderr, results[1].status, texts[1])
	}
}

const (
	factsOnly = `a. p("x y",-1). -q(b).`
	noModel   = `{a}. :- a. :- not a.`
	choices   = `1 {a; b; _c}. f. d :- a. d :- not a. {h}. #show a/0. #show b/0. #show _c/0. #show d/0. #show f/0.`
	projected = `1 {a; b; c}. f. d :- a, c. #project a/0. #project b/0.`
	weighted  = `1 {a; b; c}. :~ a. [2@1,a] :~ b. [2@1,b] :~ c. [3@1] :~ a. [1,a] :~ b. [1,b]`
	looping   = `a :- b. b :- a. {c}. a :- c.`
	subsets   = `1 {a; b; c}. :- a, not b. {h}. d :- h. #show a/0. #show b/0. #show c/0.`
	minimal   = "0 --heuristic=Domain --enum-mode=domRec "
)

func TestFlagsBesideClingo58(t *testing.T) {
	clingo := clingo58(t)
	formats := []string{
		"", "--outf=2", "--outf=1", "--outf=3", "-V0", "-q", "-q1", "-q2,1", "-q1,0", "-q0,2", "--outf=2 -q1", "--outf=2 -q2,1", "--outf=2 -q2",
		"--outf=2 -V0", "--outf=1 -q0", "--out-ifs=,", `--out-ifs=\n`, "--out-atomf=<%s>", "--stats=no",
	}
	searches := []struct {
		source, flags string
		free          freedom
	}{
		{factsOnly, "", noFreedom}, {noModel, "", noFreedom}, {noModel, "-e brave", noFreedom}, {"a", "", noFreedom}, {"p(X).", "", noFreedom},
		{choices, "", anyModel}, {choices, "3", anyModel}, {choices, "-n~0", noFreedom},
		{choices, "-e brave", anyEstimates}, {choices, "-e cautious", anyEstimates}, {projected, "-e brave", anyEstimates},
		{weighted, "", anyOptimum}, {weighted, "--opt-mode=optN", anySteps}, {weighted, "--opt-mode=enum,2", anyModel},
		{weighted, "--opt-mode=enum,4 0", noFreedom}, {weighted, "--opt-mode=ignore 0", noFreedom},
	}
	for _, s := range searches {
		t.Run(s.flags, func(t *testing.T) {
			t.Parallel()
			for _, format := range formats {
				free := s.free
				printsLast := strings.Contains(format, "q1") || strings.Contains(format, "q2,1") || format == "--outf=1"
				if free == noFreedom && printsLast && strings.HasSuffix(s.flags, "0") {
					free = anyModel
				}
				compareWithClingo(t, clingo, s.source, s.flags+" "+format, free)
			}
		})
	}
}

func TestSearchesBesideClingo58(t *testing.T) {
	clingo := clingo58(t)
	const pigeons = "{in(P,1..8)} = 1 :- P = 1..9. :- in(P,H), in(Q,H), P < Q. #show."
	tests := []struct {
		source string
		free   freedom
		flags  []string
	}{
		{"p(n).", noFreedom, []string{
			"-c~n=2 -n~0 -t~2 --time-limit=~5", "--const n=2 --time-limit= 5", "--seed=-1", "--no-init-moms --no-backprop --no-restarts", "--stats=0",
			"--no-such-flag", "--opt-mode=best", "--outf=x", "--seed=x", "--stats=maybe", "--dom-mod=9", "--show-preds=p", "no-such-file.lp",
		}},
		{choices, noFreedom, []string{"0 --project=off", "0 --no-project", "0 --out-hide-aux", "0 --project --out-hide-aux", "0 --project -q", "0 --show-preds=h/0"}},
		{projected, noFreedom, []string{"0 --project -q", "0 --project=show", "0 --project=project,3 -q", "0 --show-preds=a/0,f/0"}},
		{projected, anyEstimates, []string{"-e cautious -q1", "-e brave --project=show -q1"}},
		{looping, noFreedom, []string{"0 --supp-models", "0"}},
		{pigeons, noFreedom, []string{"--solve-limit=3", "--solve-limit=0", "--solve-limit=umax,1"}},
		{choices, noFreedom, []string{"0 --solve-limit=1000,umax", "0 --solve-limit=no"}},
		{weighted, anyOptimum, []string{"--opt-stop=2,1", "--opt-stop=2 -q", "--opt-stop=1", "--opt-stop=2 --opt-mode=optN", "--opt-mode=opt,1"}},
		{subsets, noFreedom, []string{
			minimal + "--dom-mod=5,16", minimal + "--dom-mod=false,show", minimal + "--dom-mod=3,16", minimal + "--dom-mod=true", minimal + "--dom-mod=5",
			minimal + "--dom-mod=neg,show", minimal + "--dom-mod=no", "0 -e domRec --dom-mod=5,16", "--heuristic=Domain --dom-mod=true,show",
		}},
		{subsets + "#heuristic c. [1,true]", noFreedom, []string{minimal + "--dom-mod=5,16"}},
		{"1 {a; b; c}. #heuristic a. [1,false] #heuristic b. [1,false] #heuristic c. [1,false]", noFreedom, []string{minimal}},
		{"1 {a; b}. x :- not a. y :- not b.", noFreedom, []string{minimal + "--dom-mod=5,16"}},
		{"2 {a; b; c}. :~ a. [1,a] :~ b. [1,b] :~ c. [-1]", noFreedom, []string{minimal + "--dom-mod=5,8 --opt-mode=enum"}},
		{"{x; y}. a :- b. b :- a. a :- x. b :- y. #show a/0.", noFreedom, []string{minimal + "--dom-mod=true,scc"}},
		{"{x}. a; b :- x. #show a/0. #show b/0.", noFreedom, []string{minimal + "--dom-mod=true,disj"}},
		{"{x; y}. a; b :- x. a :- b, y. b :- a, y. #show a/0. #show b/0.", noFreedom, []string{minimal + "--dom-mod=true,disj", minimal + "--dom-mod=false,hcc"}},
	}
	for _, tt := range tests {
		for _, flags := range tt.flags {
			compareWithClingo(t, clingo, tt.source, flags, tt.free)
			compareWithClingo(t, clingo, tt.source, flags+" --outf=2", tt.free)
		}
	}
}

// clientPattern is how a client picks messages from standard error.
var clientPattern = regexp.MustCompile(`(?m)^(.+:\d+):\d+-\d+: (\w+: (?:syntax error, |[^:\n]+:$|'\w+' is unsafe))`)

func TestMessagesBesideClingo58(t *testing.T) {
	clingo := clingo58(t)
	messages := func(r result) (found []string) {
		for _, match := range clientPattern.FindAllStringSubmatch(r.stderr, -1) {
			found = append(found, match[1]+" "+match[2])
		}
		return found
	}
	for _, source := range []string{
		"a.\nb :- c d.", "a :- b(.", "q(1).\np(X,Y) :- not q(X).", "a :- b(1).", "p(1/0).", "#show z/1.", `#include "no such file".`,
		"#const a=1.\n#const a=2.", ":~ . [a]",
	} {
		got, want := inPlaceOfClingo(source), execute(exec.Command(clingo), source)
		if got.status != want.status || !slices.Equal(messages(got), messages(want)) || !strings.HasPrefix(got.stderr, "-:") {
			t.Errorf("on %s\ngot exit status %d and\n%s\nwant %d and\n%s", source, got.status, got.stderr, want.status, want.stderr)
		}
	}
}

// TestEveryFlagOfClingo58 holds each flag of clingo's help against fasp's: it is taken, or its help lists it as refused.
func TestEveryFlagOfClingo58(t *testing.T) {
	help, ours := execute(exec.Command(clingo58(t), "--help=3"), "").stdout, inPlaceOfClingo("", "--help").stdout
	_, refused, _ := strings.Cut(ours, "These are refused:")
	flags := regexp.MustCompile(`(?m)^  --(\[no-\])?([a-z-]+)([^:\n]*):`).FindAllStringSubmatch(help, -1)
	if len(flags) < 100 {
		t.Fatalf("found only %d flags in\n%s", len(flags), help)
	}
	values := map[string]string{
		"enum-mode": "bt", "opt-mode": "opt", "heuristic": "Vsids", "const": "a=1", "output": "text", "warn": "all", "show-preds": "a/0",
		"out-atomf": "%s", "mode": "clingo", "time-limit": "60",
	}
	for _, match := range flags {
		name, argument := match[2], strings.TrimSpace(match[3])
		forms := []string{"--" + name}
		if strings.Contains(argument, "<") && !strings.HasPrefix(argument, "[") {
			forms[0] += "=" + cmp.Or(values[name], "1")
		}
		if match[1] != "" || strings.Contains(argument, "|no") {
			forms = append(forms, "--no-"+name)
		}
		isListed := regexp.MustCompile(`--` + name + `[,.]`).MatchString(refused)
		for _, form := range forms {
			r := inPlaceOfClingo("a.", form)
			if isRefused := strings.Contains(r.stderr, "does not support"); isRefused != isListed || (r.status == clingoBadOption) != isListed {
				t.Errorf("%s: exit status %d, and listed as refused: %v\n%s", form, r.status, isListed, r.stderr)
			}
		}
	}
}
