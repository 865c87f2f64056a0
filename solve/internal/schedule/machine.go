package schedule

import (
	"math"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A Machine runs one task at a time. The rules are those of Vilím's thesis
// (2007) in their quadratic form, on blocks of tasks that can delay each other.
type Machine struct {
	Tasks []Task
	// Before[i][j] implies that task i ends before task j starts, if both are present. It may be False.
	Before [][]cdcl.Lit
}

type machine struct {
	Machine
	lines       [2]timeline
	pace        pace
	conclusions int
	suffixes    []window
}

// A window is the tasks that start from a time on and end by a deadline, with the soonest that they can all have ended.
type window struct{ from, end int64 }

// Add makes the solver propagate m.
func (m Machine) Add(p *integer.Bounds) {
	vars, lits := triggers(m.Tasks)
	for _, row := range m.Before {
		lits = append(lits, row...)
	}
	p.AddGlobal(&machine{Machine: m, lines: newTimelines(m.Tasks), suffixes: make([]window, len(m.Tasks))}, vars, lits)
}

// Propagate implements [integer.Global].
func (m *machine) Propagate(p *integer.Bounds) bool {
	if !m.pace.isDue(p) {
		return true
	}
	start := p.Ticks()
	m.conclusions = 0
	ok := m.sweep(p, &m.lines[0]) && m.sweep(p, &m.lines[1])
	return m.pace.note(ok, m.conclusions, p.Ticks()-start)
}

func (m *machine) sweep(p *integer.Bounds, line *timeline) bool {
	line.read(p)
	for rest := line.live; len(rest) > 0; {
		n, end := 1, rest[0].earliestEnd()
		for ; n < len(rest) && rest[n].earliest < end; n++ {
			end += rest[n].Size
		}
		if block := rest[:n]; n > 1 && (!m.findEdges(p, block, end) || !m.followPredecessors(p, block, line.backward)) {
			return false
		}
		rest = rest[n:]
	}
	return true
}

// findEdges looks, for each deadline, at the present tasks that must meet it. If they
// cannot, that is an overload. A further task with which they could not, comes after them all.
func (m *machine) findEdges(p *integer.Bounds, block []*slot, blockEnd int64) bool {
	for _, last := range block {
		deadline := last.latestEnd()
		if deadline >= blockEnd {
			continue
		}
		p.Charge(len(block) / 2)
		work, critical := int64(0), window{end: math.MinInt64}
		for i := len(block) - 1; i >= 0; i-- {
			if s := block[i]; s.isDue(deadline) {
				if work += s.Size; s.earliest+work > critical.end {
					critical = window{s.earliest, s.earliest + work}
				}
				if critical.end > deadline {
					explainWindow(p, block[i:], deadline, critical, critical.from)
					return p.DeduceLit(cdcl.False)
				}
			}
			m.suffixes[i] = critical
		}
		earlier := window{end: math.MinInt64}
		for i, s := range block {
			if s.isDue(deadline) {
				if s.earliest+work > earlier.end {
					earlier = window{s.earliest, s.earliest + work}
				}
				work -= s.Size
				continue
			}
			ok := true
			if earlier.end > deadline-s.Size {
				ok = m.putLast(p, block, s, deadline, earlier, critical)
			} else if work > 0 && s.earliest+work > deadline-s.Size {
				ok = m.putLast(p, block, s, deadline, window{s.earliest, s.earliest + work}, m.suffixes[i])
			}
			if !ok {
				return false
			}
		}
	}
	return true
}

func (s *slot) isDue(deadline int64) bool { return s.isPresent() && s.latestEnd() <= deadline }

// putLast delays s, which does not fit into the window full, to the end of the critical one inside it.
func (m *machine) putLast(p *integer.Bounds, block []*slot, s *slot, deadline int64, full, critical window) bool {
	full.end += s.Size
	isOverload := !s.isPresent() && s.latestEnd() < full.end && p.Value(s.Present) == cdcl.Unassigned
	if !isOverload && !s.gains(p, critical.end) {
		return true
	}
	m.conclusions++
	s.startsFrom(p, full.from)
	if isOverload {
		explainWindow(p, block, deadline, full, full.from)
		return s.delay(p, full.end-s.Size)
	}
	explainWindow(p, block, deadline, full, critical.from)
	return s.delay(p, critical.end)
}

// explainWindow names the tasks of a window that cannot be done before its end. Those that start from later on say so.
func explainWindow(p *integer.Bounds, block []*slot, deadline int64, w window, later int64) {
	for _, s := range block {
		switch {
		case !s.isDue(deadline) || s.earliest < w.from:
		case s.earliest >= later:
			s.within(p, max(later, w.from), w.end-1)
		default:
			s.within(p, w.from, w.end-1)
		}
	}
}

// followPredecessors starts each task after all the work that is known to come before it.
func (m *machine) followPredecessors(p *integer.Bounds, block []*slot, backward bool) bool {
	p.Charge(len(block) * len(block) / 4)
	order := func(a, b *slot) cdcl.Lit {
		switch {
		case m.Before == nil:
			return cdcl.False
		case backward:
			return m.Before[b.id][a.id]
		}
		return m.Before[a.id][b.id]
	}
	precedes := func(a, b *slot) bool {
		return a != b && a.isPresent() && (a.latest < b.earliestEnd() || p.Value(order(a, b)) == cdcl.IsTrue)
	}
	for _, s := range block {
		first, end := 0, int64(math.MinInt64)
		for i, a := range block {
			if precedes(a, s) {
				if a.earliest >= end {
					first, end = i, a.earliest
				}
				end += a.Size
			}
		}
		if !s.gains(p, end) {
			continue
		}
		for _, a := range block[first:] {
			if !precedes(a, s) {
				continue
			}
			p.BecauseOf(a.Present)
			a.startsFrom(p, block[first].earliest)
			if l := order(a, s); p.Value(l) == cdcl.IsTrue {
				p.BecauseOf(l)
			} else {
				s.startsFrom(p, a.latest-s.Size+1)
				a.startsBy(p, a.latest)
			}
		}
		if m.conclusions++; !s.delay(p, end) {
			return false
		}
	}
	return true
}

// Allows implements [integer.Global].
func (m *machine) Allows(box integer.Box) bool {
	return hasSchedule(box, m.Tasks, m.Before, func(Task) int64 { return 1 }, 1)
}
