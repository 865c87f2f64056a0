package cdcl

import "slices"

// An Exchange passes learnt clauses between solvers of the same problem.
type Exchange interface {
	// Export offers a clause, and must not keep the slice.
	Export(clause []Lit)
	// Import returns the clauses of the others that have come since the last call.
	Import() [][]Lit
}

// Only short clauses of low glue are worth another solver's time.
const (
	maxSharedSize = 30
	maxSharedGlue = 3
)

func (s *Solver) export(lits []Lit, glue int) {
	if s.Exchange != nil && len(lits) <= maxSharedSize && glue <= maxSharedGlue {
		s.Exchange.Export(lits)
	}
}

// importInterval is the number of conflicts between imports, each of which costs a full restart.
const importInterval = 200 / forced

// importClauses reports whether it went back to level 0.
func (s *Solver) importClauses() bool {
	if s.Exchange == nil || s.Conflicts < s.nextImport {
		return false
	}
	s.nextImport = s.Conflicts + importInterval
	clauses := s.Exchange.Import()
	for _, lits := range clauses {
		if !slices.ContainsFunc(lits, func(l Lit) bool { return s.flags[l.Var()]&eliminated != 0 }) {
			s.addAtRoot(lits, learntInfo(min(len(lits)-1, maxSharedGlue)))
		}
	}
	return len(s.levels) == 0
}
