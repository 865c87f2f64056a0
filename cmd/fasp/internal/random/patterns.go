package random

import (
	"fmt"
	"strconv"
)

// writeInertia aims at defaults and at assignments that are kept by cell, with and without cycles.
func writeInertia(w *writer) {
	w.line("#function x/0, f/1.")
	w.line("%s", w.oneOf("f(0) := 0.", "f(0) := 1.", "f(0) in 0..1.", "f(0) in {0, a}.", "f(0) ^= 1.", "f(0) in 0..2 :- p."))
	w.line("%s", w.oneOf("x in 0..1.", "x := 1.", "x in {1, 2} :- not p.", "x ^= f(2).", "x := f(1) :- q.", "x in {1, b}."))
	w.maybe(40, "{p}.", "{q}.", "q :- f(1) > 0.", "p :- not f(1) # f(0).", "q :- \\E f(2).", "{f(1) := 2}.", "f(0) := f(2) :- q.")
	value := func() string {
		return w.oneOf("f(T-1)", "f(T-1)", "f(T-1)+1", "f(T-1)+x", "x", "1-f(T-1)", "x-f(T-1)", "0", "T", "f(f(T-1))", "f(T-1)*x")
	}
	condition := func() string {
		return w.oneOf("", "", "", ", p", ", not q", ", f(T-1) < 1", ", x = T", ", not f(T-1) = x", ", T = 2", ", f(T-1) # 0", ", not \\E x")
	}
	for range w.between(1, 3) {
		switch v := value(); w.IntN(5) {
		case 0:
			w.line("f(T) := %s :- T = 1..2%s, not %s.", v, condition(), w.oneOf("f(T) # "+v, v+" # f(T)"))
		case 1, 2:
			w.line("f(T) := %s :- T = 1..2%s.", v, condition())
		default:
			w.line("f(T) ^= %s :- T = 1..2%s.", v, condition())
		}
	}
	w.maybe(15, ":- f(2) = f(0).", ":- not \\E f(2).", "f(T) ^= f(T-1) :- T <= 2.", ":- f(1)+f(2) > 2.")
}

func (w *writer) sum(cells ...string) string {
	return w.list(1, 3, w.oneOf("+", "-"), func() string {
		return w.oneOf("", "", "", "2*", "(-3)*", "1000000007*", "0*") + w.oneOf(cells...)
	}) + w.oneOf("", "", "+1", "-2")
}

func (w *writer) test(cells ...string) string {
	left, right := w.sum(cells...), w.oneOf(w.sum(cells...), strconv.Itoa(w.between(-1, 4)), w.oneOf(cells...))
	if w.chance(12) {
		left = "|" + left + "|"
	}
	if w.chance(4) {
		right = "|" + right + "|"
	}
	return w.sign() + left + " " + w.oneOf(w.order(), w.order(), "#") + " " + right
}

func (w *writer) domains(cells ...string) {
	for _, c := range cells {
		w.line("%s in %s%s.", c, w.oneOf("0..2", "0..1", "{-1, 1, 2}", "{0, 3}", "1..3", "0..2", "{1, 2, a}"), w.oneOf("", "", "", " :- p", " :- not q"))
	}
}

// writeLinear aims at comparisons and sums of cells, also on loops and under negation.
func writeLinear(w *writer) {
	w.line("#function x/0, y/0, z/0.")
	w.domains("x", "y")
	w.maybe(50, "{p}.")
	w.line("%s", w.oneOf("z := x-y.", "z := x+1 :- p.", "z in 0..2.", "z := 2-x.", "z := y-x :- x < y.", "z ^= x-y.", "z := x+y :- q.", "z := y.",
		"z := |x-y|.", "z := |x-y+1| :- p."))
	w.maybe(12, "z := 1 :- not p.", "z := a :- q.", "z ^= 0.", "x := z :- q.", "s(x-y).", "s(|x-y|).", "s(V) :- V = y-z, V > 0.", "q :- s(x+z).")
	for range w.between(1, 3) {
		tests := w.list(1, 2, ", ", func() string { return w.test("x", "y", "z") })
		switch w.IntN(8) {
		case 0:
			w.line("q :- V = %s, -2 < V < 5, V %s 1, W = x, W+V %s y.", w.sum("x", "y", "z"), w.order(), w.order())
		case 1:
			w.line("r :- %s : %s.", w.test("x", "z"), w.test("y", "z"))
		default:
			w.line("%s :- %s.", w.oneOf("", "", "q", "r", "p"), tests)
		}
	}
	w.maybe(5, "s(1).")
	w.maybe(10, "s(0). s(N+1) :- s(N), "+w.oneOf("r", "z > 2", w.test("x", "y")+", "+w.test("x", "y"), "N < x-y")+".")
}

