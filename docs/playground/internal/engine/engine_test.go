package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func eventsOf(t *testing.T, request Request) (events []Event) {
	Run(t.Context(), request, func(e Event) { events = append(events, e) })
	return events
}

// transcript has a line for each thing that the events say.
func transcript(events []Event) (lines []string) {
	for _, e := range events {
		for _, p := range e.Problems {
			lines = append(lines, fmt.Sprintf("%d:%d %s %s", p.Line, p.Column, map[bool]string{false: "error", true: "warning"}[p.Warning], p.Message))
		}
		if m := e.Model; m != nil {
			lines = append(lines, fmt.Sprint(m.Atoms, m.Cells, m.Costs))
		}
		for _, c := range e.Explanation {
			lines = append(lines, fmt.Sprintf("%s %s %s %v", c.Kind, c.Place, c.Text, c.Children))
		}
		lines = append(lines, e.Translation, e.Outcome)
	}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

func TestRequests(t *testing.T) {
	const steps = "#include <incmode>.\n#program step(t).\np(t).\n#program check(t).\n:- query(t), t < 2.\n#show p/1."
	tests := []struct {
		name    string
		request Request
		want    []string // the start of each line of the transcript
	}{
		{"cells are taken apart", Request{"solve", `p. f(1,"a,b") := g. n := 9007199254740993.`, "flp", ""},
			[]string{`[p] [{n n [] 9007199254740993} {f(1,"a,b") f [1 "a,b"] g}] []`, "satisfiable"}},
		{"no model", Request{"solve", "a. :- a.", "flp", ""}, []string{"unsatisfiable"}},
		{"an optimum", Request{"solve", "x in 7..7. #minimize{x}.", "flp", ""}, []string{"[] [{x x [] 7}] [7]", "optimum"}},
		{"clingo's dialect has constructors", Request{"solve", "p(f(1)).", "asp", ""}, []string{"[p(f(1))]", "satisfiable"}},
		{"the paper's has not", Request{"solve", "p(f(1)).", "flp", ""}, []string{"1:3 warning the function f/1", "[] [] []", "satisfiable"}},
		{"steps", Request{"solve", steps, "asp", ""}, []string{"[p(1) p(2)]", "satisfiable"}},
		{"an error of grounding", Request{"solve", "q(1).\np(9223372036854775807+X) :- q(X).", "flp", ""}, []string{"2:3 error integer overflow", "failed"}},
		{"differences", Request{"solve", "&diff{x-x} <= -1.", "asp", ""}, []string{"1:1 warning &diff is read here as clingcon", "unsatisfiable"}},
		{"a check does not ground", Request{"check", "p(0). p(X+1) :- p(X).", "flp", ""}, []string{"done"}},
		{"faults of syntax and safety at once", Request{"check", "p(X).\nq :- ) .", "flp", ""}, []string{"1:3 error variable X is unsafe", "2:6 error", "failed"}},
		{"a script", Request{"solve", "#script (python) pass #end.", "asp", ""}, []string{"1:17 error a #script cannot run", "failed"}},
		{"a file", Request{"solve", `#include "other.lp".`, "asp", ""}, []string{"1:10 error #include cannot read a file", "failed"}},
		{"a translation", Request{"translate", "f := 1.", "flp", ""}, []string{"holds_f(1).", "done"}},
		{"steps have no translation", Request{"translate", steps, "asp", ""}, []string{"1:10 error a program that is solved in steps", "failed"}},
		{"why", Request{"why", "a.\nb :- a.\nd.\nc :- b, d.", "flp", "c"},
			[]string{"derived program:4 c [1 2]", "derived program:2 b [3]", "fact program:3 d []", "fact program:1 a []", "done"}},
		{"why in steps", Request{"why", steps, "asp", "p(2)"}, []string{"fact program:3 p(2)", "done"}},
		{"a conflict", Request{"conflict", "a.\nb.\n:- a.", "flp", ""}, []string{"conflict", "rule program:1", "rule program:3", "done"}},
		{"no conflict", Request{"conflict", "a.", "flp", ""}, []string{"note  The program has a model", "done"}},
		{"a bad subject has no place in the program", Request{"why-not", "a.", "flp", "p(("}, []string{"0:0 error cannot ask", "failed"}},
		{"why through a theory", Request{"why", "&dom{1..3} = x.", "asp", "x"}, []string{"1:1 error a derivation cannot follow", "failed"}},
		{"an unknown action", Request{"prove", "a.", "flp", ""}, []string{"0:0 error unknown action", "failed"}},
		{"an unknown dialect", Request{"solve", "a.", "prolog", ""}, []string{"0:0 error unknown dialect", "failed"}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if got := transcript(eventsOf(t, tt.request)); !slices.EqualFunc(got, tt.want, strings.HasPrefix) {
				t.Errorf("%s\ngot  %q\nwant %q", tt.request.Text, got, tt.want)
			}
		})
	}
}

func TestWhatIsTooMuchForAPageIsCounted(t *testing.T) {
	type totals struct{ Sent, Count, Omitted int }
	for text, want := range map[string]totals{
		"{p(1..11)}.":             {Sent: maxModels, Count: 2048},
		"q(1..2600). {p(1..7)}.":  {Sent: maxItems / maxShown, Count: 128, Omitted: 100},
		"f(1..2600) := 0.":        {Sent: 1, Omitted: 100},
		"q(1..2500). x in 1..80.": {Sent: 80},
	} {
		var got totals
		for _, e := range eventsOf(t, Request{Action: "solve", Text: text, Dialect: "flp"}) {
			if got.Count = max(got.Count, int(e.Count)); e.Model == nil {
				continue
			}
			if got.Sent++; got.Sent == 1 || e.Model.Omitted < got.Omitted {
				got.Omitted = e.Model.Omitted
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s\n%s", text, diff)
		}
	}
}
