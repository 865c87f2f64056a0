package translate

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A formula becomes rules in four steps, each in a file of its own: it is read into
// nodes, its variables get ranges, what it demands becomes heads, and what it tests becomes
// bodies. A subformula that no rule can hold gets an auxiliary atom, its label. The rules
// with that atom alone as their head make it equivalent to the subformula, so no model is doubled.

const universeName = "#universe"

// A formulaWriter serves one #formula.
type formulaWriter struct {
	*translator
	names                 map[string]*flp.Term // what each variable in scope stands for
	uses                  map[string]int       // the quantifiers so far for each name
	insideIff, copiesIffs bool
	// declaredSorts are those of #var. In the translator's own map, quantifiers override them.
	declaredSorts map[string]*flp.Term
}

func (t *translator) formula(s *flp.Statement) {
	f := &formulaWriter{translator: t, names: map[string]*flp.Term{}, uses: map[string]int{}, declaredSorts: maps.Clone(t.variables)}
	faults := len(t.errs)
	root := f.closure(s.Body[0])
	if len(t.errs) == faults {
		f.giveRanges(root, &reach{})
	}
	if len(t.errs) == faults {
		f.demand(root, premises{})
	}
}

func (f *formulaWriter) addRule(head *flp.Literal, body []*flp.Literal) {
	if f.ctx.Err() != nil {
		return
	}
	body = slices.Clone(body)
	for i, l := range body {
		if head == nil && l.Sign == flp.NotNot { // a constraint reads all in the model
			body[i] = withSign(l, flp.Positive)
		}
	}
	f.fresh = 0
	f.flatten(&flp.Statement{Head: head, Body: body})
}

// readUniverse notes whether there is one. Several declarations add up.
func (t *translator) readUniverse(statements []*flp.Statement) {
	for _, s := range statements {
		if s.Kind != flp.Universe || s.Unused {
			continue
		}
		if len(s.Head.Elements) == 0 {
			t.fail(s.Pos, "the universe is empty", "list its values, as in #universe {a, b}.")
		}
		if !t.hasUniverse {
			t.hasUniverse, t.Sorts = true, append(t.Sorts, SortCheck{Pos: s.Pos, Sort: universeName})
		}
	}
}

func (t *translator) universe(s *flp.Statement) {
	for _, e := range s.Head.Elements {
		t.rule(&flp.Statement{Pos: s.Pos, End: s.End, Head: atom(s.Pos, universeName, e.Terms[0]), Body: e.Condition})
	}
}

// A shape says which fields of a node are in use.
type shape uint8

const (
	allOf    shape = iota // for some values of the variables, the guards and the parts hold
	anyOf                 // one of the parts holds
	ifThen                // for all values of the variables, the guards and the parts imply then
	inSet                 // the literal "cell in set", which the one part spells out
	labelled              // the one part, for which the literal stands. Only such a node has two parents
)

// A node is a formula in normal form. "not F" is "F -> #false", and a literal is a conjunction of one.
type node struct {
	shape     shape
	pos       flp.Pos
	variables []*quantified
	guards    []*flp.Literal // what a condition can have
	parts     []*node
	then      *node
	literal   *flp.Literal
	// fixed says of an inSet that its members are the same in every state.
	fixed bool

	free         *variableSet
	ranges       []*flp.Literal // of the variables of a demanded "exists"
	outer, inner *reach
	bodies       map[reading][]*flp.Literal
}

// A quantified is a variable, with a name that no other of its formula has.
type quantified struct {
	*flp.Term
	sort string
	// local marks one that ranges over what its literals give it, whatever the universe.
	local bool
	// demanded marks one of an "exists" that the formula can make true.
	demanded bool
}

func literalNode(l *flp.Literal) *node { return &node{pos: l.Pos, guards: []*flp.Literal{l}} }

func (n *node) isFalse() bool { return n.shape == anyOf && len(n.parts) == 0 }

func (n *node) isConjunction() bool { return n.shape == allOf && len(n.variables) == 0 }

func (n *node) isLiteral() bool { return n.isConjunction() && len(n.guards) == 1 && len(n.parts) == 0 }

func (n *node) isNegatedLiteral() bool { return n.isLiteral() && n.guards[0].Sign != flp.Positive }

// denied returns the literal of a negated one, with one "not" less.
func (n *node) denied() *flp.Literal { return withSign(n.guards[0], n.guards[0].Sign-1) }

func (n *node) children() []*node {
	if n.then == nil {
		return n.parts
	}
	return concat(n.parts, n.then)
}

