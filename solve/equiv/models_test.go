package equiv_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve/equiv"
)

func TestModels(t *testing.T) {
	const same = -1
	tests := []struct {
		name, a, b string
		owner      int
		model      string // any, if empty
	}{
		{"a constant matches an atom", `c := "x=y". f("a=\"") := g(1).`, `c("x=y"). f("a=\"",g(1)).`, same, ""},
		{"a shown term matches a value", "f(1) in 1..2.", "{ p(1..2) } = 1. #show. #show f(1,X) : p(X).", same, ""},
		{"hidden atoms do not count", "{ p; h(1..40) }. #show p/0.", "{ p }.", same, ""},
		{"#project does not count", "{ p; q }. #project p/0.", "{ p; q }. :- q, p.", 0, "p q"},
		{"neither has a model", ":- not p.", "q :- not q.", same, ""},
		{"a missing priority costs nothing", "{ p }. :~ p. [2@1] :~ p, not p. [1@2]", "{ p }. :~ p. [1@1,a] :~ p. [1@1,b]", same, ""},
		{"priorities count", "p. :~ p. [1@1]", "p. :~ p. [1@2]", 0, "p"},
		{"models that are not optimal count", "{ p }. :~ p. [1]", "{ p }. :~ p. [1] :- p.", 0, "p"},
		{"each cost of what is shown counts", "p. { h }. :~ h. [1] #show p/0.", "p.", 0, "p"},
		{"the last of many models", "{ p(1..13) }. :- { p(1..13) } = 13.", "{ p(1..13) }.", 1, ""},
		{"lists without an end in sight", "{ p(1..99) }.", "{ p(1..99) }. :- p(1), p(2). :- not p(1), not p(2).", 0, ""},
		{"large ranges", "x in 0..1000000000000. :- x \\ 400000000000 != 1.", "{ x(1; 400000000001; 800000000001) } = 1.", same, ""},
		{"large ranges that differ", "x in 0..1000000000000.", "x in 0..1000000000000. :- x \\ 2 = 0. :- x < 999999999.", 0, ""},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			v, err := equiv.Models(context.Background(), grounded(tt.a), grounded(tt.b), equiv.Options{})
			if err != nil || v.Equivalent != (tt.owner == same) || !v.Equivalent && (v.Owner != tt.owner || tt.model != "" && strings.Join(v.Model, " ") != tt.model) {
				t.Errorf("%s against %s: got %+v, %v", tt.a, tt.b, v, err)
			}
		})
	}
}

func TestBothStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	var source flp.Program
	check(source.Parse("a.lp", "p(X) :- q(X).", flp.ByName))
	if _, err := equiv.Strong(ctx, &source, &source, equiv.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("Strong returns %v", err)
	}
	if _, err := equiv.Models(ctx, grounded("{ p(1..99) }."), grounded("{ p(1..99) }."), equiv.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("Models returns %v", err)
	}
}
