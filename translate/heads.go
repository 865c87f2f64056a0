package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// flatten emits the flat rules for a statement without pools.
func (t *translator) flatten(s *flp.Statement) {
	if t.theory != nil && hasTheory(s) {
		t.flattenTheory(s)
		return
	}
	if s.Kind == flp.Rule && s.Head != nil {
		s = t.recognizeDefault(t.readEquality(s))
	}
	if s.Kind == flp.External {
		t.refuseEvaluable(s)
	}
	body := t.conjunction(s.Body...)
	flat := &flp.Statement{Kind: s.Kind, Terms: t.terms(body, s.Terms)}
	switch {
	case s.Head == nil:
	case s.Kind != flp.Rule, isPositiveAtom(s.Head):
		flat.Head = t.atom(body, s.Head)
	case s.Head.Kind == flp.Assignment:
		flat.Head = t.assignment(body, s.Head)
	case s.Head.Kind == flp.Aggregate:
		t.choice(body, s.Head)
		return
	case s.Head.Kind == flp.Disjunction:
		flat.Head = t.disjunction(body, s.Head)
	default:
		t.moveToBody(body, s.Head)
	}
	flat.Body = body.literals
	t.emitSafe(flat)
}

func isPositiveAtom(l *flp.Literal) bool { return l.Kind == flp.Atom && l.Sign == flp.Positive }

func (t *translator) refuseEvaluable(s *flp.Statement) {
	s.MapTerms(func(outer *flp.Term) *flp.Term {
		outer.Walk(func(term *flp.Term) {
			if t.isEvaluable(term) {
				t.fail(term.Pos, "#external cannot use the evaluable function "+functionSignature(term).String(),
					"list the atoms with a predicate, or declare the function with #constructor")
			}
		})
		return outer
	})
}

func isEquality(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Sign == flp.Positive &&
		slices.ContainsFunc(l.Guards, func(g flp.Guard) bool { return g.Op == flp.Equal })
}

// readEquality takes the head f(ts) = v for an assignment, so that a printed model reads back.
func (t *translator) readEquality(s *flp.Statement) *flp.Statement {
	l := s.Head
	if !isEquality(l) || len(l.Guards) > 1 || !t.isEvaluable(l.Term) {
		return s
	}
	computed := func(term *flp.Term) bool {
		signedName := term.Op == flp.Minus && term.Args[0].Kind == flp.Function
		return t.isEvaluable(term) || isArithmetic(term) && !signedName
	}
	if contains(l.Guards[0].Term, computed) {
		return s
	}
	c := *s
	c.Head = &flp.Literal{Kind: flp.Assignment, Op: flp.Assign, Pos: l.Pos, Term: l.Term, Value: l.Guards[0].Term}
	t.assigned[functionSignature(l.Term)] = true
	t.warnOfForms(&c)
	return &c
}

// recognizeDefault reads "f := t :- not f # t" as the default that it defines.
func (t *translator) recognizeDefault(s *flp.Statement) *flp.Statement {
	head := s.Head
	if head.Kind != flp.Assignment || head.Op != flp.Assign || mentions(head, isMultiple) || mentions(head, isAnonymous) {
		return s
	}
	i := slices.IndexFunc(s.Body, func(l *flp.Literal) bool {
		if l.Kind != flp.Comparison || l.Sign != flp.Not || len(l.Guards) != 1 || l.Guards[0].Op != flp.Apart {
			return false
		}
		left, right, cell, value := l.Term.String(), l.Guards[0].Term.String(), head.Term.String(), head.Value.String()
		return left == cell && right == value || left == value && right == cell
	})
	if i < 0 {
		return s
	}
	c, byDefault := *s, *head
	byDefault.Op = flp.Default
	c.Head, c.Body = &byDefault, slices.Delete(slices.Clone(s.Body), i, i+1)
	return &c
}

