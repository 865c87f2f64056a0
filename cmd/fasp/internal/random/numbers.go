package random

import (
	"fmt"
	"strconv"
)

// operation writes a term with any operator.
func (w *writer) operation(depth int, cells ...string) string {
	inner := func() string { return w.operation(depth-1, cells...) }
	switch n := w.IntN(14); {
	case depth == 0 || n < 3:
		return w.oneOf(w.oneOf(cells...), w.oneOf(cells...), strconv.Itoa(w.between(0, 3)), "(-2)")
	case n < 5:
		return w.oneOf("|"+inner()+"|", "(~"+inner()+")", "(0-"+inner()+")")
	case n < 6:
		return "(" + inner() + "**" + w.operation(0, cells...) + ")"
	}
	return "(" + inner() + w.oneOf("+", "-", "*", "*", "/", "/", `\`, `\`, "&", "?", "^") + inner() + ")"
}

func (w *writer) aggregateOf(weight func() string) string {
	return w.oneOf("#sum", "#sum", "#sum+", "#count", "#min", "#max", "#max") + "{ " + w.list(1, 3, "; ", func() string {
		return weight() + w.oneOf("", "", ",a", ",b", ","+weight()) + w.oneOf("", "", " : p", " : not p", " : x < y", " : q")
	}) + " }"
}

// writeNumbers aims at each operation of the solver, wherever a term can stand.
func writeNumbers(w *writer) {
	w.line("#function x/0, y/0, z/0, f/1.")
	for _, cell := range []string{"x", "y"} {
		w.line("%s in %s%s.", cell, w.oneOf("-2..2", "-1..2", "0..3", "-2..1", "{-2..-1, 2..3}", "{a, 0..2}", "{V | V = -2..3, V*V > 1}"), w.oneOf("", "", "", " :- p"))
	}
	w.maybe(60, "{p}.")
	term := func() string { return w.operation(w.between(1, 2), "x", "y") }
	small := func() string { return w.operation(w.IntN(2), "x", "y") }
	test := func() string {
		return w.sign() + w.operation(2, "x", "y", "z") + " " + w.oneOf(w.order(), "#") + " " + small()
	}
	for range w.between(1, 2) {
		switch w.IntN(6) {
		case 0:
			w.line("z := %s%s.", w.aggregateOf(small), w.oneOf("", "", " :- p"))
		case 1:
			w.line("z in {V | V = -2..3, V %s %s}.", w.order(), small())
		case 2:
			w.line("f(0) := 2. f(2) := -1. z := f(%s).", small())
		default:
			w.line("z %s %s%s.", w.oneOf(":=", ":=", "^="), term(), w.oneOf("", "", " :- p", " :- "+test()))
		}
	}
	for range w.between(1, 2) {
		switch head := w.oneOf("", "q", "q", "p"); w.IntN(8) {
		case 0, 1:
			w.line("%s :- %s%s %s %s.", head, w.sign(), w.aggregateOf(small), w.order(), small())
		case 2:
			w.line("%s :- V = %s, -2 <= V <= 5, V %s y.", head, w.aggregateOf(small), w.order())
		case 3:
			w.line("s(%s). %s", small(), w.oneOf("", "s(1) :- p.", "q :- s(y).", "q :- not s(x+1).", "q :- s(X), s(X+1)."))
		default:
			w.line("%s :- %s.", head, test())
		}
	}
	for range w.IntN(3) {
		w.line(":~ %s. [%s@%d,%s]", w.oneOf("", "", "p", "x < y"), w.oneOf(term(), "z"), w.IntN(2), w.oneOf("a", "a", "y"))
	}
}

// writeRollups aims at cells and aggregates that are defined by each other, in and out of cycles.
func writeRollups(w *writer) {
	w.line("#function f/1, x/0.")
	w.maybe(60, "{p}.", "x in -1..1.")
	w.line("%s", w.oneOf("f(0) in 0..1.", "f(0) in -1..1 :- p.", "f(0) in 1..2 :- not q.", "f(0) ^= x.", "f(0) in {a, 1}."))
	cell := func() string { return fmt.Sprintf("f(%d)", w.IntN(3)) }
	weight := func() string { return w.oneOf(cell(), cell(), cell(), "-1*"+cell(), "x", "1") }
	elements := func() string {
		return "{ " + w.list(1, 3, "; ", func() string {
			return weight() + w.oneOf("", ",a", ",b") + w.oneOf("", "", " : p", " : q", " : "+cell()+" > 0")
		}) + " }"
	}
	for range w.between(1, 3) {
		switch function := w.oneOf("#sum", "#sum", "#min", "#max", "#count"); w.IntN(7) {
		case 0, 1:
			w.line("%s := V :- V = %s%s, -2 <= V <= 2.", cell(), function, elements())
		case 2:
			w.line("%s := %s%s.", cell(), w.oneOf("#min", "#max"), elements())
		case 3:
			w.line("%s :- %s%s%s %s %s.", w.oneOf("q", cell()+" := 1"), w.sign(), function, elements(), w.order(), w.oneOf("0", "1", "2", "x", cell()))
		case 4:
			w.line("%s :- %s > 0 : %s.", w.oneOf("q", cell()+" := 1"), cell(), w.oneOf("q", cell()+" < 2"))
		default:
			source := cell()
			w.line("%s %s %s :- -1 <= %s < 2%s.", cell(), w.oneOf(":=", "^="), w.oneOf(source, source+"+1", "0-"+source, source+"*x"), source, w.oneOf("", ", p", ", not q"))
		}
	}
}

// writeFunctional aims at plain predicates that are functions or intervals, and at those that only look so.
func writeFunctional(w *writer) {
	w.maybe(70, "{p}.", "{q}.")
	w.line("%s", w.oneOf("{ s(X) : X = 0..2 } = 1.", "{ s(X) : X = 0..2 } <= 1 :- p.", "1 { s(X) : X = -1..1 } 1.", "{ s(X) : X = 0..2 } = 2.", "{ s(X) : X = 0..2 } >= 1.", "d(X) :- X = 0..1. { s(X) : d(X) } = 1.",
		"{ s(X) : X = L..L+1 } = 1 :- L = 0..1.", "{ s(X) : X = 0..2 } = 1 :- not q. s(1) :- q.", "{ s(X) : X = 0..2 } < 2.", "{ s(X) : X = a..2 } = 1 :- p."))
	w.line("%s", w.oneOf("t(S) :- S = #sum{ 1 : p; 2 : q }.", "t(S) :- S = #sum{ X : s(X); -1,a : p }, q.", "t(S) :- S = #count{ X : s(X); a : p }, S > 0.",
		"t(S) :- S = #sum{ X : p }, X = 1..2.", "t(M) :- M = #max{ X : s(X); 0 }.", "{ t(X) : X = 0..1 } = 1.", "t(X+1) :- s(X).",
		"t(X+Y) :- s(X), Y = 0..1.", "t(Y) :- s(X), Y = X*X, X > 0.", "t(X) :- s(X), not p.", "t(M) :- M = #min{ X : s(X) }, p."))
	for range w.between(1, 2) {
		w.line("%s :- %s.", w.oneOf("", "r", "r"), w.oneOf("s(X), t(Y), X "+w.order()+" Y", "s(X), t(X)", "s(X), not t(X+1)", "not s(1)", "not not t(2)", "s(X), t(X-1)", "not t(_)",
			"t(X) : s(X)", "2 { s(1); t(1); not t(2) }", "#sum{ X : s(X); Y : t(Y) } "+w.order()+" 2", "s(X), s(Y), X < Y", "t(2*X+1), s(X)", "s(X), X = 1..Y, t(Y)"))
	}
	w.maybe(25, ":~ t(X). [X@0]", ":~ s(X). [-X@1,X]")
}

// writeShapes has what the brute-force evaluator lacks: compound values, bounds that are cells, sorts, and shown terms.
func writeShapes(w *writer) {
	w.line("#function x/0, y/0, z/0, at/1. #constructor g/1, h/2.")
	w.line("x in %s%s.", w.oneOf("0..2", "-1..2", "{b, 1..3}", "{V | d(V)}"), w.oneOf("", "", " :- not p"))
	w.line("%s", w.oneOf("y in x..x+1.", "y in 0..x.", "y in 1..3.", "y := #some{ x-1..2 }.", "#function y : d.", "y in {x, 2..3} :- p."))
	w.line("#sort d = %s. {p}.", w.oneOf("{0..3}", "{0..2, 5..7}", "{a, 1..4}"))
	term := func() string {
		return w.oneOf("(x,y)", "(y,x+1)", "g(x)", "-g(y)", "h(x,g(y))", "(1,y)", "(1,2)", "g(2)", "x", "y-x", "a", `"s"`, "(x,)")
	}
	for range w.between(1, 2) {
		switch w.IntN(5) {
		case 0:
			w.line("z := %s{ %s; %s%s }.", w.oneOf("#min", "#max", "#count"), term(), term(), w.oneOf("", " : p"))
		case 1:
			w.line("z in {%s, %s}.", term(), term())
		default:
			w.line("z %s %s%s.", w.oneOf(":=", "^="), term(), w.oneOf("", " :- p", " :- x < y"))
		}
	}
	w.maybe(20, "at(0) := (x,y). at(T) ^= at(T-1) :- T = 1..2. at(T) := (A+1,B) :- at(T-1) = (A,B), T = 1..2, p, A < 2.", "at(3) := z. z ^= at(3).")
	for range w.between(1, 3) {
		w.line("%s :- %s.", w.oneOf("", "q", "q", "s(A)", "s("+term()+")", "s(A); q", "{s(A)}"), w.oneOf("z = (A,_)", "z = (A+1,B), B > A", "z = h(A,g(A))", "-z = g(A)", "A = z, A "+w.order()+" "+term(),
			"A = x..y", "d(A), A = x..y", "A = x, not d(A+1)", "d(A), d(A+x)", "2*A = x+y", "A = -z", "(A,x) = z", "d(2-A), A < y", "A = y, not s(A+1)", "A = x, s(A)"))
	}
	w.maybe(20, "#show x/0. #show z/0.", "#show s/1.", "#show g(x).", "#show y.", "#show g(y) : p.", "#show g(1).", "#show (z,x) : q.", "#minimize{ y; x : p }.")
}

// Stretched returns a program in which each number n stands as n*factor+shift, and each distance as n*factor.
// So its models are those for the factor 1 and the shift 0, with the values moved likewise, and the costs multiplied.
func Stretched(seed uint64, factor, shift int64) string {
	return Family{write: func(w *writer) {
		point := func(low, high int) string { return fmt.Sprintf("(%d)", int64(w.between(low, high))*factor+shift) }
		distance := func() string { return fmt.Sprintf("(%d)", int64(w.between(-2, 3))*factor) }
		cell := func() string { return w.oneOf("x", "y", "z", "u") }
		term := func() string {
			return w.oneOf(cell(), cell()+"+"+distance(), cell()+"+"+cell()+"-"+cell(), "2*"+cell()+"-"+cell(), point(0, 4))
		}
		w.line("#function x/0, y/0, z/0, u/0. {p}.")
		for _, c := range []string{"x", "y", "z"} {
			w.line(`%s in %s..%s%s. :- (%[1]s-(%[5]d))\%d # 0.`, c, point(-2, 1), point(2, 4), w.oneOf("", "", " :- not q"), shift, factor)
		}
		w.line("%s", w.oneOf("u := x+y-z.", "u := #max{ x; y+"+distance()+"; z : p; "+point(0, 1)+" }.", "u ^= x. u := y+"+distance()+" :- p.", "u := x+|y-z|.", "u := x :- p. x := u."))
		for range w.between(1, 3) {
			test := w.oneOf(term()+" "+w.order()+" "+term(), "|"+cell()+"-"+cell()+"| "+w.order()+" "+distance(), "#sum{ x-y,a; z-u,b : p } "+w.order()+" "+distance())
			w.line("%s :- %s%s.", w.oneOf("", "", "q", "r"), w.sign(), test)
		}
		w.maybe(40, ":~ . [x-y@0,a]", ":~ p. [u-z@1,b]")
	}}.Program(seed)
}

