package explain

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// With the fixed atoms and values as facts, each rule falls into two parts. One derives what is hidden.
// The other is a check: a conjunction that holds just for the instances that the facts break.

// A check is the body of a rule, and the failure of its head.
type check struct {
	rule *flp.Statement
	body []*flp.Literal
	// head has a variable in place of each term that may be undefined. It is nil in a constraint.
	head *flp.Literal
}

func exists(sign flp.Sign, conjunctions ...[]*flp.Literal) *flp.Literal {
	l := &flp.Literal{Kind: flp.Exists, Sign: sign}
	for _, conjunction := range conjunctions {
		l.Elements = append(l.Elements, &flp.Element{Condition: conjunction})
	}
	return l
}

func with(conjunction []*flp.Literal, more ...*flp.Literal) []*flp.Literal {
	return slices.Concat(conjunction, more)
}

func variable(name string) *flp.Term { return &flp.Term{Kind: flp.Variable, Name: name} }

// nameTerms gives a variable to each compound term of a head, and returns the equations, which fail if one is undefined.
func nameTerms(l *flp.Literal, prefix string) (named *flp.Literal, equations []*flp.Literal) {
	outside := *l
	outside.Elements = nil
	named = outside.MapTerms(func(t *flp.Term) *flp.Term {
		if len(t.Args) == 0 {
			return t
		}
		v := variable(fmt.Sprint(prefix, len(equations)))
		equations = append(equations, equation(v, t))
		return v
	})
	named.Elements = l.Elements
	return named, equations
}

// unlessUndefined returns the literals that say that no disjunct holds for the mere reason that its arithmetic is undefined.
func unlessUndefined(disjuncts []*flp.Element) (literals []*flp.Literal) {
	for _, e := range disjuncts {
		if _, equations := nameTerms(e.Head, "#disjunct"); equations != nil {
			literals = append(literals, exists(flp.Not, with(e.Condition, exists(flp.Not, equations))))
		}
	}
	return literals
}

// split returns the part of a rule that derives what is hidden, or its check, or neither.
func (c *candidate) split(s *flp.Statement) (*flp.Statement, *check) {
	switch head := s.Head; {
	case s.Kind != flp.Rule, head == nil && c.shapesHidden(s):
		return s, nil
	case head == nil:
		return nil, &check{rule: s, body: s.Body}
	case head.Kind == flp.Disjunction || head.Op == flp.Set:
		return c.splitElements(s)
	case !c.isFixed(head):
		return s, nil
	case len(s.Body) == 0 && head.Kind != flp.Assignment && c.has[key(head)]:
		return nil, nil
	}
	head, equations := nameTerms(s.Head, "#head")
	body, value := with(s.Body, equations...), variable("#value")
	switch head.Op {
	case flp.Default:
		body = append(body, exists(flp.Not, []*flp.Literal{holds(head.Term, value)}))
	case flp.In, flp.Some:
		var offered, taken [][]*flp.Literal
		for _, e := range head.Elements {
			member := with(e.Condition, equation(value, e.Terms[0]))
			offered, taken = append(offered, member), append(taken, with(member, holds(head.Term, value)))
		}
		if body = append(body, exists(flp.Not, taken...)); head.Op == flp.Some {
			body = append(body, exists(flp.Positive, offered...))
		}
	default:
		body = append(body, exists(flp.Not, []*flp.Literal{head}))
	}
	return nil, &check{s, body, head}
}

// shapesHidden reports whether a constraint must stay with the rules for what is hidden, lest they list a large range.
func (c *candidate) shapesHidden(s *flp.Statement) bool {
	if head := c.written[s.Pos].Head; head != nil && head.Op == flp.Set && len(head.Elements) == 1 && len(s.Body) > 0 {
		if count := s.Body[len(s.Body)-1]; count.Op == flp.Set && len(count.Elements) == 1 { // as in "{ p(0..n) } = 1"
			return count.Elements[0].Head.Kind == flp.Atom && !c.isFixed(count.Elements[0].Head)
		}
	}
	readsFixed := false
	s.Walk(func(l *flp.Literal) {
		readsFixed = readsFixed || (l.Kind == flp.Atom || l.Kind == flp.Holds) && c.isFixed(l)
	})
	return c.narrowsHidden && !readsFixed
}

// splitElements takes a choice or a disjunction.
func (c *candidate) splitElements(s *flp.Statement) (*flp.Statement, *check) {
	rule, head := *s, *s.Head
	rule.Head, head.Elements = &head, nil
	for _, e := range s.Head.Elements {
		if !c.isFixed(e.Head) {
			head.Elements = append(head.Elements, e)
		} else if head.Kind == flp.Disjunction {
			rule.Body = slices.Concat(rule.Body, unlessUndefined([]*flp.Element{e}), []*flp.Literal{exists(flp.Not, with(e.Condition, e.Head))})
		}
	}
	switch {
	case len(head.Elements) > 0:
		return &rule, nil
	case head.Kind == flp.Disjunction:
		return nil, &check{s, rule.Body, s.Head}
	}
	return nil, nil
}

func asFacts(literals []*flp.Literal) []*flp.Statement {
	facts := make([]*flp.Statement, len(literals))
	for i, l := range literals {
		facts[i] = &flp.Statement{Head: l}
	}
	return facts
}

func (c *candidate) hiddenRules() (rules []*flp.Statement) {
	for _, s := range c.rules {
		if rule, _ := c.split(s); rule != nil {
			rules = append(rules, rule)
		}
	}
	return rules
}

// hiddenPart returns the facts, and the rules that derive what is hidden.
func (c *candidate) hiddenPart() []*flp.Statement {
	return append(asFacts(c.facts), c.hiddenRules()...)
}

func (c *candidate) checks() (checks []*check) {
	for _, s := range c.rules {
		if _, k := c.split(s); k != nil {
			checks = append(checks, k)
		}
	}
	return checks
}

// variables returns those that tell the instances of a check apart. It leaves out
// those that would list the values of a cell or a sum which the items do not decide.
func (c *candidate) variables(k *check) []*flp.Term {
	readsOpen, joined, values := false, map[string]bool{}, map[string]bool{}
	join := func(t *flp.Term) { joined[t.Name] = joined[t.Name] || t.Kind == flp.Variable }
	for _, outer := range k.body {
		outer.Walk(func(l *flp.Literal) {
			readsOpen = readsOpen || (l.Kind == flp.Atom || l.Kind == flp.Holds) && c.open[signatureOf(l)]
		})
		switch {
		case outer.Sign != flp.Positive:
		case outer.Kind == flp.Holds && c.open[signatureOf(outer)]:
			outer.Term.Walk(join)
			outer.Value.Walk(func(t *flp.Term) { values[t.Name] = true })
		case outer.Kind == flp.Atom || outer.Kind == flp.Holds:
			outer.WalkTerms(join)
		case outer.Kind == flp.Comparison && outer.Guards[0].Term.Kind == flp.Interval:
			join(outer.Term)
		}
	}
	return slices.DeleteFunc(variablesOf(k.body), func(v *flp.Term) bool { return readsOpen && (!joined[v.Name] || values[v.Name]) })
}
