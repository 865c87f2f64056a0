// Package aggregate encodes the aggregates whose tuples or bounds have cells in them.
package aggregate

import (
	"math/bits"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

type lit = program.Lit

// A Member is a tuple with a condition, which includes that its cells are defined.
type Member struct {
	Tuple []symbolic.Term
	Lit   lit
}

// A Bound compares an aggregate, on the left, with a term.
type Bound struct {
	Op    flp.Op
	Value value.Value
}

// An Aggregate is a function of members.
type Aggregate struct {
	Op      flp.Op
	Pos     flp.Pos
	Members []Member
}

// CellName implements [symbolic.Owner].
func (a *Aggregate) CellName(int32) string { return "the result of " + a.Op.String() }

func (a *Aggregate) direction() int {
	switch a.Op {
	case flp.Max:
		return 1
	case flp.Min:
		return -1
	}
	return 0
}

func (a *Aggregate) ofNothing() program.Symbol {
	return [...]program.Symbol{program.Supremum, program.SmallInteger(0), program.Infimum}[1+a.direction()]
}

// Image returns at least the values that the aggregate can take.
func (a *Aggregate) Image(t *symbolic.Table, box symbolic.Box) domain.Set {
	nothing := domain.Of(t.Enc.Symbols, a.ofNothing())
	sets := []domain.Set{nothing}
	for _, m := range a.Members {
		weights := domain.Span(1, 1)
		switch {
		case t.Enc.Value(m.Lit) == program.False || a.Op != flp.Count && len(m.Tuple) == 0:
			continue
		case a.Op != flp.Count:
			weights = t.Image(m.Tuple[0], box)
		}
		if a.direction() != 0 {
			if sets = append(sets, weights); t.Enc.Value(m.Lit) == program.True && isGround(t, m.Tuple) {
				sets[0] = domain.Set{} // a tuple with cells may be undefined, but this one counts
			}
		} else {
			sets[0] = domain.Add(sets[0], domain.Union(nothing, weights.Integers()), float64(limits.Small))
		}
	}
	return domain.Union(sets...)
}

// An Encoding is an aggregate whose cells are settled.
type Encoding struct {
	*Aggregate
	t       *symbolic.Table
	e       *encode.Encoder
	entries []entry
	ground  encode.Aggregate // not nil if no tuple has a cell left
}

// Encode takes an aggregate whose cells are settled.
func (a *Aggregate) Encode(t *symbolic.Table) *Encoding {
	c := &Encoding{Aggregate: a, t: t, e: t.Enc, entries: entriesOf(t, a.Members, false)}
	if slices.ContainsFunc(c.entries, func(en entry) bool { return !en.isGround }) {
		return c
	}
	members := make([]encode.Member, len(c.entries))
	for i, en := range c.entries {
		if members[i] = (encode.Member{Tuple: int32(i), Lit: en.lit}); len(en.tuple) > 0 {
			members[i].Weight = t.Symbol(en.tuple[0])
		}
	}
	if c.ground = t.Enc.Aggregate(a.Op, members); c.ground == nil {
		t.Report.Overflow(a.Pos, "the sum of this aggregate")
	}
	return c
}

// Meaning returns the value of the aggregate in a model.
func (c *Encoding) Meaning() *symbolic.Meaning {
	m := &symbolic.Meaning{}
	sum, isSum := c.ground.(encode.Sum)
	switch {
	case isSum:
		l := sum.Linear()
		if m.Domain = sum.Domain(16*float64(limits.Small), c.t.Report.Poll); c.e.Normalize(&l) {
			m.Value, m.Refine = value.OfNumber(l, program.True), func() domain.Set { return sum.Domain(limits.Listed, c.t.Report.Poll) }
			return m
		}
		if m.Domain.Size() > limits.Listed {
			c.t.Report.RangeOverflow(c.Pos, "this aggregate")
		}
		fallthrough
	case c.ground != nil:
		m.Value.When = program.True
		for _, s := range c.ground.Values(c.t.Report.Poll) {
			m.Value.Outcomes = append(m.Value.Outcomes, value.Outcome{Value: s, Lit: c.ground.Satisfies([]encode.Bound{{Op: flp.Equal, Term: s}})})
		}
		m.Natural = float64(len(m.Value.Outcomes))
	case c.direction() == 0:
		m.Value = value.OfNumber(c.add(c.addends(false)), program.True)
	default:
		m.Value = c.extremum()
	}
	m.Domain = c.t.Domain(m.Value, float64(limits.Small))
	return m
}

// Satisfies returns a literal for all of the bounds, which must be defined. With
// founded, it holds "here" only if the bounds hold of the members that are true "here".
func (c *Encoding) Satisfies(bounds []Bound, founded bool) lit {
	var plain []encode.Bound
	ops := make([]flp.Op, len(bounds))
	for i, b := range bounds {
		if ops[i] = b.Op; c.t.AsConstant(b.Value) != program.None {
			plain = append(plain, encode.Bound{Op: b.Op, Term: c.t.AsConstant(b.Value)})
		}
	}
	if c.ground != nil && len(plain) == len(bounds) {
		return c.ground.Satisfies(plain)
	}
	if c.direction() != 0 {
		conditions := make([]lit, len(c.entries))
		for i, en := range c.entries {
			conditions[i] = en.lit
		}
		return c.e.BoundExtremum(c.direction(), conditions, ops, func(i, least int) lit { return c.passes(bounds[i].Value, least) })
	}
	var parts []lit
	if founded {
		addends := c.addends(true)
		for _, b := range bounds {
			parts = append(parts, c.foundedSum(addends, b))
		}
		return c.e.And(parts...)
	}
	sum := c.Meaning().Value
	for _, b := range bounds {
		parts = append(parts, c.t.Compare(sum, b.Op, b.Value))
	}
	return c.e.And(parts...)
}

// beyond is the comparison of a weight that passes a bound, by at least least.
func (c *Encoding) beyond(least int) flp.Op {
	op := [...]flp.Op{flp.GreaterEqual, flp.Greater}[least]
	if c.Op == flp.Min {
		return op.Mirror()
	}
	return op
}

func (c *Encoding) passes(bound value.Value, least int) lit {
	ways := []lit{c.t.Compare(c.t.Algebra.Constant(c.ofNothing()), c.beyond(least), bound)}
	for _, en := range c.entries {
		if len(en.tuple) > 0 {
			ways = append(ways, c.e.And(en.lit, c.t.Compare(c.t.Eval(en.tuple[0]), c.beyond(least), bound)))
		}
	}
	return c.e.Or(ways...)
}

func (c *Encoding) extremum() value.Value {
	t, sign := c.t, int64(c.direction())
	var weights []value.Value
	var conditions []lit
	var sets []domain.Set
	for _, en := range c.entries {
		if len(en.tuple) > 0 {
			weights, conditions = append(weights, t.Eval(en.tuple[0])), append(conditions, en.lit)
			sets = append(sets, t.Domain(weights[len(weights)-1], float64(limits.Small)))
		}
	}
	all := domain.Union(sets...)
	if !all.Within(program.Clamp) {
		t.Report.RangeOverflow(c.Pos, "this aggregate")
	}
	if !slices.Contains(conditions, program.True) {
		c.e.NoteExtremum(c.ofNothing(), len(conditions) > 0)
	}
	if !all.IsIntegral() {
		result := t.Fresh(domain.Union(all, domain.Of(c.e.Symbols, c.ofNothing())), program.True, false, t.Origin(c.CellName(0)))
		c.e.Forbid(c.passes(result, 1))
		c.e.Forbid(-c.passes(result, 0))
		return result
	}
	operands, r := make([]program.Operand, len(weights)), domain.Range{Low: program.Clamp, High: -program.Clamp}
	floor := int64(-program.Clamp)
	for i, w := range weights {
		var signed encode.Linear
		signed.Add(sign, t.AsNumber(w).Linear)
		own := c.e.Range(signed)
		operands[i], r = c.e.Operand(signed, t.Origin("a term")), domain.Range{Low: min(r.Low, own.Low), High: max(r.High, own.High)}
		if operands[i].Condition = conditions[i]; conditions[i] == program.True {
			floor = max(floor, own.Low)
		}
	}
	cell := c.e.Compute(program.Max, operands, domain.Span(max(floor, r.Low), r.High), t.Origin(c.CellName(0)))
	some := c.e.Or(conditions...)
	result := value.OfNumber(encode.Linear{Terms: []program.LinearTerm{{Cell: cell, Factor: sign}}}, some)
	if result.When = program.True; some != program.True {
		result.Outcomes = []value.Outcome{{Value: c.ofNothing(), Lit: c.e.Not(some)}}
	}
	return result
}

// addends returns what each distinct tuple adds, and when.
func (c *Encoding) addends(founded bool) (addends []value.Number) {
	for _, en := range distinct(c.t, c.entries, founded) {
		addend := value.Number{Linear: encode.Linear{Constant: 1}, Lit: program.True}
		switch {
		case c.Op == flp.Count:
		case len(en.tuple) == 0:
			continue
		default:
			addend = c.t.AsNumber(c.t.Eval(en.tuple[0]))
		}
		if c.Op == flp.SumPlus && addend.Lit != program.False {
			addend.Lit = c.t.Compare(value.OfNumber(addend.Linear, addend.Lit), flp.Greater, value.OfNumber(encode.Linear{}, program.True))
		}
		if addend.Lit = c.e.And(en.lit, addend.Lit); addend.Lit != program.False {
			addends = append(addends, addend)
		}
	}
	return addends
}

func (c *Encoding) add(addends []value.Number) (sum encode.Linear) {
	for _, a := range addends {
		switch {
		case a.Lit == program.True:
			sum.Add(1, a.Linear)
		case a.Len() > 0:
			o := c.e.Operand(a.Linear, c.t.Origin("a term"))
			o.Condition = a.Lit
			r := c.e.Range(a.Linear)
			sum.Add(1, encode.OfCell(c.e.Compute(program.Sum, []program.Operand{o}, domain.Union(domain.Span(0, 0), domain.Span(r.Low, r.High)), c.t.Origin("a term"))))
		case a.Constant != 0:
			sum.Tally = append(sum.Tally, program.Weighted{Lit: a.Lit, Weight: a.Constant})
		}
	}
	if !c.e.Normalize(&sum) {
		c.t.Report.RangeOverflow(c.Pos, "this sum")
	}
	return sum
}

// foundedSum spells each number in bits, so that the sum is one of weighted literals, whose foundation the solver can check.
func (c *Encoding) foundedSum(addends []value.Number, b Bound) lit {
	var members []encode.Member
	zero := c.t.Algebra.Constant(program.SmallInteger(0))
	weigh := func(weight int64, lits ...lit) {
		if l := c.e.And(lits...); l != program.False {
			members = append(members, encode.Member{Tuple: int32(len(members)), Weight: c.e.Symbols.Integer(weight), Lit: l})
		}
	}
	spell := func(sign int64, n value.Number) {
		r := c.e.Range(n.Linear)
		weigh(sign*r.Low, n.Lit)
		n.Constant -= r.Low
		for i := range bits.Len64(uint64(r.High - r.Low)) {
			bit := c.t.Apply(c.Pos, flp.BitAnd, value.OfNumber(n.Linear, program.True), c.t.Algebra.Constant(c.e.Symbols.Integer(1<<i)))
			weigh(sign<<i, n.Lit, c.t.Compare(bit, flp.Greater, zero))
		}
	}
	for _, a := range addends {
		spell(1, a)
	}
	bound := c.t.AsNumber(b.Value)
	spell(-1, value.Number{Linear: bound.Linear, Lit: program.True})
	sum := c.e.Aggregate(flp.Sum, members)
	if sum == nil {
		c.t.Report.RangeOverflow(c.Pos, "this sum")
	}
	asInteger := c.e.And(bound.Lit, sum.Satisfies([]encode.Bound{{Op: b.Op, Term: program.SmallInteger(0)}}))
	return c.e.Or(asInteger, c.e.And(c.e.Not(bound.Lit), c.t.Compare(zero, b.Op, b.Value)))
}

// Costs returns the sum of an objective. The first term of each tuple is its weight.
func Costs(t *symbolic.Table, pos flp.Pos, members []Member) encode.Linear {
	c := &Encoding{Aggregate: &Aggregate{Op: flp.Sum, Pos: pos}, t: t, e: t.Enc}
	var ground []encode.Member
	var addends []value.Number
	for i, en := range distinct(t, entriesOf(t, members, true), false) {
		if en.isGround {
			ground = append(ground, encode.Member{Tuple: int32(i), Weight: t.Symbol(en.tuple[0]), Lit: en.lit})
		} else if addend := t.AsNumber(t.Eval(en.tuple[0])); addend.Lit != program.False {
			addend.Lit = t.Enc.And(en.lit, addend.Lit)
			addends = append(addends, addend)
		}
	}
	return c.add(append(addends, value.Number{Linear: t.Enc.Costs(ground), Lit: program.True}))
}
