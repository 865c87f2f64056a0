package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Clause learning is poor at finding any path that keeps many wide windows. Moving one stop
// at a time to where the path is least late, and then shortest, is good at it (da Silva and Urrutia, 2010).

const (
	// reach is the number of places by which a stop may move.
	reach = 24
	// patience is the number of shakes in a row that may be in vain, once the path is in time.
	patience        = 20
	maxOpeningSteps = 40_000_000
)

type opening struct {
	*timetable
	between [][]int32 // by the earlier and the later stop: their arc, or -1
	arcs    []arc
	steps   int64
}

// A rating is how late a path is in all, and how long.
type rating struct{ lateness, length float64 }

func (a rating) isBetter(b rating) bool {
	return a.lateness < b.lateness || a.lateness == b.lateness && a.length < b.length
}

// Steer makes the search of a solver at level 0 try first a path through all stops that seems to be in time.
func (t *Tour) Steer(s *cdcl.Solver) {
	if t.times == nil || !t.times.isPath || !s.Settle() {
		return
	}
	o := &opening{timetable: t.times, arcs: t.arcs}
	path := make([]int32, len(t.into))
	for node := range path {
		path[node], o.between = int32(node), append(o.between, slices.Repeat([]int32{-1}, len(path)))
	}
	for i, a := range t.arcs {
		if a.from != outside {
			o.between[a.to][a.from] = int32(i)
		}
	}
	slices.SortStableFunc(path, func(a, b int32) int { return cmp.Compare(o.early[a]+o.late[a], o.early[b]+o.late[b]) })
	path = o.improve(path)
	for i := 1; i < len(path); i++ {
		if a := o.between[path[i-1]][path[i]]; a >= 0 && s.Value(t.arcs[a].lit) == cdcl.Unassigned && !s.Probe(t.arcs[a].lit) {
			s.Retract(s.DecisionLevel() - 1)
		}
	}
	s.KeepModel()
	s.Retract(0)
}

func (o *opening) improve(path []int32) []int32 {
	random := rand.New(rand.NewPCG(1, 1))
	bestRating := o.descend(path)
	best := slices.Clone(path)
	for vain := 0; o.steps < maxOpeningSteps && vain < patience*int(1+min(1, bestRating.lateness)*patience); vain++ {
		for range 1 + vain%4 {
			from := random.IntN(len(path))
			move(path, from, max(0, min(from+random.IntN(reach)-reach/2, len(path)-1)))
		}
		if r := o.descend(path); r.isBetter(bestRating) {
			bestRating, vain = r, 0
			copy(best, path)
		}
		copy(path, best)
	}
	return best
}

func move(path []int32, from, to int) {
	stop := path[from]
	if from < to {
		copy(path[from:], path[from+1:to+1])
	} else {
		copy(path[to+1:], path[to:from])
	}
	path[to] = stop
}

// descend makes each move that is better, until there is none.
func (o *opening) descend(path []int32) rating {
	current := o.rate(path)
	for idle, from := 0, 0; idle < len(path) && o.steps < maxOpeningSteps; idle, from = idle+1, (from+1)%len(path) {
		for _, step := range [...]int{-1, 1} {
			for to := from + step; 0 <= to && to < len(path) && (to-from)*step <= reach; to += step {
				if first, second := path[from], path[to]; step < 0 && !o.canFollow(first, second) || step > 0 && !o.canFollow(second, first) {
					break
				}
				move(path, from, to)
				if r := o.rate(path); r.isBetter(current) {
					current, idle = r, 0
				} else {
					move(path, to, from)
				}
			}
		}
	}
	return current
}

// rate counts a stop that is late as left at the end of its window, so that one delay is not counted again and again.
func (o *opening) rate(path []int32) (r rating) {
	time := o.early[path[0]]
	for i, stop := range path[1:] {
		delay := max(0, o.late[stop]-time) + o.late[stop] - o.early[stop] + 1
		if a := o.between[path[i]][stop]; a >= 0 {
			delay = o.arcs[a].delay
		}
		time = max(time+delay, o.early[stop])
		r.lateness, r.length, time = r.lateness+float64(max(0, time-o.late[stop])), r.length+float64(delay), min(time, o.late[stop])
	}
	o.steps += int64(len(path))
	return r
}
