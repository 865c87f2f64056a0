package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A comparison that waits for the end of a component cannot stop its recursion.
// These questions tell when nothing needs it to. isOpen says whether a relational literal is the component's.

func (r *Rewriter) isOpen(l *flp.Literal) bool { return r.Facts(SignatureOf(l)).Open }

func (r *Rewriter) readsOpen(l *flp.Literal) bool { return reads(l, r.isOpen) }

func reads(l *flp.Literal, test func(*flp.Literal) bool) (found bool) {
	l.Walk(func(l *flp.Literal) { found = found || IsRelational(l) && test(l) })
	return found
}

// MayGrow reports whether the statements of a recursion may derive atoms, cells or listed values without end.
func MayGrow(statements []*flp.Statement, isOpen func(*flp.Literal) bool) bool {
	lists := slices.ContainsFunc(statements, func(s *flp.Statement) bool { return joinsOnValues(s, isOpen) })
	return slices.ContainsFunc(statements, func(s *flp.Statement) bool { return makesNewTerms(s, !lists, isOpen) })
}

// joinsOnValues reports whether the value of an open function is an argument in s.
func joinsOnValues(s *flp.Statement, isOpen func(*flp.Literal) bool) (joins bool) {
	values := names{}
	EachReadOf(s, func(l *flp.Literal, _ bool) {
		if l.Kind == flp.Holds && isOpen(l) {
			l.Value.Walk(collect(values))
		}
	})
	s.Walk(func(l *flp.Literal) { joins = joins || len(values) > 0 && IsRelational(l) && mentions(l.Term, values) })
	return joins
}

// makesNewTerms reports whether the head of s may draw on infinitely many terms.
// With ignoreValue, an assigned value does not count.
func makesNewTerms(s *flp.Statement, ignoreValue bool, isOpen func(*flp.Literal) bool) (makes bool) {
	finite := closure(nil, s.Body, func(l *flp.Literal) bool { return !reads(l, isOpen) })
	copied := names{}
	var note func(*flp.Term)
	note = func(t *flp.Term) {
		if isVariable(t) {
			copied[t.Name] = true
		} else if t.Kind == flp.Function {
			for _, arg := range t.Args {
				note(arg)
			}
		}
	}
	for _, l := range s.Body {
		if IsRelational(l) && l.Sign == flp.Positive {
			if note(l.Term); l.Value != nil {
				note(l.Value)
			}
		}
	}
	check := func(t *flp.Term) {
		makes = makes || !within(t, finite) && (!isVariable(t) || !copied[t.Name]) && !countsToABound(t, s.Body, copied, finite)
	}
	s.Head.Walk(func(l *flp.Literal) {
		if l.Term == nil || l.Kind == flp.Comparison {
			return
		}
		for _, arg := range l.Term.Args {
			check(arg)
		}
		if l.Value != nil && !ignoreValue {
			check(l.Value)
		}
	})
	return makes
}

// countsToABound reports whether t is N+1, or any other step from N, and the body has a bound on that side.
func countsToABound(t *flp.Term, body []*flp.Literal, copied, finite names) bool {
	if t.Op != flp.Add && t.Op != flp.Subtract || !isVariable(t.Args[0]) || !copied[t.Args[0].Name] || t.Args[1].Kind != flp.Number {
		return false
	}
	rises := (t.Op == flp.Add) == (t.Args[1].Int > 0)
	return slices.ContainsFunc(body, func(l *flp.Literal) bool {
		if l.Kind != flp.Comparison {
			return false
		}
		left, op, right := sides(l)
		if within(left, finite) {
			left, op, right = right, op.Mirror(), left
		}
		if !rises {
			op = op.Mirror()
		}
		return (op == flp.Less || op == flp.LessEqual) && within(right, finite) && !isCellValue(t.Args[0], body) &&
			(left.String() == t.Args[0].String() || left.String() == t.String())
	})
}

func isCellValue(v *flp.Term, body []*flp.Literal) bool {
	return slices.ContainsFunc(body, func(l *flp.Literal) bool { return l.Kind == flp.Holds && mentions(l.Value, names{v.Name: true}) })
}
