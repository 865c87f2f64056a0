//go:build !faspcheck

package ground_test

import (
	"context"
	"slices"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
)

// atLeastOnes counts the constraints that ask for one of several atoms.
func atLeastOnes(p *program.Program) (n int) {
	for r := range p.Rules.All() {
		if len(r.Head) == 0 && len(r.Body) > 1 && slices.Max(r.Body) < 0 {
			n++
		}
	}
	return n
}

func TestValuesThatMustAllBeTaken(t *testing.T) {
	const series = "x(1..6) in 0..5. :- x(I) = x(J), I < J. "
	tests := []struct {
		name, source string
		want         int
	}{
		{"a permutation, and its five distances", series + "d(I) := |x(I+1)-x(I)|. :- d(I) = d(J), I < J.", 6 + 5},
		{"the same without a name", series + ":- |x(I+1)-x(I)| = |x(J+1)-x(J)|, I < J.", 6 + 5},
		{"too few distances", series + ":- |x(I+1)-x(I)| = |x(J+1)-x(J)|, I < J, J < 5.", 6},
		{"each cell takes two places", "at(K,1) in 1..7-K :- K = 1..4. at(K,2) := at(K,1)+K+1. :- at(K,I) = at(L,J), (K,I) < (L,J).", 8},
		{"three constraints make one clique", "a(1..3) in 1..6. b(1..3) in 1..6. :- a(K) = a(L), K < L. :- b(K) = b(L), K < L. :- a(K) = b(L).", 6},
	}
	for _, tt := range tests {
		if got := atLeastOnes(mustGround(t, tt.source)); got != tt.want {
			t.Errorf("%s: %d values must be taken, want %d", tt.name, got, tt.want)
		}
	}
}

func TestCompetingDifferencesGetTables(t *testing.T) {
	for _, distinct := range []string{
		"d(I,J) := x(J)-x(I) :- I < J. :- d(I,J) = d(K,L), (I,J) < (K,L).",
		"d(I,J) := x(J)-x(I) :- I < J, x(I) < x(J). :- d(I,J) = d(K,L), (I,J) != (K,L).",
		":- x(J)-x(I) = x(L)-x(K), I < J, K < L, (I,J) < (K,L).",
	} {
		p := mustGround(t, "x(1..6) in 1..20. :- x(I) >= x(I+1). "+distinct)
		if slices.ContainsFunc(p.Cells, func(c program.Cell) bool { return c.Operation != program.Chosen }) {
			t.Errorf("%s leaves a difference to bounds", distinct)
		}
		if most := 15 * 20 * 20 / 2; p.Rules.Len() > most {
			t.Errorf("%s gives %d rules, want at most %d, as the order rules out half the pairs", distinct, p.Rules.Len(), most)
		}
		if len(p.Heuristics) == 0 {
			t.Errorf("%s is not searched in its order", distinct)
		}
	}
}

func TestOnlyACrowdedChainIsSearchedInOrder(t *testing.T) {
	const chain = ":- x(I) >= x(I+1). :- x(J)-x(I) = x(L)-x(K), I < J, K < L, (I,J) < (K,L). "
	for source, want := range map[string]int{
		"x(1..6) in 1..60.":                                      0,
		"x(1..6) in 1..20. { p(1..100) }.":                       0,
		"x(1..6) in 1..20. { p }. #heuristic p. [1,level]":       1,
		"x(1..6) in 1..20. y in 1..1000000. :- y < 1000 * x(6).": 0,
	} {
		if got := len(mustGround(t, chain+source).Heuristics); got != want {
			t.Errorf("%s has %d heuristics, want %d", source, got, want)
		}
	}
}

func TestANestedLawNeedsNoAtomsOfItsOwn(t *testing.T) {
	const table = "e(1..4). op(X,Y) in 1..4 :- e(X), e(Y). "
	want := mustGround(t, table).Atoms
	for _, law := range []string{
		":- op(op(X,Y),Z) != op(X,op(Y,Z)), e(X), e(Y), e(Z).", ":- op(op(X,Y),Z) # op(X,op(Y,Z)).",
		":- op(op(op(Y,X),Y),Y) != X, e(X), e(Y).", ":- op(op(X,Y),X) # op(Y,X).",
	} {
		if got := mustGround(t, table+law).Atoms; got != want {
			t.Errorf("%s takes %d atoms, want the %d of the table", law, got, want)
		}
	}
}

func TestWarningsOfAnEmptyExtremum(t *testing.T) {
	const loads = "on(1..3) in 1..2. load(M) := #sum{ J : on(J) = M } :- M = 1..2. "
	for source, want := range map[string]int{
		loads + "span := #max{ load(M) : M = 1..2 }. #minimize{ span }.":                                  0,
		loads + "least := #min{ load(M) : M = 1..2 }. #maximize{ least }.":                                0,
		loads + "span := #max{ load(M) : M = 1..2 }. :- span+1 > 5. p(0..span).":                          0,
		"x(1..2) in 0..5. :~ M = #max{ x(I)+I : I = 1..2 }. [2*M]":                                        0,
		"{p}. x in 0..9999 :- p. y in 0..9999 :- not p. #minimize{ M : m(M) }. m(M) :- M = #max{ x; y }.": 0,
		loads + "span := #max{ load(M) : M = 3..4 }. #minimize{ span }.":                                  1,
		loads + "#minimize{ #inf : on(1) = 1 }.":                                                          1,
		"{ p(1..3) }. m(M) :- M = #max{ X : p(X) }. #minimize{ M : m(M) }.":                               1,
	} {
		var got []string
		_, err := tryGround(context.Background(), t, source, ground.Options{Warn: func(d *flp.Diagnostic) { got = append(got, d.Message) }})
		if err != nil || len(got) != want {
			t.Errorf("%s\nwarns %q with error %v, want %d warnings", source, got, err, want)
		}
	}
}
