// Package integer propagates the bounds of integer variables of any size.
// Bounds have a trail of their own, beside that of the literals (Perron and
// Didier's CP-SAT), so a step of a bound makes no literal. Conflict analysis
// sees only literals: a bound is explained, when asked, by those behind it.
package integer

import (
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Lit is a literal of the solver.
type Lit = cdcl.Lit

// A Var is an integer variable or the negation of one, so that every bound is a lower bound.
type Var int32

// Neg returns the negation of x.
func (x Var) Neg() Var { return x ^ 1 }

// Bounds is the propagator for all integer variables of a solver.
type Bounds struct {
	cdcl.Handle
	low, root []int64 // by Var: the lower bound now, and at level 0
	last      []int32 // by Var: its latest change, or -1
	vars      []variable

	changes      []change
	implications []implication
	events       cdcl.Occurrences[event]
	head         int

	constraints []constraint
	guards      []Lit     // by constraint: it rests while this is false
	watchers    [][]int32 // by Var
	woken       queue

	differences
	globals
	deductions
	explainer
	crawl
	branching
}

type variable struct {
	ranges     []program.Range
	thresholds []threshold // by rising value
}

// A threshold is the literal that says that a variable is at least value.
type threshold struct {
	value int64
	lit   Lit
}

// A constraint narrows bounds, and says why.
type constraint interface {
	propagate(p *Bounds) bool
	reasoner
}

type reasoner interface {
	// explain requires what made x at least need, of the first so many changes.
	// For noVar it explains why the guard is false.
	explain(p *Bounds, x Var, need int64, before int32)
}

const (
	noVar       Var = -1
	wakesGlobal Var = -2
)

// A change is one step of a bound, by a constraint or else by a literal.
type change struct {
	by          reasoner
	old, pushed int64 // a hole may have raised the bound beyond pushed
	x           Var
	previous    int32
	level       int32
	cause       Lit
}

// An implication is why a literal was assigned: a constraint refutes it as its guard, or x reached need.
type implication struct {
	by            reasoner
	need          int64
	x             Var
	before, level int32
}

// An event raises x to bound, or for noVar wakes the constraint with that number, or for wakesGlobal the global.
type event struct {
	x     Var
	bound int64
}

// New adds the propagator to a solver. With enumerate, it branches so as to keep the search tree shallow.
func New(s *cdcl.Solver, enumerate bool) *Bounds {
	p := &Bounds{crawl: crawl{round: 1}, branching: branching{held: map[cdcl.Var]guess{}}}
	p.Handle, s.Brancher, p.bisects = s.AddPropagator(p), p, enumerate
	return p
}

// Add makes a variable, at level 0. The ranges rise, and lie within ±[program.MaxMagnitude].
func (p *Bounds) Add(ranges ...program.Range) Var {
	low, high := ranges[0].Low, ranges[len(ranges)-1].High
	p.low, p.root, p.last = append(p.low, low, -high), append(p.root, low, -high), append(p.last, -1, -1)
	p.vars, p.watchers = append(p.vars, variable{ranges: ranges}), append(p.watchers, nil, nil)
	p.pushes, p.splits = append(p.pushes, pushCount{}, pushCount{}), append(p.splits, split{})
	p.arcs, p.origins, p.awaiting = append(p.arcs, nil, nil), append(p.origins, origin{}, origin{}), append(p.awaiting, nil, nil)
	p.risen.widen()
	return Var(p.risen.widen() - 1)
}

// Low returns the lower bound of x, which in a model is its value.
func (p *Bounds) Low(x Var) int64 { return p.low[x] }

// Range returns the bounds of x.
func (p *Bounds) Range(x Var) program.Range { return program.Range{Low: p.low[x], High: -p.low[x^1]} }

// snap returns the least value of x from n on, or n if there is none.
func (p *Bounds) snap(x Var, n int64) int64 {
	ranges := p.vars[x>>1].ranges
	if len(ranges) == 1 {
		return n
	}
	if x&1 == 0 {
		if i := sort.Search(len(ranges), func(i int) bool { return ranges[i].High >= n }); i < len(ranges) {
			return max(n, ranges[i].Low)
		}
	} else if i := sort.Search(len(ranges), func(i int) bool { return ranges[i].Low > -n }); i > 0 {
		return max(n, -ranges[i-1].High)
	}
	return n
}

// firstFrom returns the place of the first threshold whose value is at least n.
func firstFrom(thresholds []threshold, n int64) int {
	from, to := 0, len(thresholds)
	for from < to {
		if middle := int(uint(from+to) >> 1); thresholds[middle].value < n {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

// AtLeast returns the literal "x ≥ n". Above level 0, the bounds must leave a new one open.
func (p *Bounds) AtLeast(x Var, n int64) Lit {
	switch {
	case n <= p.root[x]:
		return cdcl.True
	case n > -p.root[x^1]:
		return cdcl.False
	case x&1 != 0:
		return p.AtLeast(x^1, 1-n).Not()
	}
	n = p.snap(x, n)
	if l := p.find(x, n); l != cdcl.NoLit {
		return l
	}
	l := p.NewVar(false).Lit()
	p.attach(x, n, l)
	return l
}

// AtMost returns the literal "x ≤ n", as [Bounds.AtLeast] does.
func (p *Bounds) AtMost(x Var, n int64) Lit { return p.AtLeast(x^1, -n) }

func (p *Bounds) find(x Var, n int64) Lit {
	thresholds := p.vars[x>>1].thresholds
	if i := firstFrom(thresholds, n); i < len(thresholds) && thresholds[i].value == n {
		return thresholds[i].lit
	}
	return cdcl.NoLit
}

func (p *Bounds) attach(x Var, n int64, l Lit) {
	v := &p.vars[x>>1]
	v.thresholds = slices.Insert(v.thresholds, firstFrom(v.thresholds, n), threshold{n, l})
	p.Freeze(l.Var())
	p.events.Add(l, event{x, n})
	p.events.Add(l.Not(), event{x ^ 1, 1 - n})
}

// Indicator returns a variable that is 1 if l holds and else 0.
func (p *Bounds) Indicator(l Lit) Var {
	switch p.Value(l) {
	case cdcl.IsTrue:
		return p.Add(program.Range{Low: 1, High: 1})
	case cdcl.IsFalse:
		return p.Add(program.Range{})
	}
	x := p.Add(program.Range{High: 1})
	p.attach(x, 1, l)
	return x
}

func (p *Bounds) addConstraint(c constraint, guard Lit, watched ...Var) {
	i := p.woken.widen()
	p.constraints, p.guards = append(p.constraints, c), append(p.guards, guard)
	for _, x := range watched {
		p.watchers[x] = append(p.watchers[x], i)
	}
	if guard != cdcl.True {
		p.Freeze(guard.Var())
		p.events.Add(guard, event{noVar, int64(i)})
	}
	if len(watched) > 0 {
		p.wake(i)
	}
}

func (p *Bounds) wake(i int32) {
	if !p.woken.holds[i] && p.Value(p.guards[i]) != cdcl.IsFalse {
		p.woken.add(i)
	}
}

// Propagate implements [cdcl.Propagator].
func (p *Bounds) Propagate() bool {
	size := len(p.Trail())
	p.unsorted = p.unsorted || size-p.head > minBulk && p.DecisionLevel() == 1 && p.Level(p.Trail()[max(0, p.head-1)]) == 0
	for ; p.head < len(p.Trail()); p.head++ {
		if l := p.Trail()[p.head]; !p.handle(l) {
			return false
		}
	}
	if p.unsorted {
		p.turnWokenToArcs()
		p.sortRisen()
	}
	for len(p.Trail()) == size {
		var ok bool
		switch {
		case !p.risen.isEmpty():
			ok = p.followArcs(Var(p.risen.take()))
		case !p.woken.isEmpty():
			ok = p.constraints[p.woken.take()].propagate(p)
		case !p.due.isEmpty():
			ok = p.runGlobal()
		default:
			p.rest()
			return true
		}
		if !ok || len(p.suspects) > 0 && !p.breakCrawls() {
			return false
		}
	}
	return true
}

// rest follows a fixpoint. What holds at level 0 is never explained.
func (p *Bounds) rest() {
	if p.round++; p.DecisionLevel() == 0 {
		for _, c := range p.changes {
			p.last[c.x] = -1
		}
		p.changes, p.implications, p.inUse = p.changes[:0], p.implications[:0], 0
	}
}

func (p *Bounds) handle(l Lit) bool {
	if last := len(p.guesses) - 1; last >= 0 && p.guesses[last].lit == l {
		return p.raise(p.guesses[last].x, p.guesses[last].bound, nil, l)
	}
	for _, e := range p.events.Of(l) {
		switch {
		case e.x == noVar:
			p.wake(int32(e.bound))
		case e.x == wakesGlobal:
			p.due.add(int32(e.bound))
		case !p.raise(e.x, e.bound, nil, l):
			return false
		}
	}
	return true
}

// push raises a bound for a constraint.
func (p *Bounds) push(x Var, n int64, by reasoner) bool {
	return n <= p.low[x] || p.isStuck(x) && n <= -p.low[x^1] || p.raise(x, n, by, cdcl.NoLit)
}

func (p *Bounds) raise(x Var, n int64, by reasoner, cause Lit) bool {
	old, high := p.low[x], -p.low[x^1]
	if n <= old {
		return true
	}
	n = min(n, high+1)
	p.changes = append(p.changes, change{by, old, n, x, p.last[x], int32(p.DecisionLevel()), cause})
	p.last[x], p.low[x] = int32(len(p.changes)-1), p.snap(x, n)
	if n > high {
		return p.crossed(x, high)
	}
	if p.DecisionLevel() == 0 {
		p.root[x] = p.low[x]
	}
	p.Charge(1 + len(p.watchers[x])/4)
	for _, i := range p.watchers[x] {
		p.wake(i)
	}
	if len(p.arcs[x]) > 0 {
		p.risen.add(int32(x))
	}
	for _, i := range p.awaiting[x] {
		p.due.add(i)
	}
	return len(p.vars[x>>1].thresholds) == 0 || p.passThresholds(x, old, cause)
}

// passThresholds settles the literals that a bound has passed. The strongest is the reason for the others.
func (p *Bounds) passThresholds(x Var, old int64, cause Lit) bool {
	thresholds := p.vars[x>>1].thresholds
	var i, step int
	if x&1 == 0 {
		i, step = firstFrom(thresholds, p.low[x]+1)-1, -1
	} else {
		i, step = firstFrom(thresholds, 1-p.low[x]), 1
	}
	for ; 0 <= i && i < len(thresholds); i += step {
		t := thresholds[i].of(x)
		switch {
		case t.value <= old:
			return true
		case cause == cdcl.NoLit:
			if cause = t.lit; !p.imply(t.lit, implication{x: x, need: t.value}) {
				return false
			}
		case !p.ImplyBy(t.lit, cause):
			return false
		}
	}
	return true
}

// of returns the threshold as one of x, which may be a negation.
func (t threshold) of(x Var) threshold {
	if x&1 == 0 {
		return t
	}
	return threshold{1 - t.value, t.lit.Not()}
}

func (p *Bounds) imply(l Lit, why implication) bool {
	if p.Value(l) == cdcl.IsTrue {
		return true
	}
	why.before, why.level = int32(len(p.changes)), int32(p.DecisionLevel())
	p.implications = append(p.implications, why)
	return p.Imply(l, uint32(len(p.implications)-1))
}

// Undo implements [cdcl.Propagator].
func (p *Bounds) Undo(size, level int) {
	for last := len(p.changes) - 1; last >= 0 && int(p.changes[last].level) > level; last-- {
		c := &p.changes[last]
		p.low[c.x], p.last[c.x], p.changes = c.old, c.previous, p.changes[:last]
	}
	for last := len(p.implications) - 1; last >= 0 && int(p.implications[last].level) > level; last-- {
		p.implications = p.implications[:last]
	}
	p.woken.clear()
	p.risen.clear()
	p.due.clear()
	p.head, p.suspects, p.round = min(p.head, size), p.suspects[:0], p.round+1
	p.undoDeductions(level)
	p.undoGuesses(level)
}
