package random

import (
	"fmt"
	"strings"
)

// Dense is small puzzles whose terms compete for values. The plain translation checks them.
var Dense = Family{"dense", true, func(w *writer) {
	[]func(*writer){writeRuler, writeRuler, writeSeries, writeOffsets, writeLaws}[w.IntN(5)](w)
}}

// writeRuler aims at tables of sums, at what is known of the order of cells, and at chains.
func writeRuler(w *writer) {
	n := w.between(3, 4)
	low := w.between(-1, 1)
	high := low + w.among(2, w.between(3, 7), w.between(5, 9))
	w.line("f(I) in %d..%d :- I = 1..%d%s.", low, high, n, w.oneOf("", "", "", "", "", ", not s(I)"))
	w.maybe(40, fmt.Sprintf("f(0) := %d.", low-w.between(1, 2)))
	w.maybe(15, "{s(2)}.", "{p}.", fmt.Sprintf(":- f(2) = %d.", low+1), fmt.Sprintf(":- f(1) > %d.", low+2), ":- f(3)-f(1) > 4.", ":- f(3) < f(1).")
	w.line(":- %s.", w.oneOf("f(I) >= f(I+1)", "f(I) >= f(I+1)", "f(I) >= f(I+1)", "f(J) <= f(I), I < J", "f(I) <= f(I+1), I > 0", "f(I) > f(I+1)",
		"f(I) >= f(I+1), I != 2", "f(I) >= f(I+1), p", "f(I) = f(J), I < J"))
	form := w.oneOf("f(%[2]s)-f(%[1]s)", "f(%[2]s)-f(%[1]s)", "f(%[2]s)-f(%[1]s)", "f(%s)-f(%s)", "f(%s)+f(%s)", "2*f(%[2]s)-f(%[1]s)", "f(%[2]s)-f(%[1]s)+%[1]s", "|f(%s)-f(%s)|")
	pairs := w.oneOf("%s < %s", "%s < %s", "%s+1 = %s", "%[1]s < %[2]s, %[2]s < %[1]s+3", "%[1]s < %[2]s, %[1]s != 2")
	term, pair := fmt.Sprintf(form, "I", "J"), fmt.Sprintf(pairs, "I", "J")
	apart := w.oneOf("(I,J) < (K,L)", "(I,J) < (K,L)", "(I,J) != (K,L)", "I < K", "I/2 < K/2")
	switch w.IntN(4) {
	case 0:
		w.line(":- %s = %s, %s, %s, %s.", term, fmt.Sprintf(form, "K", "L"), pair, fmt.Sprintf(pairs, "K", "L"), apart)
		return
	case 1:
		w.line("g(I,J) in %d..%d :- I = 1..%d, J = 1..%[3]d, %s.", w.between(0, 1), w.among(3, high, high-low), n, pair)
		w.line(":- g(I,J) %s %s, I = 1..%d, J = 1..%[3]d, %s.", w.oneOf("#", "!="), term, n, pair)
	default:
		w.line("g(I,J) := %s :- %s%s.", term, pair, w.oneOf("", "", ", f(I) < f(J)", ", f(I) # f(J)", ", not p"))
	}
	w.line(":- g(I,J) = g(K,L), %s.", apart)
	w.maybe(15, ":- g(1,2) > g(2,3).", ":- g(1,2)*g(1,2)*f(3) > 40.", "q :- g(1,3) = 3.", fmt.Sprintf(":~ . [f(%d)]", n), ":~ . [g(1,2)@1]")
}

func (w *writer) among(numbers ...int) int { return numbers[w.IntN(len(numbers))] }

// writeSeries aims at the pigeonhole argument on values that follow from two cells.
func writeSeries(w *writer) {
	n := w.between(3, 4)
	w.line("f(I) in %s :- I = 1..%d%s.", w.oneOf(fmt.Sprint("1..", n), fmt.Sprint("1..", n), "0..2", "1..5", "{1, 2, 3, a}"), n, w.oneOf("", "", "", ", not s(I)"))
	w.maybe(80, ":- f(I) = f(J), I < J.")
	w.maybe(20, "{s(2)}.", "{p}.", "f(0) := 1.", ":- f(1) = 2.", ":- f(1) > f(2).", ":- f(1) = 1, f(2) = 3.")
	form := w.oneOf("|f(%[1]s+1)-f(%[1]s)|", "|f(%[1]s+1)-f(%[1]s)|", `(f(%[1]s+1)+f(%[1]s))\3`, "f(%[1]s+1)+f(%[1]s)", "f(%[1]s+1)-f(%[1]s)", "f(%[1]s)/2", "f(%[1]s+1)/f(%[1]s)")
	if w.chance(40) {
		w.line(":- %s = %s, I < J.", fmt.Sprintf(form, "I"), fmt.Sprintf(form, "J"))
		return
	}
	w.line("g(I) %s %s%s.", w.oneOf(":=", ":=", "^="), fmt.Sprintf(form, "I"), w.oneOf("", "", "", " :- not p", " :- f(I) > 1"))
	w.maybe(20, "g(1) in 1..2.", "g(0) in 1..3.", "g(5) := g(1) :- p.")
	w.line(":- g(I) = g(J), I < J.")
}

