package translate

import (
	"github.com/fasp-solver/fasp/flp"
)

// A scope is a conjunction under construction: a body, a condition, or the inside of a negation.
type scope struct {
	literals []*flp.Literal
	values   map[string]*flp.Term // of the cells flattened here, so that each is flattened once
}

func (s *scope) add(literals ...*flp.Literal) { s.literals = append(s.literals, literals...) }

// term flattens a term. The conditions on its cells and intervals join s.
func (t *translator) term(s *scope, term *flp.Term) *flp.Term {
	return term.Rewrite(func(sub *flp.Term) *flp.Term {
		switch {
		case isAnonymous(sub):
			return t.freshVariable(sub.Pos, "_")
		case isInterval(sub):
			return t.name(s, sub)
		case sub.IsCall():
			return t.results(s, sub)
		case !t.isEvaluable(sub):
			return sub
		}
		key := sub.String()
		if s.values[key] == nil {
			if s.values == nil {
				s.values = map[string]*flp.Term{}
			}
			s.values[key] = t.freshVariable(sub.Pos, "")
			s.add(holds(sub, s.values[key]))
		}
		return s.values[key]
	})
}

func (t *translator) terms(s *scope, terms []*flp.Term) []*flp.Term {
	flat := make([]*flp.Term, len(terms))
	for i, term := range terms {
		flat[i] = t.term(s, term)
	}
	return flat
}

// name returns a variable that s sets to a flat term.
func (t *translator) name(s *scope, flat *flp.Term) *flp.Term {
	v := t.freshVariable(flat.Pos, "")
	s.add(compare(v, flp.Equal, flat))
	return v
}

// results returns a variable that s sets to each result of a flat call.
func (t *translator) results(s *scope, call *flp.Term) *flp.Term {
	result := func(n *flp.Term) *flp.Term {
		return &flp.Term{Kind: flp.Binary, Op: flp.Result, Pos: call.Pos, Args: []*flp.Term{call, n}}
	}
	all := &flp.Term{Kind: flp.Interval, Pos: call.Pos, Args: []*flp.Term{number(call.Pos, 1), result(number(call.Pos, 0))}}
	return t.name(s, result(t.name(s, all)))
}

// hoist moves the outermost subterms of l that pass test into s, outside any negation.
func (t *translator) hoist(s *scope, l *flp.Literal, test func(*flp.Term) bool) *flp.Literal {
	var lift func(*flp.Term) *flp.Term
	lift = func(term *flp.Term) *flp.Term {
		switch {
		case test(term) && isMultiple(term):
			return t.term(s, term)
		case test(term):
			return t.name(s, t.term(s, term))
		case len(term.Args) == 0:
			return term
		}
		c := *term
		c.Args = make([]*flp.Term, len(term.Args))
		for i, arg := range term.Args {
			c.Args[i] = lift(arg)
		}
		return &c
	}
	if !mentions(l, test) {
		return l
	}
	outside := *l
	outside.Elements = nil
	lifted := outside.MapTerms(lift)
	lifted.Elements = l.Elements
	return lifted
}

// atom flattens the arguments of an atom or cell, and folds classical negation into the name.
func (t *translator) atom(s *scope, l *flp.Literal) *flp.Literal {
	a, name := l.Term, l.Term.Name
	if a.Kind == flp.Unary {
		a = a.Args[0]
		name = "-" + a.Name
	}
	flat := atom(l.Pos, name, t.terms(s, a.Args)...)
	flat.Term.Pos, flat.Sign = l.Term.Pos, l.Sign
	return flat
}

func (t *translator) conjunction(literals ...*flp.Literal) *scope {
	s := &scope{}
	for _, l := range literals {
		t.literal(s, l)
	}
	return s
}

