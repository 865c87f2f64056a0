package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// Forbidden is the predicates that a constraint such as ":- clash(_,_)." rules out
// altogether. A rule for one is a constraint too, and so open to the patterns of those.
type Forbidden map[translate.Signature]bool

// FindForbidden leaves out the predicates whose rules matter for more than the
// models: a rule overrides an #external, and its head is checked against a rank.
func FindForbidden(input *translate.Result) Forbidden {
	forbidden := Forbidden{}
	for _, s := range input.Rules {
		if s.Kind == flp.Rule && s.Head == nil && len(s.Body) == 1 && matchesAnyAtom(s.Body[0]) {
			forbidden[SignatureOf(s.Body[0])] = true
		}
	}
	for _, s := range input.Rules {
		if s.Kind == flp.External {
			delete(forbidden, SignatureOf(s.Head))
		}
	}
	for _, check := range input.Sorts {
		delete(forbidden, check.Predicate)
		delete(forbidden, translate.Signature{Name: check.Sort, Arity: 1})
		delete(forbidden, translate.Signature{Name: check.Other, Arity: 1})
	}
	return forbidden
}

func matchesAnyAtom(l *flp.Literal) bool {
	if l.Kind != flp.Atom || l.Sign != flp.Positive {
		return false
	}
	seen := map[string]bool{}
	for _, arg := range l.Term.Args {
		if arg.Kind != flp.Variable || seen[arg.Name] {
			return false
		}
		seen[arg.Name] = arg.Name != "_"
	}
	return true
}

// Apply returns s, or s without its head if that is forbidden and always defined.
func (f Forbidden) Apply(s *flp.Statement) *flp.Statement {
	if s.Kind != flp.Rule || s.Head == nil || s.Head.Kind != flp.Atom || !f[SignatureOf(s.Head)] ||
		slices.ContainsFunc(s.Head.Term.Args, func(arg *flp.Term) bool { return len(arg.Args) > 0 }) {
		return s
	}
	constraint := *s
	constraint.Head = nil
	return &constraint
}
