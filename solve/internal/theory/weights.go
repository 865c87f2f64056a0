package theory

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Normalize merges the terms of each variable, makes the weights positive, takes out what
// level 0 has settled, and puts the heaviest first. The sum is the offset plus the new terms.
func Normalize(s *cdcl.Solver, terms []Weighted) (normal []Weighted, offset int64) {
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b Weighted) int { return cmp.Compare(a.Lit, b.Lit) })
	normal = terms[:0]
	for i := 0; i < len(terms); {
		l, weight := terms[i].Lit.Var().Lit(), int64(0)
		for ; i < len(terms) && terms[i].Lit.Var() == l.Var(); i++ {
			if terms[i].Lit == l {
				weight += terms[i].Weight
			} else {
				offset, weight = offset+terms[i].Weight, weight-terms[i].Weight
			}
		}
		switch {
		case s.Value(l) == cdcl.IsTrue:
			offset += weight
		case s.Value(l) == cdcl.IsFalse, weight == 0:
		case weight < 0:
			offset, normal = offset+weight, append(normal, Weighted{l.Not(), -weight})
		default:
			normal = append(normal, Weighted{l, weight})
		}
	}
	slices.SortStableFunc(normal, func(a, b Weighted) int { return cmp.Compare(b.Weight, a.Weight) })
	return normal, offset
}

const (
	// maxSpeltOut is the number of bounds of one sum up to which each may become clauses.
	maxSpeltOut = 4
	// maxClauses is the number of clauses up to which a count is better spelt out.
	maxClauses = 16
)

// addAsClauses reports whether a head is cheap without the propagator, and then adds it so.
func (p *Sums) addAsClauses(h head, c *sum, sign Lit) bool {
	n, weight := len(c.terms), min(c.terms[0].Weight, h.bound)
	if min(c.terms[n-1].Weight, h.bound) != weight {
		return false
	}
	size := n - int((h.bound-1)/weight) // of so many literals, one must hold
	lits := make([]Lit, n)
	for i, t := range c.terms {
		lits[i] = t.Lit ^ sign
	}
	if size == 2 && p.solver.Value(h.guard) == cdcl.IsTrue {
		for i := range lits {
			lits[i] = lits[i].Not()
		}
		p.solver.AddAtMostOne(lits)
		return true
	}
	for i, subsets := 0, 1; size > 1 && i < min(size, n-size); i++ {
		if subsets = subsets * (n - i) / (i + 1); subsets > maxClauses/forced {
			return false
		}
	}
	if 1 < size && size < n {
		p.spelt = append(p.spelt, Demand{c.terms, sign, []Threshold{{h.guard, h.bound}}})
	}
	var choose func(clause, rest []Lit)
	choose = func(clause, rest []Lit) {
		if missing := size + 1 - len(clause); missing == 0 || missing == len(rest) {
			p.solver.AddClause(append(clause, rest[:missing]...)...)
			return
		}
		for i := 0; len(rest)-i > size-len(clause); i++ {
			choose(append(clause, rest[i]), rest[i+1:])
		}
	}
	choose(append(make([]Lit, 0, size+1), h.guard.Not()), lits)
	return true
}
