package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// Here a formula becomes a rule's body, by laws of the logic of here-and-there. No atom of
// the user's goes into a head, so a test derives nothing and needs no universe for its cells.
// A label is exact in a body and under "not", but not left of an implication: there only guards stand.

// A reading is what a body says of its formula.
type reading uint8

const (
	inWorld reading = iota
	trueThere
	falseThere
)

func (r reading) opposite() reading { return trueThere + falseThere - r }

func (f *formulaWriter) body(n *node, r reading) []*flp.Literal {
	body, known := n.bodies[r]
	if known {
		return body
	}
	if r == inWorld {
		body = f.bodyInWorld(n)
	} else {
		body = f.bodyThere(n, r)
	}
	if isLong(body) {
		body = []*flp.Literal{f.label(n.pos, [][]*flp.Literal{body}, n.outer)}
	}
	if n.bodies == nil {
		n.bodies = map[reading][]*flp.Literal{}
	}
	n.bodies[r] = body
	return body
}

func (f *formulaWriter) bodiesOf(nodes []*node, r reading) (bodies [][]*flp.Literal) {
	for _, n := range nodes {
		bodies = append(bodies, f.body(n, r))
	}
	return bodies
}

// premiseOf returns the guards and parts of a node. It is a body in which the node's variables are free.
func (f *formulaWriter) premiseOf(n *node) []*flp.Literal {
	return slices.Concat(n.ranges, n.guards, slices.Concat(f.bodiesOf(n.parts, inWorld)...))
}

func (f *formulaWriter) bodyInWorld(n *node) []*flp.Literal {
	switch {
	case n.isConjunction():
		return f.premiseOf(n)
	case n.shape == allOf:
		return []*flp.Literal{f.label(n.pos, [][]*flp.Literal{f.premiseOf(n)}, n.outer)}
	case n.shape == anyOf:
		return f.either(n.pos, f.bodiesOf(n.parts, inWorld), n.outer)
	case n.shape == inSet:
		return f.body(n.parts[0], inWorld)
	case n.shape == labelled:
		return []*flp.Literal{f.standIn(n)}
	case n.then.isFalse():
		return f.body(n, trueThere)
	}
	return f.premiseImplies(n, consequent{f.single(n.then.pos, f.body(n.then, inWorld), n.inner), n.inner})
}

// bodyThere moves negation inwards, so that what is stratified stays so.
func (f *formulaWriter) bodyThere(n *node, r reading) []*flp.Literal {
	switch n.shape {
	case inSet:
		return f.body(n.parts[0], r)
	case labelled:
		return []*flp.Literal{signed(f.standIn(n), r)}
	case anyOf:
		return f.combine(n, f.bodiesOf(n.parts, r), r == falseThere)
	case ifThen: // it is false just if its premise is true and its consequent false
		r = r.opposite()
	}
	if len(n.variables) > 0 {
		witness := f.premiseOf(n)
		if n.then != nil {
			witness = append(witness, f.body(n.then, falseThere)...)
		}
		for i, l := range witness {
			if len(l.Elements) > 0 {
				witness[i] = f.label(l.Pos, [][]*flp.Literal{{l}}, n.inner)
			}
		}
		return []*flp.Literal{someInstance(n.pos, witness, r)}
	}
	var members [][]*flp.Literal
	for _, l := range n.guards {
		members = append(members, []*flp.Literal{signed(l, r)})
	}
	if members = append(members, f.bodiesOf(n.parts, r)...); n.then != nil {
		members = append(members, f.body(n.then, r.opposite()))
	}
	return f.combine(n, members, r == trueThere)
}

func (f *formulaWriter) combine(n *node, members [][]*flp.Literal, all bool) []*flp.Literal {
	if all {
		return slices.Concat(members...)
	}
	return f.either(n.pos, members, n.outer)
}

// signed says that a guard is true, or false, there.
func signed(l *flp.Literal, r reading) *flp.Literal {
	switch {
	case isRange(l): // under "not", its interval would expand outside
		return someInstance(l.Pos, []*flp.Literal{l}, r)
	case r == falseThere:
		return withSign(l, negate(l.Sign))
	}
	return withSign(l, negate(negate(l.Sign)))
}

// someInstance says that it is true, or false, there that a condition holds for some values of its own variables.
func someInstance(pos flp.Pos, condition []*flp.Literal, r reading) *flp.Literal {
	if r == falseThere {
		return conditional(&flp.Literal{Kind: flp.False, Pos: pos}, condition)
	}
	one := number(pos, 1)
	return &flp.Literal{
		Kind: flp.Aggregate, Op: flp.Count, Sign: flp.NotNot, Pos: pos,
		Elements: []*flp.Element{{Terms: []*flp.Term{one}, Condition: condition}}, Guards: []flp.Guard{{Op: flp.GreaterEqual, Term: one}},
	}
}

