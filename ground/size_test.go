//go:build !faspcheck

package ground_test

import (
	"fmt"
	"testing"
)

// These sizes rest on the real limits, below which a cell lists its values.

func TestEveryWordingOfDistinctBecomesGroups(t *testing.T) {
	const n = 12
	for _, constraint := range []string{
		":- q(A) = q(B), A < B.", ":- q(B) = q(A), A != B.", ":- q(A) - q(B) = 0, B > A.", ":- q(A) = V, q(B) = V, A < B.",
		":- A = 1..n, B = A+1..n, q(A) = q(B).", ":- row(A), row(B), A < B, not q(A) # q(B).", ":- row(A), row(B), A != B, not q(A) != q(B).",
		"h(A) := q(A). :- h(A) = h(B), A < B.", "pair(A,B) :- row(A), row(B), A < B. :- pair(A,B), q(A) = q(B).",
		"clash(A,B) :- q(A) = q(B), A < B. :- clash(_,_).",
	} {
		p := mustGround(t, fmt.Sprintf("#const n = %d. row(1..n). q(R) in 1..n :- row(R). %s", n, constraint))
		atLeastOne := 0
		for r := range p.Rules.All() {
			if len(r.Head) == 0 && len(r.Body) >= n {
				atLeastOne++
			}
		}
		if len(p.AtMostOne) != n || atLeastOne != n {
			t.Errorf("%s gives %d at-most-one and %d at-least-one constraints, want %d of each", constraint, len(p.AtMostOne), atLeastOne, n)
		}
	}
	for _, constraint := range []string{":- q(A)+A = q(B)+B, A < B. :- q(A)-q(B) = A-B, A != B.", ":- |q(A)-q(B)| = |A-B|, A < B.", ":- |q(A)-q(B)| = B-A, A < B."} {
		if p := mustGround(t, fmt.Sprintf("q(R) in 1..%d :- R = 1..%[1]d. %s", n, constraint)); len(p.AtMostOne) != 2*(2*n-5) {
			t.Errorf("%s gives %d groups, want one for each diagonal of three or more squares", constraint, len(p.AtMostOne))
		}
	}
}

func TestNestedTermsJoinOneCellAtATime(t *testing.T) {
	const d = 12
	if n := size(mustGround(t, fmt.Sprintf("f(X) in 1..%d :- X = 1..%[1]d. :- f(f(f(f(f(X))))) # X.", d))); n > 20*d*d*d {
		t.Errorf("the size is %d, want a few times d³ = %d", n, d*d*d)
	}
}

func TestASumTakesOneValueOfEachCell(t *testing.T) {
	p := mustGround(t, "x in 1..100. y in 1..100. s := #sum{x,a; y,b}. #show s/0.")
	if values := len(p.Outputs); values != 199 {
		t.Errorf("the sum has %d values, want those of 2..200", values)
	}
}
