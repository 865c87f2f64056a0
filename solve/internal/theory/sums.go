package theory

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Sums propagates constraints that a sum of weighted literals reaches a bound.
// Each keeps its slack: how much weight may still become false.
type Sums struct {
	solver *cdcl.Solver
	handle *cdcl.Handle // nil until the first constraint
	sums   []sum
	states []sumState
	losses occurrences[loss] // by the literal that makes a term false
	head   int
}

type sum struct {
	terms []Weighted // heaviest first
	slack int64      // when nothing is assigned
}

type sumState struct {
	slack int64
	// calm is a slack down to which there is nothing to imply, or just the guard, which is tested by itself.
	calm   int64
	guard  Lit
	weight int64 // of the guard
}

type loss struct {
	sum    int32
	weight int64
}

// NewSums returns a propagator that joins the solver once it has a constraint.
func NewSums(s *cdcl.Solver) *Sums { return &Sums{solver: s} }

// Normalize merges the terms of each variable, makes the weights positive, and
// takes out what level 0 has settled. The sum is the offset plus the new terms.
func Normalize(s *cdcl.Solver, terms []Weighted) (normal []Weighted, offset int64) {
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b Weighted) int { return cmp.Compare(a.Lit, b.Lit) })
	normal = terms[:0]
	for i := 0; i < len(terms); {
		l, weight := terms[i].Lit.Var().Lit(), int64(0)
		for ; i < len(terms) && terms[i].Lit.Var() == l.Var(); i++ {
			if terms[i].Lit == l {
				weight += terms[i].Weight
			} else {
				offset, weight = offset+terms[i].Weight, weight-terms[i].Weight
			}
		}
		switch {
		case s.Value(l) == cdcl.IsTrue:
			offset += weight
		case s.Value(l) == cdcl.IsFalse, weight == 0:
		case weight < 0:
			offset, normal = offset+weight, append(normal, Weighted{l.Not(), -weight})
		default:
			normal = append(normal, Weighted{l, weight})
		}
	}
	slices.SortStableFunc(normal, func(a, b Weighted) int { return cmp.Compare(b.Weight, a.Weight) })
	return normal, offset
}

// Define makes head true just when terms reach bound. The solver must be at level 0.
func (p *Sums) Define(head Lit, terms []Weighted, bound int64) {
	p.Require(head, terms, bound)
	negated, total := make([]Weighted, len(terms)), int64(0)
	for i, t := range terms {
		negated[i], total = Weighted{t.Lit.Not(), t.Weight}, total+t.Weight
	}
	p.Require(head.Not(), negated, total-max(bound, 0)+1)
}

// Require makes terms, whose weights are positive, reach bound if guard is true. The solver must be at level 0.
func (p *Sums) Require(guard Lit, terms []Weighted, bound int64) {
	s := p.solver
	if s.Value(guard) == cdcl.IsFalse || bound <= 0 {
		return
	}
	terms = slices.Clone(terms)
	for i, t := range terms { // the sum counts only where the guard holds
		if t.Lit.Var() == guard.Var() {
			terms[i].Lit = cdcl.True ^ t.Lit ^ guard
		}
	}
	terms, offset := Normalize(s, terms)
	bound -= offset
	slack := -bound
	for i := range terms {
		terms[i].Weight = min(terms[i].Weight, bound)
		slack += terms[i].Weight
	}
	switch {
	case bound <= 0:
	case slack < 0:
		s.AddClause(guard.Not())
	case !p.addAsClauses(guard, terms, bound, slack):
		p.add(guard, terms, bound, slack)
	}
}

// maxClauses is the number of clauses up to which a cardinality constraint is better spelt out.
var maxClauses = int(cdcl.Env("CARD", 16))

