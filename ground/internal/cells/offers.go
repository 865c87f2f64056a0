// Package cells gives the cells of a component their values. What rules offer
// a cell is kept until the component has all its atoms and cells. Then each
// cell, after those that it is assigned from, gets a domain and a form: a list
// of values, a view of the one term that defines it, or a free value under constraints.
package cells

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/aggregate"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

// A Resolver serves one component.
type Resolver struct {
	// Care is the number of splits that the domain of an offer may take to be exact.
	Care int
	// Classical says that a positive loop runs through a formula that reads the
	// component's cells. Then nothing but their being defined may need a foundation.
	Classical bool

	store *store.Store
	terms *symbolic.Table
	enc   *encode.Encoder

	cells      []entry // by [symbolic.Table.Index]
	aggregates []*Aggregate
	offers     []offer
	defaults   []eagerDefault
	bodies     []lit // each: its size, and its literals
	guards     [][]symbolic.Test
	tests      []deferredTest
	live       []liveOffer // scratch space for one cell
}

// An entry is a pending cell without pointers, so that the collector need not read the many that there are.
type entry struct {
	at      table.Row // among the cells of its function, or among the aggregates
	owner   int32     // two more than the number of its function, 1 for an aggregate, and 0 if it was settled from the start
	onCycle bool
}

func (r *Resolver) pending(cell int32) (p pending) {
	e := r.cells[cell]
	if p.term, p.at, p.onCycle = r.terms.CellAt(cell), e.at, e.onCycle; e.owner == 1 {
		p.aggregate = r.aggregates[e.at]
	} else if e.owner > 1 {
		p.rel = r.store.Relations[e.owner-2]
	}
	return p
}

// A pending cell is that of a function, or the result of an aggregate.
type pending struct {
	term      symbolic.Term
	rel       *store.Relation
	at        table.Row
	aggregate *Aggregate
	onCycle   bool // of the component's ground rules
}

// New returns a resolver. Until [Resolver.Begin], it serves rules that give no cell a value.
func New(st *store.Store, terms *symbolic.Table) *Resolver {
	return &Resolver{store: st, terms: terms, enc: terms.Enc, guards: [][]symbolic.Test{nil}}
}

// Begin starts a component, whose rules the encoder holds back.
func (r *Resolver) Begin() {
	r.terms.Open()
	r.enc.Hold()
}

// A Kind says what a rule does with the value that it offers.
type Kind uint8

// A default is a choice with a duty: "f ^= t :- B" means "{f := t} :- B", and that f is defined if B holds.
const (
	Assign Kind = iota
	Default
	Choice
	Span // the choice of any integer from Value to High
)

// An Offer is one instance of a rule for a cell.
type Offer struct {
	Kind        Kind
	Value, High symbolic.Term
	Pos         flp.Pos
}

type offer struct {
	Offer
	cell         int32
	body, guards uint32
}

type eagerDefault struct {
	rel   *store.Relation
	at    table.Row
	value symbol
	pos   flp.Pos
	body  uint32
}

type deferredTest struct {
	symbolic.Test
	atom lit
	pos  flp.Pos
}

func (r *Resolver) add(term symbolic.Term, e entry) symbolic.Term {
	for i := int(r.terms.Index(term)); len(r.cells) <= i; {
		r.cells = append(program.Grow(r.cells, 1), entry{})
	}
	r.cells[len(r.cells)-1] = e
	return term
}

func (r *Resolver) ownTerm(rel *store.Relation, at table.Row) symbolic.Term {
	c := &rel.State[at]
	if c.Term == symbolic.None && rel.Open {
		c.Term = r.add(r.terms.NewCell(rel, at), entry{at: at, owner: int32(rel.Number + 2)})
	}
	return c.Term
}

// Term returns the term that stands for the value of a cell.
func (r *Resolver) Term(rel *store.Relation, at table.Row) symbolic.Term {
	if fixed := rel.State[at].Fixed; fixed != program.None {
		return r.terms.Constant(fixed)
	}
	return r.ownTerm(rel, at)
}

func (r *Resolver) keep(body []lit) uint32 {
	if len(r.bodies) >= math.MaxInt32 {
		panic(program.LimitError("the assignments of one function pass the limit of 8 GiB"))
	}
	start := uint32(len(r.bodies))
	r.bodies = append(append(program.Grow(r.bodies, 1+len(body)), lit(len(body))), body...)
	return start
}

func (r *Resolver) body(start uint32) []lit {
	return r.bodies[start+1 : start+1+uint32(r.bodies[start])]
}

