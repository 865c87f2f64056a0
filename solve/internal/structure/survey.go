package structure

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// The survey supposes, for two opposite orders, that neither holds: the tasks overlap. A conflict
// shows that they never do. Otherwise the clauses that are left short say when they do not, and the
// literals of sums that follow say what counts the overlap.
type findings struct {
	*orders
	apart  []apart
	boxes  []boxPair
	covers map[lit][]cover
	used   []cover // those of the resources found

	isCounted  []bool // by literal
	hasRows    bool
	orderOf    cdcl.Occurrences[placed]
	clauses    [][]lit
	containing cdcl.Occurrences[int32]
}

// An opposition is an order from one variable to another, and one back.
type opposition struct {
	pair
	there, back *order
}

// Two tasks are apart, by one order or the other, while both literals hold.
type apart struct {
	opposition
	while [2]lit
}

// A boxPair is apart in one way or the other.
type boxPair struct{ along, across opposition }

// A cover says that its literal holds if the task at from is present, has started by to, and is not done, as the order tells.
type cover struct {
	pair
	done    *order
	present lit
}

type placed struct {
	pair
	*order
}

const (
	maxClauseSize = 6
	// The survey ends after so many ticks, and so many more for each pair.
	baseEffort, effortPerPair = 2_000_000, 400
)

var never = &order{guard: cdcl.False, gap: endless}

func survey(o *orders, rows []Row) *findings {
	s := &findings{orders: o, covers: map[lit][]cover{}, isCounted: make([]bool, 2*o.Vars()), hasRows: len(rows) > 0}
	for _, row := range rows {
		for _, t := range row.Terms {
			s.isCounted[t.Lit] = true
		}
	}
	limit := o.Ticks() + baseEffort + effortPerPair*int64(len(o.pairs))
	for _, at := range o.pairs {
		if o.Ticks() > limit || o.IsStopped() {
			break
		}
		if (at.from < at.to || o.of[at.reversed()] == nil) && !o.isTied[at] && !o.isTied[at.reversed()] {
			o.under(func() { s.surveyPair(at) }, o.isDefined(at.from), o.isDefined(at.to))
		}
	}
	return s
}

func (s *findings) surveyPair(at pair) {
	theres, backs := s.of[at], s.of[at.reversed()]
	if s.hasRows {
		theres, backs = append(slices.Clip(theres), never), append(slices.Clip(backs), never)
	}
	for _, there := range theres {
		for _, back := range backs {
			if s.greatestGap(there)+s.greatestGap(back) < 2 || s.Value(there.guard) == cdcl.IsTrue || s.Value(back.guard) == cdcl.IsTrue {
				continue
			}
			c, size := opposition{at, there, back}, len(s.Trail())
			if !s.under(func() { s.readOverlap(c, s.Trail()[size:]) }, there.guard.Not(), back.guard.Not()) && c.isTwoWay() {
				s.apart = append(s.apart, apart{c, [2]lit{cdcl.True, cdcl.True}})
			}
		}
	}
}

func (c opposition) isTwoWay() bool { return c.there != never && c.back != never }

func (s *findings) readOverlap(c opposition, implied []lit) {
	if s.clauses == nil {
		s.index()
	}
	for _, l := range implied {
		s.noteCover(c, l, cdcl.True)
		if c.isTwoWay() && s.mayBeAbsence(c, l) {
			s.apart = append(s.apart, apart{c, [2]lit{l.Not(), cdcl.True}})
		}
		for _, i := range s.containing.Of(l.Not()) {
			s.Charge(1)
			a, b, isBinary := s.remainder(s.clauses[i])
			if !isBinary {
				continue
			}
			s.noteCover(c, a, b.Not())
			s.noteCover(c, b, a.Not())
			if c.isTwoWay() && !s.noteBoxes(c, a, b) && s.mayBeAbsence(c, a) && s.mayBeAbsence(c, b) {
				s.apart = append(s.apart, apart{c, [2]lit{a.Not(), b.Not()}})
			}
		}
	}
}

