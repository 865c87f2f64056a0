package cdcl

// probe looks for failed literals: those whose implications alone give a conflict.
// It tries the roots of the graph of binary clauses, since they imply the most.
func (s *Solver) probe(budget int64) {
	limit := s.ticks + budget
	for range len(s.vars) {
		if s.inconsistent || s.ticks >= limit || s.config.Stop.Load() {
			return
		}
		s.probeCursor = (s.probeCursor + 1) % Var(len(s.vars))
		s.ticks++
		for _, p := range []Lit{s.probeCursor.Lit(), s.probeCursor.Lit().Not()} {
			implies, implied := s.lists[p].implied.size, s.lists[p.Not()].implied.size
			if s.inconsistent || s.values[p] != Unassigned || implies <= implied {
				continue
			}
			ok := s.Probe(p)
			if s.Retract(0); !ok {
				s.FailedLiterals++
				s.AddClause(p.Not())
				s.export([]Lit{p.Not()}, 0)
				s.Settle()
			}
		}
	}
}