func (n *node) freeVariables() *variableSet {
	if n.free == nil {
		n.free = &variableSet{}
		own := map[string]bool{"_": true}
		for _, v := range n.variables {
			own[v.Name] = true
		}
		for _, v := range variablesIn(concat(n.guards, n.ranges...), n.children()).list {
			if !own[v.Name] {
				n.free.add(v)
			}
		}
	}
	return n.free
}

func variablesIn(literals []*flp.Literal, nodes []*node) *variableSet {
	set := &variableSet{}
	for _, l := range literals {
		l.WalkAllTerms(set.add)
	}
	for _, n := range nodes {
		for _, v := range n.freeVariables().list {
			set.add(v)
		}
	}
	return set
}

// divide returns the variables that a set has, and the others.
func divide(variables []*quantified, set *variableSet) (inside, outside []*quantified) {
	for _, v := range variables {
		if set.has(v.Name) {
			inside = append(inside, v)
		} else {
			outside = append(outside, v)
		}
	}
	return inside, outside
}

func and(pos flp.Pos, members ...*node) *node {
	if len(members) == 1 {
		return members[0]
	}
	n := &node{pos: pos}
	for _, m := range members {
		if m.isConjunction() {
			n.guards, n.parts = append(n.guards, m.guards...), append(n.parts, m.parts...)
		} else {
			n.parts = append(n.parts, m)
		}
	}
	return n
}

func or(pos flp.Pos, members ...*node) *node {
	if len(members) == 1 {
		return members[0]
	}
	n := &node{shape: anyOf, pos: pos}
	for _, m := range members {
		if m.shape == anyOf {
			n.parts = append(n.parts, m.parts...)
		} else {
			n.parts = append(n.parts, m)
		}
	}
	return n
}

func not(pos flp.Pos, n *node) *node {
	if n.isLiteral() && !isRange(n.guards[0]) {
		return literalNode(withSign(n.guards[0], negate(n.guards[0].Sign)))
	}
	return implies(pos, n, or(pos))
}

// implies gathers all that one rule's body can have: "exists" on the left, and implications on the right.
func implies(pos flp.Pos, premise, then *node) *node {
	n := &node{shape: ifThen, pos: pos, parts: []*node{premise}, then: then}
	if premise.shape == allOf {
		n.variables, n.guards, n.parts = premise.variables, premise.guards, premise.parts
	}
	// Only one, since independent ones would multiply the join.
	if i := slices.IndexFunc(n.parts, func(p *node) bool { return p.shape == allOf && len(p.parts) == 0 }); i >= 0 {
		n.variables, n.guards = concat(n.variables, n.parts[i].variables...), concat(n.guards, n.parts[i].guards...)
		n.parts = slices.Concat(n.parts[:i], n.parts[i+1:])
	}
	return n.absorbConsequent()
}

func (n *node) absorbConsequent() *node {
	if then := n.then; then.shape == ifThen {
		n.variables, n.guards = concat(n.variables, then.variables...), concat(n.guards, then.guards...)
		n.parts, n.then = concat(n.parts, then.parts...), then.then
	}
	return n
}

// forAll moves each variable as far inwards as it goes, where a guard may bind it.
func forAll(pos flp.Pos, variables []*quantified, body *node) *node {
	switch variables, _ = divide(variables, body.freeVariables()); {
	case len(variables) == 0:
		return body
	case body.isNegatedLiteral():
		return &node{shape: ifThen, pos: pos, variables: variables, guards: []*flp.Literal{body.denied()}, then: or(pos)}
	case body.isConjunction() && !body.isLiteral():
		var members []*node
		for _, l := range body.guards {
			members = append(members, forAll(pos, variables, literalNode(l)))
		}
		for _, part := range body.parts {
			members = append(members, forAll(pos, variables, part))
		}
		return and(pos, members...)
	case body.shape != ifThen:
		return &node{shape: ifThen, pos: pos, variables: variables, then: body}
	}
	here, later := divide(variables, variablesIn(body.guards, body.parts))
	n := &node{shape: ifThen, pos: body.pos, variables: concat(here, body.variables...), guards: body.guards, parts: body.parts}
	n.then = forAll(pos, later, body.then)
	return n.absorbConsequent()
}

func forSome(pos flp.Pos, variables []*quantified, body *node) *node {
	switch variables, _ = divide(variables, body.freeVariables()); {
	case len(variables) == 0:
		return body
	case body.shape == anyOf:
		var members []*node
		for _, part := range body.parts {
			members = append(members, forSome(pos, variables, part))
		}
		return or(body.pos, members...)
	case body.shape == allOf:
		return &node{pos: pos, variables: concat(variables, body.variables...), guards: body.guards, parts: body.parts}
	}
	return &node{pos: pos, variables: variables, parts: []*node{body}}
}
