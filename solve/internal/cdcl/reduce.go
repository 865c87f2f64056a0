package cdcl

import (
	"math"
	"slices"
)

// Learnt clauses fall into tiers by their glue. The core is kept for good, the
// middle while it is used now and then, and the rest only while it is used often.
const (
	coreGlue = 1
	midGlue  = 4
)

func (s *Solver) isReason(c clauseRef) bool {
	for _, l := range s.literals(c)[:2] {
		if s.values[l] == IsTrue && s.vars[l.Var()].reason == reason(c)<<2|byClause {
			return true
		}
	}
	return false
}

// reduce drops the less useful part of the learnt clauses. It works on any level.
func (s *Solver) reduce() {
	s.Reductions++
	s.nextReduce = s.Conflicts + int64(reduceInterval*math.Sqrt(float64(1+s.Reductions)))
	var candidates []uint64 // glue, size and age, so that the worst sort last
	for c := s.young; c < s.end(); c = s.after(c) {
		if !s.is(c, learnt) || s.is(c, garbage) {
			continue
		}
		if used := s.used(c); used > 0 {
			s.setUsed(c, used-1)
		} else if (s.glue(c) > coreGlue || forced > 1) && !s.isReason(c) {
			candidates = append(candidates, uint64(s.glue(c))<<56|uint64(min(s.arena[c], 1<<20))<<32|uint64(^c))
		}
	}
	slices.Sort(candidates)
	for _, key := range candidates[len(candidates)/4:] {
		s.set(^clauseRef(key), garbage)
	}
	s.collect()
	s.checkWatches()
}

// collect packs the young clauses. It touches only the lists that watch one of them.
func (s *Solver) collect() {
	var dirty []Lit
	for c := s.young; c < s.end(); c = s.after(c) {
		for _, l := range s.literals(c)[:2] {
			if sign := mark(1 + l&1); s.marks[l.Var()]&sign == 0 {
				s.marks[l.Var()] |= sign
				dirty = append(dirty, l)
			}
		}
	}
	for _, l := range dirty {
		s.marks[l.Var()] = 0
		kept := slices.DeleteFunc(s.watchesOn(l.Not()), func(w watch) bool { return w.clause >= s.young })
		s.lists[l.Not()].watches.size = uint32(len(kept))
	}
	old := s.arena
	s.arena = s.arena[:s.young]
	for c := s.young; int(c) < len(old); {
		info, lits := old[c+1], old[c+headerSize:c+headerSize+clauseRef(old[c])]
		if info&garbage == 0 {
			for _, l := range lits[:2] {
				if v := &s.vars[l.Var()]; s.values[l] == IsTrue && v.reason == reason(c)<<2|byClause {
					v.reason = reason(s.end())<<2 | byClause
				}
			}
			s.attachNew(lits, info)
		}
		c += headerSize + clauseRef(len(lits))
	}
}
