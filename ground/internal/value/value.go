// Package value computes with terms whose value differs from model to model.
// It writes what that takes into the ground program, and lists values only where they are few.
package value

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/program"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

// A Value is alternatives, of which no two ever hold. It is right whenever the cells that it is made of are defined.
type Value struct {
	// When says that an alternative holds.
	When     lit
	Outcomes []Outcome
	Number   *Number
	Shapes   []Shape

	listed int // one more than the listed cell whose values are the outcomes
}

// An Outcome is a ground term with the literal under which it comes about.
type Outcome struct {
	Value symbol
	Lit   lit
}

// A Number is a normalized sum with the literal under which it is the value.
type Number struct {
	encode.Linear
	Lit lit
}

// A Shape is a compound term with the head of a [domain.Shape]. Its literal implies that its arguments are defined.
type Shape struct {
	Head symbol
	Args []Value
	Lit  lit
}

// Undefined is the value of no term.
var Undefined = Value{When: program.False}

// An Algebra computes values for one program.
type Algebra struct {
	Enc    *encode.Encoder
	Report *report.Reporter
}

// origin describes a cell that the rule at work computes.
func (al Algebra) origin() encode.Origin { return al.Origin("a term") }

// Origin describes a cell that the rule at work makes.
func (al Algebra) Origin(name string) encode.Origin {
	return encode.Origin{Name: name, Place: al.Report.Place()}
}

// Constant returns the value of a ground term.
func (al Algebra) Constant(s symbol) Value {
	if n, ok := al.Enc.Symbols.Int(s); ok && fits(n) {
		return OfNumber(encode.Linear{Constant: n}, program.True)
	}
	return Value{When: program.True, Outcomes: []Outcome{{s, program.True}}}
}

func fits(n int64) bool { return -program.Clamp < n && n < program.Clamp }

// OfNumber returns the value that is a normalized sum if when holds, and else undefined.
func OfNumber(l encode.Linear, when lit) Value {
	if when == program.False {
		return Undefined
	}
	return Value{When: when, Number: &Number{l, when}}
}

// OfCell returns the value of a cell of the ground program.
func (al Algebra) OfCell(cell int) Value {
	if al.Enc.Integral(cell) {
		return OfNumber(encode.OfCell(cell), program.True)
	}
	c := &al.Enc.Cells[cell]
	v := Value{When: program.True, Outcomes: make([]Outcome, len(c.Values)), listed: cell + 1}
	for i, s := range c.Values {
		v.Outcomes[i] = Outcome{s, c.Atoms[i]}
	}
	return v
}

// AsConstant returns the term that v surely is, or None.
func (al Algebra) AsConstant(v Value) symbol {
	switch {
	case v.Number != nil && v.Number.Lit == program.True && v.Number.Len() == 0:
		return al.Enc.Symbols.Integer(v.Number.Constant)
	case len(v.Outcomes) == 1 && v.Outcomes[0].Lit == program.True:
		return v.Outcomes[0].Value
	}
	return program.None
}

// Size returns at least the number of terms that v can be.
func (al Algebra) Size(v Value) float64 {
	size := float64(len(v.Outcomes))
	if n := v.Number; n != nil {
		combinations := float64(int64(1) << min(len(n.Tally), 62))
		for _, t := range n.Terms {
			combinations *= float64(al.Enc.Size(t.Cell))
		}
		r := al.Enc.Range(n.Linear)
		size += min(combinations, float64(r.High-r.Low)+1)
	}
	for _, shape := range v.Shapes {
		combinations := 1.0
		for _, arg := range shape.Args {
			combinations *= al.Size(arg)
		}
		size += combinations
	}
	return size
}

// IsSmall reports whether v may be listed without need.
func (al Algebra) IsSmall(v Value) bool {
	return v.Number == nil && v.Shapes == nil || al.Size(v) <= float64(limits.Small)
}

