package explain

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A derivation is one way in which a rule can give an atom or a value.
type derivation struct {
	pos  flp.Pos
	kind string // of its node
	head *flp.Literal
	body []*flp.Literal
	// optional says that the body allows the head, and does not force it.
	optional bool
}

// needsModel reports whether the derivation applies only if the model has its head.
func (d derivation) needsModel() bool { return d.optional && (!isAuxiliary(d.head) || isLabel(d.head)) }

func sameSignature(a, b *flp.Literal) bool {
	return a.Kind == b.Kind && a.Term.Name == b.Term.Name && len(a.Term.Args) == len(b.Term.Args)
}

func derivations(s *flp.Statement) (list []derivation) {
	head := s.Head
	switch {
	case head == nil:
		return nil
	case s.Kind == flp.External: // its body only says which atoms are external
		return []derivation{{s.Pos, "external", head, nil, true}}
	case head.Op == flp.Default:
		return []derivation{{s.Pos, "default", holds(head.Term, head.Value), s.Body, true}}
	case head.Kind == flp.Atom || head.Kind == flp.Holds:
		return []derivation{{s.Pos, "derived", head, s.Body, false}}
	}
	for _, e := range head.Elements {
		element := &flp.Statement{Head: e.Head, Body: e.Condition}
		if e.Head == nil {
			element.Head = holds(head.Term, e.Terms[0])
		}
		element = renamed(element, variablesOf(s.Body))
		list = append(list, derivation{s.Pos, "choice", element.Head, slices.Concat(s.Body, element.Body), true})
	}
	return list
}

// key returns the text of a ground atom or value, as models print it.
func key(l *flp.Literal) string {
	if l.Kind == flp.Holds {
		return l.Term.String() + "=" + l.Value.String()
	}
	return l.Term.String()
}

func isAuxiliary(l *flp.Literal) bool { return strings.HasPrefix(l.Term.Name, "#") }

// A wording puts flat literals back into the user's terms.
type wording struct {
	values binding // of the variables that are known
	names  binding // for each variable that the translation made: the cell or interval that it stands for

	definitions map[string][]*flp.Statement
	depth       int // of the labels being spelt out
}

func newWording(values binding, body []*flp.Literal) wording {
	w := wording{values: values, names: binding{}}
	for _, outer := range body {
		outer.Walk(func(l *flp.Literal) {
			if isNaming(l) && l.Kind == flp.Holds {
				w.names[l.Value.Name] = l.Term
			} else if isNaming(l) && w.names[l.Term.Name] == nil {
				w.names[l.Term.Name] = l.Guards[0].Term
			}
		})
	}
	return w
}

func isMade(t *flp.Term) bool {
	return t != nil && t.Kind == flp.Variable && strings.HasPrefix(t.Name, "#")
}

// isNaming reports whether l only gives a name to a cell's value or to a member of an interval.
func isNaming(l *flp.Literal) bool {
	return isMember(l) || l.Kind == flp.Holds && l.Sign == flp.Positive && isMade(l.Value)
}

func isMember(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && isMade(l.Term) && l.Guards[0].Term.Kind == flp.Interval
}

// readsPool reports whether l takes an alternative of a pool that was too long to copy its rule for.
func readsPool(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Guards[0].Term.Kind == flp.Pool
}

func (w wording) term(t *flp.Term) *flp.Term {
	return t.Rewrite(func(sub *flp.Term) *flp.Term {
		named, value := w.names[sub.Name], w.values[sub.Name]
		switch {
		case sub.Kind != flp.Variable:
			return fold(sub)
		case named != nil && (named.Kind != flp.Interval || value == nil):
			return w.term(named)
		case value != nil:
			return value
		case userName(sub) == "":
			return &flp.Term{Kind: flp.Variable, Name: "_"}
		}
		return &flp.Term{Kind: flp.Variable, Name: userName(sub)}
	})
}

// fold does arithmetic on numbers, and takes two minus signs off a name.
func fold(t *flp.Term) *flp.Term {
	if t.Kind != flp.Unary && t.Kind != flp.Binary {
		return t
	}
	first, last := t.Args[0], t.Args[len(t.Args)-1]
	if n, defined, exact := t.Op.Apply(first.Int, last.Int); first.Kind == flp.Number && last.Kind == flp.Number && defined && exact {
		return &flp.Term{Int: n}
	}
	if t.Op == flp.Minus && first.Op == flp.Minus {
		return first.Args[0]
	}
	return t
}

// ground returns a literal with the values of its variables, and its arithmetic done.
func (w wording) ground(l *flp.Literal) *flp.Literal {
	return l.MapTerms(func(t *flp.Term) *flp.Term { return w.values.term(t).Rewrite(fold) })
}

// conjunction leaves out the literals that only name what the others mention.
func (w wording) conjunction(literals []*flp.Literal, elsewhere ...*flp.Term) (plain []*flp.Literal) {
	count := map[string]int{}
	note := func(t *flp.Term) { count[t.Name]++ }
	for _, t := range elsewhere {
		t.Walk(note)
	}
	for _, l := range literals {
		l.WalkAllTerms(note)
	}
	for _, l := range literals {
		switch {
		case !isNaming(l):
			plain = append(plain, w.literal(l))
		case l.Kind == flp.Holds && count[l.Value.Name] == 1:
			plain = append(plain, &flp.Literal{Kind: flp.Defined, Term: w.term(l.Term)})
		}
	}
	return plain
}

func (w wording) literal(l *flp.Literal) *flp.Literal {
	if isLabel(l) {
		return w.subformula(l)
	}
	outside := *l
	outside.Elements = nil
	c := outside.MapTerms(w.term)
	if c.Kind == flp.Aggregate && c.Value != nil {
		c.Guards, c.Value = []flp.Guard{{Op: flp.Equal, Term: c.Value}}, nil
	}
	for _, e := range l.Elements {
		used := e.Terms
		if e.Head != nil {
			e.Head.WalkAllTerms(func(t *flp.Term) { used = append(slices.Clip(used), t) })
		}
		element := &flp.Element{Condition: w.conjunction(e.Condition, used...)}
		for _, t := range e.Terms {
			element.Terms = append(element.Terms, w.term(t))
		}
		if e.Head != nil {
			element.Head = w.literal(e.Head)
		}
		c.Elements = append(c.Elements, element)
	}
	switch {
	case c.Kind == flp.Exists && len(c.Elements) == 0:
		c.Kind = flp.False
	case c.Kind == flp.Exists && len(c.Elements) == 1 && len(c.Elements[0].Condition) == 1:
		only := *c.Elements[0].Condition[0]
		if only.Sign += c.Sign; only.Sign > flp.NotNot {
			only.Sign -= 2
		}
		c = &only
	}
	return c
}

func (w wording) text(l *flp.Literal) string { return w.literal(l).Format(flp.FLP) }
