// Package heads turns each match of a rule's body into the ground rules, offers and directives that its head asks for.
package heads

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/join"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

// A Writer is the [join.Sink] for all rules of one program.
type Writer struct {
	// Unlisted has the atoms and shown terms with too many values to list. No rule reads them.
	Unlisted []Unlisted
	// OnMeasure takes the terms of each instance of a [rewrite.Measure].
	OnMeasure func(tuple []symbolic.Term)

	enc    *encode.Encoder
	store  *store.Store
	terms  *symbolic.Table
	report *report.Reporter

	groups *exclusiveGroups // of the rule at work
	directives
}

// An Unlisted is an atom of Rel, or without one a shown term, that has cells in it.
type Unlisted struct {
	Rel       *store.Relation
	Terms     []symbolic.Term
	Condition lit
	Pos       flp.Pos
}

// New returns a writer for a program.
func New(st *store.Store, terms *symbolic.Table) *Writer {
	w := &Writer{enc: terms.Enc, store: st, terms: terms, report: terms.Report}
	w.shownTerms.Width, w.nodes.Width, w.externals = 1, 1, map[lit]int{}
	return w
}

// Emit implements [join.Sink].
func (w *Writer) Emit(x *join.Executor) {
	h := &x.Rule.Head
	if x.Rule.Cost != nil {
		x.Rule.Cost.Instances++
	}
	if h.Rel != nil && h.Rel.Function && h.Kind != plan.HeadDirective {
		w.offer(x, h)
		return
	}
	if h.Symbolic || h.Directive == rewrite.Measure {
		w.emitSymbolic(x, h)
		return
	}
	if tuple := x.Scratch(len(h.Args)); x.Values(h.Args, tuple) {
		w.emitGround(x, h, tuple)
	}
}

func (w *Writer) emitGround(x *join.Executor, h *plan.Head, tuple []symbol) {
	switch h.Kind {
	case plan.HeadAtom:
		w.store.Derive(h.Rel, tuple, x.Body)
	case plan.HeadConstraint:
		w.enc.Forbid(x.Body...)
	case plan.HeadChoice:
		if atom := w.store.Possible(h.Rel, tuple); atom != program.True {
			w.enc.Choose(atom, x.Body)
		}
	case plan.HeadDisjunction:
		w.emitDisjunction(x)
	case plan.HeadExclusive:
		w.addToGroup(x.Rule, tuple, w.enc.And(x.Body...))
	case plan.HeadDirective:
		w.emitDirective(x, h, tuple)
	}
}

// emitSymbolic takes a measure, a cost, or an atom or a shown term that no rule reads. It lists a term that has few values.
func (w *Writer) emitSymbolic(x *join.Executor, h *plan.Head) {
	terms, ok := x.Terms(h.Args)
	switch {
	case !ok:
	case h.Directive == rewrite.Measure:
		w.OnMeasure(terms)
	case h.Directive == flp.Weak:
		w.addSymbolicCost(x.Rule.Pos, terms, w.enc.And(x.Body...))
	case slices.ContainsFunc(terms, func(t symbolic.Term) bool { return !w.terms.IsSmall(w.terms.Eval(t)) }):
		w.Unlisted = append(w.Unlisted, Unlisted{h.Rel, terms, w.enc.And(x.Body...), x.Rule.Pos})
	default:
		w.emitEach(x, terms, nil)
	}
}

func (w *Writer) emitEach(x *join.Executor, terms []symbolic.Term, tuple []symbol) {
	if len(tuple) == len(terms) {
		w.emitGround(x, &x.Rule.Head, tuple)
		return
	}
	if i := slices.Index(terms, terms[len(tuple)]); i < len(tuple) {
		w.emitEach(x, terms, append(tuple, tuple[i]))
		return
	}
	n := len(x.Body)
	for _, o := range w.terms.Outcomes(terms[len(tuple)], x.Tests) {
		w.report.Poll()
		x.Push(o.Lit)
		w.emitEach(x, terms, append(tuple, o.Value))
		x.Body = x.Body[:n]
	}
}

func (w *Writer) offer(x *join.Executor, h *plan.Head) {
	o := cells.Offer{Kind: cells.Assign, Value: x.Term(h.Args[h.Rel.Arity]), Pos: x.Rule.Pos}
	args := x.Scratch(h.Rel.Arity)
	if !x.Values(h.Args[:h.Rel.Arity], args) || o.Value == symbolic.None {
		return
	}
	switch h.Kind {
	case plan.HeadDefault:
		o.Kind = cells.Default
	case plan.HeadChoice:
		o.Kind = cells.Choice
	case plan.HeadSpan:
		if o.Kind, o.High = cells.Span, x.Term(h.Args[h.Rel.Arity+1]); !h.Symbolic {
			w.offerGroundSpan(x, h, args, o)
			return
		}
	}
	x.Cells.Offer(h.Rel, args, o, x.Body, x.Tests)
}

func (w *Writer) offerGroundSpan(x *join.Executor, h *plan.Head, args []symbol, o cells.Offer) {
	if h.Interval.Op == flp.In && o.Value == o.High {
		x.Cells.Offer(h.Rel, args, cells.Offer{Kind: cells.Choice, Value: o.Value, Pos: o.Pos}, x.Body, nil)
		return
	}
	switch low, high := x.Bounds(h.Interval.Pos, h.Args[h.Rel.Arity], h.Args[h.Rel.Arity+1]); {
	case low > high:
	case !h.Rel.Eager:
		x.Cells.Offer(h.Rel, args, o, x.Body, x.Tests)
	case uint64(high-low) >= limits.Listed:
		w.report.SetRule(h.Rel.ListedBy)
		w.report.TooManyValues(w.report.Brief(h.Rel.Term(args)), float64(uint64(high-low))+1)
	default:
		for i := range high - low + 1 {
			w.report.Poll()
			x.Cells.Offer(h.Rel, args, cells.Offer{Kind: cells.Choice, Value: w.terms.Constant(x.Integer(low + i)), Pos: o.Pos}, x.Body, nil)
		}
	}
}

// exclusiveGroups collects the instances of half a constraint.
type exclusiveGroups struct {
	rule          *plan.Rule
	keys, members table.Set
	instances     []encode.Member
	keyOf         []table.Row // by member
}

func (w *Writer) addToGroup(r *plan.Rule, tuple []symbol, l lit) {
	if w.groups == nil || w.groups.rule != r {
		w.Flush()
		w.groups = &exclusiveGroups{rule: r, keys: table.Set{Width: r.Head.Keys}, members: table.Set{Width: len(tuple)}}
	}
	g := w.groups
	member, fresh := g.members.Add(tuple)
	if fresh {
		key, _ := g.keys.Add(tuple[:g.keys.Width])
		g.keyOf = append(g.keyOf, key)
	}
	g.instances = append(g.instances, encode.Member{Tuple: member, Lit: l})
}

// Flush implements [join.Sink].
func (w *Writer) Flush() {
	g := w.groups
	if w.groups = nil; g == nil {
		return
	}
	instances, start := table.SortByPlace(g.instances, len(g.keyOf), func(m *encode.Member) int32 { return m.Tuple })
	groups := make([][]lit, g.keys.Len())
	var ways []lit
	for member, key := range g.keyOf {
		ways = ways[:0]
		for _, m := range instances[start[member]:start[member+1]] {
			ways = append(ways, m.Lit)
		}
		if len(ways) > 1 {
			ways[0] = w.enc.Or(ways...)
		}
		groups[key] = append(groups[key], ways[0])
	}
	w.enc.Exclusive(groups)
}
