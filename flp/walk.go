package flp

import "slices"

// Walk calls visit on t and on its subterms, parents first.
func (t *Term) Walk(visit func(*Term)) {
	visit(t)
	for _, arg := range t.Args {
		arg.Walk(visit)
	}
}

// Rewrite replaces each subterm, children first, by what replace returns.
// It copies only the nodes above a change.
func (t *Term) Rewrite(replace func(*Term) *Term) *Term {
	result := t
	for i, arg := range t.Args {
		if changed := arg.Rewrite(replace); changed != arg {
			if result == t {
				clone := *t
				clone.Args, result = slices.Clone(t.Args), &clone
			}
			result.Args[i] = changed
		}
	}
	return replace(result)
}

// Walk calls visit on l and on the literals of its elements, parents first.
func (l *Literal) Walk(visit func(*Literal)) {
	visit(l)
	for _, e := range l.Elements {
		if e.Head != nil {
			e.Head.Walk(visit)
		}
		for _, c := range e.Condition {
			c.Walk(visit)
		}
	}
}

// WalkTerms calls visit on the terms of l that stand outside its elements, and on their subterms.
func (l *Literal) WalkTerms(visit func(*Term)) {
	if l.Term != nil {
		l.Term.Walk(visit)
	}
	if l.Value != nil {
		l.Value.Walk(visit)
	}
	for _, g := range l.Guards {
		g.Term.Walk(visit)
	}
}

// WalkAllTerms is [Literal.WalkTerms] that goes into elements too.
func (l *Literal) WalkAllTerms(visit func(*Term)) {
	l.Walk(func(l *Literal) {
		l.WalkTerms(visit)
		for _, e := range l.Elements {
			for _, t := range e.Terms {
				t.Walk(visit)
			}
		}
	})
}

// Walk calls visit on every literal of s, nested ones too.
func (s *Statement) Walk(visit func(*Literal)) {
	if s.Head != nil {
		s.Head.Walk(visit)
	}
	for _, l := range s.Body {
		l.Walk(visit)
	}
}

// MapTerms returns a deep copy of l with each outermost term replaced. The
// arguments of an atom or a cell are outermost terms; its name is not.
func (l *Literal) MapTerms(replace func(*Term) *Term) *Literal {
	if l == nil {
		return nil
	}
	c := *l
	switch l.Kind {
	case Atom, Assignment, Holds:
		c.Term = mapArguments(l.Term, replace)
	case Comparison, Defined:
		c.Term = replace(l.Term)
	}
	if l.Value != nil {
		c.Value = replace(l.Value)
	}
	c.Guards = mapSlice(l.Guards, func(g Guard) Guard { return Guard{g.Op, replace(g.Term)} })
	c.Elements = mapSlice(l.Elements, func(e *Element) *Element {
		return &Element{mapSlice(e.Terms, replace), e.Head.MapTerms(replace), mapLiterals(e.Condition, replace)}
	})
	return &c
}

// MapTerms is [Literal.MapTerms] for a whole statement.
func (s *Statement) MapTerms(replace func(*Term) *Term) *Statement {
	c := *s
	c.Head, c.Body, c.Terms = s.Head.MapTerms(replace), mapLiterals(s.Body, replace), mapSlice(s.Terms, replace)
	return &c
}

func mapLiterals(literals []*Literal, replace func(*Term) *Term) []*Literal {
	return mapSlice(literals, func(l *Literal) *Literal { return l.MapTerms(replace) })
}

func mapArguments(atom *Term, replace func(*Term) *Term) *Term {
	c := *atom
	if atom.Kind == Function {
		c.Args = mapSlice(atom.Args, replace)
	} else {
		c.Args = mapSlice(atom.Args, func(inner *Term) *Term { return mapArguments(inner, replace) })
	}
	return &c
}

func mapSlice[T any](items []T, f func(T) T) []T {
	mapped := slices.Clone(items)
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
