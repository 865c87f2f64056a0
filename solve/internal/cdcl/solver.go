// Package cdcl is a conflict-driven clause-learning engine. It knows literals,
// clauses, at-most-one groups and a [Propagator] interface, and nothing of rules.
// With one configuration and one sequence of calls, it always takes the same steps.
package cdcl

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
	"unsafe"
)

// A Var is a Boolean variable, counted from 0.
type Var uint32

// A Lit is twice its variable, plus one if negated.
type Lit uint32

// Variable 0 is always true.
const (
	True  Lit = 0
	False Lit = 1
	NoLit Lit = math.MaxUint32
)

// Lit returns the positive literal of v.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// A Value is the truth of a literal.
type Value int8

// The values of a literal.
const (
	IsFalse    Value = -1
	Unassigned Value = 0
	IsTrue     Value = 1
)

// A reason is why a variable has its value: its kind in two bits, and above them what that kind needs.
type reason uint32

const (
	decided      reason = iota // or a fact at level 0
	byClause                   // a clause reference
	byBinary                   // the other, false, literal
	byPropagator               // its index
	reasonKind   = 3
)

type variable struct {
	level  int32
	reason reason
	trail  int32
	data   uint32 // for the propagator that implied it
}

type flags uint8

const (
	frozen     flags = 1 << iota // never eliminated
	eliminated                   // has a value, but is not on the trail
	passive                      // decided only by the [Decider] or the [Brancher]
)

// Stats counts the work done.
type Stats struct {
	Decisions, Conflicts, Restarts, Propagations     int64
	Reductions, Vivified, FailedLiterals, Eliminated int64
}

// A Config varies the search.
type Config struct {
	Seed uint64
	// FirstMode picks the mode of the first turn, so that the solvers of a portfolio differ.
	FirstMode int
	// Stop, once true, makes [Solver.Solve] return Unknown soon.
	Stop *atomic.Bool
	// MaxConflicts and MaxRestarts, if not 0, set Stop.
	MaxConflicts, MaxRestarts int64
	// Restorable keeps what [Solver.Restore] needs.
	Restorable bool
}

// A Solver searches for an assignment that satisfies its clauses and propagators.
type Solver struct {
	Stats
	// Advisor, Decider, Brancher, Exchange and OnProgress may be set before the first call of Solve.
	Advisor    Advisor
	Decider    Decider
	Brancher   Brancher
	Exchange   Exchange
	OnProgress func()
	// AdviceDue is the ticks before which the Advisor is not asked.
	AdviceDue int64

	config Config
	random *rand.Rand

	values []Value // by literal, so that a test needs no sign arithmetic
	vars   []variable
	flags  []flags
	trail  []Lit
	head   int     // the literals before it are propagated
	levels []int32 // where on the trail each level from 1 starts

	conflict       []Lit // all false
	conflictClause clauseRef
	pair           [2]Lit
	buffer         []Lit
	inconsistent   bool
	ticks          int64 // a measure of time that is the same on every run

	clauses
	watchLists
	propagators []Propagator
	finishers   []Finisher
	analysis
	order
	phases
	schedule
	assumptions
	detours
	extension []Lit // clauses of eliminated variables, each ending in its size
}

// New returns a solver with no clause.
func New(config Config) *Solver {
	if config.Stop == nil {
		config.Stop = new(atomic.Bool)
	}
	s := &Solver{config: config, random: rand.New(rand.NewPCG(config.Seed, 0x5eed))}
	s.arena = make([]Lit, 1) // so that no clause has the reference 0
	s.initOrder()
	s.initSchedule()
	s.assign(s.NewVar(true).Lit(), decided)
	return s
}

// Allow sets the limits of [Config] to so many further conflicts and restarts, or with 0 to none.
func (s *Solver) Allow(conflicts, restarts int64) {
	s.config.MaxConflicts, s.config.MaxRestarts = min(conflicts, 1)*(s.Conflicts+conflicts), min(restarts, 1)*(s.Restarts+restarts)
}

// maxVars leaves a literal two bits in a reason.
const maxVars = 1 << 29

