// Package schedule has the propagators for tasks that compete for a machine or
// a resource. The program's own constraints already say all that they say, so
// each runs only as often as its conclusions pay for.
package schedule

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// MaxTime bounds times, sizes and demands, so that their sums cannot overflow.
const MaxTime = 1 << 44

// A Task takes Size units of time from Start + Offset on, and Demand of a resource, if it is Present.
type Task struct {
	Start        integer.Var
	Offset, Size int64
	Demand       int64
	Present      cdcl.Lit
}

// A slot is a task with the bounds that it had when the propagator began.
type slot struct {
	Task
	id               int // its place among the tasks
	earliest, latest int64
	presence         cdcl.Value
}

func (s *slot) earliestEnd() int64 { return s.earliest + s.Size }
func (s *slot) latestEnd() int64   { return s.latest + s.Size }
func (s *slot) isPresent() bool    { return s.presence == cdcl.IsTrue }

// startsFrom adds the premise that the task starts no sooner than time.
func (s *slot) startsFrom(p *integer.Bounds, time int64) { p.Because(s.Start, time-s.Offset) }

// startsBy adds the premise that it starts no later than time.
func (s *slot) startsBy(p *integer.Bounds, time int64) { p.Because(s.Start.Neg(), s.Offset-time) }

// within adds the premises that it is present, and lies between the two times.
func (s *slot) within(p *integer.Bounds, from, to int64) {
	p.BecauseOf(s.Present)
	s.startsFrom(p, from)
	s.startsBy(p, to-s.Size)
}

// delay concludes that the task starts no sooner than time, if it is present.
// If that is open, time must be past its latest start, and the conclusion is that it is absent.
func (s *slot) delay(p *integer.Bounds, time int64) bool {
	if s.isPresent() {
		p.BecauseOf(s.Present)
		return p.Deduce(s.Start, time-s.Offset)
	}
	s.startsBy(p, time-1)
	return p.DeduceLit(s.Present.Not())
}

// gains reports whether [slot.delay] would tell anything new.
func (s *slot) gains(p *integer.Bounds, time int64) bool {
	if s.isPresent() {
		return time > p.Low(s.Start)+s.Offset
	}
	return time > s.latest && p.Value(s.Present) == cdcl.Unassigned
}

// A timeline is the tasks in one direction of time. Every rule is written for earliest starts, and run in both.
type timeline struct {
	slots    []slot
	sorted   []*slot // by earliest start. It changes little between two runs
	live     []*slot // the same without the absent ones
	backward bool
}

func newTimelines(tasks []Task) (both [2]timeline) {
	for side := range both {
		line := &both[side]
		line.slots, line.backward = make([]slot, len(tasks)), side == 1
		for i, t := range tasks {
			if line.backward {
				t.Start, t.Offset = t.Start.Neg(), -t.Offset-t.Size
			}
			line.slots[i] = slot{Task: t, id: i}
			line.sorted = append(line.sorted, &line.slots[i])
		}
	}
	return both
}

func (line *timeline) read(p *integer.Bounds) {
	for i := range line.slots {
		s := &line.slots[i]
		s.earliest, s.latest, s.presence = p.Low(s.Start)+s.Offset, s.Offset-p.Low(s.Start.Neg()), p.Value(s.Present)
	}
	moves := len(line.sorted)
	for i, s := range line.sorted {
		for ; i > 0 && line.sorted[i-1].earliest > s.earliest; i-- {
			line.sorted[i] = line.sorted[i-1]
			moves++
		}
		line.sorted[i] = s
	}
	line.live = slices.DeleteFunc(append(line.live[:0], line.sorted...), func(s *slot) bool { return s.presence == cdcl.IsFalse })
	p.Charge(moves / 2)
}

// triggers returns the bounds and the literals that a propagator for the tasks waits for.
func triggers(tasks []Task) (vars []integer.Var, lits []cdcl.Lit) {
	for _, t := range tasks {
		vars, lits = append(vars, t.Start, t.Start.Neg()), append(lits, t.Present)
	}
	return vars, lits
}
