package cdcl

import "iter"

// These methods show the constraints of a settled solver. What they yield must not be changed, and may
// have literals that level 0 has settled since.

// Implied yields the literals that follow from p by one binary clause.
func (s *Solver) Implied(p Lit) iter.Seq[Lit] {
	return func(yield func(Lit) bool) {
		for _, q := range s.impliedBy(p) {
			if q&groupBit == 0 && !yield(q) {
				return
			}
		}
	}
}

// Degree returns the number of binary clauses and groups that p sets off.
func (s *Solver) Degree(p Lit) int { return int(s.lists[p].implied.size) }

// Groups yields what [Solver.AddAtMostOne] was given.
func (s *Solver) Groups() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		for _, rest := range [...][]Lit{s.groups, s.speltGroups} {
			for ; len(rest) > 0; rest = rest[1+rest[0]:] {
				if !yield(rest[1 : 1+rest[0]]) {
					return
				}
			}
		}
	}
}

// RootValue returns the truth of l at level 0. An eliminated variable has none.
func (s *Solver) RootValue(l Lit) Value {
	if s.IsEliminated(l.Var()) || s.vars[l.Var()].level > 0 {
		return Unassigned
	}
	return s.values[l]
}

// IsPassive reports whether [Solver.MakePassive] holds for v.
func (s *Solver) IsPassive(v Var) bool { return s.flags[v]&passive != 0 }

// IsEliminated reports whether a variable has left the clauses, and gets its value only from [Solver.Extend].
func (s *Solver) IsEliminated(v Var) bool { return s.flags[v]&eliminated != 0 }

// Size is roughly the ticks that one pass over all clauses takes.
func (s *Solver) Size() int64 { return int64(len(s.arena) + len(s.implied) + len(s.vars)) }

// FreeLevels returns the number of levels above the assumptions and the path, which is negative while those are not all in place.
func (s *Solver) FreeLevels() int { return len(s.levels) - s.assumedLevels() }
