package tour

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// The times say which stops can come after which. If all stops lie on one path, each of them
// must also fit before or after every arc, which rules out most arcs that leap ahead (Ascheuer et al., 2001).

// maxTimed is the number of stops up to which all their distances are computed.
const maxTimed = 300

const never = 4 * maxTime

// A timetable is what the times of a tour allow. As time goes, an arc leads from its end to its start.
type timetable struct {
	early, late []int64
	distance    [][]int64 // from the earlier to the later, or never
	isPath      bool
	// pairs has a stop and a later one for all that must be in that order, with none that must be between them.
	pairs [][2]int32
}

// arrival returns the earliest time of b, if a is at the given time and before it.
func (t *timetable) arrival(time int64, a, b int32) int64 {
	return max(t.early[b], time+t.distance[a][b])
}

func (t *timetable) canFollow(a, b int32) bool { return t.arrival(t.early[a], a, b) <= t.late[b] }

func (t *timetable) fitsBetween(a, k, b int32) bool {
	time := t.arrival(t.early[a], a, k)
	return time <= t.late[k] && t.arrival(time, k, b) <= t.late[b]
}

func (t *timeFinder) schedule(tour *Tour) {
	if len(t.stops) > maxTimed {
		return
	}
	times := &timetable{isPath: t.isPath(tour)}
	for _, s := range t.stops {
		times.early, times.late = append(times.early, s.early), append(times.late, s.late)
		times.distance = append(times.distance, make([]int64, len(t.stops)))
	}
	tour.times = times
	tour.noteWindows(t.Solver)
	const rounds = 3
	for range rounds {
		if t.measure(tour); !times.isPath || !t.narrow(tour) || !t.Settle() {
			break
		}
	}
	if times.isPath {
		times.findPairs()
	}
}

// isPath reports whether at most one stop is the last, and each has at most one just before it.
func (t *timeFinder) isPath(tour *Tour) bool {
	for _, lits := range tour.leaving() {
		if !t.areExclusive(lits) {
			return false
		}
	}
	return true
}

// leaving returns the literals of the arcs from outside, and then of those from each node.
func (t *Tour) leaving() [][]Lit {
	lits := make([][]Lit, 1+len(t.into))
	for _, a := range t.arcs {
		lits[1+a.from] = append(lits[1+a.from], a.lit)
	}
	return lits
}

// measure is the algorithm of Floyd and Warshall.
func (t *timeFinder) measure(tour *Tour) {
	distance := tour.times.distance
	for a, row := range distance {
		for b := range row {
			row[b] = never
		}
		row[a] = 0
	}
	for _, a := range tour.arcs {
		if a.from != outside && t.Value(a.lit) != cdcl.IsFalse {
			distance[a.to][a.from] = min(distance[a.to][a.from], a.delay)
		}
	}
	for k, onwards := range distance {
		for _, row := range distance {
			for b := 0; row[k] < never && b < len(row); b++ {
				row[b] = min(row[b], row[k]+onwards[b])
			}
		}
	}
}

// narrow reports whether it has ruled out an arc.
func (t *timeFinder) narrow(tour *Tour) (narrowed bool) {
	times, n := tour.times, int32(len(t.stops))
	isPreceded := make([]bool, n)
	for a := range n {
		for b := range n {
			if a != b && !times.canFollow(b, a) && times.canFollow(a, b) {
				times.early[b], times.late[a] = times.arrival(times.early[a], a, b), min(times.late[a], times.late[b]-times.distance[a][b])
				isPreceded[b] = true
			}
		}
	}
	ruleOut := func(l Lit) {
		narrowed = narrowed || t.Value(l) != cdcl.IsFalse
		t.AddClause(l.Not())
	}
	for _, a := range tour.arcs {
		if t.Value(a.lit) != cdcl.IsFalse && !times.leavesRoom(a) {
			tour.checkUnused(a)
			ruleOut(a.lit)
		}
	}
	for node, lits := range tour.leaving()[1:] {
		if !isPreceded[node] {
			continue
		}
		tour.checkCut(lits)
		for _, rival := range t.commonRivals(lits) {
			ruleOut(rival)
		}
	}
	return narrowed
}

// commonRivals returns the other members of the groups that have all of some literals.
func (f *Finder) commonRivals(lits []Lit) (rivals []Lit) {
	for i := 0; len(lits) > 0 && i < len(f.groupsOf.Of(lits[0])); i++ {
		if group := f.groupsOf.Of(lits[0])[i]; f.areAllIn(lits, group) {
			rivals = append(rivals, slices.DeleteFunc(slices.Clone(f.groups[group]), func(l Lit) bool { return slices.Contains(lits, l) })...)
		}
	}
	return rivals
}

// leavesRoom reports whether each other stop fits before or after an arc.
func (t *timetable) leavesRoom(a arc) bool {
	first, second := a.to, a.from
	for k := range int32(len(t.early)) {
		if k == first || k == second {
			continue
		}
		time := t.arrival(t.early[k], k, first)
		if time <= t.late[first] && (second == outside || time+a.delay <= t.late[second]) {
			continue
		}
		if second == outside || t.arrival(max(t.early[second], t.early[first]+a.delay), second, k) > t.late[k] {
			return false
		}
	}
	return true
}

func (t *timetable) findPairs() {
	n := int32(len(t.early))
	for a := range n {
		for b := range n {
			isNext := a != b && !t.canFollow(b, a)
			for k := int32(0); isNext && k < n; k++ {
				isNext = k == a || k == b || t.canFollow(k, a) || t.canFollow(b, k)
			}
			if isNext {
				t.pairs = append(t.pairs, [2]int32{a, b})
			}
		}
	}
}
