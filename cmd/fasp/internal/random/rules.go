package random

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A grammar writes safe rules over the atoms p, q, r, s(0..1) and t(0..1) and the cells x, y and f(0..1).
type grammar struct {
	*writer
	functions, aggregates, disjunction, directives bool
	variables                                      []string // those in scope
}

func writeNormal(w *writer)     { (&grammar{writer: w}).program() }
func writeAggregates(w *writer) { (&grammar{writer: w, aggregates: true, directives: true}).program() }
func writeFunctions(w *writer)  { (&grammar{writer: w, functions: true}).program() }

func writeDisjunction(w *writer) {
	g := &grammar{writer: w, disjunction: true, aggregates: w.chance(40), directives: true}
	if g.program(); w.chance(25) { // a disjunct that can derive its own condition
		head, condition := w.oneOf("s(0)", "s(0)", "s(Z/2)", "s(Z)", "p"), w.oneOf("s(Z)", "s(Z)", "s(Z), t(_)", "Z = 0..1, s(Z)")
		w.line("%s : %s; %s. %s", head, condition, w.oneOf("q", "t(1)"), w.oneOf("s(1).", "{s(1)}.", "s(1) :- r.", "{s(1)}. s(0) :- p."))
	}
}

func writeEverything(w *writer) {
	(&grammar{writer: w, functions: true, aggregates: true, disjunction: true, directives: true}).program()
}

func (g *grammar) program() {
	if g.functions {
		g.line("#function x/0, y/0, f/1.")
		g.maybe(35, "x in {0, 1}.", "f(X) in 0..1 :- X = 0..1.", "y in {1, a} :- not p.")
	}
	g.maybe(30, "{p; q}.", "{s(0)}.", "{t(X)} :- X = 0..1.")
	for range g.between(2, 6) {
		g.statement()
	}
}

func (g *grammar) simple() string {
	if len(g.variables) > 0 && g.chance(65) {
		return g.oneOf(g.variables...)
	}
	return strconv.Itoa(g.IntN(2))
}

func (g *grammar) cell(depth int) string {
	if g.chance(40) {
		return "f(" + g.term(depth-1) + ")"
	}
	return g.oneOf("x", "y")
}

