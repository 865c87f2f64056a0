package theory

import (
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Integers propagates the bounds of integer variables through linear constraints.
// A variable's values have the indices 1 to d, and index 0 stands for undefined.
// The literal "index ≤ i" is made when it is first implied or decided.
type Integers struct {
	cdcl.Handle
	vars   []*Integer
	events occurrences[event]
	head   int

	changes []change
	records []record
	saved   []int32 // the bounds that the records used
	open    int     // the variables before it are fixed

	linears []linear
	queue   []int32
	queued  int // the constraints of queue before it are done
}

// An Integer is a variable of [Integers].
type Integer struct {
	values            []int64 // by index
	equal             []Lit   // by index; nil if only its order literals stand for it
	atMost            []Lit   // by index; NoLit until made
	low, high         int32
	onLow             []int32 // the constraints that a rising lower bound tightens
	onHigh            []int32
	rootLow, rootHigh int32
	lastSplit, stride int32
}

type eventKind uint8

const (
	nowAtMost eventKind = iota
	nowAbove
	nowEqual
	nowUnequal
	nowGuarded // index is a constraint
)

type event struct {
	x     *Integer
	index int32
	kind  eventKind
}

type change struct {
	x         *Integer
	low, high int32
	trail     int32
}

// NewIntegers adds the propagator to a solver.
func NewIntegers(s *cdcl.Solver) *Integers {
	p := &Integers{}
	p.Handle = s.AddPropagator(p)
	s.AddFinisher(p)
	return p
}

// Add makes a variable with rising values, before the first propagation. equal has a literal for each value,
// of which at most one holds and one does just if defined does; or it is nil.
func (p *Integers) Add(defined Lit, values []int64, equal []Lit) *Integer {
	d := int32(len(values))
	x := &Integer{values: append([]int64{values[0]}, values...), atMost: make([]Lit, d+1), high: d, rootHigh: d, lastSplit: d}
	for i := range x.atMost {
		x.atMost[i] = cdcl.NoLit
	}
	x.atMost[d] = cdcl.True
	p.setOrderLit(x, 0, defined.Not())
	if equal != nil {
		x.equal = append([]Lit{defined.Not()}, equal...)
		for i, l := range equal {
			p.Freeze(l.Var())
			p.events.add(l, event{x, int32(i + 1), nowEqual})
			p.events.add(l.Not(), event{x, int32(i + 1), nowUnequal})
		}
	}
	p.vars = append(p.vars, x)
	return x
}

// Index returns the place of the variable's value in a model, from 0, or -1 if it is undefined.
func (x *Integer) Index() int { return int(x.low) - 1 }

func (p *Integers) setOrderLit(x *Integer, i int32, l Lit) {
	x.atMost[i] = l
	p.Freeze(l.Var())
	p.events.add(l, event{x, i, nowAtMost})
	p.events.add(l.Not(), event{x, i, nowAbove})
}

// orderLit returns "index ≤ i". If that is new, the bounds must leave it open.
func (p *Integers) orderLit(x *Integer, i int32) Lit {
	if x.atMost[i] == cdcl.NoLit {
		p.setOrderLit(x, i, p.NewVar(true).Lit())
	}
	return x.atMost[i]
}

// Quantiles returns order literals that cut the open values into about n equal parts.
func (p *Integers) Quantiles(x *Integer, n int) (lits []Lit) {
	low := max(x.low, 1)
	for i, step := low, max(1, (x.high-low)/int32(n)); i < x.high; i += step {
		lits = append(lits, p.orderLit(x, i))
	}
	return lits
}

// Propagate implements [cdcl.Propagator].
func (p *Integers) Propagate() bool {
	size := len(p.Trail())
	for ; p.head < len(p.Trail()); p.head++ {
		for _, e := range p.events.of(p.Trail()[p.head]) {
			if !p.handle(e) {
				return false
			}
		}
	}
	for p.queued < len(p.queue) && len(p.Trail()) == size {
		c := &p.linears[p.queue[p.queued]]
		c.queued = false
		if p.queued++; !p.tighten(p.queue[p.queued-1]) {
			return false
		}
	}
	if p.queued > len(p.queue)/2 {
		p.queue, p.queued = p.queue[:copy(p.queue, p.queue[p.queued:])], 0
	}
	return true
}

func (p *Integers) handle(e event) bool {
	x, i, cause := e.x, e.index, p.Trail()[p.head]
	switch e.kind {
	case nowGuarded:
		p.enqueue(i)
	case nowAtMost:
		return i >= x.high || p.narrow(x, x.low, i, cause)
	case nowAbove:
		return i < x.low || p.narrow(x, i+1, x.high, cause)
	case nowEqual: // outside the bounds it has been made false, so it is inside
		return (i >= x.high || p.ImplyBy(p.orderLit(x, i), cause)) && (i <= x.low || p.ImplyBy(p.orderLit(x, i-1).Not(), cause))
	case nowUnequal:
		return i != x.low && i != x.high || p.skipHoles(x)
	}
	return true
}

// narrow moves one bound because of an order literal, and settles the literals that it passes.
func (p *Integers) narrow(x *Integer, low, high int32, cause Lit) bool {
	p.changes = append(p.changes, change{x, x.low, x.high, int32(p.head)})
	from, to, sign, waiting := high+1, x.high, Lit(0), x.onHigh
	if low > x.low {
		from, to, sign, waiting = x.low, low-1, 1, x.onLow
	}
	x.low, x.high = low, high
	if p.DecisionLevel() == 0 {
		x.rootLow, x.rootHigh = low, high
	}
	p.Charge(int(to-from)/16 + len(waiting)/4)
	for _, l := range x.atMost[from : to+1] {
		if l != cdcl.NoLit && !p.ImplyBy(l^sign, cause) {
			return false
		}
	}
	for _, c := range waiting {
		p.enqueue(c)
	}
	if x.equal == nil {
		return true
	}
	for _, l := range x.equal[from : to+1] {
		if !p.ImplyBy(l.Not(), cause) {
			return false
		}
	}
	return p.skipHoles(x)
}

// skipHoles moves the bounds past the values that are ruled out, and sets the value that is left.
func (p *Integers) skipHoles(x *Integer) bool {
	if x.low == x.high {
		return p.implyFor(x.equal[x.low], record{kind: byBounds, x: x, from: x.low})
	}
	low, high := x.low, x.high
	for low < x.high && p.Value(x.equal[low]) == cdcl.IsFalse {
		low++
	}
	for high > low && p.Value(x.equal[high]) == cdcl.IsFalse {
		high--
	}
	return (low == x.low || p.implyFor(p.orderLit(x, low-1).Not(), record{kind: byHolesBelow, x: x, from: x.low, to: low - 1})) &&
		(high == x.high || p.implyFor(p.orderLit(x, high), record{kind: byHolesAbove, x: x, from: high + 1, to: x.high}))
}

// Undo implements [cdcl.Propagator].
func (p *Integers) Undo(size, _ int) {
	for last := len(p.changes) - 1; last >= 0 && int(p.changes[last].trail) >= size; last-- {
		c := p.changes[last]
		c.x.low, c.x.high, p.changes = c.low, c.high, p.changes[:last]
	}
	for last := len(p.records) - 1; last >= 0 && int(p.records[last].trail) >= size; last-- {
		p.saved, p.records = p.saved[:p.records[last].saved], p.records[:last]
	}
	for _, c := range p.queue[p.queued:] {
		p.linears[c].queued = false
	}
	p.head, p.open, p.queue, p.queued = min(p.head, size), 0, p.queue[:0], 0
}

// Finish splits a variable that the literals so far leave open.
func (p *Integers) Finish() bool {
	for ; p.open < len(p.vars); p.open++ {
		if x := p.vars[p.open]; x.low < x.high {
			p.orderLit(x, x.nextSplit())
			break
		}
	}
	return true
}

// nextSplit tries the least value first. Each time that all up to the last split
// has failed, it takes twice as many, so that d values are not refuted one by one.
func (x *Integer) nextSplit() int32 {
	if x.low == x.lastSplit+1 {
		x.stride = min(2*x.stride+1, (x.high-x.low)/2)
	} else {
		x.stride = 0
	}
	x.lastSplit = x.low + x.stride
	return x.lastSplit
}