func (t *translator) assignment(body *scope, l *flp.Literal) *flp.Literal {
	flat := &flp.Literal{Kind: flp.Assignment, Op: l.Op, Pos: l.Pos, Term: t.atom(body, l).Term}
	switch l.Op {
	case flp.Assign:
		return holds(flat.Term, t.term(body, l.Value))
	case flp.Default:
		flat.Value = t.term(body, l.Value)
	case flp.In, flp.Some:
		for _, e := range l.Elements {
			inside := t.conjunction(e.Condition...)
			flat.Elements = append(flat.Elements, &flp.Element{Terms: t.terms(inside, e.Terms), Condition: inside.literals})
		}
	default:
		value := t.freshVariable(l.Pos, "")
		guards := []flp.Guard{{Op: flp.Equal, Term: value}}
		body.add(t.aggregate(body, &flp.Literal{Op: l.Op, Pos: l.Pos, Elements: l.Elements, Guards: guards}))
		return holds(flat.Term, value)
	}
	return flat
}

// localizeSet keeps the X of {X | C} apart from any other X of the rule.
func (t *translator) localizeSet(s *flp.Statement) *flp.Statement {
	if s.Head == nil || s.Head.Op != flp.In || len(s.Head.Elements) == 0 {
		return s
	}
	first := s.Head.Elements[0]
	member := first.Terms[0]
	if member.Kind != flp.Variable || len(first.Condition) == 0 || isAnonymous(member) || !globalVariables(s).has(member.Name) {
		return s
	}
	t.warn(member.Pos, "the variable "+member.Name+" is local to this set, and is not the rule's other "+member.Name, "rename one of the two")
	local := t.freshVariable(member.Pos, member.Name)
	c := *s
	c.Head = s.Head.MapTerms(renaming(func(name string) string {
		if name == member.Name {
			return local.Name
		}
		return name
	}))
	c.Head.Term = s.Head.Term
	return &c
}

// choice splits a head aggregate into a free choice and a constraint for its bounds.
func (t *translator) choice(body *scope, l *flp.Literal) {
	bounds := &flp.Literal{Kind: flp.Aggregate, Sign: flp.Not, Op: l.Op, Pos: l.Pos}
	for _, g := range l.Guards {
		bound := t.term(body, g.Term)
		if contains(bound, isArithmetic) {
			bound = t.name(body, bound) // if it is undefined, the choice goes too
		}
		bounds.Guards = append(bounds.Guards, flp.Guard{Op: g.Op, Term: bound})
	}
	free := &flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Pos: l.Pos}
	for _, e := range l.Elements {
		t.refuseUndirected(e.Head)
		inside := t.conjunction(e.Condition...)
		element := &flp.Element{Terms: t.terms(inside, e.Terms), Head: t.member(inside, e.Head)}
		element.Condition = inside.literals
		bounds.Elements = append(bounds.Elements, element)
		if element.Head.Kind != flp.Holds && !isPositiveAtom(element.Head) {
			continue
		}
		for _, term := range element.Terms {
			if contains(term, isArithmetic) {
				t.name(inside, term)
			}
		}
		inside.add(hasWeight(l, element.Terms)...)
		free.Elements = append(free.Elements, &flp.Element{Head: element.Head, Condition: inside.literals})
	}
	t.emitSafe(&flp.Statement{Head: free, Body: slices.Clip(body.literals)})
	if len(bounds.Guards) > 0 {
		t.emitSafe(&flp.Statement{Body: concat(body.literals, t.countMembers(bounds))})
	}
}

// hasWeight follows clingo, which does not even choose the atom of a tuple without a weight that the function takes.
func hasWeight(l *flp.Literal, tuple []*flp.Term) []*flp.Literal {
	if l.Op == flp.Count || l.Op == flp.Set {
		return nil
	}
	if len(tuple) == 0 {
		return []*flp.Literal{{Kind: flp.False}}
	}
	switch weight := tuple[0]; {
	case l.Op == flp.SumPlus && len(l.Guards) > 0:
		return append(isInteger(weight), compare(weight, flp.GreaterEqual, number(weight.Pos, 0)))
	case l.Op == flp.Sum, l.Op == flp.SumPlus:
		return isInteger(weight)
	}
	return nil
}

