package theory

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Sums propagates literals that say that a sum of weighted literals reaches a
// bound. All bounds of one sum share its two counters: the weight that is true,
// and the weight that is not false.
type Sums struct {
	solver *cdcl.Solver
	handle *cdcl.Handle // nil until the first sum
	sums   []sum
	states []sumState
	heads  []head
	events cdcl.Occurrences[sumEvent]
	next   int // on the trail
	undo   []savedSide
	spelt  []Demand // the counts that several clauses enforce
}

// A Threshold says that Lit is true just when a sum reaches Bound.
type Threshold struct {
	Lit   Lit
	Bound int64
}

// A sum is seen from two sides. From below, a true threshold forces terms to be
// true. From above, a false one forces them to be false: that is the same, for
// the sum of the negated terms.
type sum struct {
	terms []Weighted // heaviest first
	total int64
	heads [2][2]int32 // by side: the range in heads, by rising bound
}

// A head says that if its guard is true, the terms of its side reach bound.
type head struct {
	guard Lit
	side  int32 // twice the sum, plus one from above
	bound int64
}

// A sumState belongs to one side.
type sumState struct {
	most int64 // the weight that is not false
	// alarm is the value of most below which there may be something to imply.
	alarm    int64
	required int32 // the highest head whose guard is true, or one before the first
	possible int32 // the highest head whose guard is not known to be false
}

type savedSide struct {
	side, trail        int32
	required, possible int32
	alarm              int64
}

// A sumEvent is a term of a side that has become false or, with no weight, a guard that has become true.
type sumEvent struct {
	weight     int64
	side, head int32
}

// NewSums returns a propagator that joins the solver once it has a constraint.
func NewSums(s *cdcl.Solver) *Sums { return &Sums{solver: s} }

// Define adds thresholds for terms with positive weights. The solver must be at level 0.
func (p *Sums) Define(terms []Weighted, thresholds ...Threshold) {
	s := p.solver
	terms, offset := Normalize(s, terms)
	c := sum{terms: terms}
	for _, t := range terms {
		c.total += t.Weight
	}
	thresholds = slices.Clone(thresholds)
	slices.SortStableFunc(thresholds, func(a, b Threshold) int { return cmp.Compare(a.Bound, b.Bound) })
	var sides [2][]head
	for i, t := range thresholds {
		if i > 0 {
			s.AddClause(t.Lit.Not(), thresholds[i-1].Lit)
		}
		switch bound := max(t.Bound, offset) - offset; {
		case bound == 0:
			s.AddClause(t.Lit)
		case bound > c.total:
			s.AddClause(t.Lit.Not())
		default:
			sides[0] = append(sides[0], head{guard: t.Lit, bound: bound})
			sides[1] = append(sides[1], head{guard: t.Lit.Not(), bound: c.total - bound + 1})
		}
	}
	slices.Reverse(sides[1])
	for side, heads := range sides {
		few := len(heads) <= maxSpeltOut
		sides[side] = slices.DeleteFunc(heads, func(h head) bool {
			return s.Value(h.guard) == cdcl.IsFalse || few && p.addAsClauses(h, &c, Lit(side))
		})
	}
	if len(sides[0])+len(sides[1]) > 0 {
		p.add(c, sides)
	}
}

func (p *Sums) add(c sum, sides [2][]head) {
	s := p.solver
	if p.handle == nil {
		h := s.AddPropagator(p)
		p.handle = &h
	}
	for sign, heads := range sides {
		side, first := int32(len(p.states)), int32(len(p.heads))
		for _, h := range heads {
			s.Freeze(h.guard.Var())
			p.events.Add(h.guard, sumEvent{side: side, head: int32(len(p.heads))})
			h.side = side
			p.heads = append(p.heads, h)
		}
		c.heads[sign] = [2]int32{first, int32(len(p.heads))}
		p.states = append(p.states, sumState{most: c.total, alarm: math.MaxInt64, required: first - 1, possible: int32(len(p.heads)) - 1})
		for i := 0; len(heads) > 0 && i < len(c.terms); i++ {
			s.Freeze(c.terms[i].Lit.Var())
			p.events.Add((c.terms[i].Lit ^ Lit(sign)).Not(), sumEvent{weight: c.terms[i].Weight, side: side})
		}
	}
	p.sums = append(p.sums, c)
	for _, side := range []int32{int32(len(p.states) - 2), int32(len(p.states) - 1)} {
		p.catchUp(side)
	}
}

