package cdcl

// A Result is the outcome of [Solver.Solve].
type Result uint8

// The results.
const (
	Unknown       Result = iota // stopped, or out of ticks
	Satisfiable                 // the solver holds a complete assignment
	Unsatisfiable               // under the assumptions and the path
)

// Solve searches on from the current assignment until the ticks reach limit.
func (s *Solver) Solve(limit int64) Result {
	if !s.attached {
		s.attach()
	}
	for !s.inconsistent {
		holds := s.propagate()
		if holds && (s.config.Stop.Load() || s.ticks >= limit) { // before the advice, which could use up every short call
			return Unknown
		}
		if holds && (!s.isAdvised() || s.consult()) {
			if s.Conflicts >= s.nextEvent && s.housekeep() {
				continue
			}
			switch s.decide() {
			case Unknown:
				continue
			case Unsatisfiable:
				return Unsatisfiable
			}
			size := len(s.vars)
			if s.finish(size) {
				if s.config.Stop.Load() && len(s.finishers) > 0 {
					return Unknown // a finisher may have given up
				}
				if size == len(s.vars) && s.head == len(s.trail) {
					s.checkModel()
					return Satisfiable
				}
				continue
			}
		}
		if !s.learnFromConflict() {
			return Unsatisfiable
		}
	}
	s.core = s.core[:0]
	return Unsatisfiable
}

func (s *Solver) isAdvised() bool { return s.ticks >= s.AdviceDue && s.Advisor != nil }

// consult takes advice until it brings nothing new. It returns false after a conflict.
func (s *Solver) consult() bool {
	for s.Advisor.Advise() {
		switch {
		case s.inconsistent:
			return s.Conflict(nil)
		case s.head == len(s.trail):
			return true
		case !s.propagate():
			return false
		}
	}
	return false
}

func (s *Solver) finish(vars int) bool {
	for _, f := range s.finishers {
		if !f.Finish() {
			return false
		}
		if len(s.vars) > vars {
			break
		}
	}
	return true
}

// learnFromConflict returns false if the conflict refutes the assumptions.
func (s *Solver) learnFromConflict() bool {
	if s.Conflicts++; s.Conflicts == s.config.MaxConflicts || s.config.MaxRestarts > 0 && s.Restarts >= s.config.MaxRestarts {
		s.config.Stop.Store(true)
	}
	s.checkConflict()
	level := s.conflictLevel()
	s.Backtrack(level)
	if s.inconsistent = level == 0; level <= s.assumptionLevel() {
		s.refuteAssumptions(s.conflict, NoLit)
		return false
	}
	s.analyze()
	return true
}

// decide opens a level. It returns Satisfiable if nothing is left to decide, and
// Unsatisfiable if an assumption or a literal of the path is false.
func (s *Solver) decide() Result {
	if len(s.levels) < s.assumedLevels() {
		return s.followAssumptions()
	}
	next := NoLit
	if len(s.trail)+int(s.Eliminated) < len(s.vars) {
		if v := s.nextVariable(); v != 0 {
			next = s.PreferredLit(v)
		}
		if s.Decider != nil {
			next = s.Decider.Decide(next)
		}
	}
	if s.isAdvised() && s.Decider == nil {
		next = s.Advisor.Suggest(next)
	}
	if next == NoLit && s.Brancher != nil {
		next = s.Brancher.Branch()
	}
	if next == NoLit {
		return Satisfiable
	}
	s.Decisions++
	s.openLevel()
	s.assign(next, decided)
	return Unknown
}
