package translate_test

import (
	"fmt"
	"strings"
	"testing"
)

func printedTranslation(t *testing.T, source string) string {
	rules, err := run(t, source)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := rules.Print(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAGuardedFormulaIsTheSameRule(t *testing.T) {
	for formula, rule := range map[string]string{
		"forall X Y (reach(X) and edge(X,Y) -> reach(Y))":    "reach(Y) :- reach(X), edge(X,Y).",
		"forall X (node(X) -> forall Y (edge(X,Y) -> p(Y)))": "p(Y) :- node(X), edge(X,Y).",
		"not exists X (p(X) and not q(X))":                   ":- p(X), not q(X).",
		"exists Y (edge(X,Y)) -> node(X)":                    "node(X) :- edge(X,Y).",
		"node(X) -> on(X) or not on(X)":                      "{ on(X) } :- node(X).",
		"node(X) -> red(X) or blue(X)":                       "red(X) ; blue(X) :- node(X).",
		"node(X) and forall Y (edge(X,Y) -> p(Y)) -> p(X)":   "p(X) :- node(X), p(Y) : edge(X,Y).",
		"node(X) -> next(X) in {Y | edge(X,Y)}":              "next(X) in {Y | edge(X,Y)} :- node(X).",
		"visited(next(X)) :- visited(X)":                     "visited(next(X)) :- visited(X), \\E next(X).",
		"f(X) ^= 0 :- node(X)":                               "f(X) ^= 0 :- node(X).",
		"p <-> q":                                            "q :- p. p :- q.",
	} {
		if got, want := printedTranslation(t, "#formula "+formula+"."), printedTranslation(t, rule); got != want {
			t.Errorf("%s gives\n%swant\n%s", formula, got, want)
		}
	}
}

func TestTheTranslationOfAFormulaIsLinear(t *testing.T) {
	for _, step := range []string{
		"(p%d <-> %s)", "(%[2]s <-> p%[1]d)", "(%[2]s -> p%[1]d)", "(p%d -> q%[1]d and %s)", "(p%d and (q%[1]d or %s))", "(p%d -> q%[1]d or %s)",
		"not (p%d and %s)", "(a%d and b%[1]d or %s)", "exists X%d (e(X%[1]d) and (q(X%[1]d) or %s))", "((p%d -> %s) -> q%[1]d)",
	} {
		for _, whole := range []string{"%s", "%s -> z", "(%s -> y) -> z"} {
			size := func(n int) int {
				formula := "p"
				for i := range n {
					formula = fmt.Sprintf(step, 1000+i, formula)
				}
				return len(printedTranslation(t, "#universe {1, 2}. #formula "+fmt.Sprintf(whole, formula)+"."))
			}
			if small, large := size(60), size(240); large > 5*small {
				t.Errorf("in %q, 60 levels of %q take %d bytes, and 240 take %d", whole, step, small, large)
			}
		}
	}
}

func TestErrorsPointIntoTheFormula(t *testing.T) {
	for source, want := range map[string]string{
		"#formula exists X (p(X)).":                         "t:1:17: error: variable X has no range",
		"#formula q -> p(X).":                               "t:1:17: error: variable X has no range",
		"#formula forall X (p(X)) and forall X (not q(X)).": "t:1:17: error: variable X has no range",
		"#formula forall X (not p(X) -> q).":                "t:1:17: error: variable X has no range",
		"#formula p(_).":                                    "t:1:12: error: _ has no range",
		"#formula q(X) -> p(f(X)).":                         "t:1:20: error: the cell f(X) has no range",
		"#sort day = {a}. #formula forall X : dy (p(X)).":   "t:1:38: error: the sort dy is not declared",
		"#universe {}.":                                     "t:1:1: error: the universe is empty",
		"#constructor f/1. #formula p or f(1) := 2.":        "t:1:33: error: cannot assign to f/1",
	} {
		if _, err := run(t, source); err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s gives %v, want only %s", source, err, want)
		}
	}
}