// mayBeAbsence is false for what only restates an overlap, or counts it.
func (s *findings) mayBeAbsence(c opposition, l lit) bool {
	return (!s.isCounted[l] || s.isCounted[l.Not()]) &&
		!slices.ContainsFunc(s.orderOf.Of(l.Not()), func(r placed) bool { return c.has(r.from) && c.has(r.to) })
}

func (s *findings) index() {
	s.clauses = [][]lit{}
	for clause := range s.LongClauses() {
		if len(clause) <= maxClauseSize {
			for _, l := range clause {
				s.containing.Add(l, int32(len(s.clauses)))
			}
			s.clauses = append(s.clauses, clause)
		}
	}
	for _, at := range s.pairs {
		for _, r := range s.of[at] {
			s.orderOf.Add(r.guard, placed{at, r})
		}
	}
}

// remainder returns the open literals of a clause that has two and is not yet true.
func (s *findings) remainder(clause []lit) (a, b lit, isBinary bool) {
	open := 0
	for _, l := range clause {
		switch s.Value(l) {
		case cdcl.IsTrue:
			return a, b, false
		case cdcl.Unassigned:
			a, b, open = l, a, open+1
		}
	}
	return a, b, open == 2
}

func (s *findings) noteCover(c opposition, l, present lit) {
	if !s.isCounted[l] {
		return
	}
	if c.back.isPlain() && c.back.gap >= 1 {
		s.covers[l] = append(s.covers[l], cover{c.pair, c.there, present})
	}
	if c.there.isPlain() && c.there.gap >= 1 {
		s.covers[l] = append(s.covers[l], cover{c.reversed(), c.back, present})
	}
}

func (s *findings) noteBoxes(c opposition, a, b lit) (found bool) {
	for _, there := range s.orderOf.Of(a) {
		for _, back := range s.orderOf.Of(b) {
			if there.pair == back.reversed() && !c.has(there.from) && !c.has(there.to) {
				s.boxes, found = append(s.boxes, boxPair{c, opposition{there.pair, there.order, back.order}}), true
			}
		}
	}
	return found
}

// precedences lists the orders that say that a task is done before another starts.
func (s *findings) precedences() (all []Precedence) {
	isListed := map[lit]bool{}
	add := func(at pair, r *order) {
		if !isListed[r.guard] && s.Value(r.guard) == cdcl.Unassigned {
			isListed[r.guard], all = true, append(all, Precedence{r.guard, at.from, at.to})
		}
	}
	for _, a := range s.apart {
		add(a.pair, a.there)
		add(a.reversed(), a.back)
	}
	for _, b := range s.boxes {
		add(b.along.pair, b.along.there)
		add(b.along.reversed(), b.along.back)
	}
	for _, c := range s.used {
		add(c.pair, c.done)
	}
	return all
}

// simplifyDisjunctions leaves two tasks that are always apart with one choice and two arcs.
// If one order fails the other holds, so what the failure itself says is of no use.
func (s *findings) simplifyDisjunctions() {
	type failure struct {
		guard lit
		pair
	}
	instead := map[failure]int64{}
	for _, a := range s.apart {
		if a.while == [2]lit{cdcl.True, cdcl.True} && a.there.isPlain() && a.back.isPlain() && s.refutes(a.there.guard.Not(), a.back.guard.Not()) {
			instead[failure{a.there.guard.Not(), a.reversed()}], instead[failure{a.back.guard.Not(), a.pair}] = a.back.gap, a.there.gap
		}
	}
	for _, a := range s.apart {
		if a.there.isPlain() && a.back.isPlain() {
			s.AddClause(a.there.guard.Not(), a.back.guard.Not())
		}
	}
	s.Retire(func(c integer.Inequality) bool {
		at, r, ok := s.asOrder(c, 0)
		gap, isKnown := instead[failure{c.Guard, at}]
		return ok && isKnown && r.gap < gap
	})
}
