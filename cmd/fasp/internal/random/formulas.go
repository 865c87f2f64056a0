package random

import (
	"fmt"
	"slices"
	"strings"
)

// A logic writes formulas over the atoms p, q and s(0..1), and the cells x and f(0..1). No term leaves those values.
type logic struct {
	*writer
	functions bool
	// guarded keeps to what needs no universe.
	guarded   bool
	sorted    bool
	ruleHeads int // the number of ":-" that it is left of
	variables []string
}

func writeFormulas(w *writer) {
	g := &logic{writer: w, functions: w.chance(65), sorted: w.chance(20)}
	g.declare()
	if g.chance(15) {
		g.line("#formula %s.", g.chain(g.between(4, 6)))
	}
	for range g.between(1, 2) {
		g.statement()
	}
	g.context()
}

func writeGuarded(w *writer) {
	g := &logic{writer: w, functions: w.chance(50), guarded: true}
	g.declare()
	for range g.between(1, 3) {
		g.statement()
	}
	g.maybe(40, "{s(0)}.", "{s(1)}.")
	g.context()
}

func (g *logic) declare() {
	if !g.guarded {
		g.line("#universe %s.", g.oneOf("{0, 1}", "0..1"))
	}
	if g.sorted {
		g.line("#sort one = {1}. #sort two = {0, 1}.")
	}
	if g.functions {
		g.line("#function x/0, f/1.")
	}
}

// context adds rules that put the formulas on positive loops.
func (g *logic) context() {
	g.maybe(18, "{p}.", "{q}.", "p :- q.", "q :- p.", "s(0) :- p.", "q :- s(X).", "s(1-X) :- s(X).", "p :- s(0), s(1).", "s(1).")
	if g.functions {
		g.maybe(15, "x in 0..1 :- p.", "q :- \\E x.", "f(0) := x.", "x := f(1).", "{ f(1) := 0 }.", "{ x := 1 }.", "s(f(1)).")
	}
}

func (g *logic) statement() {
	if g.variables = nil; !g.guarded && g.chance(20) {
		g.variables = []string{"X"}
	}
	g.line("#formula %s.", g.formula(g.between(1, 4), true))
}

func (g *logic) value() string {
	if len(g.variables) > 0 && g.chance(75) {
		return g.oneOf(g.variables...)
	}
	return g.oneOf("0", "1")
}

// term has no cell if that would need a universe.
func (g *logic) term(depth int, demanded bool) string {
	switch n := g.IntN(100); {
	case depth > 0 && n < 45 && g.functions && (!g.guarded || !demanded):
		return g.cell(depth, demanded)
	case depth > 0 && n > 90:
		return fmt.Sprintf(g.oneOf("(1-%s)", "(1/%s)"), g.term(depth-1, demanded))
	}
	return g.value()
}

func (g *logic) cell(depth int, demanded bool) string {
	if g.chance(50) {
		return "x"
	}
	return "f(" + g.term(depth-1, demanded) + ")"
}

func (g *logic) literal(demanded bool) string {
	cell := g.cell(2, demanded)
	switch n := g.IntN(100); {
	case n < 3:
		return g.oneOf("#true", "#false")
	case n < 9:
		return g.value() + " " + g.order() + " " + g.value()
	case n > 70 || n > 40 && !g.functions:
		return "s(" + g.term(2, demanded) + ")"
	case n > 45 || !g.functions:
		return g.oneOf("p", "q")
	case n < 19:
		return cell + g.oneOf(" := ", " := ", " ^= ") + g.term(2, false)
	case n < 25:
		return cell + " in " + g.set(demanded)
	case g.guarded && demanded:
		return cell + " = " + g.value()
	case n < 30:
		return g.oneOf(`\E `+cell, cell+" === "+g.term(2, demanded))
	}
	return cell + " " + g.oneOf(g.order(), "=", "=", "#") + " " + g.term(2, demanded)
}

func (g *logic) set(demanded bool) string {
	sets := []string{"0..1", "{" + g.value() + "}", "{" + g.term(1, false) + ", " + g.value() + "}", "{V | s(V)}", "{1-V | s(V), not p}", "{V | V = 0..1, q}"}
	if !demanded {
		sets = append(sets, "{}")
	}
	return g.oneOf(sets...)
}

func (g *logic) formula(depth int, demanded bool) string {
	if depth == 0 || g.chance(12) {
		return g.literal(demanded)
	}
	same := func() string { return g.formula(depth-1, demanded) }
	premise := func() string { return g.formula(depth-1, false) }
	switch n := g.IntN(100); {
	case n < 15:
		return "(" + g.list(2, 3, " and ", same) + ")"
	case n < 30:
		return "(" + g.list(2, 3, " or ", same) + ")"
	case n < 34:
		return fmt.Sprintf("(%s or not %[1]s)", same())
	case n < 52:
		return "(" + premise() + " -> " + same() + ")"
	case n < 58:
		g.ruleHeads++
		head := same()
		g.ruleHeads--
		return "(" + head + " :- " + premise() + ")"
	case n < 64:
		return "(" + same() + " <-> " + same() + ")"
	case n < 74:
		return "not " + premise()
	}
	return g.quantified(depth, demanded)
}

func (g *logic) quantified(depth int, demanded bool) string {
	defer func(outer []string) { g.variables = outer }(g.variables)
	v := g.oneOf("X", "Y", "Z")
	g.variables = slices.DeleteFunc(slices.Clone(g.variables), func(name string) bool { return name == v })
	guard := g.guard(v)
	g.variables = append(g.variables, v, v)
	declared := v
	if g.sorted && g.chance(50) {
		declared += g.oneOf(" : one", " : two")
	}
	universal := g.chance(50) || g.guarded && demanded
	body := g.formula(depth-1, demanded)
	switch withGuard := g.guarded || g.chance(40); {
	case universal && withGuard && g.chance(12):
		return "forall " + declared + " (" + g.oneOf("", g.literal(false)+" -> ") + "not " + guard + ")"
	case universal && withGuard && g.chance(30):
		return "forall " + declared + " (" + guard + " and " + g.formula(depth-1, false) + " -> " + body + ")"
	case universal && withGuard:
		return "forall " + declared + " (" + guard + " -> " + body + ")"
	case universal:
		return "forall " + declared + " (" + body + ")"
	case withGuard:
		return "exists " + declared + " (" + guard + " and " + body + ")"
	}
	return "exists " + declared + " (" + body + ")"
}

func (g *logic) guard(v string) string {
	guards := []string{"s(V)", "s(V)", "s(1-V)", "V = 0..1", "(s(V) or V = " + g.value() + ")", "exists W (s(W) and V = 1-W)", "(s(V) and p or s(1-V))"}
	if g.functions {
		guards = append(guards, "x = V", "V = f(0)", `\E f(V)`)
	}
	guard := g.oneOf(guards...)
	if g.guarded && g.ruleHeads > 0 { // there s(1-V) holds of each name, and so is no guard
		guard = strings.ReplaceAll(guard, "1-V", "V")
	}
	return strings.ReplaceAll(guard, "V", v)
}

// chain nests "<->" so deep that its operands get labels.
func (g *logic) chain(depth int) string {
	inner := g.formula(1, true)
	if depth > 0 {
		inner = fmt.Sprintf(g.oneOf("(%s <-> %s)", "(%[2]s <-> %[1]s)"), g.chain(depth-1), inner)
	}
	return fmt.Sprintf(g.oneOf("%s", "%s", "%s", "%s", "not %s", "(%s -> q)", "forall X (%s or s(X))"), inner)
}
