package translate

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// premises are the body under which a subformula is demanded.
type premises struct {
	literals []*flp.Literal
	defined  map[string]bool // the cells and arithmetic terms that have a value wherever the body holds
}

// with returns premises whose map can be added to.
func (f *formulaWriter) with(p premises, literals ...*flp.Literal) premises {
	more := premises{concat(p.literals, literals...), map[string]bool{}}
	maps.Copy(more.defined, p.defined)
	for _, l := range literals {
		f.noteDefined(more, l)
	}
	return more
}

func (f *formulaWriter) noteDefined(p premises, l *flp.Literal) {
	if l.Sign == flp.Positive && len(l.Elements) == 0 {
		mentions(l, func(t *flp.Term) bool {
			if f.isPartial(t) {
				p.defined[t.String()] = true
			}
			return false
		})
	}
}

// shortened gives long premises a label, before the several rules of a node repeat them.
func (f *formulaWriter) shortened(p premises, n *node) premises {
	if isLong(p.literals) {
		label := f.newLabel(f.current.Pos, n.freeVariables().list)
		f.addRule(label, p.literals)
		p.literals = []*flp.Literal{label}
	}
	return p
}

// demand writes the rules that make n hold wherever the premises do.
func (f *formulaWriter) demand(n *node, p premises) {
	switch {
	case n.isLiteral():
		f.demandLiteral(n.guards[0], p)
	case n.isConjunction():
		f.demandAll(n, f.with(f.shortened(p, n)))
	case n.shape == ifThen:
		f.demand(n.then, f.with(p, f.premiseOf(n)...))
	case n.shape == inSet:
		f.demandChoice(n, p)
	case n.shape == anyOf:
		f.demandAny(n, n.parts, p)
	default:
		f.demandAny(n, []*node{n}, p)
	}
}

// demandAll lets each member of a conjunction rely on the cells that those before it define.
func (f *formulaWriter) demandAll(n *node, p premises) {
	givesValue := func(part *node) bool { return part.shape == inSet && part.fixed }
	for _, part := range n.parts {
		if givesValue(part) {
			f.demand(part, p)
			f.noteDefined(p, defined(part.literal.Term))
		}
	}
	for _, l := range n.guards {
		f.demandLiteral(l, p)
		f.noteDefined(p, l)
	}
	for _, part := range n.parts {
		if !givesValue(part) {
			f.demand(part, p)
		}
	}
}

// demandAny moves the negations of tests into the body, and gives a label to each other disjunct that is no plain atom.
func (f *formulaWriter) demandAny(n *node, disjuncts []*node, p premises) {
	if l := f.freeChoice(disjuncts, p); l != nil {
		f.addRule(&flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Pos: n.pos, Elements: []*flp.Element{{Head: l}}}, p.literals)
		return
	}
	var open []*node
	var failed []*flp.Literal
	for _, d := range disjuncts {
		if f.isTest(d, p) {
			failed = append(failed, f.body(d, falseThere)...)
		} else {
			open = append(open, d)
		}
	}
	switch p.literals = concat(p.literals, failed...); {
	case len(open) == 0:
		f.addRule(nil, p.literals)
		return
	case len(open) == 1 && open[0].shape != labelled && (open[0].shape != allOf || open[0].isConjunction()):
		f.demand(open[0], p)
		return
	case slices.ContainsFunc(open, func(d *node) bool { return !f.isPlainAtom(d, p) }):
		p = f.shortened(p, n)
	}
	head := &flp.Literal{Kind: flp.Disjunction, Pos: n.pos}
	for _, d := range open {
		head.Elements = append(head.Elements, &flp.Element{Head: f.disjunct(d, p), Condition: d.ranges})
	}
	f.addRule(head, p.literals)
}

// disjunct returns an atom that is equivalent to d, or for an "exists" to each of its instances.
func (f *formulaWriter) disjunct(d *node, p premises) *flp.Literal {
	if d.shape == allOf && !d.isConjunction() {
		d = &node{pos: d.pos, guards: d.guards, parts: d.parts, outer: d.inner, inner: d.inner}
		p.literals = concat(p.literals, d.inner.guards...)
	}
	switch {
	case d.shape == labelled:
		return f.standIn(d)
	case f.isPlainAtom(d, p):
		return d.guards[0]
	}
	label := f.label(d.pos, [][]*flp.Literal{f.body(d, inWorld)}, d.outer)
	p.literals = concat(p.literals, label)
	f.demand(d, p)
	return label
}

// freeChoice returns the head that "A or not A" chooses, or nil.
func (f *formulaWriter) freeChoice(disjuncts []*node, p premises) *flp.Literal {
	if len(disjuncts) != 2 || !disjuncts[0].isLiteral() || !disjuncts[1].isLiteral() {
		return nil
	}
	yes, no := disjuncts[0].guards[0], disjuncts[1].guards[0]
	if yes.Sign != flp.Positive {
		yes, no = no, yes
	}
	if yes.Sign != flp.Positive || withSign(yes, flp.Not).Format(flp.FLP) != no.Format(flp.FLP) {
		return nil
	}
	if head := f.headFor(yes, p); head != nil && f.openCells(head, p) == nil {
		return head
	}
	return nil
}

