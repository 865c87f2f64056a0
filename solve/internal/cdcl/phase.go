package cdcl

// The stable mode steers towards its target, the longest assignment without a
// conflict since the last rephasing (Biere and Fleury, 2020).

type phaseSet struct{ saved, target, best, initial Value }

type phases struct {
	phase                []phaseSet
	targetSize, bestSize int
}

// SetPhase says which value to try first for a variable.
func (s *Solver) SetPhase(v Var, phase bool) {
	value := IsFalse
	if phase {
		value = IsTrue
	}
	s.phase[v] = phaseSet{saved: value, initial: value}
}

// KeepModel makes the current assignment the one that the search returns to, also after rephasing.
func (s *Solver) KeepModel() {
	for _, p := range s.trail {
		s.SetPhase(p.Var(), p&1 == 0)
	}
	s.targetSize, s.bestSize = 0, 0
}

// PreferredLit returns v with the sign that a decision would give it.
func (s *Solver) PreferredLit(v Var) Lit {
	phase := s.phase[v]
	value := phase.saved
	if s.mode == fresh {
		value = phase.initial
	} else if s.mode == stable && phase.target != Unassigned {
		value = phase.target
	}
	if value == IsTrue {
		return v.Lit()
	}
	return v.Lit().Not()
}

// rememberTarget takes the first size literals of the trail, which led to no conflict.
func (s *Solver) rememberTarget(size int) {
	if s.mode != stable || size <= s.targetSize {
		return
	}
	isBest := size > s.bestSize
	s.targetSize, s.bestSize = size, max(size, s.bestSize)
	for _, p := range s.trail[s.levels[0]:size] {
		phase := &s.phase[p.Var()]
		if phase.target = Value(1 - 2*int8(p&1)); isBest {
			phase.best = phase.target
		}
	}
}

// rephase resets the saved phases, in turn to the best and to the initial ones.
func (s *Solver) rephase() {
	s.Backtrack(s.assumedLevels())
	turn := s.rephasings % 2
	for v := range s.phase {
		switch phase := &s.phase[v]; {
		case turn == 1:
			phase.saved = phase.initial
		case phase.best != Unassigned:
			phase.saved = phase.best
		}
		s.phase[v].target = Unassigned
	}
	if s.targetSize = 0; turn == 0 {
		s.bestSize = 0
	}
	s.rephasings++
	s.nextRephase = s.Conflicts + rephaseInterval*(s.rephasings+1)
}
