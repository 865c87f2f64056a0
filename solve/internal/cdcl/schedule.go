package cdcl

import "math"

// schedule says when to restart, switch modes, rephase, reduce and simplify.
// The intervals are of the usual size for CaDiCaL and Kissat.
type schedule struct {
	nextEvent int64 // in conflicts, as are the next ones

	nextRestart        int64
	fastGlue, slowGlue float64
	luby, lubyIndex    int64

	switches      int64
	nextSwitch    int64 // the first phase lasts until this conflict, the later ones until this tick
	phaseTicks    int64 // what the first took
	rephasings    int64
	nextRephase   int64
	nextReduce    int64
	nextImport    int64
	nextInprocess int64
	inprocessings int64
	inprocessedAt int64 // the ticks when the last ended
	eliminatedAt  int64
	eliminations  int64
	rootSize      int // of the trail when the clauses were last shortened
	probeCursor   Var
}

const (
	firstPhase        = 1000 / forced
	inprocessInterval = 2000 / forced
	restartMargin     = 1.1
)

func (s *Solver) initSchedule() {
	s.luby, s.lubyIndex = 1, 1
	s.nextSwitch, s.nextRephase = firstPhase, int64(RephaseInterval)/forced
	s.nextReduce, s.nextInprocess, s.nextEvent = int64(ReduceInterval)/forced, inprocessInterval, 1
	s.planRestart()
}

func (s *Solver) noteGlue(glue int) {
	n := float64(s.Conflicts)
	s.fastGlue += (float64(glue) - s.fastGlue) / min(n, 33)
	s.slowGlue += (float64(glue) - s.slowGlue) / min(n, 1e4)
}

// housekeep runs between propagation and decision, and reports whether it may have changed the trail.
func (s *Solver) housekeep() bool {
	s.nextEvent = s.Conflicts + 1
	if s.OnProgress != nil && s.Conflicts%256 == 0 {
		s.OnProgress()
	}
	switch {
	case s.Conflicts >= s.nextReduce:
		s.reduce()
		return false
	case s.Conflicts >= s.nextInprocess || s.eliminationIsDue():
		s.inprocess()
	case s.switchIsDue():
		s.switchMode()
	case s.Conflicts >= s.nextRephase && Rephase:
		s.rephase()
	case s.Conflicts >= s.nextRestart && (s.stable || s.fastGlue > restartMargin*s.slowGlue):
		s.restart()
	default:
		return false
	}
	return true
}

func (s *Solver) planRestart() {
	if s.nextRestart = s.Conflicts + int64(RestartMin); !s.stable {
		return
	}
	s.nextRestart = s.Conflicts + max(1, int64(LubyUnit)/forced)*s.luby
	if s.lubyIndex&-s.lubyIndex == s.luby { // Knuth's reluctant doubling
		s.lubyIndex, s.luby = s.lubyIndex+1, 1
	} else {
		s.luby *= 2
	}
}

// restart keeps the levels that would be decided again at once.
func (s *Solver) restart() {
	s.Restarts++
	s.planRestart()
	if s.importClauses() {
		return
	}
	level, next := s.assumedLevels(), s.nextVariable()
	for level < len(s.levels) && s.Decider == nil && s.outranks(s.trail[s.levels[level]].Var(), next) {
		level++
	}
	s.Backtrack(level)
}

func (s *Solver) switchIsDue() bool {
	if s.config.StableOnly || Mode != 0 {
		return false
	}
	return s.switches == 0 && s.Conflicts >= s.nextSwitch || s.switches > 0 && s.ticks >= s.nextSwitch
}

// switchMode gives both modes equal time, in ever longer turns.
func (s *Solver) switchMode() {
	if s.switches++; s.switches == 1 {
		s.phaseTicks = s.ticks
	}
	round := (s.switches + 2) / 2
	s.Backtrack(s.assumedLevels())
	s.stable = !s.stable
	s.nextSwitch = s.ticks + s.phaseTicks*round*round
	if s.stable {
		s.nextSwitch = s.ticks + int64(float64(s.phaseTicks*round*round)*StableShare)
	}
	s.luby, s.lubyIndex, s.targetSize = 1, 1, 0
	s.refill()
	s.planRestart()
}

// inprocess simplifies at level 0, for a share of the time that the search has taken since.
func (s *Solver) inprocess() {
	budget := s.ticks - s.inprocessedAt
	if s.Settle() && s.eliminationIsDue() {
		s.eliminate()
	} else if !s.inconsistent && len(s.trail) > s.rootSize && budget > 5*s.size()/forced {
		s.detach()
	}
	if !s.attached {
		s.Settle()
		s.rootSize = len(s.trail)
	}
	if s.Conflicts >= s.nextInprocess {
		s.probe(int64(float64(budget) * ProbeShare * forced))
		s.vivify(int64(float64(budget) * VivifyShare * forced))
		s.inprocessings++
		s.nextInprocess = s.Conflicts + int64(inprocessInterval*math.Sqrt(float64(1+s.inprocessings)))
		s.inprocessedAt = s.ticks
	}
	s.checkWatches()
}

// size is roughly the ticks that one pass over all clauses takes.
func (s *Solver) size() int64 { return int64(len(s.arena) + len(s.implied) + len(s.vars)) }

// eliminationIsDue waits until the search has cost more than elimination will, so that an easy problem never pays for it.
func (s *Solver) eliminationIsDue() bool {
	return Eliminate && s.Conflicts >= 100/forced && len(s.path) == 0 &&
		s.ticks-s.eliminatedAt > (int64(ElimDelay)*s.size()/forced)<<min(2*s.eliminations, 20)
}
