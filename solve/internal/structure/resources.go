package structure

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
)

// A resource is written as one sum for each task, over those that run when it starts. The sums of
// one resource are gathered by their weights. A wrong guess there is harmless: the capacity is
// worked out afterwards, as the most that the sums allow at the start of any task.

// A tally is a row that counts the tasks that run at the value of one variable.
type tally struct {
	Row
	at      variable
	uses    []use
	isTaken bool
}

type use struct {
	task
	demand, size int64
	counted      lit
	cover        cover
}

// tallyOf reads a row at the variable that most of its terms speak of, or returns nil.
func (s *findings) tallyOf(row Row) *tally {
	t, mentions := &tally{Row: row, at: -1}, map[variable]int{}
	for _, term := range row.Terms {
		for i, c := range s.covers[term.Lit] {
			if slices.ContainsFunc(s.covers[term.Lit][:i], func(earlier cover) bool { return earlier.to == c.to }) {
				continue
			}
			if mentions[c.to] += 2; c.done != never && s.greatestGap(c.done) > 1 {
				mentions[c.to]++ // a single term reads both ways, and the wrong one has size 1
			}
			if mentions[c.to] > mentions[t.at] {
				t.at = c.to
			}
		}
	}
	for _, term := range row.Terms {
		var best use
		for _, c := range s.covers[term.Lit] {
			if c.to != t.at {
				continue
			}
			u := use{task{c.from, c.present}, term.Weight, s.gapOf(c.done, c.present), term.Lit, c}
			if best.size <= 0 || u.present == best.present && u.size > best.size || u.present == cdcl.True && best.present != cdcl.True {
				best = u
			}
		}
		if best.size > 0 && term.Weight < schedule.MaxTime && !slices.ContainsFunc(t.uses, func(u use) bool { return u.task == best.task }) {
			t.uses = append(t.uses, best)
		}
	}
	if t.uses == nil {
		return nil
	}
	return t
}

// A gathering is the tasks of one resource so far, each with the tally at its start or nil.
type gathering struct {
	uses    []use
	place   map[task]int
	tallies []*tally
}

func (g *gathering) take(t *tally) {
	t.isTaken = true
	for _, u := range t.uses {
		if i, known := g.place[u.task]; known {
			g.uses[i].size = min(g.uses[i].size, u.size)
		} else {
			g.place[u.task], g.uses = len(g.uses), append(g.uses, u)
		}
	}
}

// fit returns how well a tally agrees with the demands so far: 0 if not at all.
func (g *gathering) fit(t *tally, first *tally) (fit int) {
	for _, u := range t.uses {
		if i, known := g.place[u.task]; known && g.uses[i].demand != u.demand {
			return 0
		} else if known || u.start == first.at {
			fit += 1000
		}
	}
	return fit * fit / (1000 * len(t.uses))
}

func (s *findings) resources(rows []Row) (resources []schedule.Resource) {
	var tallies []*tally
	byVariable := map[variable][]*tally{}
	for i := 0; len(s.covers) > 0 && i < len(rows); i++ {
		if t := s.tallyOf(rows[i]); t != nil {
			tallies, byVariable[t.at] = append(tallies, t), append(byVariable[t.at], t)
		}
	}
	slices.SortStableFunc(tallies, func(a, b *tally) int { return cmp.Compare(len(b.uses), len(a.uses)) })
	for _, first := range tallies {
		if first.isTaken || s.IsStopped() {
			continue
		}
		g := &gathering{place: map[task]int{}}
		g.take(first)
		for i := 0; i < len(g.uses); i++ {
			t := s.bestTally(g, g.uses[i], byVariable[g.uses[i].start], first)
			if g.tallies = append(g.tallies, t); t != nil {
				g.take(t)
			}
		}
		if r, isTight := s.resourceOf(g); isTight {
			resources = append(resources, r)
		}
	}
	return resources
}

func (s *findings) bestTally(g *gathering, u use, candidates []*tally, first *tally) (best *tally) {
	s.under(func() {
		bestFit := 0
		for _, t := range candidates {
			if s.Value(t.Condition) != cdcl.IsTrue {
				continue
			}
			if t == first {
				best = t
				return
			}
			if fit := g.fit(t, first); fit > bestFit && (!t.isTaken || slices.Contains(g.tallies, t)) {
				best, bestFit = t, fit
			}
		}
	}, u.present, s.isDefined(u.start))
	return best
}

func (s *findings) resourceOf(g *gathering) (r schedule.Resource, isTight bool) {
	for i, u := range g.uses {
		if u.size >= endless {
			g.uses[i].size = 1
		}
	}
	capacity, total := int64(0), int64(0)
	for i, u := range g.uses {
		r.Tasks = append(r.Tasks, schedule.Task{Start: u.start, Size: u.size, Demand: u.demand, Present: u.present})
		capacity, total = max(capacity, s.mostAtStart(g, u, g.tallies[i])), total+u.demand
	}
	if len(r.Tasks) < minClique || capacity >= total {
		return r, false
	}
	for _, t := range g.tallies {
		for i := 0; t != nil && i < len(t.uses); i++ {
			s.used = append(s.used, t.uses[i].cover)
		}
	}
	r.Capacity = func() int64 { return capacity }
	return r, true
}

// mostAtStart bounds the demand at the start of a task that is present.
func (s *findings) mostAtStart(g *gathering, u use, t *tally) int64 {
	most, isCounted := u.demand, map[task]bool{u.task: true}
	var others []use
	if !s.under(func() {
		if t != nil {
			most += t.Limit
			isCover := map[lit]bool{}
			for _, other := range t.uses {
				isCounted[other.task], isCover[other.counted] = true, true
			}
			for _, term := range t.Terms {
				if s.Value(term.Lit) == cdcl.IsTrue && !isCover[term.Lit] {
					most -= term.Weight
				}
			}
		}
		for _, other := range g.uses {
			if !isCounted[other.task] && s.Value(other.present) != cdcl.IsFalse {
				others = append(others, other)
			}
		}
	}, u.present, s.isDefined(u.start)) {
		return 0
	}
	for _, other := range others {
		at := pair{other.start, u.start}
		if at.from == at.to || s.sureGap(at, other.present, u.present) < other.size && s.sureGap(at.reversed(), other.present, u.present) < 1 {
			most += other.demand
		}
	}
	return most
}

// crowded returns the largest tasks of a resource, as far as no two of them fit at once.
func crowded(r schedule.Resource) schedule.Machine {
	tasks := slices.SortedStableFunc(slices.Values(r.Tasks), func(a, b schedule.Task) int { return cmp.Compare(b.Demand, a.Demand) })
	n := 1
	for n < len(tasks) && tasks[n-1].Demand+tasks[n].Demand > r.Capacity() {
		n++
	}
	return schedule.Machine{Tasks: tasks[:n]}
}
