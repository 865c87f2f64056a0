package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestAspifWithSourceBesideClingo58(t *testing.T) {
	clingo := clingo58(t)
	const shows = "{p(1..2)}. q. r :- p(1). #show t : p(1), p(2). #show 7 : p(1). #show u : not p(1)."
	tests := [][2]string{
		{shows, "s(X) :- p(X). v :- t. w :- u. x :- q."},
		{shows, "s(X) :- p(X). #show s/1."},
		{shows, "p(1)."},
		{shows, ":- #count{X : p(X)} != 1."},
		{"{a; x}. b :- a. c :- x, not b.", "a :- b. {y}. b :- y."},
		{"#external e. f :- e. {g}.", "e :- g."},
		{"a; b. -c :- a.", "{c}."},
		{"{a; b}. :~ a. [1@1] :~ b. [2@0]", ":~ a. [5@1,x] :~ not b. [1@2]"},
		{"{a; b}. #edge (1,2) : a. #edge (2,1) : b.", "c :- a."},
	}
	for _, tt := range tests {
		file := writeFile(t, t.TempDir(), "ground.aspif", execute(exec.Command(clingo, "--mode=gringo"), tt[0]).stdout)
		file = strings.ReplaceAll(file, " ", "~")
		for _, inputs := range []string{"- " + file, file + " -", file + " --show-preds=p/1"} {
			compareWithClingo(t, clingo, tt[1], inputs+" 0 --outf=2 --opt-mode=enum", noFreedom)
		}
	}
}

func allModels(t *testing.T, r result) []string {
	t.Helper()
	return canonical(parseReport(t, r).models())
}

func TestClingoReadsValuesInAspif(t *testing.T) {
	clingo := clingo58(t)
	aspif := inPlaceOfClingo("f in 1..2. g(a) := f+1. holds_g(0).", "--mode=gringo").stdout
	want := []string{"holds_f(1) holds_g(0) holds_g_(a,2)", "holds_f(2) holds_g(0) holds_g_(a,3)"}
	if got := allModels(t, execute(exec.Command(clingo, "0", "--outf=2"), aspif)); !slices.Equal(got, want) {
		t.Errorf("clingo finds %q, want %q", got, want)
	}
	want = []string{"f=1 g(a)=2 holds_g(0)", "f=2 g(a)=3 holds_g(0)"}
	if got := allModels(t, inPlaceOfClingo(aspif, "0", "--outf=2")); !slices.Equal(got, want) {
		t.Errorf("fasp finds %q, want %q", got, want)
	}
}

// interpreter has the stable models of the program whose facts it is given.
const interpreter = `
true(L) :- literal_tuple(L), in(A) : literal_tuple(L,A), A > 0; not in(-A) : literal_tuple(L,A), A < 0.
fires(H) :- rule(H,normal(L)), true(L).
fires(H) :- rule(H,sum(L,K)), K <= #sum{ W,A : weighted_literal_tuple(L,A,W), in(A); W,A : weighted_literal_tuple(L,A,W), A < 0, not in(-A) }.
in(A) : atom_tuple(T,A) :- fires(disjunction(T)).
{ in(A) } :- fires(choice(T)), atom_tuple(T,A).
{ in(A) } :- external(A,free).
:~ minimize(P,L), weighted_literal_tuple(L,A,W), in(A). [W@P,A]
:~ minimize(P,L), weighted_literal_tuple(L,A,W), A < 0, not in(-A). [W@P,A]
#show. #show T : output(T,L), true(L).
#show loop(T) : output(T,L), literal_tuple(L,A), scc(_,A).
`

func TestReifiedProgramsBesideClingo58(t *testing.T) {
	clingo := clingo58(t)
	for _, source := range []string{
		factsOnly, noModel, choices, weighted, looping + "b :- c. {d}. b :- d.", "{a; b}. c; d :- a, not b. :- 2 {a; b; c}. #show t : a, not c.",
		"{a; b}. :- #sum{2 : a; 1 : not b} < 2.", "#external e. [free] f :- e.",
	} {
		flags := []string{"--output=reify", "--reify-sccs"}
		var runs [][]string
		for _, facts := range []result{inPlaceOfClingo(source, flags...), execute(exec.Command(clingo, flags...), source)} {
			runs = append(runs, allModels(t, execute(exec.Command(clingo, "0", "--outf=2", "--opt-mode=optN", "-q1"), facts.stdout+interpreter)))
		}
		if !slices.Equal(runs[0], runs[1]) || (runs[1] == nil) != (source == noModel) {
			t.Errorf("the facts of %s\ngive %q\nwant %q", source, runs[0], runs[1])
		}
	}
}