// Domain returns at least the terms that v can be.
func (al Algebra) Domain(v Value, budget float64) domain.Set {
	terms := make([]symbol, len(v.Outcomes))
	for i, o := range v.Outcomes {
		terms[i] = o.Value
	}
	sets := []domain.Set{domain.Of(al.Enc.Symbols, terms...)}
	if v.Number != nil {
		sets = append(sets, al.Enc.Domain(v.Number.Linear, budget))
	}
	for _, shape := range v.Shapes {
		args := make([]domain.Set, len(shape.Args))
		for i, arg := range shape.Args {
			args[i] = al.Domain(arg, budget)
		}
		sets = append(sets, domain.Set{Shapes: []domain.Shape{{Head: shape.Head, Args: args}}})
	}
	return domain.Union(sets...)
}

// List returns the outcomes of v that lie within a domain, which the caller has found small enough.
func (al Algebra) List(v Value, within domain.Set) (outcomes []Outcome) {
	e := al.Enc
	for _, o := range v.Outcomes {
		if within.Has(e.Symbols, o.Value) {
			outcomes = append(outcomes, o)
		}
	}
	if v.Number != nil {
		outcomes = al.listNumber(*v.Number, within.Integers(), outcomes)
	}
	for _, shape := range v.Shapes {
		partial, args := []Outcome{{Lit: shape.Lit}}, [][]symbol{nil}
		for i, arg := range shape.Args {
			var longer []Outcome
			var longerArgs [][]symbol
			for _, o := range al.List(arg, domain.Argument(e.Symbols, within, shape.Head, i)) {
				for j, p := range partial {
					al.Report.Poll()
					longer, longerArgs = append(longer, Outcome{Lit: e.And(p.Lit, o.Lit)}), append(longerArgs, append(slices.Clip(args[j]), o.Value))
				}
			}
			partial, args = longer, longerArgs
		}
		for j, p := range partial {
			if s := domain.WithArgs(e.Symbols, shape.Head, args[j]); within.Has(e.Symbols, s) {
				outcomes = append(outcomes, Outcome{s, p.Lit})
			}
		}
	}
	return outcomes
}

func (al Algebra) listNumber(n Number, within domain.Set, outcomes []Outcome) []Outcome {
	e := al.Enc
	if e.IsClamped(n.Linear) && !within.Within(program.Clamp/2) {
		al.Report.RangeOverflow(al.Report.Rule(), "this product")
	}
	if len(n.Terms) > 0 && !e.IsClamped(n.Linear) {
		if n.Linear = e.Shorten(n.Linear, al.origin()); float64(e.Size(n.Terms[0].Cell)) <= 2*within.Size() {
			e.WillList(n.Terms[0].Cell)
		}
	}
	for k := range within.Clip(e.Range(n.Linear)).EachInteger {
		al.Report.Poll()
		if l := e.And(n.Lit, al.compareWith(n.Linear, flp.Equal, k)); l != program.False {
			outcomes = append(outcomes, Outcome{e.Symbols.Integer(k), l})
		}
	}
	return outcomes
}

// ListAll is [Algebra.List] for all outcomes.
func (al Algebra) ListAll(v Value) []Outcome {
	if v.Number == nil && v.Shapes == nil {
		return v.Outcomes
	}
	return al.List(v, al.Domain(v, limits.Listed))
}

// Compound returns the term with a head and the given arguments.
func (al Algebra) Compound(head symbol, args []Value) Value {
	defined := make([]lit, len(args))
	for i, arg := range args {
		defined[i] = arg.When
	}
	when := al.Enc.And(defined...)
	if when == program.False {
		return Undefined
	}
	v := Value{When: when, Shapes: []Shape{{head, args, when}}}
	if al.IsSmall(v) {
		return Value{When: when, Outcomes: al.ListAll(v)}
	}
	return v
}

// Argument returns the i-th argument of v, which is undefined unless v has the given head.
func (al Algebra) Argument(v Value, head symbol, i int) Value {
	symbols := al.Enc.Symbols
	var outcomes []Outcome
	for _, o := range v.Outcomes {
		if args := symbols.Args(o.Value); len(args) > i && domain.HeadOf(symbols, o.Value) == head {
			outcomes = append(outcomes, Outcome{args[i], o.Lit})
		}
	}
	for _, shape := range v.Shapes {
		if shape.Head == head { // then no outcome has that head
			return al.only(shape.Args[i], shape.Lit)
		}
	}
	return al.merged(outcomes, 0)
}

