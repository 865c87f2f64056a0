package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
)

// A need says what a place in a rule takes.
type need uint8

const (
	anyTerm     need = iota // a side of a comparison, or the value for a lazy function
	largeTerm               // a weight, or what is only shown: a term with few values is better listed
	wideTerm                // the same, where a sum of narrow cells is better listed too
	value                   // an argument
	eachVariant             // an argument whose arithmetic must stay in its place
)

// mapUses returns a copy of a scope, with each term of its own replaced, other than the values of its cells.
func (a *analysis) mapUses(s *flp.Statement, parent *flp.Literal, own bool, replace func(*flp.Term, need) *flp.Term) *flp.Statement {
	replace = withPlainCalls(replace)
	as := func(n need) func(*flp.Term) *flp.Term { return func(t *flp.Term) *flp.Term { return replace(t, n) } }
	c := *s
	c.Terms, c.Body = slices.Clone(s.Terms), slices.Clone(s.Body)
	for i, t := range s.Terms {
		switch {
		case parent != nil:
			c.Terms[i] = replace(t, a.needOfAggregate(parent))
		case s.Kind == Measure && i+1 == len(s.Terms):
			c.Terms[i] = replace(t, wideTerm)
		case s.Kind == flp.Weak && i != 1, s.Kind == flp.ShowTerm:
			c.Terms[i] = replace(t, largeTerm)
		default:
			c.Terms[i] = replace(t, value)
		}
	}
	for i, l := range s.Body {
		switch copied := *l; {
		case l.Kind == flp.Aggregate:
			copied.Guards = slices.Clone(l.Guards)
			for j, g := range l.Guards {
				copied.Guards[j].Term = replace(g.Term, a.needOfAggregate(l))
			}
			c.Body[i] = &copied
		case isRange(l):
			n := wideTerm
			if own && a.length(l.Guards[0].Term, s.Body) > float64(limits.Tiny) {
				n = anyTerm
			}
			copied.Term, copied.Guards = replace(l.Term, n), []flp.Guard{{Op: flp.Equal, Term: mapArgs(l.Guards[0].Term, as(wideTerm))}}
			c.Body[i] = &copied
		case l.Kind == flp.Comparison:
			c.Body[i] = l.MapTerms(as(anyTerm))
		case !IsRelational(l):
		case l.Sign != flp.Positive:
			c.Body[i] = l.MapTerms(as(eachVariant))
		case own && l.Kind == flp.Holds && isVariable(l.Value) && a.candidates[l.Value.Name].facts != nil && !a.outer[l.Value.Name]:
			copied.Term = mapArgs(l.Term, as(value))
			c.Body[i] = &copied
		default:
			c.Body[i] = l.MapTerms(as(value))
		}
	}
	if s.Head != nil {
		c.Head = a.mapHead(s.Head, parent != nil, s.Kind == flp.Rule, as)
	}
	return &c
}

// withPlainCalls asks for the arguments of an external function one by one, wherever it stands.
func withPlainCalls(replace func(*flp.Term, need) *flp.Term) func(*flp.Term, need) *flp.Term {
	return func(t *flp.Term, n need) *flp.Term {
		t.Walk(func(sub *flp.Term) {
			if sub.Op == flp.Result {
				n = eachVariant
			}
		})
		return replace(t, n)
	}
}

func (a *analysis) mapHead(l *flp.Literal, isDisjunct, derives bool, as func(need) func(*flp.Term) *flp.Term) *flp.Literal {
	c := *l
	switch {
	case l.Kind == flp.Exists:
	case l.Kind == flp.Atom && isDisjunct:
		return l.MapTerms(as(eachVariant))
	case l.Kind == flp.Atom && derives && a.Facts(SignatureOf(l)).Unread:
		return l.MapTerms(as(largeTerm))
	case l.Kind == flp.Atom:
		return l.MapTerms(as(value))
	case l.Value == nil:
		c.Elements = slices.Clone(l.Elements)
		for i, e := range l.Elements {
			c.Elements[i] = &flp.Element{Head: a.mapHead(e.Head, l.Kind == flp.Disjunction, false, as), Condition: e.Condition}
		}
	default:
		n := anyTerm
		if a.readingOf(SignatureOf(l)) != lazy {
			n = value
		}
		if c.Term = mapArgs(l.Term, as(value)); l.Value.Kind == flp.Interval {
			c.Value = mapArgs(l.Value, as(n))
		} else {
			c.Value = as(n)(l.Value)
		}
	}
	return &c
}

// needOfAggregate is for its tuples and bounds.
func (a *analysis) needOfAggregate(l *flp.Literal) need {
	switch {
	case l.Value != nil && !l.Value.Evaluable && !a.has(l.Value):
		return value
	case a.readsOpen(l) || a.statement.Care == Careful:
		return wideTerm
	}
	return largeTerm
}

// eachUse visits the terms of a scope, and of those inside it.
func (a *analysis) eachUse(s *flp.Statement, parent *flp.Literal, own bool, visit func(t *flp.Term, n need, own bool)) {
	a.mapUses(s, parent, own, func(t *flp.Term, n need) *flp.Term {
		visit(t, n, own)
		return t
	})
	eachInner(s, func(inner *flp.Statement, parent *flp.Literal) { a.eachUse(inner, parent, false, visit) })
}

func eachInner(s *flp.Statement, visit func(inner *flp.Statement, parent *flp.Literal)) {
	for _, l := range append(slices.Clip(s.Body), s.Head) {
		for i := 0; l != nil && l.Op != flp.Set && i < len(l.Elements); i++ {
			e := l.Elements[i]
			visit(&flp.Statement{Kind: flp.ShowTerm, Terms: e.Terms, Head: e.Head, Body: e.Condition}, l)
		}
	}
}

// stays reports whether a symbolic term can stand as it is in a place.
func stays(o origin, n need) bool {
	return n == anyTerm || n <= wideTerm && (o.wide || o.tally) || n == largeTerm && o.isSum()
}
