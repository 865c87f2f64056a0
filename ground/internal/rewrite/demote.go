package rewrite

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

// demoteNarrow gives up the narrow variables for which joining on values is the smaller way.
func (a *analysis) demoteNarrow(s *flp.Statement) {
	for a.changed = true; a.changed; {
		bound, bindings := a.bind(s)
		a.changed = false
		a.eachUse(s, a.parent, true, a.demoteByPlace)
		if a.demoteShared(s); !a.changed {
			a.demoteLookups(s)
		}
		if !a.changed {
			a.demoteBinders(s, bound, bindings)
		}
	}
}

func (a *analysis) demote(terms ...*flp.Term) {
	for _, t := range terms {
		t.Walk(eachVariable(func(name string) {
			o, symbolic := a.symbolic[name]
			if _, isCaptured := a.captured[name]; !symbolic || o.wide || isCaptured && a.outer[name] {
				return
			}
			if _, isCandidate := a.candidates[name]; isCandidate {
				delete(a.candidates, name)
				a.changed = true
			} else if !a.needed[name] {
				a.needed[name], a.changed = true, true
			}
		}))
	}
}

func (a *analysis) demoteByPlace(t *flp.Term, n need, own bool) {
	if !a.has(t) {
		return
	}
	o := a.originOf(t)
	switch {
	case o.wide && (n <= wideTerm || t.Kind != flp.Function):
	case !own && a.statement.Care == Careful && !o.tally:
		a.demote(t)
	case t.Kind == flp.Function && n != anyTerm:
		for _, arg := range t.Args {
			a.demoteByPlace(arg, n, own)
		}
	case o.open == nil && !isVariable(t) && o.largest >= program.Clamp && o.combinations <= limits.NearOverflow:
		a.demote(t)
	case n == anyTerm:
		if o.nonlinear && !o.tally && (o.isEager() || o.open == nil && (o.cells == 1 || o.combinations <= limits.Combinations)) {
			a.demote(t)
		}
	case o.tally && n <= wideTerm, own && n != eachVariant && !o.tally && o.isSum():
	default:
		a.demote(t)
	}
}

// demoteShared gives up a variable that is the value of two cells.
func (a *analysis) demoteShared(s *flp.Statement) {
	values := names{}
	for _, l := range s.Body {
		if l.Kind == flp.Holds && isVariable(l.Value) {
			if values[l.Value.Name] {
				a.demote(l.Value)
			}
			values[l.Value.Name] = true
		}
	}
}

// demoteLookups gives up a variable where an equality picks one of its values.
func (a *analysis) demoteLookups(s *flp.Statement) {
	count := occurrences(s)
	for _, l := range s.Body {
		if !isEquality(l) || !a.isTest(l) {
			continue
		}
		left, _, right := sides(l)
		o, once := a.originOf(left, right), true
		l.WalkTerms(eachVariable(func(name string) {
			v, symbolic := a.symbolic[name]
			once = once && (!symbolic || v.facts != nil && count[name] == 2)
		}))
		f, g := a.symbolic[left.Name].facts, a.symbolic[right.Name].facts
		lookup := o.cells == 1 && once && (o.open == nil || o.isEager())
		if lookup || o.open == nil && !o.wide && isVariable(left) && isVariable(right) && f != nil && g != nil && seldomMeet(*f, *g) {
			a.demote(left, right)
		}
	}
}

// seldomMeet reports whether most pairs of cells of two functions have no possible value in common.
func seldomMeet(f, g Facts) bool {
	return f.Atoms*g.Atoms < f.Cells*g.Cells*max(f.Values, g.Values)
}

// demoteBinders gives up the variables of comparisons that are needed to give other variables values.
func (a *analysis) demoteBinders(s *flp.Statement, bound names, bindings map[*flp.Literal]binding) {
	a.demoteDefinitions(bindings)
	for _, l := range s.Body {
		if a.changed {
			return
		}
		if a.isStuck(l, bound) && !a.originOf(l.Term, l.Guards[0].Term).wide {
			a.demote(l.Term, l.Guards[0].Term)
		}
	}
	eachInner(s, func(inner *flp.Statement, _ *flp.Literal) {
		if !a.changed && hasTest(inner, a.isTest) {
			a.demoteBinders(inner, closure(bound, inner.Body, func(l *flp.Literal) bool { return !a.isTest(l) }), nil)
		}
	})
}

// demoteDefinitions gives up what the needed variables are made from, all the way down a chain of equalities.
func (a *analysis) demoteDefinitions(bindings map[*flp.Literal]binding) {
	terms := map[string]*flp.Term{}
	var open []string
	for _, b := range bindings {
		terms[b.variable.Name], open = b.term, append(open, b.variable.Name)
	}
	for ; len(open) > 0; open = open[1:] {
		t := terms[open[0]]
		if t == nil || !a.needed[open[0]] {
			continue
		}
		delete(terms, open[0])
		if o := a.originOf(t); !o.wide && (o.tally || !o.isSum()) {
			a.demote(t)
			t.Walk(eachVariable(func(name string) { open = append(open, name) }))
		}
	}
}

func hasTest(s *flp.Statement, isTest func(*flp.Literal) bool) (found bool) {
	s.Walk(func(l *flp.Literal) { found = found || isTest(l) })
	return found
}

// isStuck reports whether l is an equality or a range with symbolic variables, and with others that nothing binds.
func (a *analysis) isStuck(l *flp.Literal, bound names) bool {
	return a.isTest(l) && l.Guards[0].Op == flp.Equal && (!within(l.Term, bound) || !within(l.Guards[0].Term, bound))
}
