package ground

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// An assignment from other cells, or a default, is grounded once for its cell
// and kept until the values that it depends on are known.
//
// A default is a choice with a duty: "f ^= t :- B" means "{f := t} :- B", and
// that f is defined if B holds. Both take size d.

type assignment struct {
	rule  int32
	cell  table.Row
	value symbol // none if it comes from the saved registers
	start uint32 // in the pool, which has the size of the body, the body, and then any saved registers
}

// assignments holds no pointer for each item, so the collector need not read it.
type assignments struct {
	list  []assignment
	pool  []lit
	rules []*rule
}

func (as *assignments) head(a assignment) *head { return &as.rules[a.rule].head }

func (as *assignments) body(a assignment) []lit {
	return as.pool[a.start+1 : a.start+1+uint32(as.pool[a.start])]
}

// restore sets the registers that the assigned value needs.
func (as *assignments) restore(a assignment, x *executor) {
	x.begin(as.rules[a.rule])
	saved := as.pool[a.start+1+uint32(as.pool[a.start]):]
	for i, reg := range as.head(a).saved {
		x.regs[reg] = symbol(saved[i])
	}
}

func (x *executor) keepAssignment(args []symbol, value symbol) {
	as, h := &x.assignments, &x.rule.head
	at := x.cellRow(h.rel, args)
	if h.kind == headDefault && h.rel.state[at].fixed != none {
		return
	}
	if h.number == 0 {
		as.rules = append(as.rules, x.rule)
		h.number = int32(len(as.rules))
	}
	if len(as.pool) >= math.MaxInt32 {
		panic(program.LimitError("the assignments of one function pass the limit of 8 GiB"))
	}
	as.list = append(program.Grow(as.list, 1), assignment{h.number - 1, at, value, uint32(len(as.pool))})
	as.pool = append(append(program.Grow(as.pool, 1+len(x.body)+len(h.saved)), lit(len(x.body))), x.body...)
	for i := 0; value == none && i < len(h.saved); i++ {
		as.pool = append(as.pool, lit(x.regs[h.saved[i]]))
	}
}

func (x *executor) cellTuple(r *relation, at table.Row, value symbol) []symbol {
	tuple := x.scratch(r.Arity + 1)
	copy(tuple, r.cells.At(at))
	tuple[r.Arity] = value
	return tuple
}

// applyDefaults serves a component that joins on values. Defaults wait until
// all else is derived, so that facts can override them. It reports whether there were any.
func (c *component) applyDefaults() bool {
	as := &c.assignments
	if c.goesByCell() || len(as.list) == 0 {
		return false
	}
	for _, a := range as.list {
		r := as.head(a).rel
		c.place = as.rules[a.rule].pos
		c.chooseValue(r, c.x.cellTuple(r, a.cell, a.value), as.body(a))
	}
	for _, a := range as.list {
		c.enc.RequireDefined(c.definedLit(as.head(a).rel, a.cell), as.body(a))
	}
	as.list, as.pool = as.list[:0], as.pool[:0]
	return true
}

// An offer is what an assignment can give its cell, now that its sources are known.
type offer struct {
	rule     *rule
	body     []lit
	outcomes []outcome
	copies   bool           // it has an outcome whenever the body holds
	sum      *encode.Linear // what it assigns, if that is linear
	guessed  bool           // the outcomes are a superset, from which a constraint on sum picks
}

func (o *offer) isDefault() bool { return o.rule.head.kind == headDefault }

func (o *offer) bodyWith(l lit) []lit {
	if l == program.True {
		return o.body
	}
	return append(slices.Clip(o.body), l)
}

// offerOf returns false if the assignment cannot apply.
func (c *component) offerOf(a assignment) (o offer, ok bool) {
	o = offer{rule: c.assignments.rules[a.rule], body: c.assignments.body(a), copies: true}
	for i, l := range o.body {
		o.body[i] = c.enc.Value(l)
	}
	if o.body = slices.DeleteFunc(o.body, func(l lit) bool { return l == program.True }); slices.Contains(o.body, program.False) {
		return o, false
	}
	x, h := c.x, &o.rule.head
	value, e := a.value, h.args[h.rel.Arity]
	if value == none {
		c.assignments.restore(a, x)
		if status := x.loadCells(h.cells); status != allFixed {
			return o, status == someSealed && x.offerSum(&o, e)
		}
		value = x.value(e)
	}
	c.single = append(c.single, outcome{value, program.True})
	o.outcomes = c.single[len(c.single)-1:]
	return o, value != none
}

