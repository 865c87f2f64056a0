package theory

import (
	"sort"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A Term is a multiple of an integer variable.
type Term struct {
	X      *Integer
	Factor int64
}

// A linear constraint says that its terms add up to at most bound if guard is true.
// The guard implies that the variables are defined.
type linear struct {
	guard  Lit
	queued bool
	bound  int64
	terms  []Term
}

// Define makes test true just when the variables are defined and the terms add
// up to at most bound. It must be called before the first propagation.
func (p *Integers) Define(test Lit, terms []Term, bound int64) {
	fails := []Lit{test.Not()} // together: all are defined, and the sum is above the bound
	negated := make([]Term, len(terms))
	for i, t := range terms {
		negated[i] = Term{t.X, -t.Factor}
		defined := t.X.atMost[0].Not()
		if p.AddClause(test.Not(), defined); p.Value(defined) != cdcl.IsTrue {
			fails = append(fails, defined)
		}
	}
	guard := fails[0]
	if len(fails) > 1 {
		guard = p.NewVar(false).Lit()
		for i, l := range fails {
			p.AddClause(guard.Not(), l)
			fails[i] = l.Not()
		}
		p.AddClause(append(fails, guard)...)
	}
	p.require(test, terms, bound)
	p.require(guard, negated, -bound-1)
}

func (p *Integers) require(guard Lit, terms []Term, bound int64) {
	if p.Value(guard) == cdcl.IsFalse {
		return
	}
	if len(terms) == 1 {
		p.AddClause(guard.Not(), p.within(terms[0], bound, 1, int32(len(terms[0].X.values)-1)))
		return
	}
	c := int32(len(p.linears))
	p.linears = append(p.linears, linear{guard: guard, bound: bound, terms: terms})
	p.Freeze(guard.Var())
	p.events.add(guard, event{index: c, kind: nowGuarded})
	for _, t := range terms {
		if t.Factor > 0 {
			t.X.onLow = append(t.X.onLow, c)
		} else {
			t.X.onHigh = append(t.X.onHigh, c)
		}
	}
	p.enqueue(c)
}

// firstBeyond returns the first index from low to high, in the order in which the term rises, at which it passes most.
func firstBeyond(t Term, most int64, low, high int32) int32 {
	values, n := t.X.values, int(high-low+1)
	if t.Factor > 0 {
		return low + int32(sort.Search(n, func(i int) bool { return t.Factor*values[int(low)+i] > most }))
	}
	return high - int32(sort.Search(n, func(i int) bool { return t.Factor*values[int(high)-i] > most }))
}

// within returns the order literal that keeps a defined term at or below most.
func (p *Integers) within(t Term, most int64, low, high int32) Lit {
	beyond := firstBeyond(t, most, low, high)
	if t.Factor > 0 {
		return p.orderLit(t.X, beyond-1)
	}
	return p.orderLit(t.X, beyond).Not()
}

func (p *Integers) enqueue(i int32) {
	if c := &p.linears[i]; !c.queued && p.Value(c.guard) != cdcl.IsFalse {
		c.queued, p.queue = true, append(p.queue, i)
	}
}

// ends returns the indices at which a term is least and greatest.
func (t Term) ends() (least, greatest int32) {
	if t.Factor > 0 {
		return max(t.X.low, 1), t.X.high
	}
	return t.X.high, max(t.X.low, 1)
}

func (t Term) at(i int32) int64 { return t.Factor * t.X.values[i] }

func (p *Integers) tighten(i int32) bool {
	c := &p.linears[i]
	guard, slack := p.Value(c.guard), c.bound
	if guard == cdcl.IsFalse {
		return true
	}
	p.Charge(len(c.terms))
	for _, t := range c.terms {
		least, _ := t.ends()
		slack -= t.at(least)
	}
	if slack < 0 {
		return p.implyFor(c.guard.Not(), record{kind: byLinear, from: i, to: -1, slack: -slack - 1})
	}
	for j := 0; guard == cdcl.IsTrue && j < len(c.terms); j++ {
		t := c.terms[j]
		least, greatest := t.ends()
		most := t.at(least) + slack
		if t.at(greatest) <= most {
			continue
		}
		low, high := min(least, greatest), max(least, greatest)
		excess := t.at(firstBeyond(t, most, low, high)) - most - 1
		if !p.implyFor(p.within(t, most, low, high), record{kind: byLinear, from: i, to: int32(j), slack: excess}) {
			return false
		}
	}
	return true
}

type recordKind uint8

const (
	byBounds     recordKind = iota // both are from
	byHolesBelow                   // the values from..to are ruled out, and were the lowest
	byHolesAbove
	byLinear // constraint from implies a bound of term to, or with -1 refutes its guard
)

// A record is what it takes to explain an implication later.
type record struct {
	kind         recordKind
	from, to     int32
	trail, saved int32
	x            *Integer
	slack        int64 // by how much the other terms could be less
}

func (p *Integers) implyFor(l Lit, r record) bool {
	if p.Value(l) == cdcl.IsTrue {
		return true
	}
	r.trail, r.saved = int32(len(p.Trail())), int32(len(p.saved))
	if p.records = append(p.records, r); r.kind == byLinear {
		for _, t := range p.linears[r.from].terms {
			least, _ := t.ends()
			p.saved = append(p.saved, least)
		}
	}
	return p.Imply(l, uint32(len(p.records)-1))
}

// Explain implements [cdcl.Propagator].
func (p *Integers) Explain(_ Lit, data uint32, reason []Lit) []Lit {
	r := &p.records[data]
	switch x := r.x; r.kind {
	case byLinear:
		return p.explainLinear(r, reason)
	case byBounds:
		if reason = append(reason, x.atMost[r.from].Not()); r.from > 0 {
			reason = append(reason, x.atMost[r.from-1])
		}
		return reason
	case byHolesAbove:
		reason = append(reason, x.atMost[r.to].Not())
	case byHolesBelow:
		if r.from > 0 {
			reason = append(reason, x.atMost[r.from-1])
		}
	}
	return append(reason, r.x.equal[r.from:r.to+1]...)
}

// explainLinear spends the slack on weaker bounds, which make the learnt clause apply more often.
func (p *Integers) explainLinear(r *record, reason []Lit) []Lit {
	c, slack := &p.linears[r.from], r.slack
	if r.to >= 0 {
		reason = append(reason, c.guard.Not())
	}
	for j, t := range c.terms {
		if int32(j) == r.to {
			continue
		}
		used := p.saved[int(r.saved)+j]
		weakest, step := max(t.X.rootLow, 1), int32(1)
		if t.Factor < 0 {
			weakest, step = t.X.rootHigh, -1
		}
		if loss := t.at(used) - t.at(weakest); loss <= slack {
			slack -= max(loss, 0)
			continue
		}
		i := firstBeyond(t, t.at(used)-slack-1, min(used, weakest), max(used, weakest))
		for ; i != used && !p.wasFalse(violation(t, i), r.trail); i += step {
		}
		slack, reason = slack-(t.at(used)-t.at(i)), append(reason, violation(t, i))
	}
	return reason
}

// violation returns the literal, or NoLit, that says that a term is less than at index i.
func violation(t Term, i int32) Lit {
	if t.Factor > 0 {
		return t.X.atMost[i-1]
	}
	if l := t.X.atMost[i]; l != cdcl.NoLit {
		return l.Not()
	}
	return cdcl.NoLit
}

func (p *Integers) wasFalse(l Lit, before int32) bool {
	return l != cdcl.NoLit && p.Value(l) == cdcl.IsFalse && p.Position(l) < int(before)
}
