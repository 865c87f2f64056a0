package cdcl

import "math"

// schedule says when to restart, switch modes, rephase, reduce and simplify.
type schedule struct {
	nextEvent int64 // in conflicts, as are the next ones

	nextRestart        int64
	fastGlue, slowGlue float64
	luby, lubyIndex    int64

	switches      int64
	nextSwitch    int64 // in ticks
	turnTicks     int64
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
	latestStep    Var // its first variable, or 0
}

const (
	inprocessInterval = 2000 / forced
	rephaseInterval   = 1000 / forced
	reduceInterval    = 300 / forced
	// Probing and vivification get these shares of the time that the search takes.
	probeShare, vivifyShare = 0.02, 0.05
	eliminationDelay        = 10 // in ticks for each unit of size
	restartMargin           = 1.1
)

func (s *Solver) initSchedule() {
	s.luby, s.lubyIndex = 1, 1
	s.nextRephase = rephaseInterval
	s.nextReduce, s.nextInprocess, s.nextEvent = reduceInterval, inprocessInterval, 1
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
	if s.Conflicts >= s.nextReduce {
		s.reduce()
	}
	switch {
	case s.floor > 0 && s.Conflicts < s.nextRestart:
		return false
	case s.floor > 0:
		s.restart()
	case s.Conflicts >= s.nextInprocess || s.eliminationIsDue():
		s.inprocess()
	case s.switchIsDue():
		s.switchMode()
	case s.Conflicts >= s.nextRephase && s.mode == stable:
		s.rephase()
	case s.Conflicts >= s.nextRestart && (s.mode != focused || s.fastGlue > restartMargin*s.slowGlue):
		s.restart()
	default:
		return false
	}
	return true
}

// postpone moves what is planned by time that was spent elsewhere.
func (c *schedule) postpone(conflicts, ticks int64) {
	for _, due := range []*int64{&c.nextRestart, &c.nextRephase, &c.nextReduce, &c.nextInprocess} {
		*due += conflicts
	}
	for _, due := range []*int64{&c.nextSwitch, &c.inprocessedAt, &c.eliminatedAt} {
		*due += ticks
	}
}

func (s *Solver) planRestart() {
	if s.nextRestart = s.Conflicts + max(1, restartUnits[s.mode]/forced)*s.luby; s.mode == focused {
		return
	}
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
	for level < len(s.levels) && s.Decider == nil && s.mode != fresh && s.outranks(s.trail[s.levels[level]].Var(), next) {
		level++
	}
	s.Backtrack(level)
}

// inprocess simplifies at level 0, for a share of the time that the search has taken since.
func (s *Solver) inprocess() {
	budget := s.ticks - s.inprocessedAt
	if s.Settle() && s.eliminationIsDue() {
		s.eliminate()
	} else if !s.inconsistent && len(s.trail) > s.rootSize && budget > 5*s.Size()/forced {
		s.detach()
	}
	if !s.attached {
		s.Settle()
		s.rootSize = len(s.trail)
	}
	if s.Conflicts >= s.nextInprocess {
		s.probe(int64(float64(budget) * probeShare * forced))
		s.vivify(int64(float64(budget) * vivifyShare * forced))
		s.inprocessings++
		s.nextInprocess = s.Conflicts + int64(inprocessInterval*math.Sqrt(float64(1+s.inprocessings)))
		s.inprocessedAt = s.ticks
	}
	s.checkWatches()
}

// eliminationIsDue waits until the search has cost more than elimination will, so that an easy problem never pays for it.
func (s *Solver) eliminationIsDue() bool {
	return s.Conflicts >= 100/forced && len(s.path) == 0 &&
		s.ticks-s.eliminatedAt > (eliminationDelay*s.Size()/forced)<<min(2*s.eliminations, 20)
}
