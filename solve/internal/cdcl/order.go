package cdcl

import (
	"cmp"
	"slices"
)

// Two modes decide by activity scores in a heap. The focused mode moves
// the variables of each conflict to the front of a queue (Biere and Fröhlich, 2015).
type order struct {
	mode mode

	heap      []heapEntry
	place     []int32 // in the heap, or -1
	scores    []float64
	increment float64
	factors   map[Var][]factor

	links    []link
	front    Var
	search   Var // every variable in front of it is assigned
	clock    uint64
	bumpKeys []uint64
}

// A factor scales the gains in activity of a variable while its condition holds.
type factor struct {
	condition Lit
	value     float64
}

type heapEntry struct {
	score float64
	v     Var
}

// A link is a variable's place in the queue, which variable 0 ends on both sides.
type link struct {
	behind, ahead Var
	stamp         uint64
}

func (s *Solver) initOrder() {
	s.increment, s.mode = 1, mode(s.config.FirstMode%int(modes))
}

// enqueueNew ranks the variables that were made while there were no lists.
func (s *Solver) enqueueNew() {
	first := Var(len(s.links))
	if int(first) == len(s.vars) {
		s.refill()
		return
	}
	fresh := s.rank(first)
	n := len(s.vars)
	s.links, s.place, s.scores = WithRoom(s.links, len(fresh))[:n], WithRoom(s.place, len(fresh))[:n], WithRoom(s.scores, len(fresh))[:n]
	for i, e := range fresh {
		s.place[e.v], s.scores[e.v] = -1, initialActivity(i, len(fresh))
		if e.v != 0 {
			s.moveToFront(e.v)
		}
	}
	s.heap = append(fresh[:0], s.heap...)
	s.refill()
}

// rank returns the variables from first on, and last those that imply the most, in both directions.
func (s *Solver) rank(first Var) []heapEntry {
	ranked := make([]heapEntry, 0, len(s.vars)-int(first))
	for v := first; int(v) < len(s.vars); v++ {
		ranked = append(ranked, heapEntry{s.initialScore(v), v})
	}
	slices.SortFunc(ranked, func(a, b heapEntry) int {
		if a.score != b.score {
			return cmp.Compare(a.score, b.score)
		}
		return cmp.Compare(b.v, a.v)
	})
	return ranked
}

func initialActivity(rank, of int) float64 { return 1e-6 * float64(rank+1) / float64(of) }

func (s *Solver) initialScore(v Var) float64 {
	score := float64(1+s.lists[v.Lit()].implied.size) * float64(1+s.lists[v.Lit().Not()].implied.size)
	if s.config.Seed != 0 {
		score *= 1 + s.random.Float64()/4
	}
	return score
}

// enqueue ranks a variable that is made during the search.
func (s *Solver) enqueue(v Var) {
	s.links, s.place, s.scores = append(WithRoom(s.links, 1), link{}), append(WithRoom(s.place, 1), -1), append(WithRoom(s.scores, 1), 0)
	s.moveToFront(v)
	if s.search = v; s.byActivity() {
		s.insert(v)
	}
}

// refill makes every open variable available to the current mode.
func (s *Solver) refill() {
	s.search = s.front
	for v := s.front; s.byActivity() && v != 0; v = s.links[v].behind {
		if s.place[v] < 0 && s.values[v.Lit()] == Unassigned {
			s.insert(v)
		}
	}
}

func (s *Solver) release(undone []Lit) {
	if s.byActivity() {
		for _, p := range undone {
			if s.place[p.Var()] < 0 && s.flags[p.Var()]&passive == 0 {
				s.insert(p.Var())
			}
		}
		return
	}
	newest := s.links[s.search].stamp
	for _, p := range undone {
		if stamp := s.links[p.Var()].stamp; stamp > newest {
			newest, s.search = stamp, p.Var()
		}
	}
}

func (s *Solver) moveToFront(v Var) {
	l := &s.links[v]
	if s.clock++; s.front != v {
		if l.stamp != 0 {
			s.links[l.behind].ahead, s.links[l.ahead].behind = l.ahead, l.behind
		}
		s.links[s.front].ahead, l.behind, l.ahead, s.front = v, s.front, 0, v
	}
	l.stamp = s.clock
}

