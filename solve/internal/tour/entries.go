package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// Where the windows alone put one time before another, the program has no difference to say where a literal
// leads, and a stop may have none at all. But the literals that lead to one stop exclude each other. So each
// such group is matched with a clause: by a variable if it can be, or else as the next in time. A bad match loses only strength.

// An entry is a group with literals of several clauses.
type entry struct {
	group int32
	time  integer.Var // that its literals make greater
	after int64       // its stop can be this late
}

// matchEntries returns the stop that each group seems to lead to. It may add stops.
func (t *timeFinder) matchEntries() map[int32]int32 {
	entered, isEntered := map[int32]int32{}, map[int32]bool{}
	var open []entry
	for group := range int32(len(t.groups)) {
		e, isEntry := t.entryOf(group)
		if !isEntry {
			continue
		}
		if node, _ := t.follow(e.time); node != outside {
			entered[group], isEntered[node] = node, true
		} else {
			open = append(open, e)
		}
	}
	var spare []stop
	for node, s := range t.stops {
		if !isEntered[int32(node)] {
			spare = append(spare, s)
		}
	}
	for _, lits := range t.clauses {
		if s := (stop{lits, noTime, t.soonestEnd(lits, entered), 0}); t.isFree(lits) && t.isSuccessors(lits) {
			spare = append(spare, s)
		}
	}
	if len(open)*len(spare) > maxTimed*maxTimed {
		return entered
	}
	slices.SortStableFunc(open, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.after, b.after), len(t.groups[a.group])-len(t.groups[b.group]))
	})
	slices.SortStableFunc(spare, func(a, b stop) int { return cmp.Or(cmp.Compare(a.early, b.early), len(b.lits)-len(a.lits)) })
	for _, e := range open {
		e, _ = t.entryOf(e.group)
		i := slices.IndexFunc(spare, func(s stop) bool {
			return s.early >= e.after && (s.time != noTime || t.isFree(s.lits)) &&
				!slices.ContainsFunc(s.lits, func(l Lit) bool { return slices.Contains(t.groupsOf.Of(l), e.group) })
		})
		if i >= 0 {
			entered[e.group] = t.place(spare[i], e)
			spare = slices.Delete(spare, i, i+1)
		}
	}
	return entered
}

func (t *timeFinder) place(s stop, e entry) int32 {
	_, isTaken := t.nodes[e.time]
	switch {
	case s.time != noTime:
		return t.nodes[s.time]
	case e.time != noTime && !isTaken:
		return t.addStop(t.stopAt(e.time, s.lits))
	}
	return t.addStop(stop{s.lits, noTime, e.after, e.after})
}

func (t *timeFinder) entryOf(group int32) (e entry, isEntry bool) {
	e = entry{group, noTime, -maxTime}
	seen := map[int32]bool{}
	for _, l := range t.groups[group] {
		node, known := t.stopOf[l]
		if !known {
			continue
		}
		if seen[node] {
			return e, false
		}
		seen[node], e.after = true, max(e.after, t.stops[node].late+1)
		for _, o := range t.orders[l] {
			if o.less == t.stops[node].time {
				e.time = o.more
			}
		}
	}
	if e.time != noTime {
		e.after = t.bounds.Range(e.time).High
	}
	return e, len(seen) > 0
}

// isSuccessors tells a clause of successors from one of predecessors, none of whose literals has a stop: each literal has rivals elsewhere.
func (t *timeFinder) isSuccessors(lits []Lit) bool {
	return !slices.ContainsFunc(lits, func(l Lit) bool { return len(t.groupsOf.Of(l)) < 2 || t.Value(l) != cdcl.Unassigned })
}

// soonestEnd returns the latest time that is before all known stops that some literals lead to.
func (t *timeFinder) soonestEnd(lits []Lit, entered map[int32]int32) int64 {
	soonest := int64(math.MaxInt64)
	for _, l := range lits {
		for _, group := range t.groupsOf.Of(l) {
			if node, known := entered[group]; known {
				soonest = min(soonest, t.stops[node].early-1)
			}
		}
	}
	return soonest
}
