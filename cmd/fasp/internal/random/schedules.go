package random

import "fmt"

// Schedules is machines, resources and boxes in many wordings, some slightly wrong,
// and so small that all their models can be listed. The plain translation checks them.
var Schedules = Family{"schedules", true, func(w *writer) { writeTasks(w, w.between(3, 4), 1) }}

// LongSchedules is the same with more tasks and more times, of which only the optimum can be checked.
var LongSchedules = Family{"long schedules", true, func(w *writer) { writeTasks(w, w.between(4, 5), 2) }}

func writeTasks(w *writer, tasks, scale int) {
	work, longest := 0, 2*scale+1
	if w.chance(20) {
		longest = 1 // a machine is then an all-different
	}
	for t := 1; t <= tasks; t++ {
		size := w.between(1, longest)
		work += size
		w.line("task(%d,%d). need(%[1]d,%[3]d).", t, size, w.between(1, 3))
	}
	horizon := work * w.between(6, 10) / 10
	if longest == 1 {
		horizon = work + 1
	}
	kind := w.IntN(7)
	if scale == 1 {
		horizon = min(horizon, 7-kind/6*3)
	}
	writeStarts(w, tasks, horizon, scale)
	switch kind {
	case 0, 1, 2:
		writeMachine(w)
	case 3, 4, 5:
		writeResource(w)
	default:
		writeBoxes(w)
	}
	w.maybe(20, ":- f(2) < e(1).", ":- f(3) < e(2).", ":- f(1) > f(3).", ":- f(3) > e(1)+2.")
	if scale > 1 || w.chance(50) {
		span := "top := #max{ e(T) : task(T,_); 0 }. :~ . [top]"
		if scale > 1 { // where the translation of #max is too large
			span = fmt.Sprintf("top in 0..%d. :- e(T) > top. :~ . [top]", 2*horizon+1)
		}
		w.line("%s", w.oneOf(span, span, ":~ need(T,A). [A*e(T),T]",
			":~ task(T,D), e(T) > 2*D. [1@1,T] :~ . [f(1)]"))
		w.line(`:~ task(T,_), not \E f(T). [%d,T,out]`, 3*horizon)
	}
}

// writeStarts gives each task T a start f(T) and an end e(T), and maybe a mode g(T).
func writeStarts(w *writer, tasks, horizon, scale int) {
	for t := 1; t <= tasks; t++ {
		low, high := w.among(0, 0, 0, w.between(0, horizon/2)), w.among(horizon, horizon, w.between(horizon/2, horizon))
		w.line("window(%d,%d,%d).", t, low, high)
	}
	optional := w.oneOf("", "", "", ", not s(T)")
	if optional != "" {
		w.line("{ s(T) } :- task(T,_), T %s.", w.oneOf("< 3", "> 1", "> 0"))
	}
	w.line("f(T) in A..B :- window(T,A,B)%s.", optional)
	modes := fmt.Sprintf("g(T) in 1..2 :- task(T,_), T < %d. g(T) := 1+T\\2 :- task(T,_), T >= %[1]d.", w.among(2, 3, 3+scale))
	w.line("%s", modes)
	w.line("%s", w.oneOf("e(T) := f(T)+D :- task(T,D).", "e(T) := f(T)+D :- task(T,D).", "e(T) := f(T)+D :- task(T,D).",
		"e(T) := f(T)+D+M-1 :- task(T,D), M = 1..2, g(T) = M.",
		"d(T) := D+M-1 :- task(T,D), M = 1..2, g(T) = M. e(T) := f(T)+d(T).",
		"e(T) := f(T)+D+g(T)-2 :- task(T,D).",
		fmt.Sprintf(`e(T) in 0..%d :- task(T,_), \E f(T). :- task(T,D), e(T) != f(T)+D, \E f(T).`, horizon+2*scale+1)))
}

func writeMachine(w *writer) {
	overlap := w.oneOf(
		"e(T) > f(U), e(U) > f(T)", "e(T) > f(U), e(U) > f(T)", "f(U) < f(T)+D, f(T) < f(U)+E", `not e(T) <= f(U), not e(U) <= f(T), \E f(T), \E f(U)`,
		"f(T) <= f(U), f(U) < e(T)", "f(T) > f(U)-E, f(U) > f(T)-D", "e(T)+T\\2 > f(U), e(U)+U\\3 > f(T)", "f(T) = f(U)", "f(T)+T = f(U)+U",
		"e(T) > f(U)+1, e(U) > f(T)", "f(T)+D+U > f(U)+T, f(U)+E+T > f(T)+U")
	pairs := w.oneOf("T < U", "T < U", "T != U", "T != U", "T < U, T+U != 3")
	when := w.oneOf("", "", ", g(T) = g(U)", ", g(T) = M, g(U) = M", ", g(T) = 1", ", g(T) != g(U)")
	body := fmt.Sprintf("task(T,D), task(U,E), %s, %s", pairs, overlap)
	switch w.IntN(5) {
	case 0:
		w.line("clash(T,U) :- %s. :- clash(T,U)%s.", body, when)
	case 1:
		w.line("{ first(T,U) } :- task(T,_), task(U,_), T < U. :- first(T,U), e(T) > f(U)%s.", when)
		w.line(":- not first(T,U), T < U, e(U) > f(T)%s.", when)
	default:
		w.line(":- %s%s.", body, when)
	}
}

func writeResource(w *writer) {
	runs := w.oneOf("f(U) <= f(T), f(T) < e(U)", "f(U) <= f(T), f(T) < e(U)", "not f(T) < f(U), e(U) > f(T)", "f(U) < e(T), f(T) < e(U)",
		"f(U) < f(T), f(T) < e(U)", "f(U) <= f(T), f(T) <= e(U)", "e(T) <= e(U), f(U) < e(T)")
	capacity := w.between(3, 5)
	switch w.IntN(6) {
	case 0:
		w.line("runs(U,T) :- task(T,_), task(U,_), T != U, %s.", runs)
		w.line(":- need(T,B), #sum{ A,U : need(U,A), runs(U,T) } > %d-B.", capacity)
	case 1:
		w.line(":- g(T) = M, #sum{ A,U : need(U,A), g(U) = M, %s } > %d.", runs, capacity-1)
	case 2:
		w.line(":- task(T,_), not #count{ U : task(U,_), %s } <= 2.", runs)
	case 3:
		w.line(":- task(T,_), R = 1..2, (T+R)\\4 > 0, #sum{ A+(U+R)\\2,U : need(U,A), (U+R)\\4 > 0, %s } > %d+R.", runs, capacity)
	default:
		w.line(":- task(T,_)%s, #sum{ A,U : need(U,A), %s } > %d%s.", w.oneOf("", "", "", ", T != 2"), runs, capacity, w.oneOf("", "", "", "+T\\2"))
	}
}

func writeBoxes(w *writer) {
	w.line("y(T) in 0..%d-A :- need(T,A).", w.between(3, 4))
	pairs := "need(T,A), need(U,B), " + w.oneOf("T < U", "T != U")
	if w.chance(70) {
		w.line(":- %s, f(T) < e(U), f(U) < e(T), y(T) < y(U)+B, y(U) < y(T)+A%s.", pairs, w.oneOf("", "", "", "-1", ", T > 1"))
		return
	}
	w.line("apart(T,U) :- e(T) <= f(U), T != U. apart(T,U) :- need(T,A), y(T)+A <= y(U), T != U.")
	w.line(":- %s, not apart(T,U), not apart(U,T).", pairs)
}
