package structure

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
)

// endless is the gap of an order that never holds.
const endless = 4 * schedule.MaxTime

// An order from x to y says, if its guard holds, that y is at least its gap above x.
// The gap is a constant, plus a multiple of a variable, plus the length of the task that x starts.
type order struct {
	guard  lit
	gap    int64
	size   integer.Term
	length *length
}

// A length is the orders from a start to its end, of which one holds if the end is defined.
type length struct {
	orders  []*order
	defined lit
}

type pair struct{ from, to variable }

func (p pair) reversed() pair { return pair{p.to, p.from} }

func (p pair) has(x variable) bool { return x == p.from || x == p.to }

type orders struct {
	*integer.Bounds
	defined map[variable]lit
	of      map[pair][]*order
	pairs   []pair        // the keys, as they came
	tied    []pair        // those that an equation may tie
	isTied  map[pair]bool // from a start to its end
	gaps    map[gapKey]int64
	chains
}

type gapKey struct {
	size    integer.Term
	length  *length
	present lit
}

func readOrders(p *integer.Bounds, defined map[variable]lit) *orders {
	o := &orders{Bounds: p, defined: defined, of: map[pair][]*order{}, isTied: map[pair]bool{}, gaps: map[gapKey]int64{}}
	type half struct {
		pair
		size integer.Term
		gap  int64
	}
	var upper []half // the inequalities that bound an end from above, by a start and a size
	for c := range p.Inequalities() {
		if at, r, ok := o.asOrder(c, 0); ok {
			o.add(at, r)
		} else if at, r, ok := o.asOrder(c, 1); ok {
			upper = append(upper, half{at, r.size, r.gap})
		}
	}
	for _, h := range upper {
		if slices.ContainsFunc(o.of[h.pair], func(r *order) bool { return r.size == h.size && r.gap == -h.gap }) {
			o.tied = append(o.tied, h.pair)
		}
	}
	for _, at := range o.pairs {
		if slices.ContainsFunc(o.of[at], func(r *order) bool {
			return r.gap > 0 && r.isPlain() && slices.ContainsFunc(o.of[at.reversed()], func(back *order) bool { return back.isPlain() && back.gap == -r.gap })
		}) {
			o.tied = append(o.tied, at)
		}
	}
	return o
}

func (r *order) isPlain() bool { return r.size.Factor == 0 && r.length == nil }

func (o *orders) add(at pair, r order) {
	if o.of[at] == nil {
		o.pairs = append(o.pairs, at)
	}
	o.of[at] = append(o.of[at], &r)
}

// asOrder reads an inequality with its variables negated if sign is 1. Of two on one side, the wider is the start.
func (o *orders) asOrder(c integer.Inequality, sign variable) (at pair, r order, ok bool) {
	if len(c.Terms) > 3 || max(c.Bound, -c.Bound) > schedule.MaxTime || o.Value(c.Guard) == cdcl.IsFalse {
		return at, r, false
	}
	var from, to integer.Term
	for _, t := range c.Terms {
		t.X ^= sign
		bounds := o.Range(t.X)
		switch {
		case max(bounds.High, -bounds.Low, 1) > schedule.MaxTime/t.Factor, t.X&1 != 0 && to.Factor != 0:
			return at, r, false
		case t.X&1 != 0:
			to = t
		case from.Factor == 0 || t.Factor == 1 && (from.Factor > 1 || o.width(t.X) > o.width(from.X)):
			from, r.size = t, from
		default:
			r.size = t
		}
	}
	r.guard, r.gap = c.Guard, -c.Bound
	return pair{from.X, to.X.Neg()}, r, from.Factor == 1 && to.Factor == 1
}

func (o *orders) width(x variable) int64 { return -o.Low(x.Neg()) - o.Low(x) }

func (o *orders) isDefined(x variable) lit {
	if l, isPartial := o.defined[x]; isPartial && (o.Value(l) != cdcl.IsTrue || o.Level(l) > 0) {
		return l
	}
	return cdcl.True
}

// under calls look while lits are supposed, and reports whether that was possible.
func (o *orders) under(look func(), lits ...lit) bool {
	level := o.DecisionLevel()
	defer o.Retract(level)
	if !o.Suppose(lits...) {
		return false
	}
	look()
	return true
}

func (o *orders) refutes(lits ...lit) bool { return !o.under(func() {}, lits...) }

// settleDefined finds the cells that are defined whichever of their rules applies.
func (o *orders) settleDefined() {
	for _, x := range slices.Sorted(maps.Keys(o.defined)) {
		if l := o.defined[x]; o.Value(l) == cdcl.Unassigned && o.refutes(l.Not()) {
			if o.AddClause(l); !o.Settle() {
				return
			}
		}
	}
}

// addEnds reads each order that leaves the end of a task as one that leaves its start, too.
func (o *orders) addEnds() {
	type start struct {
		x      variable
		length *length
	}
	starts := map[variable]start{}
	for _, at := range o.tied {
		l := &length{defined: o.isDefined(at.to)}
		none := []lit{l.defined, o.isDefined(at.from)}
		for _, r := range o.of[at] {
			if r.gap >= 0 {
				l.orders, none = append(l.orders, r), append(none, r.guard.Not())
			}
		}
		if _, known := starts[at.to]; !known && o.refutes(none...) {
			starts[at.to], o.isTied[at] = start{at.from, l}, true
		}
	}
	for _, at := range o.pairs {
		s, isEnd := starts[at.from]
		for _, r := range o.of[at] {
			if isEnd && s.x != at.to && r.length == nil && o.refutes(r.guard, s.length.defined.Not()) {
				o.add(pair{s.x, at.to}, order{r.guard, r.gap, r.size, s.length})
			}
		}
	}
}

// gapOf returns, at level 0, what the gap of an order is at least while one of the tasks is present.
func (o *orders) gapOf(r *order, presences ...lit) int64 {
	if r.isPlain() {
		return r.gap
	}
	extra := int64(-endless)
	for _, present := range presences {
		key := gapKey{r.size, r.length, present}
		if _, known := o.gaps[key]; !known && !o.under(func() { o.gaps[key] = o.leastGap(r) - r.gap }, present) {
			o.gaps[key] = o.leastGap(r) - r.gap
		}
		extra = max(extra, o.gaps[key])
	}
	return min(r.gap+extra, schedule.MaxTime)
}

func (o *orders) leastGap(r *order) int64 {
	gap := r.gap
	if r.size.Factor != 0 {
		least := o.Root(r.size.X)
		for n, l := range o.Thresholds(r.size.X) {
			if o.Value(l) == cdcl.IsTrue {
				least = max(least, n)
			}
		}
		gap += r.size.Factor * least
	}
	if r.length == nil {
		return gap
	}
	sure, possible := int64(-endless), int64(endless)
	for _, link := range r.length.orders {
		switch o.Value(link.guard) {
		case cdcl.IsTrue:
			sure = max(sure, o.leastGap(link))
			fallthrough
		case cdcl.Unassigned:
			possible = min(possible, o.leastGap(link))
		}
	}
	return gap + max(sure, possible)
}

// greatestGap bounds what gapOf can return.
func (o *orders) greatestGap(r *order) int64 {
	gap, longest := r.gap-r.size.Factor*o.Root(r.size.X.Neg()), int64(0)
	for i := 0; r.length != nil && i < len(r.length.orders); i++ {
		longest = max(longest, o.greatestGap(r.length.orders[i]))
	}
	return gap + longest
}
