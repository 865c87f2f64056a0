package translate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// warnOfForms points out what is legal but rarely meant.
func (t *translator) warnOfForms(s *flp.Statement) {
	if head := s.Head; head != nil && head.Kind == flp.Assignment {
		if head.Op == flp.Assign && (contains(head.Value, isInterval) || contains(head.Value, isPool)) {
			t.warn(head.Value.Pos, "this assigns every one of several values to one cell, which leaves no model",
				"to choose one of them, write in: f in 1..3 or f in {a, b}")
		}
		if head.Op == flp.In && len(head.Elements) == 0 {
			t.warn(head.Pos, "this chooses from an empty set, so there is no model in which the body holds",
				"give the set a member, or write a constraint")
		}
	}
	s.Walk(func(l *flp.Literal) {
		if l.Kind == flp.Comparison && l.Sign == flp.Not && len(l.Guards) == 1 && l.Guards[0].Op == flp.Unequal && mentions(l, t.isEvaluable) {
			t.warn(l.Pos, "'not a != b' means 'not not a = b' here, which is false when a side is undefined",
				"for \"has no other value\" write 'not a # b', and for a default write a ^= b")
		}
	})
}

// maxSuggestions bounds the searches for a near name, each of which reads all names.
const maxSuggestions = 50

func (t *translator) warnOfUnknownNames(statements []*flp.Statement) {
	known := map[Signature]bool{} // beyond those that a head derives
	for _, s := range statements {
		if s.Kind == flp.DeclareDefined || s.Kind == flp.DeclarePredicate {
			known[Signature{s.Name, s.Arity, false}] = true
		}
	}
	for name := range t.sorts {
		known[Signature{name, 1, false}] = true
	}
	unknown := func(pos flp.Pos, s Signature) {
		if t.predicates[s] || known[s] {
			return
		}
		known[s] = true
		t.warn(pos, fmt.Sprintf("no head can derive %v, so it is always false", s),
			t.suggest(s, fmt.Sprintf("add rules or facts for it, or write #defined %v.", s)))
	}
	for _, s := range t.Rules {
		s.Walk(func(l *flp.Literal) {
			if l.Kind == flp.Atom {
				unknown(l.Pos, signatureOf(l))
			}
		})
	}
	for _, s := range statements {
		if _, isFunction := t.functions[Signature{s.Name, s.Arity, true}]; isFunction {
			continue
		}
		if s.Kind == flp.ShowSignature || s.Kind == flp.ProjectSignature {
			unknown(s.Pos, Signature{s.Name, s.Arity, false})
		}
		if f := (Signature{s.Name, s.Arity, true}); s.Kind == flp.ShowFunction {
			t.warn(s.Pos, fmt.Sprintf("there is no function %v to show", f), t.suggest(f, "to show a predicate, write #show"))
		}
	}
	for _, f := range sortedSignatures(t.functions) {
		if !t.assigned[f] {
			t.warn(t.functions[f], fmt.Sprintf("the function %v is evaluable but never assigned, so it is always undefined", f),
				t.suggest(f, fmt.Sprintf("if it only builds terms, write #constructor %v.", f)))
		}
	}
}

func sortedSignatures[V any](set map[Signature]V) []Signature {
	return slices.SortedFunc(maps.Keys(set), func(a, b Signature) int {
		if order := strings.Compare(a.Name, b.Name); order != 0 {
			return order
		}
		return a.Arity - b.Arity
	})
}

// suggest puts the nearest derivable name, if there is one, before the general advice.
func (t *translator) suggest(s Signature, advice string) string {
	if len(t.Warnings) >= maxSuggestions {
		return advice
	}
	var candidates []string
	for _, c := range sortedSignatures(t.predicates) {
		switch {
		case c.Function == s.Function && c.Name == s.Name:
			return fmt.Sprintf("did you mean %v? If not, %s", c, advice)
		case c.Function && c.Name == s.Name && c.Arity == s.Arity:
			return fmt.Sprintf("%v is a function: compare it with = or test it with \\E. If not, %s", c, advice)
		case c.Function == s.Function && c.Arity == s.Arity:
			candidates = append(candidates, c.Name)
		}
	}
	if near := flp.Nearest(s.Name, candidates); near != "" {
		return fmt.Sprintf("did you mean %s/%d? If not, %s", near, s.Arity, advice)
	}
	return advice
}
