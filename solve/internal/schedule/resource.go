package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A Resource never serves more demand at once than its capacity, which holds at level 0 and may fall.
// A task surely runs from its latest start to its earliest end. The sum of those parts is the time table,
// and a task is moved past what leaves it no room (Schutt et al., 2011).
type Resource struct {
	Tasks    []Task
	Capacity func() int64
}

type resource struct {
	Resource
	lines                 [2]timeline
	tablePace, energyPace pace
	capacity              int64
	conclusions           int
	changes, table        []step
}

// A step is a height from a time on, or a change of height at that time.
type step struct{ time, height int64 }

// Add makes the solver propagate r.
func (r Resource) Add(p *integer.Bounds) {
	r.Tasks = slices.SortedStableFunc(slices.Values(r.Tasks), func(a, b Task) int { return cmp.Compare(b.Demand, a.Demand) })
	vars, lits := triggers(r.Tasks)
	p.AddGlobal(&resource{Resource: r, lines: newTimelines(r.Tasks)}, vars, lits)
}

// Propagate implements [integer.Global].
func (r *resource) Propagate(p *integer.Bounds) bool {
	if !r.tablePace.isDue(p) {
		return true
	}
	start := p.Ticks()
	r.capacity, r.conclusions = r.Capacity(), 0
	ok := r.sweep(p, &r.lines[0]) && r.sweep(p, &r.lines[1])
	if !r.tablePace.note(ok, r.conclusions, 0) {
		return false
	}
	if r.conclusions > 0 || !r.energyPace.isDue(p) {
		return true
	}
	ok = r.checkEnergy(p, r.lines[0].live)
	return r.energyPace.note(ok, 0, p.Ticks()-start)
}

func (r *resource) buildTable(p *integer.Bounds, line *timeline) (peak int64) {
	r.changes, r.table = r.changes[:0], r.table[:0]
	for _, s := range line.live {
		if s.isPresent() && s.latest < s.earliestEnd() {
			r.changes = append(r.changes, step{s.latest, s.Demand}, step{s.earliestEnd(), -s.Demand})
		}
	}
	p.Charge(2 * len(r.changes))
	slices.SortFunc(r.changes, func(a, b step) int { return cmp.Compare(a.time, b.time) })
	height := int64(0)
	for i, c := range r.changes {
		if height += c.height; i+1 == len(r.changes) || r.changes[i+1].time > c.time {
			r.table, peak = append(r.table, step{c.time, height}), max(peak, height)
		}
	}
	return peak
}

func (r *resource) sweep(p *integer.Bounds, line *timeline) bool {
	line.read(p)
	peak := r.buildTable(p, line)
	if len(r.table) == 0 {
		return true
	}
	if peak > r.capacity {
		time := r.table[slices.IndexFunc(r.table, func(s step) bool { return s.height == peak })].time
		r.explainHeight(p, line, nil, time, time+1, r.capacity)
		return p.DeduceLit(cdcl.False)
	}
	first := 0 // the step in which the task can start
	for _, s := range line.live {
		for first+1 < len(r.table) && r.table[first+1].time <= s.earliest {
			first++
		}
		if peak+s.Demand > r.capacity && (s.earliest < s.latest || !s.isPresent()) && !r.move(p, line, s, r.table[first:]) {
			return false
		}
	}
	return true
}

// move takes a task past each step of the table that has no room for it.
func (r *resource) move(p *integer.Bounds, line *timeline, s *slot, table []step) bool {
	for i, start := 0, s.earliest; i+1 < len(table) && table[i].time < start+s.Size; i++ {
		from, to := table[i].time, table[i+1].time
		if table[i].height+s.Demand <= r.capacity || to <= start || s.isPresent() && s.covers(from, to) {
			continue
		}
		if to = min(to, max(from, s.latest)+1); s.gains(p, to) {
			from = min(start+s.Size, to) - 1
			r.explainHeight(p, line, s, from, to, r.capacity-s.Demand)
			s.startsFrom(p, from+1-s.Size)
			if r.conclusions++; !s.delay(p, to) {
				return false
			}
		}
		if !s.isPresent() {
			continue // its start is shared with other tasks, and stays
		}
		start = max(start, to)
	}
	return true
}

func (s *slot) covers(from, to int64) bool { return s.latest <= from && to <= s.earliestEnd() }

// explainHeight names the largest tasks, save one, that run all the time between from and to, until they pass room.
func (r *resource) explainHeight(p *integer.Bounds, line *timeline, except *slot, from, to, room int64) {
	for i := 0; room >= 0; i++ {
		if s := &line.slots[i]; s != except && s.isPresent() && s.covers(from, to) {
			s.within(p, to-s.Size, from+s.Size)
			room -= s.Demand
		}
	}
}

// checkEnergy looks for a stretch of time whose tasks need more, in demand times size, than it has.
func (r *resource) checkEnergy(p *integer.Bounds, live []*slot) bool {
	if len(live) == 0 || r.capacity <= 0 {
		return true
	}
	total := 0.0
	for _, s := range live {
		total += float64(s.Demand) * float64(s.Size)
	}
	if total > math.MaxInt64/2 {
		return true
	}
	for _, last := range live {
		deadline, energy := last.latestEnd(), int64(0)
		if float64(deadline-last.earliest)*float64(r.capacity) >= total {
			continue
		}
		p.Charge(len(live) / 2)
		for i, s := range slices.Backward(live) {
			if !s.isDue(deadline) {
				continue
			}
			if energy += s.Demand * s.Size; float64(energy) < float64(r.capacity)*float64(deadline-s.earliest) {
				continue
			}
			if end := s.earliest + (energy+r.capacity-1)/r.capacity; end > deadline {
				explainWindow(p, live[i:], deadline, window{s.earliest, end}, s.earliest)
				return p.DeduceLit(cdcl.False)
			}
		}
	}
	return true
}

// Allows implements [integer.Global].
func (r *resource) Allows(box integer.Box) bool {
	return hasSchedule(box, r.Tasks, nil, func(t Task) int64 { return t.Demand }, r.capacity)
}