// A LimitError is what a solver panics with when an index type is exhausted.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// NewVar adds a variable, to be tried with the given value first. A propagator may call it at any time.
func (s *Solver) NewVar(phase bool) Var {
	v := Var(len(s.vars))
	if v >= maxVars {
		panic(LimitError("the solver passes the limit of 536 million variables"))
	}
	if len(s.vars) == cap(s.vars) {
		s.Reserve(len(s.vars)+1, 0, 0)
	}
	s.values = append(s.values, Unassigned, Unassigned)
	s.vars, s.flags, s.marks = append(s.vars, variable{}), append(s.flags, 0), append(s.marks, 0)
	s.phase, s.trail = append(s.phase, phaseSet{}), WithRoom(s.trail, len(s.vars)-len(s.trail))
	if s.attached {
		s.lists = append(WithRoom(s.lists, 2), watchList{}, watchList{})
		s.enqueue(v)
	}
	s.SetPhase(v, phase)
	return v
}

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.vars) }

// Freeze protects a variable that is used outside clauses from elimination.
func (s *Solver) Freeze(v Var) { s.flags[v] |= frozen }

// Value returns the truth of l. After [Solver.Extend], that of an eliminated variable is right too.
func (s *Solver) Value(l Lit) Value { return s.values[l] }

// Level returns the decision level of an assigned literal.
func (s *Solver) Level(l Lit) int { return int(s.vars[l.Var()].level) }

// Position returns the place of an assigned literal on the trail.
func (s *Solver) Position(l Lit) int { return int(s.vars[l.Var()].trail) }

// Trail returns the true literals in the order of their assignment.
func (s *Solver) Trail() []Lit { return s.trail }

// DecisionLevel returns the number of open levels.
func (s *Solver) DecisionLevel() int { return len(s.levels) }

// Inconsistent reports whether the constraints are known to have no solution, whatever is assumed.
func (s *Solver) Inconsistent() bool { return s.inconsistent }

// IsStopped reports whether [Config.Stop] is set.
func (s *Solver) IsStopped() bool { return s.config.Stop.Load() }

// Ticks returns a measure of the time spent that is the same on every run.
func (s *Solver) Ticks() int64 { return s.ticks }

// Charge adds the work of a propagator to the ticks.
func (s *Solver) Charge(ticks int) { s.ticks += int64(ticks) }

// at returns &base[i] without a bounds check. Only unit propagation uses it:
// it is the hottest loop, and its indices are literals and clauses that the solver made itself.
func at[T any, I ~uint32](base *T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(base), uintptr(i)*unsafe.Sizeof(*base)))
}

func (s *Solver) assign(p Lit, why reason) {
	values := unsafe.SliceData(s.values)
	*at(values, p), *at(values, p^1) = IsTrue, IsFalse
	*at(unsafe.SliceData(s.vars), p>>1) = variable{level: int32(len(s.levels)), reason: why, trail: int32(len(s.trail))}
	n := len(s.trail) // NewVar has made room
	s.trail = s.trail[:n+1]
	s.trail[n] = p
}

func (s *Solver) openLevel() { s.levels = append(s.levels, int32(len(s.trail))) }

// Backtrack undoes the levels above the given one, and saves their phases.
func (s *Solver) Backtrack(level int) {
	if level < len(s.levels) {
		for _, p := range s.trail[s.levels[level]:] {
			s.phase[p.Var()].saved = Value(1 - 2*int8(p&1))
		}
		s.Retract(level)
	}
}

// Retract undoes levels that were only a look ahead, and so saves no phase.
func (s *Solver) Retract(level int) {
	if level >= len(s.levels) {
		return
	}
	size := int(s.levels[level])
	for _, p := range s.propagators {
		p.Undo(size, level)
	}
	undone := s.trail[size:]
	for _, p := range undone {
		s.values[p], s.values[p^1] = Unassigned, Unassigned
	}
	s.release(undone)
	s.trail, s.levels, s.head = s.trail[:size], s.levels[:level], min(s.head, size)
}