// writeExtremes aims at functions that take a #min or #max of their own values, on ground loops and off them.
func writeExtremes(w *writer) {
	w.line("#function f/1, g/1.")
	w.line("%s", w.oneOf("f(0) := 0.", "f(0) in 0..1.", "f(0) := 1 :- p. {p}.", "f(0) := a :- p. f(0) ^= 0. {p}."))
	w.line("%s", w.oneOf("{ e(0,1); e(1,2); e(2,1) }.", "e(0,1). { e(1,2); e(0,2) }.", "e(0,1). e(1,2). { e(2,1) }.", "e(0,2). { e(1,1); e(2,1) }."))
	extreme, sure := w.oneOf("#min", "#max"), w.oneOf("", "1; ", "Y; ", "0 : e(0,Y); ")
	step := w.oneOf("1-%s", "|%s-1|", `(%s+1)\3`, "%s/2+1")
	switch w.IntN(3) {
	case 0:
		w.line("f(Y) := %s{ %s%s : e(X,Y) } :- Y = 1..2.", extreme, sure, fmt.Sprintf(step, "f(X)"))
	case 1:
		w.line("f(Y) := %s{ %s%s } :- e(X,Y)%s.", extreme, sure, fmt.Sprintf(step, w.oneOf("V", "f(X)")), ", V = f(X)")
	default:
		w.line("g(Y) := %s{ %sf(X) : e(X,Y) } :- Y = 1..2. f(Y) := %s :- Y = 1..2.", extreme, sure, fmt.Sprintf(step, "g(Y)"))
	}
	w.maybe(25, `:- not \E f(2).`, ":- f(1) > 1.", "q :- f(1) = f(2).", ":~ . [f(2)]")
}
