package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// clingo has no "there is", and allows no condition inside a condition. Such
// literals become auxiliary atoms. The context of a literal is the literals
// around it, which bind the variables that it shares with them.

func (p *plainWriter) bodyLiteral(l *flp.Literal, context []*flp.Literal) *flp.Literal {
	if l.Kind == flp.Exists {
		return p.auxiliary(l, context)
	}
	return p.unnest(l, context)
}

// unnest returns l with only simple literals in its elements.
func (p *plainWriter) unnest(l *flp.Literal, context []*flp.Literal) *flp.Literal {
	c := *l
	c.Elements = nil
	outside := slices.DeleteFunc(slices.Clone(context), func(other *flp.Literal) bool { return other == l })
	for _, e := range l.Elements {
		inner := slices.Concat(outside, e.Condition)
		if l.Op == flp.Set && slices.Contains(context, l) && e.Head.Sign == flp.Positive {
			inner = append(inner, e.Head)
		}
		simple := &flp.Element{Terms: e.Terms, Head: e.Head}
		for _, member := range e.Condition {
			if len(member.Elements) > 0 {
				member = p.auxiliary(member, inner)
			}
			simple.Condition = append(simple.Condition, member)
		}
		if l.Kind == flp.Conditional {
			simple.Head = p.consequent(e.Head, inner)
		}
		c.Elements = append(c.Elements, simple)
	}
	return &c
}

func (p *plainWriter) consequent(l *flp.Literal, context []*flp.Literal) *flp.Literal {
	if len(l.Elements) == 0 {
		return &flp.Literal{Kind: flp.False}
	}
	if only := l.Elements[0].Condition; len(l.Elements) == 1 && len(only) == 1 && len(only[0].Elements) == 0 {
		known, simple := boundBy(context), !isRange(only[0]) && !mentions(only[0], func(t *flp.Term) bool { return neutralOperand(t) != nil })
		only[0].WalkTerms(variablesOnly(func(v *flp.Term) { simple = simple && known.has(v.Name) }))
		if simple {
			return only[0]
		}
	}
	return p.auxiliary(l, context)
}

func boundBy(context []*flp.Literal) *variableSet {
	known := &variableSet{}
	for _, l := range context {
		l.WalkTerms(known.add)
	}
	return known
}

// auxiliary defines an atom that stands for l.
func (p *plainWriter) auxiliary(l *flp.Literal, context []*flp.Literal) *flp.Literal {
	known, shared := boundBy(context), &variableSet{}
	l.WalkAllTerms(func(term *flp.Term) {
		if known.has(term.Name) {
			shared.add(term)
		}
	})
	p.auxiliaries++
	head := atom(l.Pos, "#aux"+strconv.Itoa(p.auxiliaries), shared.list...)
	alternatives := []*flp.Element{{Condition: []*flp.Literal{l}}}
	if l.Kind == flp.Exists {
		alternatives = l.Elements
	}
	for _, e := range alternatives {
		p.write(&flp.Statement{Head: head, Body: p.bindFrom(context, shared, e.Condition)})
	}
	return withSign(head, l.Sign)
}

// bindFrom returns body, and the binding literals of context if body does not bind the shared variables itself.
func (p *plainWriter) bindFrom(context []*flp.Literal, shared *variableSet, body []*flp.Literal) []*flp.Literal {
	alone := &safetyScope{own: shared, bound: map[string]bool{}, waiting: map[string][]*binder{}}
	bindsByAtoms := true
	for _, l := range body {
		alone.addBinders(l)
		bindsByAtoms = bindsByAtoms && len(l.Elements) == 0
	}
	if bindsByAtoms && alone.complete() {
		return body
	}
	binders := slices.DeleteFunc(slices.Clone(context), func(l *flp.Literal) bool {
		return l.Sign != flp.Positive || len(l.Elements) > 0 && l.Value == nil || l.Kind == flp.Aggregate && l.Value == nil
	})
	return slices.Concat(p.applicable(binders), body)
}

// applicable drops the literals whose variables the others do not bind, as
// happens when the aggregate that binds them is the one being defined.
func (p *plainWriter) applicable(literals []*flp.Literal) []*flp.Literal {
	s := &safetyScope{own: boundBy(literals), bound: map[string]bool{}, waiting: map[string][]*binder{}}
	for _, l := range literals {
		s.addBinders(l)
	}
	for progress := true; progress; {
		progress = false
		for _, l := range literals {
			if l.Kind == flp.Aggregate && !s.isBound(l.Value.Name) && s.elementsAreBound(l) {
				s.bind([]*flp.Term{l.Value})
				progress = true
			}
		}
	}
	var kept []*flp.Literal
	for _, l := range literals {
		if l.Kind == flp.Atom || l.Kind == flp.Holds {
			l = l.MapTerms(func(term *flp.Term) *flp.Term { return p.loosen(s, term) })
		} else if mentions(l, s.isFree) {
			continue
		}
		kept = append(kept, l)
	}
	return kept
}

func (s *safetyScope) isFree(term *flp.Term) bool {
	return term.Kind == flp.Variable && !s.isBound(term.Name)
}

// loosen replaces arithmetic on unbound variables by a variable of its own.
func (p *plainWriter) loosen(s *safetyScope, term *flp.Term) *flp.Term {
	return term.Rewrite(func(sub *flp.Term) *flp.Term {
		if isArithmetic(sub) && contains(sub, s.isFree) {
			return p.freshVariable(sub.Pos, "any")
		}
		return sub
	})
}
