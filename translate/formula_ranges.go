package translate

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A reach is the values of the variables at which the subformulas of a quantifier matter.
type reach struct {
	variables variableSet // those that the subformulas mention
	outer     *reach      // nil if the quantifier is closed
	guards    []*flp.Literal
	domain    []*flp.Literal
}

// rangeOf returns the predicate that a variable ranges over, or "".
func (f *formulaWriter) rangeOf(v *quantified) string {
	if v.sort == "" && f.hasUniverse && !v.local {
		return universeName
	}
	return v.sort
}

// giveRanges makes the guards of each quantifier bind its variables, from the outside in.
func (f *formulaWriter) giveRanges(n *node, outer *reach) {
	if n.outer != nil {
		return
	}
	n.outer, n.inner = outer, outer
	if len(n.variables) > 0 {
		n.inner = &reach{}
		if len(n.freeVariables().list) > 0 {
			n.inner.outer = outer
		}
		if n.shape == allOf && n.variables[0].demanded {
			f.rangeWitnesses(n)
		} else {
			f.rangeByGuards(n)
		}
	}
	for _, child := range n.children() {
		f.giveRanges(child, n.inner)
	}
}

// rangeWitnesses serves an "exists" whose atoms the formula may derive, so that only fixed guards bind.
func (f *formulaWriter) rangeWitnesses(n *node) {
	var others []*flp.Literal
	for _, l := range n.guards {
		if f.isFixed(l) {
			n.ranges = append(n.ranges, l)
		} else {
			others = append(others, l)
		}
	}
	n.guards, n.ranges = others, f.completeRanges(n, n.ranges)
	n.inner.guards, n.inner.variables = n.ranges, *variablesIn(n.guards, n.parts)
}

func (f *formulaWriter) rangeByGuards(n *node) {
	if n.then != nil && n.then.isNegatedLiteral() { // "G -> not A" is "not (G and A)"
		n.guards, n.then = concat(n.guards, n.then.denied()), or(n.pos)
	}
	for _, part := range n.parts {
		if isBound := f.binder(n.freeVariables(), n.guards); slices.ContainsFunc(n.variables, func(v *quantified) bool {
			return !isBound(v.Name) && v.sort == "" && part.freeVariables().has(v.Name)
		}) {
			f.guardByPart(n, part, isBound)
		}
	}
	n.guards = f.completeRanges(n, n.guards)
	n.inner.guards, n.inner.variables = n.guards, *variablesIn(nil, n.children())
}

// completeRanges adds the sorts or the universe, and reports the variables that are still not bound.
func (f *formulaWriter) completeRanges(n *node, guards []*flp.Literal) []*flp.Literal {
	for _, v := range n.variables {
		if sort := f.rangeOf(v); sort != "" {
			guards = concat(guards, atom(v.Pos, sort, v.Term))
		}
	}
	isBound := f.binder(n.freeVariables(), guards)
	for _, v := range n.variables {
		name := userName(v.Name)
		switch {
		case isBound(v.Name) || name == "":
		case f.hasUniverse:
			guards = concat(guards, atom(v.Pos, universeName, v.Term))
		case name == "_":
			f.fail(v.Pos, "_ has no range: the formula must find a value for it, and there is no #universe",
				"declare the values with #universe {…}., or write not not before a mere test")
		case v.demanded:
			f.fail(v.Pos, fmt.Sprintf("variable %s has no range: the formula must find a value for it, and there is no #universe", name),
				fmt.Sprintf("declare the values with #universe {…}., give it a sort as in exists %s : day (…), or write not not before a mere test", name))
		default:
			f.fail(v.Pos, fmt.Sprintf("variable %s has no range: no guard gives it a value, and there is no #universe", name),
				fmt.Sprintf("guard it as in forall %s (domain(%[1]s) -> …), give it a sort, or declare the values with #universe {…}.", name))
		}
	}
	return guards
}

// binder tells which variables a conjunction binds, as the body of a rule would, beside those that are given.
func (f *formulaWriter) binder(given *variableSet, literals []*flp.Literal) func(name string) bool {
	body := f.conjunction(literals...).literals
	s := &safetyScope{outer: &safetyScope{own: given}, own: boundBy(body), body: body, bound: map[string]bool{}, waiting: map[string][]*binder{}}
	for _, l := range body {
		s.addBinders(l)
	}
	for s.bindByBounds() {
	}
	return s.isBound
}

// guardByPart lets a disjunction or an "exists" bind variables, through a label for its guards alone.
func (f *formulaWriter) guardByPart(n, part *node, isBound func(string) bool) {
	alternatives, exact := part.outline()
	if alternatives == nil {
		return
	}
	shared := part.freeVariables().list
	for i, own := range alternatives {
		binds := f.binder(&variableSet{}, own)
		if slices.ContainsFunc(variablesIn(own, nil).list, func(v *flp.Term) bool { return !isAnonymous(v) && !binds(v.Name) }) {
			own = slices.Concat(f.domainOf(n.inner.outer), n.guards, own)
			binds, exact = f.binder(&variableSet{}, own), false
		}
		alternatives[i] = slices.DeleteFunc(slices.Clone(own), func(l *flp.Literal) bool {
			return mentions(l, func(t *flp.Term) bool { return t.Kind == flp.Variable && !isAnonymous(t) && !binds(t.Name) })
		})
		shared = slices.DeleteFunc(slices.Clone(shared), func(v *flp.Term) bool { return !binds(v.Name) })
	}
	if !slices.ContainsFunc(shared, func(v *flp.Term) bool { return !isBound(v.Name) }) {
		return
	}
	label := f.newLabel(part.pos, shared)
	for _, body := range alternatives {
		f.addRule(label, body)
	}
	n.guards = concat(n.guards, label)
	if exact && len(shared) == len(part.freeVariables().list) {
		part.bodies = map[reading][]*flp.Literal{inWorld: {label}}
	}
}

// outline returns conjunctions of which one holds wherever n does, or nil. If exact, n holds wherever one does.
func (n *node) outline() (alternatives [][]*flp.Literal, exact bool) {
	switch {
	case n.shape == allOf && len(n.guards) > 0:
		return [][]*flp.Literal{n.guards}, len(n.parts) == 0 && len(n.variables) == 0
	case n.shape == allOf && len(n.parts) > 0:
		alternatives, _ = n.parts[0].outline()
		return alternatives, false
	case n.shape != anyOf:
		return nil, false
	}
	exact = true
	for _, part := range n.parts {
		more, isExact := part.outline()
		if more == nil {
			return nil, false
		}
		alternatives, exact = append(alternatives, more...), exact && isExact
	}
	return alternatives, exact
}

// domainOf returns a short conjunction that binds the variables of a reach.
func (f *formulaWriter) domainOf(r *reach) []*flp.Literal {
	if r == nil || len(r.guards) == 0 {
		return nil
	}
	if r.domain == nil {
		r.domain = concat(f.domainOf(r.outer), r.guards...)
		if r.outer != nil || isLong(r.domain) {
			label := f.newLabel(f.current.Pos, r.variables.list)
			f.addRule(label, r.domain)
			r.domain = []*flp.Literal{label}
		}
	}
	return r.domain
}

// maxCopied is the number of terms that a conjunction may have and still be repeated in
// several rules. A longer one gets a label, which keeps the translation linear.
const maxCopied = 48

func isLong(literals []*flp.Literal) bool {
	size := 0
	for _, l := range literals {
		l.WalkAllTerms(func(*flp.Term) { size++ })
	}
	return size > maxCopied
}
