package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A refutation turns the checker's unfounded set into a short nogood.
type refutation struct {
	offered, inSet []bool // by atom: it may join the set, and it has
	set            []int32
}

func (r *refutation) isOffered(atom int32) bool { return r.offered[atom] }
func (r *refutation) isInSet(atom int32) bool   { return r.inSet[atom] }

// nogood says that one true atom of the set is false unless a rule supports the set from outside.
func (p *Minimality) nogood(level int) []Lit {
	p.solver.Extend()
	root, clause := int32(0), []Lit{cdcl.NoLit}
	for a, atom := range p.Atoms {
		p.offered[a] = p.solver.Value(p.unfounded[a]) == cdcl.IsTrue && !p.isFalseBy(level, atom)
		if p.offered[a] && p.earlier(clause[0], atom.Not()) != clause[0] {
			root, clause[0] = int32(a), atom.Not()
		}
	}
	p.offerFalseAtoms()
	p.growSet(root)
	for _, member := range p.set {
		for _, i := range p.supports[member] {
			if s := &p.Supports[i]; s.Heads[slices.IndexFunc(s.Heads, p.isInSet)] == member && (s.Sum != nil || !slices.ContainsFunc(s.Inner, p.isInSet)) {
				clause = p.appendExcuse(clause, s)
			}
		}
	}
	p.main.Charge(len(p.Supports))
	clause = slices.DeleteFunc(clause, func(l Lit) bool { return p.main.Value(l) != cdcl.IsFalse || p.main.Level(l) == 0 })
	slices.Sort(clause)
	return slices.Compact(clause)
}

// maxOfferRounds is how many layers of auxiliary atoms offerFalseAtoms sees through.
const maxOfferRounds = 3

// offerFalseAtoms adds the false atoms that only the set could derive. The rules that need them then need no excuse.
func (p *Minimality) offerFalseAtoms() {
	isExternal := func(i int32) bool {
		return p.Supports[i].Sum != nil || !slices.ContainsFunc(p.Supports[i].Inner, p.isOffered)
	}
	for round, grew := 0, true; grew && round < maxOfferRounds; round++ {
		grew = false
		for a, offered := range p.offered {
			if !offered && !p.isTrue(int32(a)) && !slices.ContainsFunc(p.supports[a], isExternal) {
				p.offered[a], grew = true, true
			}
		}
	}
}

// growSet takes only those offered atoms that the root's being unfounded rests on.
func (p *Minimality) growSet(root int32) {
	clear(p.inSet)
	p.inSet[root], p.set = true, append(p.set[:0], root)
	for next := 0; next < len(p.set); next++ {
		for _, i := range p.supports[p.set[next]] {
			s := &p.Supports[i]
			if p.isFalseBy(0, s.Lit) || s.Sum == nil && slices.ContainsFunc(s.Inner, p.isInSet) {
				continue
			}
			for _, a := range s.Inner {
				if p.offered[a] && !p.inSet[a] {
					if p.inSet[a], p.set = true, append(p.set, a); s.Sum == nil {
						break
					}
				}
			}
		}
	}
}

// appendExcuse appends the literals, of which the false ones count, that keep s from founding the set.
func (p *Minimality) appendExcuse(clause []Lit, s *Support) []Lit {
	excuse := p.earlier(cdcl.NoLit, s.Lit)
	for _, a := range s.Heads {
		if s.Disjunctive && !p.inSet[a] {
			excuse = p.earlier(excuse, p.Atoms[a].Not())
		}
	}
	if excuse != cdcl.NoLit {
		return append(clause, excuse)
	}
	for _, a := range s.Inner { // a sum that the remaining terms do not reach
		clause = append(clause, p.Atoms[a])
	}
	for _, t := range s.Sum.Outer {
		clause = append(clause, t.Lit)
	}
	return clause
}

// earlier returns the one that became false first. Only other may be true, and only best may be NoLit.
func (p *Minimality) earlier(best, other Lit) Lit {
	if p.main.Value(other) == cdcl.IsFalse && (best == cdcl.NoLit || p.main.Position(other) < p.main.Position(best)) {
		return other
	}
	return best
}