func (x *executor) offerSum(o *offer, e *expr) bool {
	cells := o.rule.head.cells
	sum, linear := x.linearSum(e, cells, o.rule.pos)
	o.copies = linear || e.kind == exprRegister
	if linear && len(sum.Terms) > 1 && !o.isDefault() {
		o.guessed = true
		for _, value := range x.enc.ValuesOf(sum, x.stop.Load) {
			o.outcomes = append(o.outcomes, outcome{value, program.True})
		}
		x.poll()
	} else {
		o.outcomes = x.sumOutcomes(e, cells, o.rule.pos)
	}
	if linear && !o.isDefault() {
		o.sum = &sum
	}
	return len(o.outcomes) > 0
}

// resolveCell gives a cell its last values, and seals it.
func (c *component) resolveCell(r *relation, at table.Row, kept []assignment) {
	s := &r.state[at]
	for row := s.first; row != table.NoRow && s.fixed == none; row = r.next[row] {
		if c.enc.Value(r.atoms.lit(row)) == program.True {
			c.fix(r, s, row)
		}
	}
	offers := c.offers[:0]
	c.single = c.single[:0]
	for _, a := range kept {
		if o, ok := c.offerOf(a); ok {
			offers = append(offers, o)
		}
	}
	c.offers = offers
	isView := len(offers) == 1 && s.first == table.NoRow && offers[0].sum != nil && len(offers[0].sum.Terms) <= 1
	c.takeOffers(r, at, offers)
	c.seal(r, at)
	if isView && s.sealed != 0 {
		c.enc.SetView(int(s.sealed-1), *offers[0].sum)
	}
	for i := range offers {
		c.enforce(r, at, &offers[i])
	}
}

func (c *component) takeOffers(r *relation, at table.Row, offers []offer) {
	for _, o := range offers {
		if c.place = o.rule.pos; !o.isDefault() && !o.guessed {
			for _, out := range o.outcomes {
				c.assign(r, c.x.cellTuple(r, at, out.value), o.bodyWith(out.lit))
			}
		}
	}
	if value := c.unrivalledDefault(r, at, offers); value != none {
		c.assign(r, c.x.cellTuple(r, at, value), nil)
	}
	for _, o := range offers {
		if c.place = o.rule.pos; o.isDefault() || o.guessed {
			for _, out := range o.outcomes {
				c.chooseValue(r, c.x.cellTuple(r, at, out.value), o.bodyWith(out.lit))
			}
		}
	}
}

// unrivalledDefault returns the value of a default that surely applies, if the cell can have no other.
func (c *component) unrivalledDefault(r *relation, at table.Row, offers []offer) symbol {
	i := slices.IndexFunc(offers, func(o offer) bool { return o.isDefault() && len(o.body) == 0 && o.outcomes[0].lit == program.True })
	if i < 0 || r.state[at].fixed != none {
		return none
	}
	value := offers[i].outcomes[0].value
	for _, o := range offers {
		if slices.ContainsFunc(o.outcomes, func(out outcome) bool { return out.value != value }) {
			return none
		}
	}
	for row := r.state[at].first; row != table.NoRow; row = r.next[row] {
		if r.valueAt(row) != value && c.enc.Value(r.atoms.lit(row)) != program.False {
			return none
		}
	}
	c.place = offers[i].rule.pos
	return value
}

// enforce adds the duty that goes with an offer that was taken as a choice.
func (c *component) enforce(r *relation, at table.Row, o *offer) {
	s := &r.state[at]
	switch {
	case o.isDefault() && s.fixed != none, !o.isDefault() && !o.guessed:
	case o.isDefault() && o.copies:
		c.enc.RequireDefined(s.defined, o.body)
	case o.isDefault():
		for _, out := range o.outcomes {
			c.enc.RequireDefined(s.defined, o.bodyWith(out.lit))
		}
	case s.fixed == none && c.enc.Integral(int(s.sealed-1)) && c.enc.RequireValue(int(s.sealed-1), *o.sum, o.body):
	default: // the cell has other values than integers, or a fixed one: compare value by value
		values := make([]symbol, len(o.outcomes))
		for i, out := range o.outcomes {
			values[i] = out.value
		}
		atoms := c.enc.SumCell(*o.sum, values)
		if atoms == nil {
			c.failOverflow(o.rule.pos, "the range of this sum of cells")
		}
		for i, value := range values {
			if s.fixed == none {
				c.enc.Forbid(append(o.bodyWith(atoms[i]), -c.enc.Is(int(s.sealed-1), value))...)
			} else if value != s.fixed {
				c.enc.Forbid(o.bodyWith(atoms[i])...)
			}
		}
	}
}