// catchUp takes in what level 0 had settled, and this propagator passed, before a side was added.
func (p *Sums) catchUp(side int32) {
	s, c, state := p.solver, &p.sums[side>>1], &p.states[side]
	for i := c.heads[side&1][0]; i < c.heads[side&1][1]; i++ {
		if s.Value(p.heads[i].guard) == cdcl.IsTrue {
			state.required = i
		}
	}
	if !p.enforce(side) {
		s.AddClause()
	}
}

// Propagate implements [cdcl.Propagator].
func (p *Sums) Propagate() bool {
	s := p.solver
	for trail := s.Trail(); p.next < len(trail) && len(s.Trail()) == len(trail); {
		events := p.events.Of(trail[p.next])
		p.next++
		alarmed := false
		for _, e := range events {
			state := &p.states[e.side]
			if state.most -= e.weight; e.weight == 0 && e.head > state.required {
				p.save(e.side)
				state.required, state.alarm = e.head, math.MaxInt64
			}
			alarmed = alarmed || state.most < state.alarm
		}
		s.Charge(len(events) / 2)
		for i := 0; alarmed && i < len(events); i++ {
			if side := events[i].side; p.states[side].most < p.states[side].alarm && !p.enforce(side) {
				return false
			}
		}
	}
	return true
}

func (p *Sums) save(side int32) {
	if state := &p.states[side]; p.solver.DecisionLevel() > 0 {
		p.undo = append(p.undo, savedSide{side, int32(p.next - 1), state.required, state.possible, state.alarm})
	}
}

// The data of an implication is twice its head, plus one if it implies a term and not the guard's negation.
func (p *Sums) enforce(side int32) bool {
	s, c, state := p.solver, &p.sums[side>>1], &p.states[side]
	first := c.heads[side&1][0]
	p.save(side)
	if state.possible >= first && p.heads[state.possible].bound > state.most {
		open := p.heads[first : state.possible+1]
		beyond := first + int32(sort.Search(len(open), func(i int) bool { return open[i].bound > state.most }))
		if state.possible = beyond - 1; !p.handle.Imply(p.heads[max(beyond, state.required)].guard.Not(), uint32(2*max(beyond, state.required))) {
			return false
		}
	}
	if state.alarm = math.MinInt64; state.possible >= first {
		state.alarm = p.heads[state.possible].bound
	}
	if state.required < first {
		return true
	}
	bound := p.heads[state.required].bound
	for i, t := range c.terms {
		l := t.Lit ^ Lit(side&1)
		if s.Value(l) != cdcl.Unassigned {
			continue
		}
		if t.Weight <= state.most-bound {
			s.Charge(i / 8)
			state.alarm = max(state.alarm, bound+t.Weight)
			return true
		}
		p.handle.Imply(l, uint32(2*state.required+1))
	}
	s.Charge(len(c.terms) / 8)
	return true
}

// Undo implements [cdcl.Propagator].
func (p *Sums) Undo(size, _ int) {
	for trail := p.solver.Trail(); p.next > size; p.next-- {
		for _, e := range p.events.Of(trail[p.next-1]) {
			p.states[e.side].most += e.weight
		}
	}
	for last := len(p.undo) - 1; last >= 0 && int(p.undo[last].trail) >= size; last-- {
		saved := p.undo[last]
		state := &p.states[saved.side]
		state.required, state.possible, state.alarm, p.undo = saved.required, saved.possible, saved.alarm, p.undo[:last]
	}
}

// Explain names the heaviest false terms that suffice.
func (p *Sums) Explain(implied Lit, data uint32, reason []Lit) []Lit {
	s, h := p.solver, p.heads[data>>1]
	c, sign := &p.sums[h.side>>1], Lit(h.side&1)
	before, slack := s.Before(implied), c.total-h.bound
	if data&1 != 0 {
		reason = append(reason, h.guard.Not())
		slack -= c.terms[slices.IndexFunc(c.terms, func(t Weighted) bool { return t.Lit^sign == implied })].Weight
	}
	for i := 0; slack >= 0; i++ {
		if l := c.terms[i].Lit ^ sign; s.Value(l) == cdcl.IsFalse && s.Position(l) < before {
			slack, reason = slack-c.terms[i].Weight, append(reason, l)
		}
	}
	s.Charge(len(c.terms) / 8)
	return reason
}
