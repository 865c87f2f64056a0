package explain

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// An explanation lists instances of rules, so it must keep clear of what has too many values to list.

// maxListedMembers is the length of an interval beyond which a predicate such as a sort is taken as given.
const maxListedMembers = 1 << 16

// isLongInterval reports whether s is "p(a..b)." with more members than that.
func isLongInterval(s *flp.Statement) bool {
	if s.Kind != flp.Rule || s.Head == nil || s.Head.Kind != flp.Atom || len(s.Head.Term.Args) != 1 || len(s.Body) != 1 || !isMember(s.Body[0]) {
		return false
	}
	bounds := s.Body[0].Guards[0].Term.Rewrite(fold).Args
	return float64(bounds[1].Int)-float64(bounds[0].Int) > maxListedMembers
}

// setAsideLongIntervals moves the rules of each predicate with a long interval to those that are given.
func (e *Explainer) setAsideLongIntervals() {
	for _, s := range e.all {
		if isLongInterval(s) {
			e.given = append(e.given, s)
		}
	}
	isSetAside := func(s *flp.Statement) bool { return s.Kind == flp.Rule && s.Head != nil && e.isGiven(s.Head) }
	given := slices.DeleteFunc(slices.Clone(e.all), func(s *flp.Statement) bool { return !isSetAside(s) })
	e.all = slices.DeleteFunc(e.all, isSetAside)
	e.given = given
}

func (e *Explainer) isGiven(l *flp.Literal) bool {
	return l.Kind == flp.Atom && slices.ContainsFunc(e.given, func(s *flp.Statement) bool { return sameSignature(s.Head, l) })
}

// noteWide records the functions and predicates whose values a grounding has not listed.
func (e *Explainer) noteWide(p *program.Program) {
	e.wide = map[string]bool{}
	for _, t := range p.Templates {
		e.wide[p.Symbols.Name(t.Term)] = true
	}
}

// dependsOnWide returns a test for the variables of a statement that may take each value of a wide cell or of a sum.
func (e *Explainer) dependsOnWide(s *flp.Statement) func(v *flp.Term) bool {
	isWide := func(l *flp.Literal) bool { return (l.Kind == flp.Atom || l.Kind == flp.Holds) && e.wide[l.Term.Name] }
	readsWide, joined, values := false, map[string]bool{}, map[string]bool{}
	s.Walk(func(l *flp.Literal) { readsWide = readsWide || isWide(l) })
	for _, l := range s.Body {
		switch {
		case l.Kind == flp.Holds && isWide(l):
			values[l.Value.Name] = true
			l.Term.Walk(func(t *flp.Term) { joined[t.Name] = true })
		case l.Sign == flp.Positive && (l.Kind == flp.Atom || l.Kind == flp.Holds) && !isWide(l):
			l.WalkTerms(func(t *flp.Term) { joined[t.Name] = true })
		case l.Kind == flp.Comparison && l.Guards[0].Term.Kind == flp.Interval:
			joined[l.Term.Name] = true
		}
	}
	return func(v *flp.Term) bool { return readsWide && (!joined[v.Name] || values[v.Name]) }
}

// choosesWideAtoms reports whether the statement at pos is a choice such as "{ p(0..n) } = 1", which is a cell only as a whole.
func (e *Explainer) choosesWideAtoms(pos flp.Pos) bool {
	head := e.written[pos].Head
	return head != nil && head.Op == flp.Set && len(head.Elements) == 1 && head.Elements[0].Head.Kind == flp.Atom && e.wide[head.Elements[0].Head.Term.Name]
}

// unmarkGiven returns a literal of a reduct in which the predicates that are given need no derivation.
func (e *Explainer) unmarkGiven(l *flp.Literal) *flp.Literal {
	if len(e.given) == 0 {
		return l
	}
	l = l.MapTerms(func(t *flp.Term) *flp.Term { return t })
	l.Walk(func(l *flp.Literal) {
		if l.Kind == flp.Atom && e.isGiven(atom(strings.TrimSuffix(l.Term.Name, markedSuffix), l.Term.Args...)) {
			l.Term.Name = strings.TrimSuffix(l.Term.Name, markedSuffix)
		}
	})
	return l
}

// firstMember returns the start of the interval from which a derivation chooses its value, or nil.
func (e *Explainer) firstMember(d derivation) *flp.Term {
	for i := 0; isMade(d.head.Value) && i < len(d.body); i++ {
		l := d.body[i]
		if e.isGiven(l) && l.Term.Args[0].Name == d.head.Value.Name {
			l = e.given[slices.IndexFunc(e.given, func(s *flp.Statement) bool { return isLongInterval(s) && sameSignature(s.Head, l) })].Body[0]
		} else if !isMember(l) || l.Term.Name != d.head.Value.Name {
			continue
		}
		return l.Guards[0].Term.Args[0]
	}
	return nil
}
