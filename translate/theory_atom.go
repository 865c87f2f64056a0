package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// A theoryAtom is one in a rule without pools.
type theoryAtom struct {
	*flp.Literal
	t        *translator
	context  []*flp.Literal // the body, without its theory atoms
	shared   []*flp.Term    // the variables that it has in common with its rule
	elements []theoryElement
	instance *flp.Literal // a fact for each instance, once it is needed
}

// A theoryElement has local variables that nothing else in its rule has, so its condition can join the body.
type theoryElement struct {
	term      *flp.Term
	condition []*flp.Literal
	// identity differs for each instance of each element: an atom has a multiset of terms.
	identity []*flp.Term
}

// newTheoryAtom also declares the variables of l.
func (t *translator) newTheoryAtom(l *flp.Literal, global *variableSet, context []*flp.Literal) *theoryAtom {
	a := &theoryAtom{Literal: l, t: t, context: context}
	var shared variableSet
	l.WalkAllTerms(variablesOnly(func(v *flp.Term) {
		if global.has(v.Name) && !isAnonymous(v) {
			shared.add(v)
		}
	}))
	a.shared = shared.list
	renamed := l.MapTerms(renaming(func(name string) string {
		if name == "_" || global.has(name) {
			return name
		}
		return name + "#element"
	}))
	for i, e := range renamed.Elements {
		identity := variableSet{list: []*flp.Term{number(l.Pos, int64(i))}}
		(&flp.Literal{Kind: flp.Aggregate, Elements: []*flp.Element{e}}).WalkAllTerms(variablesOnly(func(v *flp.Term) {
			if !global.has(v.Name) && !isAnonymous(v) {
				identity.add(v)
			}
		}))
		a.elements = append(a.elements, theoryElement{e.Terms[0], e.Condition, identity.list})
		if name := l.Term.Name; name != "dom" && name != "show" {
			a.mention(e.Terms[0], e.Condition)
		}
	}
	for _, g := range l.Guards {
		if l.Term.Name == "dom" && (isArithmetic(g.Term) || isInterval(g.Term) || t.isEvaluable(g.Term)) {
			t.fail(g.Term.Pos, "&dom needs the name of a variable here, and "+g.Term.String()+" is computed", "restrict it with &sum, or choose a function's value with in")
		}
		a.mention(g.Term, nil)
	}
	return a
}

func (a *theoryAtom) mention(term *flp.Term, condition []*flp.Literal) {
	a.mapNames(term, func(name *flp.Term) *flp.Term {
		if _, err := strconv.ParseFloat(name.Name, 64); name.Kind == flp.String && err == nil && startsAsNumber(name.Name) {
			a.t.fail(name.Pos, "the string "+name.String()+" would be a real number, and only integers exist", "scale it to an integer, without quotes")
		}
		a.t.theory.hasNames = a.t.theory.hasNames || !a.t.current.Unused
		a.t.declare(a.t.inStep(a.t.theory.step, mentioned, name), concat(a.context, condition...)...)
		return name
	})
}

func startsAsNumber(text string) bool { return text != "" && text[0] <= '9' }

// mapNames replaces each operand of a term that may name a variable.
func (a *theoryAtom) mapNames(term *flp.Term, replace func(*flp.Term) *flp.Term) *flp.Term {
	switch {
	case term.Kind == flp.Number || a.t.isEvaluable(term):
		return term
	case !isArithmetic(term):
		return replace(term)
	}
	c := *term
	c.Args = nil
	for _, arg := range term.Args {
		c.Args = append(c.Args, a.mapNames(arg, replace))
	}
	return &c
}

func (a *theoryAtom) value(term *flp.Term) *flp.Term { return a.mapNames(term, integerOf) }

func (a *theoryAtom) auxiliary(kind string) *flp.Literal {
	return atom(a.Pos, a.t.auxiliaryName(kind), a.shared...)
}

func (a *theoryAtom) instances() *flp.Literal {
	if a.instance == nil {
		a.instance = a.auxiliary("instance")
		a.t.declare(a.instance, a.context...)
	}
	return a.instance
}

// demand emits the rules for an atom in a head.
func (a *theoryAtom) demand(body []*flp.Literal) {
	switch a.Term.Name {
	case "dom":
		a.restrict(body)
	case "distinct":
		a.t.derive(nil, a.clash(body)...)
	case "minimize", "maximize":
		a.optimize(body)
	case "show":
		a.show()
	default:
		a.t.derive(nil, concat(body, a.sum(a.Guards[0].Op.Negate()))...)
	}
}

// test returns the literal for an atom in a body.
func (a *theoryAtom) test(sign flp.Sign) *flp.Literal {
	switch a.Term.Name {
	case "dom":
		return withSign(a.membership(), sign)
	case "distinct":
		clash := a.auxiliary("clash")
		a.t.derive(clash, a.clash([]*flp.Literal{a.instances()})...)
		return withSign(clash, negate(sign))
	}
	return withSign(a.sum(a.Guards[0].Op), sign)
}

// guess returns a free atom that constraints tie to the test.
func (a *theoryAtom) guess() *flp.Literal {
	holds := a.auxiliary("test")
	a.t.derive(&flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Pos: a.Pos, Elements: []*flp.Element{{Head: holds}}}, a.instances())
	test := a.test(flp.Positive)
	a.t.derive(nil, holds, withSign(test, negate(test.Sign)))
	a.t.derive(nil, a.instances(), withSign(holds, flp.Not), test)
	return holds
}

