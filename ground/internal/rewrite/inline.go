package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// inlineDefinitions replaces each variable that only names a sum of cells by that sum.
func (a *analysis) inlineDefinitions(s *flp.Statement, outer names) *flp.Statement {
	for {
		sums, definitions := a.findDefinitions(s, outer)
		if len(sums) == 0 {
			return s
		}
		c := *s
		c.Body = slices.DeleteFunc(slices.Clone(s.Body), func(l *flp.Literal) bool { return definitions[l] })
		s = c.MapTerms(substitution(func(v *flp.Term) *flp.Term { return sums[v.Name] }))
	}
}

// maxInlined bounds a sum that is copied, since a chain of definitions could double it at each step.
const maxInlined = 200

// findDefinitions returns all definitions that rest on no comparison, or else one that does.
func (a *analysis) findDefinitions(s *flp.Statement, outer names) (sums map[string]*flp.Term, definitions map[*flp.Literal]bool) {
	sums, definitions = map[string]*flp.Term{}, map[*flp.Literal]bool{}
	isAlias := a.aliases(s, outer)
	eachDefinition := func(visit func(l *flp.Literal, name string, sum *flp.Term)) {
		for _, l := range s.Body {
			if !isEquality(l) {
				continue
			}
			size := 0
			l.WalkTerms(func(*flp.Term) { size++ })
			left, _, right := sides(l)
			for _, pair := range [][2]*flp.Term{{left, right}, {right, left}} {
				if v, sum := pair[0], pair[1]; size <= maxInlined && isVariable(v) && isAlias[v.Name] && sums[v.Name] == nil &&
					mentions(sum, a.symbolic) && a.isLinear(sum) {
					visit(l, v.Name, sum)
				}
			}
		}
	}
	joined := closure(outer, s.Body, func(l *flp.Literal) bool { return l.Kind != flp.Comparison })
	eachDefinition(func(l *flp.Literal, name string, sum *flp.Term) {
		if within(sum, joined) {
			sums[name], definitions[l] = sum, true
		}
	})
	eachDefinition(func(l *flp.Literal, name string, sum *flp.Term) {
		if len(sums) == 0 && within(sum, boundWithout(name, s, outer)) {
			sums[name], definitions[l] = sum, true
		}
	})
	return sums, definitions
}

// aliases returns the variables that are used again, but only in comparisons and as an assigned value.
func (a *analysis) aliases(s *flp.Statement, outer names) names {
	needed := clone(outer) // by value, or bound in another way
	a.eachValueUse(s, true, collect(needed))
	seen, again := names{}, names{}
	note := eachVariable(func(name string) { seen[name], again[name] = true, seen[name] })
	for _, l := range s.Body {
		if l.Kind == flp.Comparison {
			l.WalkTerms(note)
		} else {
			l.WalkTerms(collect(needed))
		}
	}
	if s.Head != nil && s.Head.Value != nil {
		s.Head.Value.Walk(note)
	}
	for name := range needed {
		delete(again, name)
	}
	return again
}

func boundWithout(name string, s *flp.Statement, outer names) names {
	return closure(outer, s.Body, func(l *flp.Literal) (usable bool) {
		usable = true
		l.WalkTerms(eachVariable(func(other string) { usable = usable && other != name }))
		return usable
	})
}