func (p *Sums) addAsClauses(guard Lit, terms []Weighted, bound, slack int64) bool {
	weight := terms[0].Weight
	if terms[len(terms)-1].Weight != weight {
		return false
	}
	size := int(slack/weight) + 1 // of so many literals, one must hold
	if size == 2 && p.solver.Value(guard) == cdcl.IsTrue {
		negated := make([]Lit, len(terms))
		for i, t := range terms {
			negated[i] = t.Lit.Not()
		}
		p.solver.AddAtMostOne(negated)
		return true
	}
	subsets := 1
	for i := range min(size, len(terms)-size) {
		if subsets = subsets * (len(terms) - i) / (i + 1); subsets > maxClauses/forced && size > 1 && weight < bound {
			return false
		}
	}
	var choose func(clause []Lit, rest []Weighted)
	choose = func(clause []Lit, rest []Weighted) {
		if len(clause) > size {
			p.solver.AddClause(clause...)
			return
		}
		for i := 0; len(rest)-i > size-len(clause); i++ {
			choose(append(clause, rest[i].Lit), rest[i+1:])
		}
	}
	choose(append(make([]Lit, 0, size+1), guard.Not()), terms)
	return true
}

func (p *Sums) add(guard Lit, terms []Weighted, bound, slack int64) {
	s := p.solver
	if p.handle == nil {
		h := s.AddPropagator(p)
		p.handle = &h
	}
	state := sumState{slack: slack, calm: terms[0].Weight, guard: cdcl.False}
	if s.Value(guard) == cdcl.Unassigned {
		state.slack, state.guard, state.weight = slack+bound, guard.Not(), bound
		terms = slices.Insert(terms, 0, Weighted{guard.Not(), bound})
	}
	for _, t := range terms {
		s.Freeze(t.Lit.Var())
		p.losses.add(t.Lit.Not(), loss{int32(len(p.sums)), t.Weight})
	}
	p.sums, p.states = append(p.sums, sum{terms, state.slack}), append(p.states, state)
	for _, t := range terms {
		if t.Weight > state.slack {
			s.AddClause(t.Lit)
		}
	}
}

// Propagate implements [cdcl.Propagator].
func (p *Sums) Propagate() bool {
	s := p.solver
	for trail := s.Trail(); p.head < len(trail); {
		losses := p.losses.of(trail[p.head])
		p.head++
		tight := false
		for _, l := range losses {
			state := &p.states[l.sum]
			state.slack -= l.weight
			tight = tight || state.slack < max(state.calm, state.weight)
		}
		s.Charge(len(losses) / 2)
		for i := 0; tight && i < len(losses); i++ {
			if !p.enforce(losses[i].sum) {
				return false
			}
		}
		if len(s.Trail()) > len(trail) {
			break
		}
	}
	return true
}

func (p *Sums) enforce(i int32) bool {
	s, state := p.solver, &p.states[i]
	switch guard := s.Value(state.guard); {
	case state.weight > 0 && guard == cdcl.IsTrue:
		return true
	case guard == cdcl.Unassigned:
		return state.slack >= state.weight || p.handle.Imply(state.guard, uint32(i))
	case state.slack < 0:
		return p.handle.Imply(cdcl.False, uint32(i))
	case state.slack >= state.calm:
		return true
	}
	for _, t := range p.sums[i].terms {
		if t.Weight <= state.slack {
			break
		}
		if s.Value(t.Lit) == cdcl.Unassigned {
			p.handle.Imply(t.Lit, uint32(i))
		}
	}
	s.Charge(len(p.sums[i].terms) / 8)
	return true
}

// Undo implements [cdcl.Propagator].
func (p *Sums) Undo(size, _ int) {
	for trail := p.solver.Trail(); p.head > size; p.head-- {
		for _, l := range p.losses.of(trail[p.head-1]) {
			p.states[l.sum].slack += l.weight
		}
	}
}

// Explain names the heaviest false terms that suffice.
func (p *Sums) Explain(implied Lit, i uint32, reason []Lit) []Lit {
	s, c := p.solver, &p.sums[i]
	before, slack := s.Before(implied), c.slack
	for _, t := range c.terms {
		if t.Lit == implied {
			slack -= t.Weight
			break
		}
	}
	start := len(reason)
	for _, t := range c.terms {
		if s.Value(t.Lit) == cdcl.IsFalse && t.Lit != implied && s.Position(t.Lit) < before {
			if slack -= t.Weight; s.Level(t.Lit) > 0 {
				reason = append(reason, t.Lit)
			}
		}
		if slack < 0 {
			break
		}
	}
	s.Charge(len(c.terms)/8 + len(reason) - start)
	return reason
}