func (a *theoryAtom) sum(op flp.Op) *flp.Literal {
	bound := a.value(a.Guards[0].Term)
	if !slices.ContainsFunc(a.elements, func(e theoryElement) bool { return len(e.condition) > 0 }) {
		return compare(a.total(a.elements), op, bound)
	}
	sum := &flp.Literal{Kind: flp.Aggregate, Op: flp.Sum, Pos: a.Pos, Guards: []flp.Guard{{Op: op, Term: bound}}}
	for _, e := range a.elements {
		sum.Elements = append(sum.Elements, &flp.Element{Terms: append([]*flp.Term{a.value(e.term)}, e.identity...), Condition: e.condition})
	}
	return sum
}

// total adds by halves, so that a long sum is no deep term.
func (a *theoryAtom) total(elements []theoryElement) *flp.Term {
	switch len(elements) {
	case 0:
		return number(a.Pos, 0)
	case 1:
		return a.value(elements[0].term)
	}
	half := len(elements) / 2
	return &flp.Term{Kind: flp.Binary, Op: flp.Add, Pos: a.Pos, Args: []*flp.Term{a.total(elements[:half]), a.total(elements[half:])}}
}

// restrict makes a domain a choice. With several for one variable, each must have the value.
func (a *theoryAtom) restrict(body []*flp.Literal) {
	name := a.Guards[0].Term
	if contains(name, isInterval) {
		var ranges scope
		name = a.t.hoist(&ranges, atom(a.Pos, bounded, name), isInterval).Term.Args[0]
		body = concat(body, ranges.literals...)
	}
	var members []*flp.Element
	for _, e := range a.elements {
		members = append(members, &flp.Element{Terms: []*flp.Term{e.term}, Condition: concat(e.condition, a.requireInteger(e.term)...)})
	}
	a.t.derive(a.t.inStep(a.t.theory.step, bounded, name), body...)
	a.t.derive(chooseFrom(integerOf(name), members...), body...)
}

// requireInteger keeps a name out of a domain.
func (a *theoryAtom) requireInteger(member *flp.Term) []*flp.Literal {
	switch {
	case member.Kind == flp.Variable || a.t.isEvaluable(member):
		return isInteger(member)
	case a.t.current.Unused: // it may be a parameter of its part
	case member.Kind != flp.Number && !isArithmetic(member) && !isInterval(member):
		a.t.fail(member.Pos, "a domain has only integers, and "+member.String()+" is none", "define it with #const, or write a number")
	}
	return nil
}

func (a *theoryAtom) membership() *flp.Literal {
	value := a.value(a.Guards[0].Term)
	some := &flp.Literal{Kind: flp.Aggregate, Op: flp.Count, Pos: a.Pos, Guards: []flp.Guard{{Op: flp.Greater, Term: number(a.Pos, 0)}}}
	for _, e := range a.elements {
		low, high := e.term, e.term
		if a.requireInteger(e.term); isInterval(e.term) {
			low, high = e.term.Args[0], e.term.Args[1]
		}
		within := concat(e.condition, compare(value, flp.GreaterEqual, low), compare(value, flp.LessEqual, high))
		some.Elements = append(some.Elements, &flp.Element{Terms: []*flp.Term{number(a.Pos, 0)}, Condition: within})
	}
	return some
}

// clash gives each term a cell, and returns a body that holds if two have one value. The grounder knows that pattern.
func (a *theoryAtom) clash(body []*flp.Literal) []*flp.Literal {
	name := a.t.auxiliaryName("distinct")
	cell := func(identity *flp.Term) *flp.Term { return apply(a.Pos, name, concat(a.shared, identity)...) }
	first, second := variable(a.Pos, "#first"), variable(a.Pos, "#second")
	a.t.declareAuxiliary(cell(first))
	for _, e := range a.elements {
		a.t.derive(assign(cell(apply(a.Pos, "", e.identity...)), a.value(e.term)), concat(body, e.condition...)...)
	}
	return []*flp.Literal{compare(cell(first), flp.Equal, cell(second)), compare(first, flp.Less, second)}
}

func (a *theoryAtom) optimize(body []*flp.Literal) {
	tag := apply(a.Pos, "", concat(a.shared, &flp.Term{Kind: flp.String, Pos: a.Pos, Name: a.t.auxiliaryName("cost")})...)
	for _, e := range a.elements {
		weight := a.value(e.term)
		if a.Term.Name == "maximize" {
			weight = &flp.Term{Kind: flp.Unary, Op: flp.Minus, Pos: weight.Pos, Args: []*flp.Term{weight}}
		}
		a.t.flatten(&flp.Statement{Kind: flp.Weak, Terms: append([]*flp.Term{weight, number(a.Pos, 0), tag}, e.identity...), Body: concat(body, e.condition...)})
	}
}

func (a *theoryAtom) show() {
	a.t.declare(atom(a.Pos, shownName), a.context...)
	for _, e := range a.elements {
		shown := []*flp.Term{e.term}
		if e.term.Op == flp.Divide {
			shown = e.term.Args
		}
		a.t.declare(atom(a.Pos, shownName, shown...), concat(a.context, e.condition...)...)
	}
}
