package translate

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
)

// maxPoolProduct bounds the combinations of the pools in one statement. One
// pool alone may be longer, since it grows only with the text.
const maxPoolProduct = 1_000_000

// A poolExpander lists the alternatives of a statement's parts.
type poolExpander struct{ tooMany bool }

// unpool returns the statements that s stands for. Pools remain only in the
// head of a conditional literal, where they do not multiply the rule, and as tables.
func (t *translator) unpool(s *flp.Statement) []*flp.Statement {
	pooled := false
	walkStatementTerms(s, func(term *flp.Term) { pooled = pooled || isPool(term) && !isTable(term) })
	if !pooled {
		return []*flp.Statement{s}
	}
	var x poolExpander
	result := []*flp.Statement{s}
	if s.Head != nil {
		result = cross(&x, result, x.literal(s.Head), func(s *flp.Statement, head *flp.Literal) { s.Head = head })
	}
	result = cross(&x, result, x.terms(s.Terms), func(s *flp.Statement, terms []*flp.Term) { s.Terms = terms })
	result = cross(&x, result, x.literals(s.Body), func(s *flp.Statement, body []*flp.Literal) { s.Body = body })
	if t.refusePools(&x) {
		return nil
	}
	return result
}

func (t *translator) alternatives(l *flp.Literal) []*flp.Literal {
	var x poolExpander
	result := x.literal(l)
	t.refusePools(&x)
	return result
}

func (t *translator) refusePools(x *poolExpander) bool {
	if x.tooMany {
		t.fail(t.current.Pos, fmt.Sprintf("the pools of this statement have more than %d combinations, which is the limit", maxPoolProduct),
			"list the alternatives as facts, and use variables here")
	}
	return x.tooMany
}

func (x *poolExpander) allows(a, b int) bool {
	x.tooMany = x.tooMany || a > 1 && b > 1 && a*b > maxPoolProduct
	return !x.tooMany
}

// cross returns a copy of each whole for each choice of one part.
func cross[W, P any](x *poolExpander, wholes []*W, parts []P, set func(*W, P)) []*W {
	if !x.allows(len(wholes), len(parts)) {
		return nil
	}
	result := make([]*W, 0, len(wholes)*len(parts))
	for _, whole := range wholes {
		for _, part := range parts {
			c := *whole
			set(&c, part)
			result = append(result, &c)
		}
	}
	return result
}

// product returns every list that has one alternative of each item.
func product[T any](x *poolExpander, items []T, alternatives func(T) []T) [][]T {
	options, count := make([][]T, len(items)), 1
	for i, item := range items {
		if options[i] = alternatives(item); !x.allows(count, len(options[i])) {
			return nil
		}
		count *= len(options[i])
	}
	lists := make([][]T, count)
	for n := range lists {
		lists[n] = make([]T, len(items))
		for i, rest := len(items)-1, n; i >= 0; i-- {
			lists[n][i] = options[i][rest%len(options[i])]
			rest /= len(options[i])
		}
	}
	return lists
}

func (x *poolExpander) terms(terms []*flp.Term) [][]*flp.Term { return product(x, terms, x.term) }

func (x *poolExpander) term(t *flp.Term) (result []*flp.Term) {
	switch {
	case len(t.Args) == 0, isTable(t):
		return []*flp.Term{t}
	case isPool(t):
		for _, alternative := range t.Args {
			result = append(result, x.term(alternative)...)
		}
		return result
	}
	result = cross(x, []*flp.Term{t}, x.terms(t.Args), func(t *flp.Term, args []*flp.Term) { t.Args = args })
	for i := range result {
		result[i] = fold(result[i])
	}
	return result
}

func (x *poolExpander) literals(literals []*flp.Literal) [][]*flp.Literal {
	return product(x, literals, x.literal)
}

func (x *poolExpander) literal(l *flp.Literal) []*flp.Literal {
	result := []*flp.Literal{l}
	if l.Term != nil {
		result = cross(x, result, x.term(l.Term), func(l *flp.Literal, t *flp.Term) { l.Term = t })
	}
	if l.Value != nil {
		result = cross(x, result, x.term(l.Value), func(l *flp.Literal, t *flp.Term) { l.Value = t })
	}
	if len(l.Guards) > 0 {
		guards := product(x, l.Guards, func(g flp.Guard) (guards []flp.Guard) {
			for _, t := range x.term(g.Term) {
				guards = append(guards, flp.Guard{Op: g.Op, Term: t})
			}
			return guards
		})
		result = cross(x, result, guards, func(l *flp.Literal, guards []flp.Guard) { l.Guards = guards })
	}
	if len(l.Elements) > 0 {
		result = cross(x, result, x.elements(l), func(l *flp.Literal, elements []*flp.Element) { l.Elements = elements })
	}
	return result
}

// elements multiplies the elements of l. Only a plain disjunct multiplies the rule.
func (x *poolExpander) elements(l *flp.Literal) [][]*flp.Element {
	var plain, local []*flp.Element
	for _, e := range l.Elements {
		if l.Kind == flp.Disjunction && len(e.Condition) == 0 {
			plain = append(plain, e)
			continue
		}
		copies := cross(x, []*flp.Element{e}, x.terms(e.Terms), func(e *flp.Element, terms []*flp.Term) { e.Terms = terms })
		copies = cross(x, copies, x.literals(e.Condition), func(e *flp.Element, c []*flp.Literal) { e.Condition = c })
		if e.Head != nil && l.Kind == flp.Aggregate {
			copies = x.heads(copies, e.Head)
		}
		local = append(local, copies...)
	}
	lists := product(x, plain, func(e *flp.Element) []*flp.Element { return x.heads([]*flp.Element{e}, e.Head) })
	for i := range lists {
		lists[i] = append(lists[i], local...)
	}
	return lists
}

func (x *poolExpander) heads(elements []*flp.Element, head *flp.Literal) []*flp.Element {
	return cross(x, elements, x.literal(head), func(e *flp.Element, head *flp.Literal) { e.Head = head })
}
