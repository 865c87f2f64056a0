package cdcl

import "slices"

// A detour is a short search under many assumptions, in the midst of another search. One selector
// stands for all of level 1 in what it learns, which keeps those clauses short and lets them go at its end.
// Detours steer by the initial phases, and the other search gets its activities and its schedule back.
type detours struct {
	selector Lit
	floor    int32 // the last level that learnt clauses leave out
	left     interrupted
}

type interrupted struct {
	assumed          []Lit
	scores           []float64
	increment        float64
	mode             mode
	young            clauseRef
	conflicts, ticks int64
	schedule         schedule
}

// BeginDetours interrupts a search that has no path.
func (s *Solver) BeginDetours() {
	s.Settle()
	s.left = interrupted{slices.Clone(s.assumed), append(s.left.scores[:0], s.scores...), s.increment, s.mode, s.young, s.Conflicts, s.ticks, s.schedule}
	s.floor, s.mode, s.young = 1, fresh, s.end()
	s.refill()
}

// Detour sets the assumptions of the next detour. It leaves out the variables that are eliminated.
func (s *Solver) Detour(lits []Lit) {
	s.forgetDetour()
	if s.values[s.selector] != Unassigned {
		s.selector = s.NewVar(false).Lit()
		s.Freeze(s.selector.Var())
		s.MakePassive(s.selector.Var())
	}
	s.assumed = append(s.assumed[:0], s.selector)
	for _, l := range lits {
		if !s.isEliminated(l) {
			s.assumed = append(s.assumed, l)
		}
	}
	s.luby, s.lubyIndex = 1, 1
	s.planRestart()
}

// Selector returns the true literal that may stand, in an explanation, for all that holds on level 1, or NoLit.
func (s *Solver) Selector() Lit {
	if s.floor == 0 || len(s.levels) < 2 {
		return NoLit
	}
	return s.selector
}

// EndDetours returns to the interrupted search, at level 0.
func (s *Solver) EndDetours() {
	s.forgetDetour()
	left := &s.left
	s.floor, s.assumed, s.mode, s.young, s.increment, s.schedule = 0, left.assumed, left.mode, left.young, left.increment, left.schedule
	s.postpone(s.Conflicts-left.conflicts, s.ticks-left.ticks)
	clear(s.scores[copy(s.scores, left.scores):])
	for i, e := range s.heap {
		s.heap[i].score = s.scores[e.v]
	}
	s.purge(func(Var) bool { return true })
	s.refill()
	s.Charge(len(s.scores) / 4)
}

func (s *Solver) forgetDetour() {
	if s.Backtrack(0); s.selector == True {
		return
	}
	s.vars[s.selector.Var()].reason = decided
	for _, q := range s.impliedBy(s.selector) {
		kept := slices.DeleteFunc(s.impliedBy(q.Not()), func(l Lit) bool { return l == s.selector.Not() })
		s.lists[q.Not()].implied.size = uint32(len(kept))
	}
	s.lists[s.selector].implied.size = 0
	for c := s.young; c < s.end(); c = s.after(c) {
		if slices.Contains(s.literals(c), s.selector.Not()) {
			s.set(c, garbage)
		}
	}
	s.collect()
	s.checkWatches()
}
