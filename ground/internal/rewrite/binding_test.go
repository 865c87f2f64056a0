package rewrite

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

func TestClosureInEveryOrder(t *testing.T) {
	for body, want := range map[string]string{
		"A = B+1, B = C+1, C = D+1, p(D)":      "A B C D",
		"p(A+B,B), C = A*B":                    "A B C",
		"A = B+C, C = B+1, p(B), D = E, E = D": "A B C",
		"f(A,B) = C, C = g(D), p(D), not p(E)": "A B C D",
		"p(A*B), q(B), C < B":                  "B",
	} {
		var p flp.Program
		if err := p.Parse("t", ":- "+body+".", flp.ASP); err != nil {
			t.Fatal(err)
		}
		literals := p.Statements[0].Body
		for range 2 {
			for range literals {
				bound := closure(nil, literals, func(*flp.Literal) bool { return true })
				if got := strings.Join(slices.Sorted(maps.Keys(bound)), " "); got != want {
					t.Errorf("%s binds %q in some order, want %q", body, got, want)
				}
				literals = append(literals[1:], literals[0])
			}
			slices.Reverse(literals)
		}
	}
}
