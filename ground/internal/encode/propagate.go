package encode

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// A propagator finds the atoms of a component that hold in every model or in
// none: an atom is true if a rule with a true body derives it, and false once
// no rule is left that could. This turns a locally stratified program into facts.
type propagator struct {
	base    Lit
	truth   []Lit   // by atom from base: True, False or 0
	support []int32 // by atom: the rules that could still derive it
	start   []int32 // by atom, into uses
	uses    []use
	bodies  []bodyState
	tallies []tally
	queue   []Lit
}

type use struct {
	rule   int32 // in bodies, or past those in tallies
	lit    Lit
	weight int64
}

type bodyState struct {
	head            []Lit
	need            int32 // the literals that must still come true
	derives, failed bool
}

// A tally follows the sums that share their terms, so that each term is visited once for all bounds.
type tally struct {
	sure, possible int64
	open           []program.SumRule // by rising bound
}

// sharedSums cuts sums into the runs whose terms are one slice.
func sharedSums(sums []program.SumRule) (runs [][]program.SumRule) {
	start := 0
	for i := range sums {
		if i+1 == len(sums) || &sums[i+1].Terms[0] != &sums[i].Terms[0] {
			runs, start = append(runs, sums[start:i+1]), i+1
		}
	}
	return runs
}

// Propagate settles what the held rules so far allow. Rules added later take no part.
func (e *Encoder) Propagate() {
	first, rules, runs := e.Held()
	n := e.Atoms + 1 - int(first)
	p := &propagator{base: first, truth: make([]Lit, n), support: make([]int32, n), start: make([]int32, n+2)}
	e.held.propagator = p
	eachUse := func(visit func(use)) {
		i := int32(0)
		for r := range rules.All() {
			for _, l := range r.Body {
				if l.Atom() >= first && len(r.Head) > 0 {
					visit(use{i, l, 1})
				}
			}
			i++
		}
		for j, run := range runs {
			for _, t := range run[0].Terms {
				if t.Lit.Atom() >= first {
					visit(use{i + int32(j), t.Lit, t.Weight})
				}
			}
		}
	}
	eachUse(func(u use) { p.start[u.lit.Atom()-first+2]++ })
	for i := 2; i < len(p.start); i++ {
		p.start[i] += p.start[i-1]
	}
	p.uses = make([]use, p.start[n+1])
	eachUse(func(u use) {
		next := &p.start[u.lit.Atom()-first+1]
		p.uses[*next] = u
		*next++
	})
	p.bodies = slices.Grow(p.bodies, rules.Len())
	for r := range rules.All() {
		p.addBody(bodyState{need: int32(len(r.Body)), head: r.Head, derives: !r.Choice && len(r.Head) == 1})
	}
	for _, run := range runs {
		p.addTally(run)
	}
	for i, rules := range p.support {
		if atom := first + Lit(i); rules == 0 && !e.held.is(atom, opaque) {
			p.assign(atom, False)
		}
	}
	e.held.propagate()
}

func (p *propagator) addBody(b bodyState) {
	p.bodies = append(p.bodies, b)
	for _, atom := range b.head {
		p.support[atom-p.base]++
	}
	if b.derives && b.need <= 0 {
		p.assign(b.head[0], True)
	}
}

// addTally takes bounds that are positive and can be reached.
func (p *propagator) addTally(run []program.SumRule) {
	t := tally{open: slices.Clone(run)}
	slices.SortFunc(t.open, func(a, b program.SumRule) int { return cmp.Compare(a.Bound, b.Bound) })
	for _, term := range run[0].Terms {
		t.possible += term.Weight
	}
	for _, r := range run {
		p.support[r.Head-p.base]++
	}
	p.tallies = append(p.tallies, t)
}

func (p *propagator) assign(atom, truth Lit) {
	if p.truth[atom-p.base] == 0 {
		p.truth[atom-p.base] = truth
		p.queue = append(p.queue, atom)
	}
}

func (p *propagator) tracks(atom Lit) bool {
	return p != nil && atom >= p.base && int(atom-p.base) < len(p.truth)
}

// value returns True or False if l is settled, and else l.
func (p *propagator) value(l Lit) Lit {
	if !p.tracks(l.Atom()) || p.truth[l.Atom()-p.base] == 0 {
		return l
	}
	if l < 0 {
		return -p.truth[-l-p.base]
	}
	return p.truth[l-p.base]
}

func (h *held) propagate() {
	for len(h.queue) > 0 {
		i := h.queue[len(h.queue)-1] - h.base
		h.queue = h.queue[:len(h.queue)-1]
		for _, u := range h.uses[h.start[i]:h.start[i+1]] {
			if holds := h.value(u.lit) == True; int(u.rule) < len(h.bodies) {
				h.settleBody(&h.bodies[u.rule], holds)
			} else {
				h.settleTerm(&h.tallies[int(u.rule)-len(h.bodies)], u.weight, holds)
			}
		}
	}
}

func (h *held) settleBody(b *bodyState, holds bool) {
	switch {
	case b.failed:
	case holds:
		if b.need--; b.need == 0 && b.derives {
			h.assign(b.head[0], True)
		}
	default:
		b.failed = true
		h.withdraw(b.head...)
	}
}

func (h *held) settleTerm(t *tally, weight int64, holds bool) {
	if holds {
		for t.sure += weight; len(t.open) > 0 && t.open[0].Bound <= t.sure; t.open = t.open[1:] {
			h.assign(t.open[0].Head, True)
		}
		return
	}
	t.possible -= weight
	for last := len(t.open) - 1; last >= 0 && t.open[last].Bound > t.possible; last-- {
		h.withdraw(t.open[last].Head)
		t.open = t.open[:last]
	}
}

func (h *held) withdraw(head ...Lit) {
	for _, atom := range head {
		if h.support[atom-h.base]--; h.support[atom-h.base] == 0 && !h.is(atom, opaque) {
			h.assign(atom, False)
		}
	}
}

// Value returns True or False if propagation has settled l, and else l.
func (e *Encoder) Value(l Lit) Lit {
	if e.held == nil {
		return l
	}
	return e.held.value(l)
}

// Define makes an opaque atom, which has no rule yet, stand for l.
func (e *Encoder) Define(atom, l Lit) {
	if l.Atom() != True || !e.held.tracks(atom) {
		e.Rule(atom, l)
		return
	}
	e.held.assign(atom, l)
	e.held.propagate()
}
