package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// An Objective is an offset plus weighted literals, in the form of [Normalize].
type Objective struct {
	Terms  []Weighted
	Offset int64
}

// Costs keeps the costs, in lexicographic order, within a bound that only ever falls.
type Costs struct {
	cdcl.Handle
	Objectives []Objective

	sums    []int64
	bound   []int64 // nil if there is none
	gains   cdcl.Occurrences[gain]
	head    int
	dirty   bool
	scanned []int // by objective: the terms before it are assigned
	history []scan
}

type gain struct {
	objective int32
	weight    int64
}

type scan struct{ level, objective, scanned int }

// NewCosts adds the propagator, with no bound yet, to a solver at level 0.
func NewCosts(s *cdcl.Solver, objectives [][]Weighted) *Costs {
	p := &Costs{scanned: make([]int, len(objectives))}
	for i, terms := range objectives {
		terms, offset := Normalize(s, terms)
		p.Objectives, p.sums = append(p.Objectives, Objective{terms, offset}), append(p.sums, offset)
		for _, t := range terms {
			s.Freeze(t.Lit.Var())
			p.gains.Add(t.Lit, gain{int32(i), t.Weight})
		}
	}
	p.Handle = s.AddPropagator(p)
	return p
}

// Current returns the costs of the model that the solver holds.
func (p *Costs) Current() []int64 { return slices.Clone(p.sums) }

// Bound returns the costs that are not to be passed, or nil.
func (p *Costs) Bound() []int64 { return p.bound }

// AtMost bounds the costs from now on. It returns the solver to level 0.
func (p *Costs) AtMost(bound []int64) {
	p.Backtrack(0)
	p.bound, p.dirty = slices.Clone(bound), true
}

// Below is AtMost for costs that are strictly better.
func (p *Costs) Below(costs []int64) {
	p.AtMost(costs)
	p.bound[len(costs)-1]--
}

// Propagate implements [cdcl.Propagator].
func (p *Costs) Propagate() bool {
	for trail := p.Trail(); p.head < len(trail); p.head++ {
		for _, gain := range p.gains.Of(trail[p.head]) {
			p.sums[gain.objective] += gain.weight
			p.dirty = true
		}
	}
	if !p.dirty {
		return true
	}
	p.dirty = false
	for i, bound := range p.bound {
		if p.sums[i] > bound {
			return p.Imply(cdcl.False, 0)
		}
		terms, from := p.Objectives[i].Terms, p.scanned[i]
		for ; p.scanned[i] < len(terms) && uint64(terms[p.scanned[i]].Weight) > uint64(bound-p.sums[i]); p.scanned[i]++ {
			if l := terms[p.scanned[i]].Lit; p.Value(l) == cdcl.Unassigned {
				p.Imply(l.Not(), 0)
			}
		}
		if p.scanned[i] > from {
			p.history = append(p.history, scan{p.DecisionLevel(), i, from})
		}
		if p.sums[i] < bound {
			break
		}
	}
	return true
}

// Undo implements [cdcl.Propagator].
func (p *Costs) Undo(size, level int) {
	for trail := p.Trail(); p.head > size; p.head-- {
		for _, gain := range p.gains.Of(trail[p.head-1]) {
			p.sums[gain.objective] -= gain.weight
		}
	}
	for last := len(p.history) - 1; last >= 0 && p.history[last].level > level; last-- {
		p.scanned[p.history[last].objective], p.history = p.history[last].scanned, p.history[:last]
	}
}

// Explain names the heaviest true terms that pass the bound if implied is false.
func (p *Costs) Explain(implied Lit, _ uint32, reason []Lit) []Lit {
	before := p.Before(implied)
	for i, bound := range p.bound {
		sum := p.Objectives[i].Offset
		for _, gain := range p.gains.Of(implied.Not()) {
			if int(gain.objective) == i {
				sum += gain.weight
			}
		}
		terms := p.Objectives[i].Terms
		p.Charge(len(terms) / 8)
		for j := 0; j < len(terms) && sum <= bound; j++ {
			if l := terms[j].Lit; p.Value(l) == cdcl.IsTrue && p.Position(l) < before {
				sum, reason = sum+terms[j].Weight, append(reason, l.Not())
			}
		}
		if sum > bound {
			break
		}
	}
	return reason
}