func (g *grammar) term(depth int) string {
	switch n := g.IntN(100); {
	case depth > 0 && n < 40 && g.functions:
		return g.cell(depth)
	case depth > 0 && n > 88:
		return "(" + g.term(depth-1) + g.oneOf("+", "-", "-", "*", "/", `\`) + g.term(depth-1) + ")"
	case n == 50:
		return "a"
	}
	return g.simple()
}

func (g *grammar) atom(depth int) string {
	if g.chance(45) {
		return g.oneOf("s", "t") + "(" + g.term(depth) + ")"
	}
	return g.oneOf("p", "q", "r", "p", "q", "r", "p", "q", "r", "-p")
}

func (g *grammar) literal() string {
	switch n := g.IntN(100); {
	case n < 35 && g.functions:
		return g.sign() + g.cell(2) + " " + g.oneOf(g.order(), "=", "#") + " " + g.term(2)
	case n < 42 && g.functions:
		return g.sign() + g.oneOf(`\E `+g.cell(2), g.cell(2)+" = _", "f(_) = "+g.term(1))
	case n < 45 && g.functions && len(g.variables) < 2:
		return g.oneOf("", "not ") + g.cell(2) + " === " + g.term(1)
	case n > 92:
		return g.sign() + g.term(1) + " " + g.order() + " " + g.term(1)
	case n > 88:
		return g.oneOf("", "not ") + g.oneOf("s", "t") + "(_)"
	}
	return g.sign() + g.atom(2)
}

// bind brings a variable into scope, and returns a literal that makes it safe.
func (g *grammar) bind(name string) string {
	binders := []string{"s(%s)", "t(%s)", "%s = 0..1", "%s = 0..1", "s(%s+1)"}
	if g.functions {
		binders = append(binders, "%s = "+g.cell(1), `\E f(%s)`, "f(%s) "+g.oneOf("=", "#", "<")+" "+g.term(1))
	}
	g.variables = append(slices.Clip(g.variables), name)
	return fmt.Sprintf(g.oneOf(binders...), name)
}

// element returns "what : condition", with or without a variable of its own.
func (g *grammar) element(what func() string, separator string) string {
	defer func(outer []string) { g.variables = outer }(g.variables)
	var condition []string
	if g.chance(50) {
		condition = append(condition, g.bind("Z"))
	}
	for len(condition) == 0 && separator == " | " || g.chance(45) && len(condition) < 3 {
		condition = append(condition, g.literal())
	}
	if len(condition) == 0 {
		return what()
	}
	return what() + separator + strings.Join(condition, ", ")
}

func (g *grammar) tuple() string {
	return g.oneOf(g.term(1), g.term(1), "1", "2", "-1", "-2") + g.oneOf("", ",a", ",b", ","+g.simple())
}

func (g *grammar) function() string {
	return g.oneOf("#count", "#sum", "#sum", "#sum+", "#min", "#max")
}

func (g *grammar) elements() string {
	return "{ " + g.list(1, 3, "; ", func() string {
		if text := g.element(g.tuple, " : "); strings.Contains(text, " : ") {
			return text
		}
		return g.tuple() + " : " + g.atom(1)
	}) + " }"
}

func (g *grammar) bounded(aggregate string, percent int) string {
	bound := func() string { return g.oneOf(g.term(1), "1", "2", "0") }
	if g.chance(percent) {
		aggregate += " " + g.order() + " " + bound()
	}
	if g.chance(20) {
		aggregate = bound() + " " + g.order() + " " + aggregate
	}
	return aggregate
}

func (g *grammar) composite() string {
	switch g.IntN(5) {
	case 0:
		return g.element(func() string { return g.oneOf(g.literal(), g.atom(1), "#false") }, " : ")
	case 1:
		return g.sign() + g.bounded("{ "+g.list(1, 3, "; ", func() string {
			return g.element(func() string { return g.oneOf("", "", "not ") + g.atom(1) }, " : ")
		})+" }", 100)
	}
	return g.sign() + g.bounded(g.function()+g.elements(), 100)
}

func (g *grammar) body() []string {
	var body []string
	g.variables = nil
	for _, name := range []string{"X", "Y"} {
		if !g.chance(35) {
			break
		}
		if g.aggregates && g.chance(15) {
			body = append(body, name+" = "+g.oneOf("#min", "#max", "#count")+"{ "+g.element(g.simple, " : ")+"; 1 : "+g.atom(0)+" }", name+" < 3") // a count could feed itself for ever
			g.variables = append(g.variables, name)
		} else {
			body = append(body, g.bind(name))
		}
	}
	for range g.between(0, 2) {
		if g.aggregates && g.chance(45) {
			body = append(body, g.composite())
		} else {
			body = append(body, g.literal())
		}
	}
	return body
}

func (g *grammar) assignment() string {
	value := func() string { return g.term(1) }
	switch n := g.IntN(12); {
	case n < 4:
		return g.cell(2) + " := " + g.term(2)
	case n < 7:
		return g.cell(2) + " ^= " + g.term(2)
	case n < 9:
		return g.cell(2) + " in {" + g.list(1, 3, ", ", value) + "}"
	case n < 10 || !g.aggregates:
		set := g.element(value, " | ")
		if name := set[:1]; (name == "X" || name == "Y") && set[1] == ' ' { // it is local, so it needs its own binder
			set += ", " + name + " = 0..1"
		}
		return g.cell(2) + " in {" + set + "}"
	case n < 11:
		return g.cell(2) + " := #some{" + g.list(1, 2, "; ", func() string { return g.element(value, " : ") }) + "}"
	}
	return g.cell(1) + " := " + g.function() + "{ " + g.element(g.simple, " : ") + " }"
}

func (g *grammar) chosen() string {
	if g.functions && g.aggregates && g.chance(30) {
		return g.cell(1) + " := " + g.term(1)
	}
	return g.atom(1)
}

func (g *grammar) head() string {
	switch n := g.IntN(100); {
	case n < 45 && g.functions:
		return g.assignment()
	case n < 60 && n > 20 && g.disjunction:
		return g.list(2, 3, "; ", func() string {
			if g.chance(15) {
				return g.element(func() string { return g.oneOf("p", "q", "s("+g.simple()+")", "not r") }, " : ")
			}
			return g.oneOf("", "", "", "", "", "not ") + g.atom(1)
		})
	case n > 95 && g.aggregates:
		return g.bounded(g.oneOf("#count", "#sum", "#max")+"{ "+g.list(1, 2, "; ", func() string {
			return g.element(func() string { return g.oneOf("1", "2", "-1,a") + " : " + g.chosen() }, " : ")
		})+" }", 80)
	case n > 82:
		return g.bounded("{ "+g.list(1, 2, "; ", func() string { return g.element(g.chosen, " : ") })+" }", 40)
	case n > 80:
		return g.oneOf("not ", "not not ") + g.atom(1)
	}
	return g.atom(2)
}

func (g *grammar) statement() {
	body := strings.Join(g.body(), "; ")
	switch n := g.IntN(100); {
	case n < 8 && body != "":
		g.line(":- %s.", body)
	case n < 20 && g.directives:
		g.line(":~ %s. [%s@%d%s]", body, g.oneOf(g.term(1), "1", "-2", "3"), g.IntN(2), g.oneOf("", ",a", ","+g.simple()))
	case n < 23 && g.directives:
		g.line("#edge (%s,%s) : %s.", g.term(1), g.term(1), body)
	case n < 25 && g.directives:
		g.line("#heuristic %s : %s. [%d,%s]", g.atom(0), body, g.between(-2, 2), g.oneOf("level", "sign", "true", "false", "init", "factor"))
	case n < 27 && g.directives && !strings.Contains(g.text.String(), "#external"):
		g.line("#external u. [%s]", g.oneOf("free", "true", "false"))
		g.line("%s :- %s.", g.head(), strings.TrimSuffix("u; "+body, "; "))
	default:
		g.line("%s :- %s.", g.head(), body)
	}
}
