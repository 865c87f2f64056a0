package random

import "strconv"

// writeTerms keeps to what clingo 5.4 and 5.8 read alike. Its recursion cannot build new terms.
func writeTerms(w *writer) {
	var term func(depth int, variables ...string) string
	term = func(depth int, variables ...string) string {
		inner := func() string { return term(depth-1, variables...) }
		number := func() string { return strconv.Itoa(w.between(-2, 3)) }
		switch n := w.IntN(16); {
		case len(variables) > 0 && (n > 11 || depth == 0 && n > 5):
			return w.oneOf(variables...)
		case depth == 0 || n > 7:
			return w.oneOf(number(), number(), number(), "a", "b", "-a", `"s"`, "()", "#inf", "#sup", "k")
		case n < 2:
			return w.oneOf("g(", "-g(", "(") + inner() + "," + inner() + ")"
		case n < 3:
			return "h(" + inner() + w.oneOf("", ";"+inner()) + ")"
		case n < 4:
			return "(" + inner() + ";" + inner() + ")"
		case n < 5:
			return "(" + number() + ".." + number() + ")"
		case n < 6:
			return "|" + inner() + "|"
		}
		return "(" + inner() + w.oneOf("/", `\`, "&", "?", "^", "+2+", "-3*") + strconv.Itoa(w.between(2, 3)) + ")"
	}
	pattern := func(v string) string {
		return w.oneOf("d("+v+")", "d("+v+")", "e("+v+")", "d(g("+v+",_))", "d(h("+v+"))", "d(("+v+",_))", "d(2*"+v+"+1)", "d(-"+v+")", "c("+v+")")
	}
	test := func(variables ...string) string {
		return w.sign() + w.oneOf("c("+term(1, variables...)+")", "-c("+term(1, variables...)+")", term(1, variables...)+" "+w.order()+" "+term(1, variables...))
	}
	w.line("#const k = %s.", w.oneOf("1", "h(b)", "2*2"))
	w.line("d(%s).", w.list(2, 4, ";", func() string { return term(2) }))
	w.line("e(%s) :- d(X).", term(1, "X"))
	w.line("{ %s } %s.", w.list(1, 2, "; ", func() string { return w.oneOf("c(X) : d(X)", "c(0..1)", "-c("+term(0)+")") }), w.oneOf("<= 2", "= 1", "= (0;1)", "< 2..3"))
	for range w.between(1, 4) {
		switch w.IntN(9) {
		case 0:
			w.line("n(N) :- N = %s{ %s : %s, %s }.", w.oneOf("#count", "#sum", "#min", "#max", "#sum+"), term(1, "X"), pattern("X"), test("X"))
		case 1:
			w.line("p :- %s : %s.", test("X"), pattern("X"))
		case 2:
			w.line("#show %s : %s, %s.", term(2, "X"), pattern("X"), test("X"))
		case 3:
			w.line("r(%s) ; q :- c(X).", term(1, "X"))
		case 4:
			w.line("r(%s) : c(X) ; q.", term(1, "X"))
		case 5:
			w.line("s(X,Y) :- %s, %s, X %s Y.", pattern("X"), pattern("Y"), w.order())
		default:
			w.line("r(%s) :- %s, %s.", term(2, "X"), pattern("X"), test("X"))
		}
	}
}