// refuseUndirected rejects a head that asks for a value without saying which cell gets it.
func (t *translator) refuseUndirected(l *flp.Literal) {
	switch {
	case isEquality(l) && (l.Partial || mentions(l, t.isEvaluable)):
		t.fail(l.Pos, "an equality in a head does not say which side gets a value", "write f := t to give f the value of t")
	case l.Sign == flp.Positive && (l.Kind == flp.Defined || hasEquivalence(l)):
		t.fail(l.Pos, "this test cannot be a head, since it gives no cell a value", "write f := t or f in {…}, or move its negation to a constraint")
	}
}

// moveToBody turns a head that derives nothing into its negation in the body.
func (t *translator) moveToBody(body *scope, l *flp.Literal) {
	t.refuseUndirected(l)
	if l.Kind != flp.Defined && !hasEquivalence(l) {
		l = l.MapTerms(func(term *flp.Term) *flp.Term {
			if contains(term, isAnonymous) {
				return term
			}
			return t.term(body, term)
		})
		l.Partial = false // a head with an undefined term holds trivially
		if len(l.Guards) > 1 {
			l = t.hoist(body, l, isArithmetic)
		}
	}
	t.literal(body, withSign(l, negate(l.Sign)))
}

// disjunction returns nil if no disjunct is left to derive.
func (t *translator) disjunction(body *scope, l *flp.Literal) *flp.Literal {
	flat := &flp.Literal{Kind: flp.Disjunction, Pos: l.Pos}
	var several []*flp.Element
	for _, e := range l.Elements {
		switch positive := isPositiveAtom(e.Head); {
		case len(e.Condition) == 0 && positive:
			flat.Elements = append(flat.Elements, &flp.Element{Head: t.atom(body, e.Head)})
		case len(e.Condition) == 0:
			t.moveToBody(body, e.Head)
		case !positive:
			inside := t.conjunction(e.Condition...)
			for _, head := range t.alternatives(e.Head) {
				var fails scope
				t.moveToBody(&fails, head)
				inside.add(conditional(exists(head.Pos, flp.Positive), fails.literals))
			}
			body.add(conditional(exists(l.Pos, flp.Positive), inside.literals))
		case contains(e.Head.Term, isPool) || contains(e.Head.Term, isMultiple):
			several = append(several, e)
		default:
			inside := t.conjunction(e.Condition...)
			flat.Elements = append(flat.Elements, &flp.Element{Head: t.atom(inside, e.Head), Condition: inside.literals})
		}
	}
	for _, e := range several {
		flat.Elements = append(flat.Elements, t.conjunctiveDisjunct(body, e))
	}
	if len(flat.Elements) == 0 {
		return nil
	}
	return flat
}

// conjunctiveDisjunct handles p(1..2) : C, which stands for all its atoms at once.
// An auxiliary atom is made equivalent to their conjunction.
func (t *translator) conjunctiveDisjunct(body *scope, e *flp.Element) *flp.Element {
	var variables variableSet
	e.Head.WalkTerms(variables.add)
	t.auxiliaries++
	all := atom(e.Head.Pos, "#all"+strconv.Itoa(t.auxiliaries), variables.list...)
	condition := t.conjunction(e.Condition...).literals
	converse := slices.Concat(body.literals, condition)
	for _, head := range t.alternatives(e.Head) {
		var ranges scope
		member := t.hoist(&ranges, t.atom(&ranges, head), isArithmetic) // an atom that is undefined is no member
		t.emitSafe(&flp.Statement{Head: member, Body: concat(ranges.literals, all)})
		converse = append(converse, conditional(exists(head.Pos, flp.Positive, []*flp.Literal{member}), ranges.literals))
	}
	t.emitSafe(&flp.Statement{Head: all, Body: converse})
	return &flp.Element{Head: all, Condition: condition}
}
