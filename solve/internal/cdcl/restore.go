package cdcl

import "slices"

// A problem that grows may mention a variable that was eliminated. That then gets its clauses back,
// and so do the variables in those that were eliminated after it (Fazekas, Biere and Scholl, 2019).

// Restore undoes the elimination of the variables of lits. If there is one, it returns
// to level 0. It needs [Config.Restorable].
func (s *Solver) Restore(lits []Lit) {
	if !slices.ContainsFunc(lits, s.isEliminated) {
		return
	}
	s.Backtrack(0)
	for _, l := range lits {
		s.revive(l)
	}
	var clauses, restored [][]Lit // the latest first
	for rest := s.extension; len(rest) > 0; {
		start := len(rest) - 1 - int(rest[len(rest)-1])
		clauses, rest = append(clauses, rest[start:]), rest[:start]
	}
	s.extension = make([]Lit, 0, len(s.extension))
	for _, clause := range slices.Backward(clauses) {
		if s.isEliminated(clause[0]) {
			s.extension = append(s.extension, clause...)
			continue
		}
		clause = clause[:len(clause)-1]
		for _, l := range clause {
			s.revive(l)
		}
		restored = append(restored, clause)
	}
	for _, clause := range restored {
		s.AddClause(clause...)
	}
}

func (s *Solver) isEliminated(l Lit) bool { return s.IsEliminated(l.Var()) }

func (s *Solver) revive(l Lit) {
	if !s.isEliminated(l) {
		return
	}
	v := l.Var()
	s.flags[v] &^= eliminated
	s.phase[v].saved = s.values[v.Lit()]
	s.values[l], s.values[l.Not()] = Unassigned, Unassigned
	s.Eliminated--
	if s.search = s.front; s.place[v] < 0 && s.byActivity() {
		s.insert(v)
	}
}