// writeOffsets aims at cells that fill several groups, and at cliques that several constraints make up.
func writeOffsets(w *writer) {
	n := w.between(2, 3)
	last := 2*n + w.among(0, 0, w.between(-1, 1))
	w.maybe(20, "{s(2)}.", "{p}.")
	if w.chance(40) {
		w.line("f(K,1) in 1..%d-K%s :- K = 1..%d%s.", last, w.oneOf("", "-1"), n, w.oneOf("", "", ", not s(K)"))
		w.line("f(K,2) := f(K,1)+%s.", w.oneOf("K", "K", "K+1", "1", "0"))
		w.line(":- f(K,I) = f(L,J), %s.", w.oneOf("(K,I) < (L,J)", "K < L"))
		return
	}
	w.line("f(K) in 1..%d%s :- K = 1..%d%s.", last, w.oneOf("", "-K"), n, w.oneOf("", "", ", not s(K)"))
	w.line("g(K) in 1..%d :- K = 1..%d.", last, n)
	w.line(":- g(K) %s f(K)+%s, K = 1..%d.", w.oneOf("#", "!="), w.oneOf("K", "1", "K+1"), n)
	for _, name := range []string{"f", "g"} {
		w.line(":- %s(K) = %[1]s(L), K < L%s.", name, w.oneOf("", "", "", ", p", ", K/2 = L/2", fmt.Sprintf(", %s(K) > 1, %[1]s(L) > 1", name)))
	}
	w.maybe(20, ":- f(K)+K = f(L)+L, K < L.")
	w.line(":- f(K) = g(L)%s.", w.oneOf("", "", "", ", K != L", "+1"))
}

// writeLaws aims at constraints with nested terms, on operations that may be partial.
func writeLaws(w *writer) {
	w.line("#function f/1, g/2, t/1, u/0. e(0..1). t(0) := 1. t(1) := 2.")
	w.line("g(X,Y) in %s :- e(X), e(Y)%s.", w.oneOf("0..1", "0..1", "0..2", "{0, 1, a}"), w.oneOf("", "", ", not s(X+Y)"))
	w.line("f(X) in %s :- X = 0..%d.", w.oneOf("0..1", "0..2"), w.between(0, 1))
	w.maybe(40, "{s(2)}.", "u in 0..1.", "g(0,0) := 0.")
	var nest func(depth int) string
	nest = func(depth int) string {
		switch n := w.IntN(10); {
		case depth == 0:
			return w.oneOf("X", "Y", "X", "Y", "Z", "1", "u")
		case n < 2:
			return "f(" + nest(depth-1) + w.oneOf("", "", "+1", "/Y") + ")"
		case n < 3:
			return "t(" + nest(depth-1) + ")"
		case n < 6:
			return "g(" + nest(depth-1) + "," + nest(w.IntN(depth)) + ")"
		}
		return "g(" + nest(w.IntN(depth)) + "," + nest(depth-1) + ")"
	}
	left, right := nest(w.between(2, 3)), nest(w.IntN(3))
	law := w.oneOf(left+" != "+right, right+" != "+left, left+" # "+right, right+" # "+left, "not "+left+" <= "+right, `not \E `+left, "not e("+left+")",
		"V = "+right+", not "+left+" = V")
	w.line(":- %s%s.", law, variablesOf(law)+w.oneOf("", "", ", not s(2)", ", f(0) > 0"))
}

func variablesOf(text string) (binders string) {
	for _, name := range "XYZ" {
		if strings.ContainsRune(text, name) {
			binders += fmt.Sprintf(", e(%c)", name)
		}
	}
	return binders
}