// isTest reports whether n holds here whenever it does there.
func (f *formulaWriter) isTest(n *node, p premises) bool {
	if n.shape == ifThen {
		return n.then.isFalse()
	}
	return n.isConjunction() && len(n.parts) == 0 && !slices.ContainsFunc(n.guards, func(l *flp.Literal) bool {
		return l.Sign == flp.Positive && (l.Kind == flp.Atom || f.openCells(l, p) != nil)
	})
}

func (f *formulaWriter) isPlainAtom(n *node, p premises) bool {
	return n.isLiteral() && isPositiveAtom(n.guards[0]) && !f.mayBeUndefined(n.guards[0], p)
}

// mayBeUndefined looks at the arguments of an atom or an assignment, and at the value.
func (f *formulaWriter) mayBeUndefined(head *flp.Literal, p premises) bool {
	return mentions(head, func(t *flp.Term) bool { return f.isPartial(t) && !p.defined[t.String()] })
}

// openCells returns, innermost first, the cells of l that neither the premises nor a rank define.
func (f *formulaWriter) openCells(l *flp.Literal, p premises) (cells []*flp.Term) {
	seen := map[string]bool{}
	outsideSet(l, func(outer *flp.Term) *flp.Term {
		return outer.Rewrite(func(t *flp.Term) *flp.Term {
			if !f.isEvaluable(t) || f.ranks[functionSignature(t)] != nil {
				return t
			}
			if text := t.String(); !p.defined[text] && !seen[text] {
				seen[text], cells = true, append(cells, t)
			}
			return t
		})
	})
	return cells
}

// headFor returns the atom, or the assignment of a value that an equality names. It returns nil for any other literal.
func (f *formulaWriter) headFor(l *flp.Literal, p premises) *flp.Literal {
	if isPositiveAtom(l) {
		return l
	}
	if !isEquality(l) {
		return nil
	}
	for _, sides := range [][2]*flp.Term{{l.Term, l.Guards[0].Term}, {l.Guards[0].Term, l.Term}} {
		cell, value := sides[0], sides[1]
		if open := f.openCells(defined(cell), p); len(open) == 0 || open[len(open)-1] != cell || f.openCells(defined(value), p) != nil {
			continue
		}
		if l.Op == flp.Assign || !f.hasUniverse || !contains(value, f.isEvaluable) {
			return &flp.Literal{Kind: flp.Assignment, Op: flp.Assign, Pos: l.Pos, Term: cell, Value: value}
		}
	}
	return nil
}

// demandLiteral rests on this: a literal holds here if it does there, and its cells are defined and its atom derived here.
func (f *formulaWriter) demandLiteral(l *flp.Literal, p premises) {
	head := f.headFor(l, p)
	var open []*flp.Term
	if head != nil {
		open = f.openCells(head, p)
	} else if l.Sign == flp.Positive {
		open = f.openCells(l, p)
	}
	if len(open) > 0 {
		p = f.shortened(p, literalNode(l))
	}
	f.allowValues(open, p)
	switch {
	case head == nil:
		f.addRule(nil, concat(p.literals, signed(l, falseThere)))
		return
	case head.Kind == flp.Assignment:
		f.assigned[functionSignature(head.Term)] = true
	}
	f.addRule(head, p.literals)
	f.demandArguments(head, p)
}

// demandArguments closes the way out of a rule, whose head says nothing if a term is undefined.
func (f *formulaWriter) demandArguments(head *flp.Literal, p premises) {
	if f.mayBeUndefined(head, p) {
		terms := f.argumentsOf(head)
		if head.Value != nil {
			terms = append(terms, head.Value)
		}
		terms = slices.DeleteFunc(terms, func(t *flp.Term) bool { return !contains(t, f.isPartial) })
		all := terms[0]
		if len(terms) > 1 {
			all = apply(head.Pos, "", terms...)
		}
		f.addRule(nil, concat(p.literals, withSign(defined(all), flp.Not)))
	}
}

// allowValues lets cells take any value of the universe.
func (f *formulaWriter) allowValues(cells []*flp.Term, p premises) {
	for _, cell := range cells {
		f.assigned[functionSignature(cell)] = true
		if !f.hasUniverse {
			f.fail(cell.Pos, fmt.Sprintf("the cell %s has no range: the formula can define it without naming its value, and there is no #universe", renaming(userName)(cell)),
				"declare the values with #universe {…}., name the value with :=, or write not not before a mere test")
			continue
		}
		v := variable(cell.Pos, "#value")
		element := &flp.Element{
			Head:      &flp.Literal{Kind: flp.Assignment, Op: flp.Assign, Pos: cell.Pos, Term: cell, Value: v},
			Condition: []*flp.Literal{atom(cell.Pos, universeName, v)},
		}
		f.addRule(&flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Pos: cell.Pos, Elements: []*flp.Element{element}}, p.literals)
	}
}

// demandChoice writes "cell in set" as that rule, unless the set decides whether the arguments must be defined.
func (f *formulaWriter) demandChoice(n *node, p premises) {
	f.assigned[functionSignature(n.literal.Term)] = true
	open := f.openCells(n.literal, p)
	if open != nil && !n.fixed {
		f.demand(n.parts[0], p)
		return
	}
	if open != nil {
		p = f.shortened(p, n)
	}
	f.allowValues(open, p)
	f.addRule(n.literal, p.literals)
	f.demandArguments(n.literal, p)
}
