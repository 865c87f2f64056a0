package cdcl

// A Propagator enforces a constraint that is not made of clauses. It reads the
// trail at its own pace, and must freeze its variables.
type Propagator interface {
	// Propagate runs when unit propagation, and each propagator added before this
	// one, has nothing left to do. It may return once it has implied something, and
	// is then called again. It returns false after a conflict.
	Propagate() bool
	// Undo runs before the trail shrinks to size, at the given level.
	Undo(size, level int)
	// Explain appends the literals, all false before p was assigned, that forced p.
	// If p is false, the implication failed, and any false literal will do.
	Explain(p Lit, data uint32, reason []Lit) []Lit
}

// A Finisher has the last word on a complete assignment. It may add variables,
// and then the search goes on, or report a conflict and return false.
type Finisher interface{ Finish() bool }

// A Decider may overrule the literal that the solver would decide next, which is NoLit if only passive ones are left.
type Decider interface{ Decide(proposed Lit) Lit }

// An Advisor is a propagator so dear that it runs only before decisions, and never in a look ahead.
type Advisor interface {
	// Advise runs at each fixpoint of the search. It may backtrack, add clauses and imply, and returns false after a conflict.
	Advise() bool
	// Suggest is as [Decider.Decide], and counts only where there is no Decider.
	Suggest(proposed Lit) Lit
	// Survey runs before variables are eliminated, which hides the form of the constraints. It must add none.
	Survey()
}

// A Brancher splits what the literals leave open, once only passive ones are left.
type Brancher interface {
	// Branch returns an open literal to decide, or NoLit if nothing is open.
	Branch() Lit
	// Keep says that a clause has been learnt of these literals, which are still assigned.
	Keep(lits []Lit)
	// Hold says that a decision has joined the path, and Drop that it has left it, and has been undone.
	Hold(l Lit)
	Drop(l Lit)
}

// A Handle lets a propagator assign literals in its own name.
type Handle struct {
	*Solver
	why reason
}

// AddPropagator registers p, cheapest first.
func (s *Solver) AddPropagator(p Propagator) Handle {
	s.propagators = append(s.propagators, p)
	return Handle{s, reason(len(s.propagators)-1)<<2 | byPropagator}
}

// AddFinisher registers f, cheapest first.
func (s *Solver) AddFinisher(f Finisher) { s.finishers = append(s.finishers, f) }

// Imply makes p true, to be explained later with data. It returns false after a conflict.
func (h Handle) Imply(p Lit, data uint32) bool {
	switch h.values[p] {
	case Unassigned:
		h.assign(p, h.why)
		h.vars[p.Var()].data = data
	case IsFalse:
		h.buffer = h.propagators[h.why>>2].Explain(p, data, append(h.buffer[:0], p))
		return h.Conflict(h.buffer)
	}
	return true
}

// Before returns the length of the trail that may explain p.
func (s *Solver) Before(p Lit) int {
	if s.values[p] == IsTrue {
		return s.Position(p)
	}
	return len(s.trail)
}

// ImplyBy makes p true because the one literal cause is. It returns false after a conflict.
func (s *Solver) ImplyBy(p, cause Lit) bool {
	switch s.values[p] {
	case Unassigned:
		s.assign(p, reason(cause.Not())<<2|byBinary)
	case IsFalse:
		return s.binaryConflict(p, cause.Not())
	}
	return true
}

// Conflict reports a clause whose literals are all false, and returns false.
func (s *Solver) Conflict(clause []Lit) bool {
	s.conflict, s.conflictClause = clause, 0
	return false
}

func (s *Solver) binaryConflict(a, b Lit) bool {
	s.pair = [2]Lit{a, b}
	return s.Conflict(s.pair[:])
}

// propagate runs unit propagation and the propagators to their common fixpoint.
func (s *Solver) propagate() bool {
next:
	for s.propagateUnits() {
		for _, p := range s.propagators {
			if !p.Propagate() {
				return false
			}
			if s.head < len(s.trail) {
				continue next
			}
		}
		return true
	}
	return false
}

// Settle returns to level 0 and propagates. It reports whether there may still be a solution.
func (s *Solver) Settle() bool {
	s.Backtrack(0)
	if !s.attached {
		s.attach()
	}
	s.inconsistent = s.inconsistent || !s.propagate()
	return !s.inconsistent
}

// Probe opens a level for p and propagates, for a look ahead. It returns false on a conflict.
func (s *Solver) Probe(p Lit) bool {
	if s.openLevel(); s.values[p] == Unassigned {
		s.assign(p, decided)
	}
	return s.values[p] == IsTrue && s.propagate()
}
