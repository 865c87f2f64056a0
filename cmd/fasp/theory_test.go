package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func modelsOf(t *testing.T, source string, flags ...string) [][]string {
	t.Helper()
	return parseReport(t, execute(fasp(append([]string{"solve", "--format=json", "--dialect=asp"}, flags...)...), source)).models()
}

// A theoryProgram is written twice: with theory atoms, and with an atom v(Name,Value) for each value.
type theoryProgram struct {
	*rand.Rand
	theory, plain strings.Builder
}

func (p *theoryProgram) oneOf(words ...string) string { return words[p.IntN(len(words))] }

func (p *theoryProgram) add(theory, plain string) {
	p.theory.WriteString(theory + "\n")
	p.plain.WriteString(plain + "\n")
}

func (p *theoryProgram) name() string { return p.oneOf("x", "y(1)", "(z,2)") }

func (p *theoryProgram) condition() string { return p.oneOf("", "", "a", "not b", "c", "n(I)") }

// atom returns a theory atom, and an aggregate that holds just when it does.
func (p *theoryProgram) atom() (theory, plain string) {
	var elements, tuples []string
	switch p.IntN(5) {
	case 0:
		name, low := p.name(), p.IntN(3)-1
		return fmt.Sprintf("&dom{%d..%d; 2} = %s", low, low+1, name), fmt.Sprintf("#count{1 : v(%s,(%d..%d;2))} > 0", name, low, low+1)
	case 1:
		a, b, condition := p.name(), p.name(), p.oneOf("#true", "a", "not c")
		return fmt.Sprintf("&distinct{%s; %s+1 : %s}", a, b, condition), fmt.Sprintf("#count{1 : v(%s,V), v(%s,V-1), %s} = 0", a, b, condition)
	}
	for i := range 1 + p.IntN(3) {
		name, factor, condition := p.name(), p.IntN(5)-2, p.condition()
		element, tuple := fmt.Sprintf("%d*%s", factor, name), fmt.Sprintf("%d*V,%d : v(%s,V)", factor, i, name)
		if condition == "n(I)" {
			element, tuple = element+"+I", fmt.Sprintf("%d*V+I,%d,I : v(%s,V)", factor, i, name)
		}
		if condition != "" {
			element, tuple = element+" : "+condition, tuple+", "+condition
		}
		elements, tuples = append(elements, element), append(tuples, tuple)
	}
	op, right, bound := p.oneOf("<", "<=", "=", "!=", ">", ">="), p.name(), p.IntN(5)-2
	return fmt.Sprintf("&sum{%s} %s %s+%d", strings.Join(elements, "; "), op, right, bound),
		fmt.Sprintf("#sum{%s; -V,right : v(%s,V)} %s %d", strings.Join(tuples, "; "), right, op, bound)
}

func (p *theoryProgram) rule() {
	body := p.oneOf("#true", "a", "not a", "b", "not c")
	theory, plain := body, body
	if p.IntN(2) == 0 {
		test, aggregate := p.atom()
		if p.IntN(3) == 0 {
			theory, plain = theory+", not "+test, plain+", not "+aggregate
		} else {
			theory, plain = theory+", "+test, plain+", not not "+aggregate
		}
	}
	if p.IntN(3) == 0 {
		demand, aggregate := p.atom()
		p.add(demand+" :- "+theory+".", ":- "+plain+", not "+aggregate+".")
	} else {
		head := p.oneOf("a", "b", "c", "d", "{a}", "{b; c}", "b; d")
		p.add(head+" :- "+theory+".", head+" :- "+plain+".")
	}
}

func TestTheoryAtomsMeanTheirAggregates(t *testing.T) {
	asValue, satisfiable := regexp.MustCompile(`^v\((.*),(-?\d+)\)$`), 0
	const programs = 150
	for seed := range uint64(programs) {
		p := &theoryProgram{Rand: rand.New(rand.NewPCG(seed, 1))}
		p.add("n(1..2). name(x; y(1); (z,2)).", "n(1..2). name(x; y(1); (z,2)). {v(N,-1..2)} = 1 :- name(N).")
		p.add(p.oneOf("&dom{-1..2} = N :- name(N).", "&sum{N} >= -1 :- name(N). &sum{N} < 3 :- name(N)."), "")
		for range 2 + p.IntN(4) {
			p.rule()
		}
		want := modelsOf(t, p.plain.String())
		for _, model := range want {
			for i := range model {
				model[i] = asValue.ReplaceAllString(model[i], "$1=$2")
			}
		}
		if got := modelsOf(t, p.theory.String()); !slices.Equal(canonical(got), canonical(want)) {
			t.Fatalf("%s\ngot  %q\nwant %q", &p.theory, canonical(got), canonical(want))
		}
		satisfiable += min(1, len(want))
	}
	if satisfiable < programs/2 {
		t.Errorf("only %d programs have a model", satisfiable)
	}
}

// Values have one digit and come in one order, so the least assignment is the first in the order of texts too.
func TestDifferencesGiveTheLeastOfAllAssignments(t *testing.T) {
	for seed := range uint64(100) {
		p := &theoryProgram{Rand: rand.New(rand.NewPCG(seed, 2))}
		source := "name(x; y(1); (z,2)). &diff{0-N} <= 0 :- name(N). &diff{N} <= 4 :- name(N). {a; b}. #show a/0. #show b/0. #show t/1.\n"
		for i := range 2 + p.IntN(4) {
			difference := fmt.Sprintf("&diff{%s - %s} %s %d", p.name(), p.oneOf("0", p.name(), p.name()), p.oneOf("<", "<=", ">", ">="), p.IntN(5)-2)
			source += p.oneOf(difference+" :- a.", difference+" :- not b.", difference+" :- t(0).", ":- b, "+difference+".",
				fmt.Sprintf("t(%d) :- %s.", i, difference), fmt.Sprintf("t(%d) :- a, not %s.", i, difference), "&diff{x} = y(1)+1 :- b.") + "\n"
		}
		least := map[string][]string{}
		for _, model := range modelsOf(t, source, "--theory=clingcon") {
			if atoms := strings.Join(model[:len(model)-3], " "); least[atoms] == nil || slices.Compare(model, least[atoms]) < 0 {
				least[atoms] = model
			}
		}
		var want [][]string
		for _, model := range least {
			want = append(want, model)
		}
		if got := modelsOf(t, source); !slices.Equal(canonical(got), canonical(want)) {
			t.Fatalf("%s\ngot  %q\nwant %q", source, canonical(got), canonical(want))
		}
	}
}
