package cdcl

import "slices"

// A clauseRef is the offset of a clause in the arena. There it has its size, its
// info, and its literals, of which the first two are watched.
type clauseRef uint32

const headerSize = 2

// The bits of a clause's info.
const (
	learnt   = 1 << 0
	garbage  = 1 << 1
	vivified = 1 << 2

	usedShift     = 3 // two bits: the reductions that it will survive unused
	glueShift     = 5
	maxGlue       = 127
	positionShift = 12 // where the last search for a watch ended
	maxPosition   = 1<<20 - 1
)

// maxArena leaves a reference two bits in a reason.
const maxArena = 1 << 30

type clauses struct {
	arena []Lit
	// young is where the clauses start that may be moved between two rebuilds of the watches.
	young  clauseRef
	groups []Lit // at-most-one groups, each its size and then its literals
	// speltGroups are the same for the small ones, which binary clauses enforce.
	speltGroups []Lit
}

func (s *Solver) literals(c clauseRef) []Lit {
	return s.arena[c+headerSize : c+headerSize+clauseRef(s.arena[c])]
}

func (s *Solver) after(c clauseRef) clauseRef  { return c + headerSize + clauseRef(s.arena[c]) }
func (s *Solver) end() clauseRef               { return clauseRef(len(s.arena)) }
func (s *Solver) is(c clauseRef, bit Lit) bool { return s.arena[c+1]&bit != 0 }
func (s *Solver) set(c clauseRef, bit Lit)     { s.arena[c+1] |= bit }
func (s *Solver) glue(c clauseRef) int         { return int(s.arena[c+1] >> glueShift & maxGlue) }
func (s *Solver) used(c clauseRef) int         { return int(s.arena[c+1] >> usedShift & 3) }

func (s *Solver) setGlue(c clauseRef, glue int) {
	s.arena[c+1] = s.arena[c+1]&^(maxGlue<<glueShift) | Lit(min(glue, maxGlue))<<glueShift
}

func (s *Solver) setUsed(c clauseRef, used int) {
	s.arena[c+1] = s.arena[c+1]&^(3<<usedShift) | Lit(used)<<usedShift
}

func (s *Solver) store(lits []Lit, info Lit) clauseRef {
	c := s.end()
	if len(s.arena)+len(lits) >= maxArena {
		panic(LimitError("the clauses pass the limit of 4 GiB"))
	}
	s.arena = append(append(WithRoom(s.arena, headerSize+len(lits)), Lit(len(lits)), info), lits...)
	return c
}

// WithRoom is slices.Grow that at least doubles, and leaves the spare memory
// untouched: until it is used, it costs neither time nor resident memory.
func WithRoom[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	return append(make([]T, 0, max(len(items)+n, 2*cap(items))), items...)
}

// Reserve makes room for about so many variables, clauses, and literals in all.
func (s *Solver) Reserve(vars, clauses, literals int) {
	s.arena = WithRoom(s.arena, headerSize*clauses+literals)
	s.values, s.vars, s.trail = WithRoom(s.values, 2*vars), WithRoom(s.vars, vars), WithRoom(s.trail, vars)
	s.flags, s.marks, s.phase = WithRoom(s.flags, vars), WithRoom(s.marks, vars), WithRoom(s.phase, vars)
}

// simplified returns lits without repeats and false literals, or false if the clause holds anyway.
func (s *Solver) simplified(lits []Lit) (kept []Lit, needed bool) {
	kept, needed = s.buffer[:0], true
	for _, l := range lits {
		switch sign := mark(1 + l&1); {
		case s.values[l] == IsTrue, s.marks[l.Var()] == 3-sign:
			needed = false
		case s.values[l] == Unassigned && s.marks[l.Var()] == 0:
			s.marks[l.Var()], kept = sign, append(kept, l)
		}
	}
	for _, l := range kept {
		s.marks[l.Var()] = 0
	}
	s.buffer = kept
	return kept, needed
}

