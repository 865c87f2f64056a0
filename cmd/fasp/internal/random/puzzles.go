package random

import "fmt"

// writePuzzle writes a search problem with up to some thousand models.
func writePuzzle(w *writer) {
	[]func(*writer){writeClauses, writeTour, writeSchedule, writeQuantified, writeHeadCycles, writeKnapsack}[w.IntN(6)](w)
}

func (w *writer) literalOver(name string, n int) string {
	return fmt.Sprintf("%s%s(%d)", w.oneOf("", "not "), name, w.between(1, n))
}

func writeClauses(w *writer) {
	n := w.between(14, 26)
	w.line("{v(1..%d)}.", n)
	for range 3 * n {
		w.line("d(%d) :- %s, %s.", w.between(1, 2*n), w.literalOver("v", n), w.oneOf(w.literalOver("v", n), fmt.Sprintf("d(%d)", w.between(1, 2*n))))
		w.line(":- %s, %s, %s.", w.literalOver("v", n), w.literalOver("v", n), w.oneOf(w.literalOver("v", n), w.literalOver("d", 2*n)))
	}
	for range w.IntN(4) {
		w.line("d(%d) :- 2 { %s }.", w.between(1, 2*n), w.list(3, 7, "; ", func() string { return w.literalOver(w.oneOf("v", "d"), n) }))
	}
	w.maybe(40, `#minimize{ I\5+1@I\2,I : v(I) }.`)
}

func writeTour(w *writer) {
	n := w.between(6, 9)
	for i := 1; i <= n; i++ {
		for j := 1; j <= n; j++ {
			if i != j && w.chance(55) {
				w.line("road(%d,%d) := %d.", i, j, w.between(1, 9))
			}
		}
	}
	w.line(`next(X) in {Y | \E road(X,Y)} :- X = 1..%d.`, n)
	w.line("%s", w.oneOf("seen(next(1)). seen(next(X)) :- seen(X). :- \\E next(X), not seen(X).", "#edge (X,next(X)) : next(X) > 1. :- next(X) = next(Y), X < Y."))
	w.maybe(50, ":- next(X) = next(Y), X < Y.", `:~ \E next(X). [road(X,next(X)),X]`)
}

func writeSchedule(w *writer) {
	n := w.between(4, 5)
	w.line("start(T) in 0..%d :- T = 1..%d.", w.between(5, 7), n)
	for i := 1; i <= n; i++ {
		w.line("length(%d) := %d.", i, w.between(1, 2))
	}
	w.line(":- start(A)+length(A) > start(B), start(B)+length(B) > start(A), A < B.")
	for range w.between(1, 3) {
		w.line(":- %s.", w.test("start(1)", "start(2)", "start(3)", "start(4)"))
	}
	w.maybe(40, "#minimize{ start(T)*length(T),T : T > 0 }.", "gap := start(1)-start(2). :- gap = start(3).")
}

func writeQuantified(w *writer) {
	w.line("{v(1..7)}. t(X); u(X) :- X = 1..7. t(1..7) :- ok. u(1..7) :- ok. :- not ok.")
	for range w.between(20, 34) {
		w.line("ok :- %s, %s(%d), %s(%d).", w.literalOver("v", 7), w.oneOf("t", "u"), w.between(1, 7), w.oneOf("t", "u"), w.between(1, 7))
	}
	w.maybe(50, "ok :- #sum{ X,t : t(X); X,v : v(X) } > 30.")
}

// writeHeadCycles aims at the check for minimality without saturation, through chains of atoms, sums and choices.
func writeHeadCycles(w *writer) {
	n := w.between(8, 16)
	atom := func() string { return fmt.Sprintf("a(%d)", w.between(1, n)) }
	literal := func() string { return w.oneOf(atom(), atom(), atom(), w.literalOver("v", 6), w.literalOver("a", n)) }
	w.line("{v(1..6)}.")
	for range w.between(n/2, n) {
		w.line("%s :- %s.", w.list(2, 4, "; ", atom), w.oneOf("", literal(), w.literalOver("v", 6)))
	}
	for i := range w.between(n, 3*n) {
		switch head := w.oneOf(atom(), atom(), atom(), "{"+atom()+"}"); w.IntN(6) {
		case 0:
			w.line("%s :- 2 { %s }.", head, w.list(3, 5, "; ", literal))
		case 1:
			w.line("%s :- b(%d), %s. %s :- c(%[2]d). c(%[2]d) :- %[5]s.", head, i, literal(), fmt.Sprintf(w.oneOf("b(%d)", "{b(%d)}"), i), w.list(1, 2, ", ", literal))
		default:
			w.line("%s :- %s.", head, w.list(1, 3, ", ", literal))
		}
	}
	w.maybe(50, ":- not "+atom()+".", ":- not "+atom()+".")
}

func writeKnapsack(w *writer) {
	n := w.between(10, 14)
	w.line("{v(1..%d)}.", n)
	weights := func(low int) string {
		return w.list(6, 12, "; ", func() string {
			return fmt.Sprintf("%d,%d : %s", w.between(low, 9), w.IntN(1000), w.literalOver("v", n))
		})
	}
	for range w.between(3, 5) {
		w.line(":- not %d <= #sum{ %s } <= %d.", w.between(5, 15), weights(-3), w.between(15, 25))
	}
	w.maybe(70, "#minimize{ "+weights(-5)+" }.", "#maximize{ 1@1,I : v(I), I < 5 }.")
}
