package translate_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

func run(t *testing.T, source string) (*translate.Result, error) {
	var p flp.Program
	if err := p.Parse("t", source, flp.FLP); err != nil {
		t.Fatal(err)
	}
	return translate.Program(context.Background(), &p)
}

func TestPrint(t *testing.T) {
	tests := []struct{ name, source, want string }{
		{"a repeated term is flattened once", "p(f(X)) :- q(f(X)).", "p(V1) :- holds_f(X,V1), q(V1)."},
		{"conditions stay inside a negation", "p :- not q(f(1)).", "aux1 :- holds_f(1,V1), q(V1).\np :- not aux1."},
		{"a choice must take a member", "f in {X | p(X)}.", "{ holds_f(X) : p(X) } >= 1."},
		{"a default yields to another value", "f ^= 0.", "aux1 :- holds_f(V1), V1 != 0.\nholds_f(0) :- not aux1."},
		{"names of the user are left alone", "f := 1. holds_f(2). aux1. p :- not f = 2.", "holds_f_(1).\nholds_f(2).\naux1.\naux1_ :- holds_f_(V1), V1 = 2."},
		{"variables of the user are left alone", "p(V1,f(1)) :- q(V1).", "p(V1,V2) :- q(V1), holds_f(1,V2)."},
		{"a choice keeps its variables from the body's", "{ r(X,Y) : p(X) } :- #count{ X : q(X) } = Y.", "{ r(V1,Y) : p(V1) } :- #count{ X : q(X) } = V2, V2 = Y."},
		{"bounds become an interval", "p(X) :- 1 < X < 4.", "p(X) :- 1 < X, X < 4, X = 2..3."},
		{"strings stay strings", `p("\"). q(\"").`, `p("\"). q(\"").`},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			var text strings.Builder
			if rules, err := run(t, tt.source); err != nil || rules.Print(&text) != nil || !strings.HasPrefix(text.String(), tt.want+"\n") {
				t.Errorf("%s gives %v\n%swant it to start with\n%s", tt.source, err, &text, tt.want)
			}
		})
	}
}

func TestPrintRefusesWhatHasNoExactTranslation(t *testing.T) {
	for source, refused := range map[string]bool{
		"f := 1 :- #count{ 1 : f === g; 2 : q } != 1. g := 1. {q}.":         true,
		"f := 1 :- #count{ 1 : f === g; 2 : q } >= 1. g := 1. {q}.":         false,
		"f := 1 :- #count{ 1 : not not f === g; 2 : q } != 1. g := 1. {q}.": false,
		"p :- #count{ 1 : f === g; 2 : q } != 1. f := 1. g := 1. {q}.":      false,
	} {
		rules, err := run(t, source)
		if err != nil {
			t.Fatal(err)
		}
		var found flp.Diagnostics
		if err := rules.Print(io.Discard); errors.As(err, &found) != refused || refused && !strings.HasPrefix(err.Error(), "t:1:11: error:") {
			t.Errorf("%s gives %v, want a refusal: %v", source, err, refused)
		}
	}
}

func TestDiagnostics(t *testing.T) {
	doubling := "#const c0 = a."
	for i := range 40 {
		doubling += fmt.Sprintf(" #const c%d = (c%d,c%[2]d).", i+1, i)
	}
	tests := []struct{ name, source, want string }{
		{"unsafe variable", "p(X) :- not q(X). q(1).", "t:1:3: error: variable X is unsafe|such as domain(X)"},
		{"misspelt variable", "p(Node) :- q(Nodes). q(1).", "variable Node is unsafe|did you mean Nodes?"},
		{"unsafe beside equivalence", "f(1) := 1. p :- f(X) === 1.", "variable X is unsafe"},
		{"unsafe in a set", "q(1). f in {X | not q(X)}.", "nothing in its condition"},
		{"a pooled rule is reported once", "p(X,(1;2)).", "variable X is unsafe"},
		{"evaluable external", "f := 1. #external p(f).", "t:1:21: error: #external cannot use|f/0"},
		{"test as a head", `f := 1. \E f.`, "cannot be a head"},
		{"two queries", "p. p?\np?", "t:2:1: error: a program can have only one query"},
		{"misspelt sort", "#sort colour = {r}. #var X : color.", "did you mean colour?"},
		{"pools multiply too far", "p(" + strings.Repeat("(1;2),", 30) + "0).", "more than 1000000 combinations"},
		{"constants multiply too far", doubling, "c19 passes the limit"},
		{"misspelt predicate", "visited(1). p :- visted(1).", "t:1:18: warning: no head can derive visted/1|did you mean visited/1?"},
		{"wrong number of arguments", "arc(1,2). p :- arc(1).", "did you mean arc/2?"},
		{"function used as an atom", "f(1) := 1. p :- f(1).", "f/1 is a function"},
		{"misspelt function", "next(1) := 2. p(nxet(1)).", "never assigned|did you mean next/1?|#constructor nxet/1"},
		{"misspelt show", "visited(1). #show visted/1.", "did you mean visited/1?"},
		{"empty set", "f in {}.", "warning: this chooses from an empty set"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			rules, err := run(t, tt.source)
			found := rules.Warnings
			errors.As(err, &found)
			if len(found) != 1 && !strings.Contains(tt.name, "constants") || len(found) == 0 {
				t.Fatalf("got %v, want one diagnostic", found)
			}
			for part := range strings.SplitSeq(tt.want, "|") {
				if got := found[0].Error() + " " + found[0].Hint; !strings.Contains(got, part) {
					t.Errorf("got %s\nwant %q in it", got, part)
				}
			}
		})
	}
}