// AddClause adds a clause for good. It returns to level 0.
func (s *Solver) AddClause(lits ...Lit) { s.addAtRoot(lits, 0) }

func (s *Solver) addAtRoot(lits []Lit, info Lit) {
	s.Backtrack(0)
	switch lits, needed := s.simplified(lits); {
	case !needed:
	case len(lits) == 0:
		s.inconsistent = true
	case len(lits) == 1:
		s.assign(lits[0], decided)
	case !s.attached:
		s.store(lits, info)
	default:
		s.attachNew(lits, info)
	}
}

// attachNew stores and watches a clause, and returns the reason that it is for its first literal.
func (s *Solver) attachNew(lits []Lit, info Lit) reason {
	if len(lits) == 2 {
		s.addImplication(lits[0].Not(), lits[1])
		s.addImplication(lits[1].Not(), lits[0])
		return reason(lits[1])<<2 | byBinary
	}
	first, second := lits[0], lits[1] // lits may lie in the part of the arena that is written next
	c := s.store(lits, info)
	s.addWatch(first, watch{second, c})
	s.addWatch(second, watch{first, c})
	return reason(c)<<2 | byClause
}

func learntInfo(glue int) Lit { return learnt | 1<<usedShift | Lit(min(glue, maxGlue))<<glueShift }

// Learn keeps a clause that a propagator has derived, and assigns its first
// literal, which must be open. The others must be false and distinct.
func (s *Solver) Learn(lits []Lit) {
	s.raiseSecond(lits)
	s.assign(lits[0], s.attachNew(lits, learntInfo(s.countLevels(lits[1:]))))
}

// KeepConflict is [Solver.Conflict] for a clause of distinct literals that was dear to find, and so is learnt as it is too.
func (s *Solver) KeepConflict(lits []Lit) bool {
	if len(lits) > 2 {
		s.raiseSecond(lits)
		if s.Level(lits[1]) > s.Level(lits[0]) {
			lits[0], lits[1] = lits[1], lits[0]
			s.raiseSecond(lits)
		}
		if s.Level(lits[0]) == s.Level(lits[1]) { // else the analysis learns no less
			s.attachNew(lits, learntInfo(midGlue+1))
		}
	}
	return s.Conflict(lits)
}

// raiseSecond moves the literal of the highest level, after the first, to the second place, which is watched.
func (s *Solver) raiseSecond(lits []Lit) {
	for i := 2; i < len(lits); i++ {
		if s.Level(lits[i]) > s.Level(lits[1]) {
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
}

// pairwiseGroup is the size up to which an at-most-one group is cheapest as binary clauses.
const pairwiseGroup = 5 / forced

// AddAtMostOne allows at most one of lits to be true. It takes size linear in their number.
func (s *Solver) AddAtMostOne(lits []Lit) {
	s.Backtrack(0)
	lits = slices.Clone(lits)
	slices.Sort(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == lits[i-1] {
			s.AddClause(lits[i].Not())
		}
	}
	lits = slices.DeleteFunc(lits, func(l Lit) bool { return s.values[l] == IsFalse })
	if i := slices.IndexFunc(lits, func(l Lit) bool { return s.values[l] == IsTrue }); i >= 0 {
		for _, l := range slices.Delete(lits, i, i+1) {
			s.AddClause(l.Not())
		}
		return
	}
	if len(lits) <= max(2, pairwiseGroup) {
		if len(lits) > 1 {
			s.speltGroups = append(append(s.speltGroups, Lit(len(lits))), lits...)
		}
		for i, a := range lits {
			for _, b := range lits[:i] {
				s.AddClause(a.Not(), b.Not())
			}
		}
		return
	}
	group := Lit(len(s.groups))
	s.groups = append(append(s.groups, Lit(len(lits))), lits...)
	for _, l := range lits {
		if s.Freeze(l.Var()); s.attached {
			s.addImplication(l, group|groupBit)
		}
	}
}

func (s *Solver) group(offset Lit) []Lit { return s.groups[offset+1 : offset+1+s.groups[offset]] }
