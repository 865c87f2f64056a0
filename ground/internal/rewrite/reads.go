package rewrite

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// SignatureOf takes an atom, a Holds, a Defined or an Assignment.
func SignatureOf(l *flp.Literal) translate.Signature {
	return translate.Signature{Name: l.Term.Name, Arity: len(l.Term.Args), Function: l.Kind != flp.Atom}
}

// IsRelational reports whether l reads a predicate or a function.
func IsRelational(l *flp.Literal) bool {
	return l.Kind == flp.Atom || l.Kind == flp.Holds || l.Kind == flp.Defined
}

// EachRead visits the literals in l that read a relation, and says of each whether it is under "not".
func EachRead(l *flp.Literal, visit func(l *flp.Literal, negated bool)) { eachRead(l, false, visit) }

func eachRead(l *flp.Literal, negated bool, visit func(l *flp.Literal, negated bool)) {
	negated = negated || l.Sign != flp.Positive
	if IsRelational(l) {
		visit(l, negated)
	}
	for _, e := range l.Elements {
		if e.Head != nil {
			eachRead(e.Head, negated, visit)
		}
		for _, member := range e.Condition {
			eachRead(member, negated, visit)
		}
	}
}

// EachReadOf visits what a statement reads, in its body and in the conditions of its head.
func EachReadOf(s *flp.Statement, visit func(l *flp.Literal, negated bool)) {
	for _, l := range s.Body {
		eachRead(l, false, visit)
	}
	if s.Head != nil {
		for _, e := range s.Head.Elements {
			for _, l := range e.Condition {
				eachRead(l, false, visit)
			}
		}
	}
}