// literal flattens a member of a body or condition into s.
func (t *translator) literal(s *scope, l *flp.Literal) {
	switch {
	case l.Kind == flp.True || l.Kind == flp.False:
		if (l.Kind == flp.True) == (l.Sign == flp.Not) {
			s.add(&flp.Literal{Kind: flp.False, Pos: l.Pos})
		}
	case l.Kind == flp.Conditional:
		t.conditionalLiteral(s, l)
	case l.Sign == flp.Positive && isRange(l):
		bounds := *l.Guards[0].Term
		bounds.Args = t.terms(s, bounds.Args)
		s.add(compare(t.term(s, l.Term), flp.Equal, &bounds))
	case l.Sign == flp.Positive:
		t.positive(s, t.hoist(s, l, isMultiple))
	default:
		t.negative(s, t.hoist(s, l, isMultiple))
	}
}

func isRange(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Term.Kind == flp.Variable && len(l.Guards) == 1 &&
		l.Guards[0].Op == flp.Equal && isInterval(l.Guards[0].Term)
}

func (t *translator) positive(s *scope, l *flp.Literal) {
	switch l.Kind {
	case flp.Atom:
		s.add(t.atom(s, l))
	case flp.Defined:
		if flat := t.term(s, l.Term); !t.isEvaluable(l.Term) {
			t.name(s, flat)
		}
	case flp.Aggregate:
		s.add(t.aggregate(s, l))
	case flp.Comparison:
		left := l.Term
		for _, g := range l.Guards {
			t.link(s, l, left, g)
			left = g.Term
		}
	}
}

// link flattens one comparison of the chain l.
func (t *translator) link(s *scope, l *flp.Literal, left *flp.Term, g flp.Guard) {
	equality := compare(left, flp.Equal, g.Term)
	equality.Partial = l.Partial
	switch {
	case g.Op == flp.Unequal:
		t.negative(s, withSign(equality, flp.Not))
	case g.Op == flp.Equivalent:
		// Each side, if it has a value, shares it with the other.
		for _, sides := range [][2]*flp.Term{{left, g.Term}, {g.Term, left}} {
			var given scope
			value := t.name(&given, t.term(&given, sides[0]))
			shared := t.conjunction(compare(sides[1], flp.Equal, value))
			implication := conditional(exists(l.Pos, flp.Positive, shared.literals), given.literals)
			implication.Op = flp.Equivalent
			s.add(implication)
		}
	case g.Op == flp.Equal && isAnonymous(g.Term):
		t.positive(s, &flp.Literal{Kind: flp.Defined, Term: left})
	default:
		s.add(compare(t.term(s, left), g.Op, t.term(s, g.Term)))
	}
}

// negative flattens a negated literal. The conditions on its cells stay inside the negation.
func (t *translator) negative(s *scope, l *flp.Literal) {
	single := l.Kind == flp.Comparison && len(l.Guards) == 1
	if single && l.Guards[0].Op == flp.Unequal {
		equality := compare(l.Term, flp.Equal, l.Guards[0].Term)
		equality.Sign, equality.Partial = negate(l.Sign), l.Partial
		l = equality
	}
	functional := mentions(l, t.isEvaluable) || l.Kind == flp.Defined || hasEquivalence(l)
	mayBeUndefined := functional || l.Partial && l.Sign == flp.Not && mentions(l, isArithmetic)
	switch {
	case !mayBeUndefined && l.Kind == flp.Comparison && !single && l.Sign == flp.Not && mentions(l, isArithmetic) && !mentions(l, isAnonymous):
		s.add(someLinkFails(l))
	case mayBeUndefined || mentions(l, isAnonymous) || l.Kind == flp.Comparison && !single:
		if !functional && !l.Partial {
			l = t.hoist(s, l, isArithmetic)
		}
		var inside scope
		t.positive(&inside, withSign(l, flp.Positive))
		s.add(exists(l.Pos, l.Sign, inside.literals))
	case single && l.Sign == flp.Not:
		s.add(compare(l.Term, l.Guards[0].Op.Negate(), l.Guards[0].Term))
	default:
		t.positive(s, l)
	}
}

