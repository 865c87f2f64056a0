package cdcl

import "iter"

// Suppose opens a level on which lits hold, and follows the clauses alone: no propagator runs.
// It returns false on a conflict. Either way, the caller retracts the level.
func (s *Solver) Suppose(lits ...Lit) bool {
	s.openLevel()
	for _, l := range lits {
		switch s.values[l] {
		case IsFalse:
			return false
		case Unassigned:
			s.assign(l, decided)
		}
	}
	return s.propagateUnits()
}

// LongClauses yields, of a settled solver, the clauses of over two literals that were not learnt.
// Propagation reorders their literals, and the next clause that is added may move them.
func (s *Solver) LongClauses() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		for c := clauseRef(1); c < s.end(); c = s.after(c) {
			if !s.is(c, learnt|garbage) && !yield(s.literals(c)) {
				return
			}
		}
	}
}