// only returns v if a condition holds that implies that v is defined, and else nothing.
func (al Algebra) only(v Value, condition lit) Value {
	if condition == program.True {
		return v
	}
	limited := Value{When: condition, Outcomes: slices.Clone(v.Outcomes), Shapes: slices.Clone(v.Shapes)}
	for i, o := range v.Outcomes {
		limited.Outcomes[i].Lit = al.Enc.And(o.Lit, condition)
	}
	for i, shape := range v.Shapes {
		limited.Shapes[i].Lit = al.Enc.And(shape.Lit, condition)
	}
	if v.Number != nil {
		limited.Number = &Number{v.Number.Linear, al.Enc.And(v.Number.Lit, condition)}
	}
	return limited
}

// merged joins the outcomes with one term. With when 0, it finds out when one holds.
func (al Algebra) merged(outcomes []Outcome, when lit) Value {
	slices.SortStableFunc(outcomes, func(a, b Outcome) int { return al.Enc.Symbols.Compare(a.Value, b.Value) })
	var v Value
	var ways, all []lit
	for i, o := range outcomes {
		if ways = append(ways, o.Lit); i+1 < len(outcomes) && outcomes[i+1].Value == o.Value {
			continue
		}
		if l := al.Enc.Or(ways...); l != program.False {
			v.Outcomes, all = append(v.Outcomes, Outcome{o.Value, l}), append(all, l)
		}
		ways = ways[:0]
	}
	if v.When = when; when == 0 || all == nil {
		v.When = al.Enc.Or(all...)
	}
	return v
}

// Fresh returns a value that the solver chooses freely from a domain, just if defined holds.
// Its literals need no foundation. Integers beyond ±[program.Clamp] must be few.
func (al Algebra) Fresh(values domain.Set, defined lit, narrow bool, from encode.Origin) Value {
	e := al.Enc
	values = values.Disjoint(e.Symbols)
	names, integers := domain.Set{Names: values.Names}, values.Integers()
	if integers.Size() <= float64(limits.Tiny) || !integers.Within(program.Clamp) || len(names.Names) > 0 && len(values.Shapes) == 0 && narrow {
		names.Ranges, integers = integers.Ranges, domain.Set{}
	}
	v, parts := Value{When: program.True}, len(values.Shapes)+min(1, len(integers.Ranges))
	if !names.IsEmpty() {
		parts++
	}
	var selectors []lit
	selector := func() (own, shown lit) {
		if parts == 1 {
			return defined, program.True
		}
		selectors = append(selectors, al.free())
		return selectors[len(selectors)-1], selectors[len(selectors)-1]
	}
	if !names.IsEmpty() {
		own, _ := selector()
		cell := al.freeCell(slices.Collect(names.All(e.Symbols)), own)
		if parts == 1 {
			return al.OfCell(cell)
		}
		for i, s := range e.Cells[cell].Values {
			v.Outcomes = append(v.Outcomes, Outcome{s, e.Cells[cell].Atoms[i]})
		}
	}
	if !integers.IsEmpty() {
		own, shown := selector()
		v.Number = &Number{encode.OfCell(e.AddRanged(own, integers, narrow, from)), shown}
	}
	for _, s := range values.Shapes {
		own, shown := selector()
		shape := Shape{Head: s.Head, Lit: shown}
		for _, arg := range s.Args {
			shape.Args = append(shape.Args, al.Fresh(arg, own, arg.Size() <= float64(limits.Small), from))
		}
		v.Shapes = append(v.Shapes, shape)
	}
	if parts > 1 {
		e.AtMostOne = append(e.AtMostOne, slices.Clone(selectors))
		al.equate(e.Or(selectors...), defined)
	}
	return v
}

func (al Algebra) free() lit {
	atom := al.Enc.MarkClassical(al.Enc.NewAtom())
	al.Enc.Choose(atom, nil)
	return atom
}

func (al Algebra) freeCell(values []symbol, defined lit) int {
	own, atoms := al.Enc.MarkClassical(al.Enc.NewAtom()), make([]lit, len(values))
	for i := range atoms {
		atoms[i] = al.free()
	}
	al.equate(own, defined)
	return al.Enc.AddCell(own, values, atoms)
}

func (al Algebra) equate(a, b lit) {
	al.Enc.Forbid(a, -b)
	al.Enc.Forbid(-a, b)
}
