package rewrite

import (
	"github.com/fasp-solver/fasp/flp"
)

// A comparison that waits for the end of a component cannot stop its recursion.
// These questions tell when nothing needs it to.

func (r *Rewriter) readsOpen(l *flp.Literal) (open bool) {
	l.Walk(func(l *flp.Literal) { open = open || IsRelational(l) && r.Facts(SignatureOf(l)).Open })
	return open
}

// MakesNoNewTerms reports whether the head of s draws on a finite set of terms,
// whatever the recursion derives. With ignoreValue, an assigned value may be any.
func (r *Rewriter) MakesNoNewTerms(s *flp.Statement, ignoreValue bool) bool {
	finite := closure(nil, s.Body, func(l *flp.Literal) bool { return !r.readsOpen(l) })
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
	ok := true
	check := func(t *flp.Term) { ok = ok && (within(t, finite) || isVariable(t) && copied[t.Name]) }
	s.Head.Walk(func(l *flp.Literal) {
		if l.Term == nil || l.Kind == flp.Comparison {
			return
		}
		for _, arg := range l.Term.Args {
			check(arg)
		}
		if l.Value != nil && (!ignoreValue || l != s.Head) {
			check(l.Value)
		}
	})
	return ok
}

// OnlyCopies reports whether a rewritten rule does no more with the component's
// functions than copy a value, so that its instances do not depend on the values.
func (r *Rewriter) OnlyCopies(s *flp.Statement) bool {
	values := names{}
	for _, l := range s.Body {
		switch {
		case !r.readsOpen(l):
		case l.Sign != flp.Positive || len(l.Elements) > 0:
			return false
		case l.Kind == flp.Defined:
			values[l.Value.Name] = true
		}
	}
	for name, n := range occurrences(s) {
		if copied := s.Head.Value != nil && isVariable(s.Head.Value) && s.Head.Value.Name == name; values[name] && (n > 2 || n == 2 && !copied) {
			return false
		}
	}
	return true
}

// ReadsOpenValues reports whether a rewritten rule joins on the values of a function of its own component.
func (r *Rewriter) ReadsOpenValues(s *flp.Statement) (reads bool) {
	check := func(l *flp.Literal) { reads = reads || l.Kind == flp.Holds && r.Facts(SignatureOf(l)).Open }
	for _, l := range s.Body {
		l.Walk(check)
	}
	for _, e := range s.Head.Elements {
		for _, l := range e.Condition {
			l.Walk(check)
		}
	}
	return reads
}
