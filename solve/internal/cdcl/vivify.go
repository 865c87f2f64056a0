package cdcl

import (
	"cmp"
	"slices"
)

// A vivification assumes the negation of a learnt clause, literal by literal.
// If a part of them already gives a conflict, that part is a better clause (Luo et al., 2017).
type candidate struct {
	clause clauseRef
	lits   []Lit // most frequent first, so that neighbours in the order share their decisions
}

func (s *Solver) vivify(budget int64) {
	if s.inconsistent {
		return
	}
	limit := s.ticks + budget
	var shorter [][]Lit
	var glues []int
	for _, c := range s.vivifyCandidates() {
		if s.ticks >= limit || s.config.Stop.Load() {
			break
		}
		s.set(c.clause, vivified)
		if lits := s.shorten(c); lits != nil {
			s.Vivified++
			s.set(c.clause, garbage)
			shorter, glues = append(shorter, lits), append(glues, min(s.glue(c.clause), len(lits)-1))
		}
	}
	s.Retract(0)
	for i, lits := range shorter {
		s.addAtRoot(lits, learntInfo(glues[i])|vivified)
		s.export(lits, glues[i])
	}
	for _, p := range s.trail {
		s.vars[p.Var()].reason = decided // it may be garbage now
	}
	s.collect()
	s.Settle()
}

func (s *Solver) vivifyCandidates() (candidates []candidate) {
	count := make([]int32, len(s.values))
	for c := s.young; c < s.end(); c = s.after(c) {
		if s.is(c, learnt) && !s.is(c, garbage|vivified) && s.glue(c) <= midGlue && (s.used(c) > 0 || s.glue(c) <= coreGlue) {
			candidates = append(candidates, candidate{c, slices.Clone(s.literals(c))})
			for _, l := range s.literals(c) {
				count[l]++
			}
		}
	}
	byCount := func(a, b Lit) int {
		if a == b {
			return 0
		}
		return cmp.Or(int(count[b]-count[a]), cmp.Compare(a, b))
	}
	for _, c := range candidates {
		slices.SortFunc(c.lits, byCount)
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return slices.CompareFunc(a.lits, b.lits, byCount)
	})
	return candidates
}

// shorten returns a proper part of the clause that follows from the others, or nil.
func (s *Solver) shorten(c candidate) []Lit {
	level := 0
	var cause []Lit
	for _, l := range c.lits {
		if level < len(s.levels) {
			if s.trail[s.levels[level]] == l.Not() {
				level++
				continue
			}
			if s.values[l] == IsFalse && s.Level(l) <= level {
				continue
			}
			s.Retract(level)
		}
		if s.values[l] == IsTrue {
			cause = s.decisionsBehind([]Lit{l}, []Lit{l})
			break
		}
		if s.values[l] == IsFalse {
			continue
		}
		s.openLevel()
		s.assign(l.Not(), decided)
		if level++; !s.propagateUnits() {
			cause = s.decisionsBehind(s.conflict, nil)
			s.Retract(level - 1)
			break
		}
	}
	if len(cause) == 0 || len(cause) >= len(c.lits) {
		return nil
	}
	return cause
}