// Offer adds an instance of a rule, whose body includes the given tests. An eager function takes only constants, and no span.
func (r *Resolver) Offer(rel *store.Relation, args []symbol, o Offer, body []lit, tests []symbolic.Test) {
	at, constant := r.store.CellRow(rel, args), r.terms.Symbol(o.Value)
	switch fixed := rel.State[at].Fixed != program.None; {
	case at < rel.Cells.Earlier:
		r.store.Place = o.Pos
		r.store.RedefineCell(rel, at, o.Kind == Assign, constant)
	case fixed && o.Kind != Assign:
	case o.Kind == Assign && constant != program.None && (rel.Eager || fixed || len(body) == 0):
		r.store.Assign(rel, at, constant, body)
	case rel.Eager && o.Kind == Default:
		r.defaults = append(r.defaults, eagerDefault{rel, at, constant, o.Pos, r.keep(body)})
	case rel.Eager:
		r.store.ChooseValue(rel, at, constant, body)
	default:
		kept := offer{Offer: o, cell: r.terms.Index(r.ownTerm(rel, at)), body: r.keep(body)}
		if len(tests) > 0 && (constant == program.None || o.Kind == Span) {
			kept.guards, r.guards = uint32(len(r.guards)), append(r.guards, slices.Clone(tests))
		}
		r.offers = append(program.Grow(r.offers, 1), kept)
	}
}

// ApplyDefaults serves the eager functions. Their defaults wait until all else is
// derived, so that facts can override them. It reports whether there were any.
func (r *Resolver) ApplyDefaults() bool {
	for _, d := range r.defaults {
		r.store.Place = d.pos
		r.store.ChooseValue(d.rel, d.at, d.value, r.body(d.body))
	}
	for _, d := range r.defaults {
		r.enc.RequireDefined(r.store.DefinedLit(d.rel, d.at), r.body(d.body))
	}
	applied := len(r.defaults) > 0
	r.defaults = r.defaults[:0]
	return applied
}

// DeferTest returns the atom for a test on cells that are not settled.
func (r *Resolver) DeferTest(test symbolic.Test, pos flp.Pos) lit {
	atom := r.enc.MarkClassical(r.enc.NewAtom())
	r.tests = append(program.Grow(r.tests, 1), deferredTest{test, atom, pos})
	return atom
}

// An Aggregate has cells in its tuples or bounds, or a result that stays symbolic.
type Aggregate struct {
	aggregate.Aggregate
	Rule    flp.Pos
	Looping bool // it is on a positive loop of predicates with its rule's head
	// Bounds have it on their left, and None as their Left. Without any, it binds a variable to Result.
	Bounds []symbolic.Test
	Binds  bool

	Result symbolic.Term
	Lit    lit // it is within the bounds, or has its result
}

// Evaluate sets the result and the literal of an aggregate whose members are known and settled.
func (r *Resolver) Evaluate(a *Aggregate) {
	encoding := a.Encode(r.terms)
	if !a.Binds {
		a.Lit = encoding.Satisfies(r.bounds(a), false)
		return
	}
	m := encoding.Meaning()
	if a.Result, a.Lit = r.terms.Constant(r.terms.AsConstant(m.Value)), program.True; a.Result == symbolic.None {
		a.Result = r.terms.NewCell(&aggregate.Aggregate{Op: a.Op}, 0)
		r.terms.Settle(a.Result, m)
	}
}

// Defer sets them for an aggregate whose members the caller adds before [Resolver.Resolve].
func (r *Resolver) Defer(a *Aggregate) {
	a.Result, a.Lit = r.add(r.terms.NewCell(a, 0), entry{at: table.Row(len(r.aggregates)), owner: 1}), r.enc.MarkOpaque(r.enc.NewAtom())
	r.aggregates = append(r.aggregates, a)
}

func (r *Resolver) bounds(a *Aggregate) (bounds []aggregate.Bound) {
	for _, b := range a.Bounds {
		bounds = append(bounds, aggregate.Bound{Op: b.Op, Value: r.terms.Eval(b.Right)})
	}
	return bounds
}

// resolveAggregate needs a foundation only on a cycle of ground rules. The result is that of "there" in any case.
func (r *Resolver) resolveAggregate(p *pending) {
	a := p.aggregate
	founded := a.Looping && p.onCycle
	bounds, holds := r.bounds(a), program.True
	if a.Binds {
		m := a.Encode(r.terms).Meaning()
		r.terms.Settle(p.term, m)
		bounds = []aggregate.Bound{{Op: flp.Equal, Value: m.Value}}
	}
	if founded || !a.Binds {
		r.enc.SetLooping(founded)
		holds = a.Encode(r.terms).Satisfies(bounds, founded)
		r.enc.SetLooping(false)
	}
	r.enc.Define(a.Lit, holds)
}
