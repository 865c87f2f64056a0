package integer

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// An explainer replaces bounds by their reasons, latest first, until only literals are left.
type explainer struct {
	needs   []need  // by change
	pending []int32 // a heap of changes
	reason  []Lit
	clause  []Lit
	trail   int // the literals before it may be used
	premises

	cursors     []cursor // by Var
	explanation uint64   // counts them
}

// A cursor is how far one explanation, which only goes back in time, has gone through the changes of a
// variable. Without it, bounds that have chased each other would take quadratic time to explain.
type cursor struct {
	low         int64
	explanation uint64
	change      int32
}

type need struct {
	bound   int64
	pending bool
}

// lowBefore returns the bound of x after so many changes, or that of level 0 if it is stronger.
func (p *Bounds) lowBefore(x Var, before int32) int64 {
	if p.last[x] < before {
		return p.low[x]
	}
	c := &p.cursors[x]
	if c.explanation != p.explanation {
		*c = cursor{p.low[x], p.explanation, p.last[x]}
	}
	for c.change >= before {
		c.low, c.change = p.changes[c.change].old, p.changes[c.change].previous
	}
	return max(c.low, p.root[x])
}

// require adds "x ≥ n", which holds, to the explanation.
func (p *Bounds) require(x Var, n int64) {
	if p.notePremise(x, n); n <= p.root[x] {
		return
	}
	i := p.last[x]
	if c := &p.cursors[x]; c.explanation == p.explanation {
		i = c.change
	}
	for p.changes[i].old >= n {
		i = p.changes[i].previous
	}
	if p.needs[i].pending {
		p.needs[i].bound = max(p.needs[i].bound, n)
		return
	}
	p.needs[i], p.pending = need{n, true}, append(p.pending, i)
	for at := len(p.pending) - 1; at > 0 && p.pending[(at-1)/2] < i; at = (at - 1) / 2 {
		p.pending[at], p.pending[(at-1)/2] = p.pending[(at-1)/2], i
	}
}

// requireLit adds a true literal to the explanation.
func (p *Bounds) requireLit(l Lit) {
	if l != cdcl.True {
		p.reason = append(p.reason, l.Not())
	}
}

func (p *Bounds) popLatest() int32 {
	heap := p.pending
	latest, n := heap[0], len(heap)-1
	heap[0], p.pending = heap[n], heap[:n]
	for at, child := 0, 1; child < n; at, child = child, 2*child+1 {
		if child+1 < n && heap[child+1] > heap[child] {
			child++
		}
		if heap[at] >= heap[child] {
			break
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
	return latest
}

func (p *Bounds) begin(reason []Lit, trail int) {
	if p.reason, p.trail = reason, trail; len(p.needs) < len(p.changes) {
		p.needs = make([]need, 2*len(p.changes))
	}
	if p.explanation++; len(p.cursors) < len(p.low) {
		p.cursors = make([]cursor, len(p.low))
	}
}

func (p *Bounds) finish() []Lit {
	selector := p.Selector()
	for len(p.pending) > 0 {
		i := p.popLatest()
		c, n := &p.changes[i], p.needs[i].bound
		p.needs[i].pending = false
		p.Charge(2)
		if selector != cdcl.NoLit && c.level <= 1 {
			p.requireLit(selector)
		} else if l := p.weakestTrue(c.x, n, p.snap(c.x, c.pushed)); l != cdcl.NoLit {
			p.requireLit(l)
		} else if c.by == nil {
			p.requireLit(c.cause)
		} else {
			p.explainBy(c.by, c.x, min(n, c.pushed), i)
		}
	}
	return p.reason
}

// weakestTrue returns a usable literal that puts x at a bound from low to high, or NoLit.
func (p *Bounds) weakestTrue(x Var, low, high int64) Lit {
	thresholds := p.vars[x>>1].thresholds
	var i int
	if x&1 == 0 {
		i = firstFrom(thresholds, low)
	} else {
		i = firstFrom(thresholds, p.snap(x^1, 1-low)+1) - 1
	}
	if i < 0 || i == len(thresholds) {
		return cdcl.NoLit
	}
	if t := thresholds[i].of(x); t.value <= high && p.Value(t.lit) == cdcl.IsTrue && p.Position(t.lit) < p.trail {
		return t.lit
	}
	return cdcl.NoLit
}

// Explain implements [cdcl.Propagator].
func (p *Bounds) Explain(l Lit, data uint32, reason []Lit) []Lit {
	if p.DecisionLevel() == 0 {
		return reason
	}
	why := &p.implications[data]
	if p.begin(reason, p.Before(l)); why.by == nil {
		p.require(why.x, why.need)
	} else {
		p.explainBy(why.by, noVar, 0, why.before)
	}
	return p.finish()
}

// crossed reports the conflict that x has passed high, its upper bound.
func (p *Bounds) crossed(x Var, high int64) bool {
	if p.begin(p.clause[:0], len(p.Trail())); p.DecisionLevel() > 0 {
		p.require(x, high+1)
		p.require(x^1, -high)
	}
	p.clause = p.finish()
	return p.Conflict(p.clause)
}