// purgeAfter is the pops in a row, beyond a share of the heap, after which one pass over it is cheaper.
// That happens when assumptions settle most variables at once.
const purgeAfter = 256 / forced

// nextVariable returns the best open variable that is not passive, or 0.
func (s *Solver) nextVariable() Var {
	isOpen := func(v Var) bool { return s.values[v.Lit()] == Unassigned && s.flags[v]&passive == 0 }
	if !s.byActivity() {
		for s.search != 0 && !isOpen(s.search) {
			s.search = s.links[s.search].behind
		}
		return s.search
	}
	for popped := 0; len(s.heap) > 0; popped++ {
		if v := s.heap[0].v; isOpen(v) {
			return v
		}
		if popped > purgeAfter+len(s.heap)/16 {
			s.purge(isOpen)
		} else {
			s.popBest()
		}
	}
	return 0
}

// outranks reports whether the current mode would decide a before b.
func (s *Solver) outranks(a, b Var) bool {
	if s.byActivity() {
		return s.scores[a] > s.scores[b]
	}
	return s.links[a].stamp > s.links[b].stamp
}

const scoreDecay = 0.95

func (s *Solver) bumpVariables() {
	if !s.byActivity() {
		keys := s.bumpKeys[:0]
		for _, v := range s.analyzed {
			keys = append(keys, s.links[v].stamp<<stampShift|uint64(v))
		}
		slices.Sort(keys)
		for _, key := range keys {
			s.moveToFront(Var(key & (1<<stampShift - 1)))
		}
		if s.bumpKeys = keys; s.clock >= 1<<(63-stampShift) {
			s.restamp()
		}
		return
	}
	for _, v := range s.analyzed {
		amount := s.increment
		if s.factors != nil {
			amount *= s.factorOf(v)
		}
		s.raise(v, amount)
	}
	if s.increment /= scoreDecay; s.increment > 1e100 {
		for v := range s.scores {
			s.scores[v] *= 1e-100
		}
		for i := range s.heap {
			s.heap[i].score *= 1e-100
		}
		s.increment *= 1e-100
	}
}

// stampShift leaves room below a stamp for a variable, so that both sort as one number.
const stampShift = 29

func (s *Solver) restamp() {
	s.clock = uint64(len(s.links))
	for v, stamp := s.front, s.clock; v != 0; v, stamp = s.links[v].behind, stamp-1 {
		s.links[v].stamp = stamp
	}
}

func (s *Solver) raise(v Var, amount float64) {
	s.scores[v] += amount
	if i := s.place[v]; i >= 0 {
		s.siftUp(i, heapEntry{s.scores[v], v})
	}
}

// Score returns the activity of a variable.
func (s *Solver) Score(v Var) float64 { return s.scores[v] }

// Prefer adds to the activity of a variable. The solver must be settled.
func (s *Solver) Prefer(v Var, activity float64) { s.raise(v, max(0, activity)*s.increment) }

// Scale multiplies a variable's gains in activity while a condition holds. A later call overrides an earlier one.
func (s *Solver) Scale(v Var, by float64, condition Lit) {
	if s.Freeze(condition.Var()); s.factors == nil {
		s.factors = map[Var][]factor{}
	}
	s.factors[v] = append(s.factors[v], factor{condition, max(by, 1e-9)})
}

func (s *Solver) factorOf(v Var) float64 {
	for _, f := range slices.Backward(s.factors[v]) {
		if s.values[f.condition] == IsTrue {
			return f.value
		}
	}
	return 1
}

// MakePassive leaves a variable to the [Decider], the [Brancher], or the assumptions.
func (s *Solver) MakePassive(v Var) { s.flags[v] |= passive }

// MakeActive undoes [Solver.MakePassive].
func (s *Solver) MakeActive(v Var) {
	if s.flags[v] &^= passive; int(v) >= len(s.place) {
		return // not yet ranked
	}
	if s.search = s.front; s.place[v] < 0 && s.byActivity() {
		s.insert(v)
	}
}
