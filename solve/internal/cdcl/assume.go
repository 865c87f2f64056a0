package cdcl

import "slices"

// The assumptions all stand on level 1 (Hickey and Bacchus, 2019). Above them,
// each literal of the path has a level. The path is the part of the search tree
// that enumeration has fixed: it stores no model, and its flipped literals mark
// the subtrees that are done. Learnt clauses never depend on it, so the search
// may jump or restart below it, and simply decides it again.
type assumptions struct {
	assumed []Lit
	core    []Lit
	path    []pathStep
	models  int64
	failed  int // the step of the path that was found false, or -1 for the assumptions
}

// manyModels is the number for each conflict from which the order of decisions hardly matters.
const manyModels = 1000 / forced

type pathStep struct {
	lit     Lit
	flipped bool
}

func (s *Solver) assumptionLevel() int { return min(len(s.assumed), 1) }
func (s *Solver) assumedLevels() int   { return s.assumptionLevel() + len(s.path) }

// Assume sets the assumptions for the calls of Solve to come, and clears the path. Their variables must be frozen.
func (s *Solver) Assume(lits []Lit) {
	s.Backtrack(0)
	s.drop(s.path)
	s.assumed, s.path = append(s.assumed[:0], lits...), s.path[:0]
}

// drop tells the [Brancher] of steps that have left the path, and are undone.
func (s *Solver) drop(left []pathStep) {
	for i := 0; s.Brancher != nil && i < len(left); i++ {
		s.Brancher.Drop(left[i].lit)
	}
}

// Core returns assumptions that cannot all hold, after Solve has refuted them. It lasts until the next call.
func (s *Solver) Core() []Lit { return s.core }

func (s *Solver) followAssumptions() Result {
	step := len(s.levels) - s.assumptionLevel()
	s.openLevel()
	lits := s.assumed
	if step >= 0 {
		lits = []Lit{s.path[step].lit}
	}
	for _, p := range lits {
		switch {
		case s.values[p] == Unassigned:
			s.assign(p, decided)
		case s.values[p] == IsFalse && step < 0:
			s.refuteAssumptions([]Lit{p}, p)
			return Unsatisfiable
		case s.values[p] == IsFalse:
			s.failed = step
			s.Backtrack(len(s.levels) - 1)
			return Unsatisfiable
		}
	}
	return Unknown
}

// refuteAssumptions finds the core behind false literals, to which a false assumption may belong.
func (s *Solver) refuteAssumptions(lits []Lit, assumption Lit) {
	s.core, s.failed = s.decisionsBehind(lits, s.core[:0]), -1
	for i, l := range s.core {
		s.core[i] = l.Not()
	}
	if assumption != NoLit {
		s.core = append(s.core, assumption)
	}
	s.Backtrack(0)
}

// ExcludeModel moves the path past the assignment that Solve has found, and reports whether any other is left.
func (s *Solver) ExcludeModel() bool {
	if s.models++; s.models > manyModels*(1+s.Conflicts) && s.mode != focused && s.Decider == nil {
		s.mode = focused // activities say nothing here, and the queue is cheaper than their heap
		s.refill()
	}
	for _, start := range s.levels[s.assumedLevels():] {
		if s.path = append(s.path, pathStep{lit: s.trail[start]}); s.Brancher != nil {
			s.Brancher.Hold(s.trail[start])
		}
	}
	return s.flipLast(len(s.path))
}

// ExcludeProjection is ExcludeModel for all assignments that agree with this one on vars, which must be
// frozen, and then on the open literals that more returns, until it returns NoLit.
func (s *Solver) ExcludeProjection(vars []Var, more func() Lit) bool {
	fixed := s.assumedLevels()
	var open []Lit
	for _, v := range vars {
		if info := s.vars[v]; int(info.level) > fixed {
			open = append(open, s.trail[info.trail])
		}
	}
	slices.SortFunc(open, func(a, b Lit) int { return s.Position(a) - s.Position(b) })
	s.Backtrack(fixed)
	for _, p := range open {
		if s.values[p] == Unassigned {
			s.path = append(s.path, pathStep{lit: p})
			s.Probe(p) // a model has all these literals, so this cannot fail
		}
	}
	for p := more(); p != NoLit; p = more() {
		s.path = append(s.path, pathStep{lit: p})
		s.Probe(p)
	}
	return s.flipLast(len(s.path))
}

// ExcludeRefuted moves the path past the subtree that Solve has found empty, and reports whether any other is left.
func (s *Solver) ExcludeRefuted() bool {
	if s.inconsistent {
		return false
	}
	return s.flipLast(s.failed + 1)
}

// flipLast takes the other side of the last of the first steps that has one left.
func (s *Solver) flipLast(steps int) bool {
	for steps > 0 && s.path[steps-1].flipped {
		steps--
	}
	left := s.path[steps:]
	if s.path = s.path[:steps]; steps == 0 {
		s.Backtrack(0)
		s.drop(left)
		return false
	}
	last := &s.path[steps-1]
	last.lit, last.flipped = last.lit.Not(), true
	s.Backtrack(s.assumedLevels() - 1)
	s.drop(left)
	return true
}
