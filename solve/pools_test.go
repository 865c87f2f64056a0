package solve_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

func TestALongPoolIsNotSpeltOut(t *testing.T) {
	const n = 12_000
	pool := func(format string) string { return lines(n, format+";") + fmt.Sprintf(format, 0, 1) } // the first comes twice
	numbers, pairs, terms := pool("%[1]d"), pool("%d,c%d"), pool(`(%d,"%d")`)
	tests := []struct {
		name, source string
		want         []string
	}{
		{"facts", "p(" + numbers + "). n(N) :- N = #count{X : p(X)}.", []string{"n(12000)"}},
		{"several arguments", "-p(" + pairs + "). n(C) :- -p(11999,C).", []string{"n(c12000)"}},
		{"nested terms", "p(a,(" + terms + ")). n(S) :- p(a,(7,S)).", []string{`n("8")`}},
		{"terms of several kinds", "n(X) :- X = (z;" + numbers + "), X > 11998.", []string{"n(11999) n(z)"}},
		{"beside a short pool", "n(X,Y) :- X = (" + numbers + "), X < 1, Y = (a;b).", []string{"n(0,a) n(0,b)"}},
		{"one copy of the rule is enough", "p(1..11999). n(1) :- not p(" + numbers + "). n(2) :- p(" + numbers + ").", []string{"n(1) n(2)"}},
		{"no copy applies", "p(0..11999). n(1) :- not p(" + numbers + "). n(2).", []string{"n(2)"}},
		{"a choice has one bound for all", "{n(" + numbers + ")} = 1. :- n(X), X > 1.", []string{"n(0)", "n(1)"}},
		{"the tuples of a sum", "n(S) :- S = #sum{(" + numbers + ")}.", []string{"n(71994000)"}},
		{"a cell's value", "f in {5, -5, 20000}. n(f) :- f = (" + numbers + "). :- not n(_).", []string{"n(5)"}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			text := tt.source + " #show n/1. #show n/2."
			var source flp.Program
			if err := source.Parse("t", text, flp.FLP); err != nil {
				t.Fatal(err)
			}
			rules, err := translate.Program(context.Background(), &source)
			var printed strings.Builder
			if err != nil || rules.Print(&printed) != nil {
				t.Fatal(err)
			}
			if s := rules.Rules; len(s) > 9 || len(s[0].Head.Elements) > 9 {
				t.Errorf("there are %d rules, and the first has %d elements", len(s), len(s[0].Head.Elements))
			}
			printed.WriteString("#constructor p/1, p/2, n/1.") // compile reads the flp dialect
			for _, text := range []string{text, printed.String()} {
				if got := models(t, compile(t, text), solve.Options{}); !slices.Equal(slices.Sorted(slices.Values(got)), tt.want) {
					t.Errorf("%.60s… has the models %q, want %q", text, got, tt.want)
				}
			}
		})
	}
}
