package cdcl

// stepProbing is the ticks of probing for each new variable. Many actions of a planning step fail at once.
const stepProbing = 100

// NextStep prepares a settled solver for a problem that has grown by the variables from first on.
// Those are not eliminated before the step after, which will mention many of them.
func (s *Solver) NextStep(first Var) {
	fresh := s.rank(first)
	for i, e := range fresh {
		s.raise(e.v, initialActivity(i, len(fresh)))
		s.moveToFront(e.v)
	}
	s.search, s.latestStep = s.front, first
	s.eliminations = min(s.eliminations, 2)
	if s.switches > 0 && s.mode != stable { // its target is most of a solution to the steps before
		s.startTurn(stable)
	}
	s.probeCursor = first - 1
	s.probe(stepProbing * int64(len(fresh)))
}