func hasEquivalence(l *flp.Literal) bool {
	for _, g := range l.Guards {
		if g.Op == flp.Equivalent {
			return true
		}
	}
	return false
}

func (t *translator) conditionalLiteral(s *scope, l *flp.Literal) {
	for _, e := range l.Elements {
		var heads [][]*flp.Literal
		for _, head := range t.alternatives(e.Head) {
			if head.Kind != flp.False || head.Sign == flp.Not {
				heads = append(heads, t.conjunction(head).literals)
			}
		}
		s.add(conditional(exists(l.Pos, flp.Positive, heads...), t.conjunction(e.Condition...).literals))
	}
}

// aggregate flattens a body aggregate. The conditions of its guards join s.
func (t *translator) aggregate(s *scope, l *flp.Literal) *flp.Literal {
	flat := &flp.Literal{Kind: flp.Aggregate, Sign: l.Sign, Op: l.Op, Pos: l.Pos}
	for _, g := range l.Guards {
		flat.Guards = append(flat.Guards, flp.Guard{Op: g.Op, Term: t.term(s, g.Term)})
	}
	for _, e := range l.Elements {
		inside := t.conjunction(e.Condition...)
		element := &flp.Element{Terms: t.terms(inside, e.Terms)}
		if e.Head != nil {
			element.Head = t.member(inside, e.Head)
		}
		element.Condition = inside.literals
		flat.Elements = append(flat.Elements, element)
	}
	return t.countMembers(flat)
}

// member flattens the literal of an element as far as its identity needs.
func (t *translator) member(inside *scope, l *flp.Literal) *flp.Literal {
	switch {
	case l.Kind == flp.Assignment:
		return holds(t.atom(inside, l).Term, t.term(inside, l.Value))
	case l.Kind == flp.Atom && (l.Sign == flp.Positive || !mentions(l, isAnonymous)):
		return t.atom(inside, l)
	}
	return t.hoist(inside, l, isMultiple)
}

// countMembers moves the literals of an aggregate's elements into their
// conditions, unless it is a plain count of atoms.
func (t *translator) countMembers(l *flp.Literal) *flp.Literal {
	plain := l.Op == flp.Set
	for _, e := range l.Elements {
		plain = plain && isFlatAtom(e.Head)
	}
	if plain {
		return l
	}
	c := *l
	c.Elements = nil
	for i, e := range l.Elements {
		element := &flp.Element{Terms: e.Terms, Condition: e.Condition}
		if l.Op == flp.Set {
			c.Op, element.Terms = flp.Count, identity(e.Head, i)
		}
		if isFlatAtom(e.Head) {
			element.Condition = concat(e.Condition, e.Head)
		} else if e.Head != nil {
			element.Condition = concat(e.Condition, t.conjunction(e.Head).literals...)
		}
		c.Elements = append(c.Elements, element)
	}
	return &c
}

func isFlatAtom(l *flp.Literal) bool {
	return l != nil && (l.Kind == flp.Holds || l.Kind == flp.Atom && !mentions(l, isAnonymous))
}

// identity is the tuple by which a count tells the literal of its index-th element from the others.
func identity(l *flp.Literal, index int) []*flp.Term {
	text := func(s string) *flp.Term { return &flp.Term{Kind: flp.String, Pos: l.Pos, Name: s} }
	switch {
	case l.Kind == flp.Holds:
		return append([]*flp.Term{text("=" + l.Term.Name), l.Value}, l.Term.Args...)
	case isFlatAtom(l):
		return append([]*flp.Term{text(l.Term.Name), number(l.Pos, int64(l.Sign))}, l.Term.Args...)
	}
	tuple := []*flp.Term{number(l.Pos, int64(index))}
	l.WalkTerms(variablesOnly(func(v *flp.Term) {
		if !isAnonymous(v) {
			tuple = append(tuple, v)
		}
	}))
	return tuple
}