// A consequent is a literal, and the reach of its variables.
type consequent struct {
	*flp.Literal
	reach *reach
}

// premiseImplies says that the guards and parts of n imply c, for all values of its variables.
func (f *formulaWriter) premiseImplies(n *node, c consequent) []*flp.Literal {
	head := c.Literal
	if len(n.parts) > 0 { // "A and B -> C" is "(A -> C) or (B -> C)"
		var alternatives [][]*flp.Literal
		for _, part := range n.parts {
			alternatives = append(alternatives, f.implying(part, c))
		}
		head = f.single(n.pos, f.either(n.pos, alternatives, n.inner, c.reach), n.inner, c.reach)
	}
	if guards := concat(n.ranges, n.guards...); len(guards) > 0 {
		head = conditional(head, guards)
	}
	return []*flp.Literal{head}
}

// implying returns the body for "n -> c".
func (f *formulaWriter) implying(n *node, c consequent) (body []*flp.Literal) {
	switch n.shape {
	case allOf:
		return f.premiseImplies(n, c)
	case labelled:
		return []*flp.Literal{conditional(c.Literal, []*flp.Literal{f.standIn(n)})}
	case anyOf, inSet:
		for _, part := range n.parts {
			body = append(body, f.implying(part, c)...)
		}
		return body
	}
	// "(A -> B) -> C" is "C or not (A -> B) or (A and (B -> C))".
	alternatives := [][]*flp.Literal{{c.Literal}, f.body(n, falseThere)}
	if !n.then.isFalse() {
		alternatives = append(alternatives, append(f.premiseOf(n), f.implying(n.then, c)...))
	}
	return f.either(n.pos, alternatives, n.outer, c.reach)
}

// standIn returns the label of a labelled node. It also implies its formula, and so is exact everywhere.
func (f *formulaWriter) standIn(n *node) *flp.Literal {
	if n.literal == nil {
		n.literal = f.label(n.pos, [][]*flp.Literal{f.body(n.parts[0], inWorld)}, n.outer)
		f.demand(n.parts[0], premises{literals: concat(f.domainOf(n.outer), n.literal)})
	}
	return n.literal
}

// either returns a body that holds just if one of some bodies does.
func (f *formulaWriter) either(pos flp.Pos, alternatives [][]*flp.Literal, reaches ...*reach) []*flp.Literal {
	alternatives = slices.DeleteFunc(alternatives, func(body []*flp.Literal) bool { return len(body) == 1 && body[0].Kind == flp.False })
	switch len(alternatives) {
	case 0:
		return []*flp.Literal{{Kind: flp.False, Pos: pos}}
	case 1:
		return alternatives[0]
	}
	return []*flp.Literal{f.label(pos, alternatives, reaches...)}
}

// single returns a literal that can stand in a conditional literal.
func (f *formulaWriter) single(pos flp.Pos, body []*flp.Literal, reaches ...*reach) *flp.Literal {
	if len(body) == 1 && len(body[0].Elements) == 0 {
		return body[0]
	}
	return f.label(pos, [][]*flp.Literal{body}, reaches...)
}

func (f *formulaWriter) newLabel(pos flp.Pos, variables []*flp.Term) *flp.Literal {
	f.labels++
	return atom(pos, "#part"+strconv.Itoa(f.labels), variables...)
}

// label returns a new atom that, within the reaches, holds just if one of some bodies does.
func (f *formulaWriter) label(pos flp.Pos, alternatives [][]*flp.Literal, reaches ...*reach) *flp.Literal {
	var arguments variableSet
	var needed []*reach
	for _, v := range variablesIn(slices.Concat(alternatives...), nil).list {
		i := slices.IndexFunc(reaches, func(r *reach) bool { return r.variables.has(v.Name) })
		if i < 0 {
			continue
		}
		if arguments.add(v); !slices.Contains(needed, reaches[i]) {
			needed = append(needed, reaches[i])
		}
	}
	label := f.newLabel(pos, arguments.list)
	for _, body := range alternatives {
		if !slices.ContainsFunc(body, func(l *flp.Literal) bool { return f.lists(l, &arguments) }) {
			for _, r := range needed {
				body = concat(f.domainOf(r), body...)
			}
		}
		f.addRule(label, body)
	}
	return label
}

// lists reports whether one atom alone gives the values of some variables, at no more cost than its own rows.
func (f *formulaWriter) lists(l *flp.Literal, variables *variableSet) bool {
	if !isPositiveAtom(l) || l.Term.Name == universeName || f.isFixed(l) || mentions(l, f.isPartial) {
		return false
	}
	own := variablesIn([]*flp.Literal{l}, nil)
	return !slices.ContainsFunc(variables.list, func(v *flp.Term) bool { return !own.has(v.Name) })
}