// writeDistinct aims at disequalities in their many wordings, at cliques, and at the pigeonhole argument.
func writeDistinct(w *writer) {
	n := w.between(2, 4)
	w.line("f(X) in %s :- X = 1..%d%s.", w.oneOf("1..3", "1..3", "1..2", "{1, X}", "{1, 2, a}", "1..4"), n, w.oneOf("", "", "", ", not s(X)"))
	w.maybe(20, "{s(2)}.", "{p}.", "f(1) := 2.", "f(2) in {2, 3}.", ":- f(1) = 1.", "f(1) := 3 :- p.", "f(0) ^= 1.")
	for range w.between(1, 2) {
		same := w.oneOf("f(X) = f(Y)", "f(X) = f(Y)", "f(Y) = f(X)", "f(X)+X = f(Y)+Y", "f(X)-f(Y) = X-Y", "X = 1..4, Y = 1..4, not not f(X) = f(Y)",
			"|f(X)-f(Y)| = |X-Y|", "f(X) = V, f(Y) = V", "f(X) = f(Y)+1", "2*f(X) = f(Y)", "f(X)/2 = f(Y)/2", "f(X) = f(Y), X/2 = Y/2",
			`\E f(X), \E f(Y), not f(X) # f(Y)`, "f(X) <= f(Y), f(X) >= f(Y)", "f(X) = f(Y), f(X) > 1")
		apart := w.oneOf("X < Y", "X != Y", "Y > X", "X = 1..4, Y = X+1..4", "X < Y, Y < X+2", "(X,0) < (Y,0)", "X/2 < Y/2", "X+1 = Y")
		head := w.oneOf("", "", "", "", "", "", "clash(X,Y) ", "clash(X,1/(Y-2)) ")
		w.line("%s:- %s, %s%s.", head, same, apart, w.oneOf("", "", "", "", ", p", ", not s(X), not s(Y)", ", not s(X)", ", X > 1"))
	}
	w.line(":- %s.", w.oneOf("clash(A,_)", "clash(A,B)", "clash(A,A)", "clash(1,_)"))
}

// writeNested aims at terms that are joined one cell at a time.
func writeNested(w *writer) {
	w.line("#function f/1, g/2.")
	var nest func(depth int) string
	if w.chance(50) {
		w.line("f(X) in %s :- X = 0..2%s.", w.oneOf("0..2", "0..1", "1..3"), w.oneOf("", "", ", not s(X)"))
		nest = func(depth int) string {
			if depth == 0 {
				return w.oneOf("X", "X", "0")
			}
			return "f(" + nest(depth-1) + ")"
		}
	} else {
		w.line("g(X,Y) in 0..1 :- X = 0..1, Y = 0..1%s.", w.oneOf("", "", ", not s(X+Y)"))
		nest = func(depth int) string {
			if depth == 0 {
				return w.oneOf("X", "Y", "1")
			}
			return fmt.Sprintf("g(%s,%s)", nest(w.IntN(depth)), nest(depth-1))
		}
	}
	w.maybe(50, "{s(2)}.")
	for range w.between(1, 2) {
		w.line("%s :- X = 0..1, Y = 0..1, %s%s %s %s.", w.oneOf("", "p", "t(X)"), w.sign(), nest(w.between(2, 4)), w.oneOf("=", "#", "!=", "<"), nest(w.IntN(3)))
	}
}

// writeCosts aims at weights on the values of cells, in objectives and in sums.
func writeCosts(w *writer) {
	w.line("#function x/0, y/0, f/1.")
	w.domains("x", "y", "f(0)")
	w.maybe(60, "{p}.", "{q}.")
	weight := func() string {
		return w.oneOf("x", "y", "f(0)", "-2*x", "x+y", "x*x", "y-f(0)", "|x-y|", "f(x)", "3", `y\2`)
	}
	for range w.between(0, 2) {
		w.line(":- %s.", w.oneOf(w.test("x", "y", "f(0)"), fmt.Sprintf("#sum{%s,a; %s,b; 2 : p} %s 2", weight(), weight(), w.order())))
	}
	w.maybe(20, fmt.Sprintf("total := #sum{%s; %s,%s; 1 : q}.", w.oneOf("x,a", "y,a", "1,a : x > 0"), w.oneOf("x", "y", "-f(0)"), w.oneOf("a", "b")))
	for range w.between(1, 4) {
		w.line(":~ %s. [%s@%d,%d]", w.oneOf("", "", "p", "not q", "x < y"), weight(), w.IntN(2), w.IntN(3))
	}
}
