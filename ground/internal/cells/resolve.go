package cells

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

// A liveOffer is one whose body propagation has not refuted.
type liveOffer struct {
	Offer
	body     []lit
	guards   []symbolic.Test
	constant symbol     // the value, if that is ground
	values   domain.Set // if it is not
}

func (o *liveOffer) bodyWith(lits ...lit) []lit {
	return append(slices.Clip(o.body), slices.DeleteFunc(lits, func(l lit) bool { return l == program.True })...)
}

func (r *Resolver) liveOffers(live []liveOffer, offers []int32) []liveOffer {
	for _, i := range offers {
		o := &r.offers[i]
		body := r.body(o.body)
		for i, l := range body {
			body[i] = r.enc.Value(l)
		}
		if slices.Contains(body, program.False) {
			continue
		}
		body = slices.DeleteFunc(body, func(l lit) bool { return l == program.True })
		if live = append(live, liveOffer{Offer: o.Offer, body: body, guards: r.guards[o.guards]}); o.Kind != Span {
			live[len(live)-1].constant = r.terms.Known(o.Value)
		}
	}
	return live
}

func (r *Resolver) enter(o *liveOffer) {
	r.store.Place = o.Pos
	r.terms.Report.SetRule(o.Pos)
}

// image returns the values that an offer, which is not constant, can give a cell.
func (r *Resolver) image(cell symbolic.Term, o *liveOffer, box symbolic.Box) domain.Set {
	if o.Kind != Span {
		return r.terms.GuardedImage(o.Value, o.guards, box, r.Care)
	}
	low, high := r.terms.GuardedImage(o.Value, o.guards, box, r.Care), r.terms.GuardedImage(o.High, o.guards, box, r.Care)
	if len(low.Ranges) == 0 || len(high.Ranges) == 0 {
		return domain.Set{}
	}
	span := domain.Span(low.Hull().Low, high.Hull().High)
	if box != nil {
		return span
	}
	return r.terms.GuardedImage(cell, o.guards, symbolic.Box{cell: span}, r.Care)
}

func (r *Resolver) union(offers []liveOffer) domain.Set {
	var constants []symbol
	var sets []domain.Set
	for _, o := range offers {
		if o.constant != program.None {
			constants = append(constants, o.constant)
		} else {
			sets = append(sets, o.values)
		}
	}
	return domain.Union(append(sets, domain.Of(r.enc.Symbols, constants...))...)
}

// resolve takes a cell whose sources are settled.
func (r *Resolver) resolve(p *pending, offers []int32) {
	switch {
	case p.aggregate != nil:
		r.terms.Report.Watch(p.aggregate.Rule, func() { r.resolveAggregate(p) })
	case len(offers) > 0:
		r.live = r.liveOffers(r.live[:0], offers)
		r.terms.Report.Watch(r.offers[offers[0]].Pos, func() { r.takeOffers(p, r.withValues(p, r.live)) })
	case p.rel != nil:
		r.seal(p)
	}
}

// withValues finds the values of each offer, and drops those without any.
func (r *Resolver) withValues(p *pending, offers []liveOffer) []liveOffer {
	kept := offers[:0]
	for _, o := range offers {
		if o.constant == program.None {
			r.enter(&o)
			if o.values = r.image(p.term, &o, nil); o.values.IsEmpty() && len(o.guards) > 0 {
				continue
			}
			if o.Kind != Span {
				o.constant = r.terms.AsConstant(r.terms.Eval(o.Value))
			}
		}
		if o.constant != program.None || !o.values.IsEmpty() {
			kept = append(kept, o)
		}
	}
	return kept
}

func (r *Resolver) takeOffers(p *pending, offers []liveOffer) {
	c := &p.rel.State[p.at]
	for i := range offers {
		o := &offers[i]
		if len(o.body) == 0 && o.constant != program.None && c.Fixed == program.None && (o.Kind == Assign || o.Kind == Default && isUnrivalled(o, offers)) {
			r.enter(o)
			r.store.Assign(p.rel, p.at, o.constant, nil)
		}
	}
	if c.Fixed != program.None || len(offers) == 0 {
		r.seal(p)
		r.constrainFixed(p, offers)
		return
	}
	classical := r.Classical && p.onCycle
	if !classical && len(offers) <= int(limits.Small) && !slices.ContainsFunc(offers, func(o liveOffer) bool { return o.constant == program.None }) {
		r.list(p, offers)
		return
	}
	values, first := r.union(offers), &offers[0]
	natural := r.natural(offers)
	size := values.Size() - float64(len(values.Names))
	narrow := size <= max(float64(limits.Small), natural) || mustBeListed(values)
	if natural = values.Size(); !narrow {
		natural = 0
	}
	switch {
	case classical || slices.ContainsFunc(offers, func(o liveOffer) bool { return r.testsItself(p, &o) }):
	case len(offers) == 1 && first.Kind <= Default && r.view(p, first, natural):
		return
	case narrow && !isLongChoice(offers, values):
		r.list(p, offers)
		return
	}
	r.enter(first)
	r.free(p, values, natural, narrow)
	r.terms.MeaningOf(p.term).Refine = r.refiner(offers)
	r.constrain(p, offers)
}

// mustBeListed reports whether the solver could not hold some values as a number, and they are not too many.
func mustBeListed(values domain.Set) bool {
	return !values.Within(program.Clamp) && values.Size() <= limits.NearOverflow
}

func (r *Resolver) refiner(offers []liveOffer) func() domain.Set {
	var terms []symbolic.Term
	rest := slices.DeleteFunc(slices.Clone(offers), func(o liveOffer) bool {
		if o.constant == program.None && o.Kind != Span {
			terms = append(terms, o.Value)
		}
		return o.constant == program.None && o.Kind != Span
	})
	sets, table := []domain.Set{r.union(rest)}, r.terms
	return func() domain.Set {
		for _, term := range terms {
			sets = append(sets, table.ExactImage(term))
		}
		return domain.Union(sets...)
	}
}

func isUnrivalled(o *liveOffer, offers []liveOffer) bool {
	return !slices.ContainsFunc(offers, func(other liveOffer) bool { return other.constant != o.constant })
}

func (r *Resolver) testsItself(p *pending, o *liveOffer) (found bool) {
	for _, test := range o.guards {
		r.terms.EachCell(func(cell symbolic.Term) { found = found || o.Kind == Span && cell == p.term }, test.Left, test.Right)
	}
	return found
}

// natural returns the number of values that the program itself lists for a cell.
func (r *Resolver) natural(offers []liveOffer) float64 {
	own, copied := 0.0, 0.0
	for _, o := range offers {
		if o.constant != program.None {
			own++
		} else {
			r.terms.EachCell(func(cell symbolic.Term) {
				m := r.terms.MeaningOf(cell)
				copied = max(copied, min(m.Natural, m.Domain.Size()))
			}, o.Value)
		}
	}
	return own + copied
}

// isLongChoice reports whether a cell is just chosen from so many integers that they should get atoms only when needed.
func isLongChoice(offers []liveOffer, values domain.Set) bool {
	least := limits.Small
	for _, o := range offers {
		if o.Kind == Span {
			least = limits.Tiny
		} else if o.Kind != Choice || o.constant == program.None {
			return false
		}
		if !slices.Equal(o.body, offers[0].body) {
			return false
		}
	}
	return values.IsIntegral() && values.Size() > float64(least) && values.Within(program.Clamp)
}

// constrainFixed adds what assignments say of a cell that has a value for sure.
func (r *Resolver) constrainFixed(p *pending, offers []liveOffer) {
	for i := range offers {
		switch o := &offers[i]; {
		case o.Kind != Assign:
		case o.constant != program.None:
			r.enter(o)
			r.store.Assign(p.rel, p.at, o.constant, o.body)
		default:
			r.enter(o)
			v := r.terms.Eval(o.Value)
			r.terms.Require(o.bodyWith(v.When), v, r.terms.Eval(p.term))
		}
	}
}

// list gives each value of a cell a row, and its own rules.
func (r *Resolver) list(p *pending, offers []liveOffer) {
	for i := range offers {
		o := &offers[i]
		add := r.store.ChooseValue
		if r.enter(o); o.Kind == Assign {
			add = r.store.Assign
		}
		switch {
		case o.constant != program.None:
			add(p.rel, p.at, o.constant, o.body)
		case o.Kind == Span:
			for s := range o.values.All(r.enc.Symbols) {
				if l := r.inSpan(o, r.terms.Algebra.Constant(s)); l != program.False {
					add(p.rel, p.at, s, o.bodyWith(l))
				}
			}
		default:
			for _, out := range r.terms.List(r.terms.Eval(o.Value), o.values) {
				add(p.rel, p.at, out.Value, o.bodyWith(out.Lit))
			}
		}
	}
	r.seal(p)
	for i := range offers {
		if o := &offers[i]; o.Kind == Default {
			r.requireDefined(p, o)
		}
	}
}

func (r *Resolver) inSpan(o *liveOffer, v value.Value) lit {
	return r.enc.And(r.terms.Compare(v, flp.GreaterEqual, r.terms.Eval(o.Value)), r.terms.Compare(v, flp.LessEqual, r.terms.Eval(o.High)))
}

func (r *Resolver) requireDefined(p *pending, o *liveOffer) {
	body := o.body
	if o.constant == program.None {
		body = o.bodyWith(r.terms.Eval(o.Value).When)
	}
	r.enc.RequireDefined(r.store.DefinedLit(p.rel, p.at), body)
}

// seal hands the rows of a cell, which can get no more, to the program.
func (r *Resolver) seal(p *pending) {
	rel, c := p.rel, &p.rel.State[p.at]
	var values []symbol
	var atoms []lit
	for row := c.First; row != table.NoRow && c.Fixed == program.None; row = rel.Next[row] {
		switch l := rel.Atoms.Lit(row); r.enc.Value(l) {
		case program.True:
			r.store.Fix(rel, p.at, row)
		case program.False:
		default:
			values, atoms = append(values, rel.ValueAt(row)), append(atoms, l)
		}
	}
	switch {
	case c.Fixed != program.None:
		r.define(p, program.True)
		r.terms.SettleFixed(p.term, c.Fixed)
	case len(values) > 0:
		r.store.DefinedLit(rel, p.at)
		r.terms.SettleListed(p.term, r.enc.AddCell(c.Defined, values, atoms))
	default:
		r.define(p, program.False)
		r.terms.Settle(p.term, nil)
	}
}

// define says when a cell has a value.
func (r *Resolver) define(p *pending, l lit) {
	if c := &p.rel.State[p.at]; c.Defined == 0 {
		c.Defined = l
	} else {
		r.enc.Define(c.Defined, l)
	}
}

// maxViewed is the number of parts up to which a sum is not given a cell, so that a chain of views does not grow.
const maxViewed = 2

// view lets a cell stand for the one term that it is assigned. It reports false
// if that would lose what tests say of its values, or is a product that may be clamped.
func (r *Resolver) view(p *pending, o *liveOffer, natural float64) bool {
	r.enter(o)
	v := r.terms.Eval(o.Value)
	if r.terms.IsClamped(v) || len(o.guards) > 0 && !o.values.Equal(r.terms.Image(o.Value, nil)) {
		return false
	}
	if n := v.Number; n != nil && n.Len() > maxViewed && (len(n.Terms) > 0 || r.countCells(o.Value) > 1) {
		v.Number = &value.Number{Linear: r.enc.Shorten(n.Linear, r.terms.Origin(r.terms.Name(p.term))), Lit: n.Lit}
	}
	r.define(p, r.enc.And(o.bodyWith(v.When)...))
	v.When, p.rel.Unlisted = program.True, true // its readers ask for it to be defined
	if v.Number != nil && v.Outcomes == nil && v.Shapes == nil {
		v = value.OfNumber(v.Number.Linear, program.True)
	}
	r.terms.Settle(p.term, &symbolic.Meaning{Value: v, Domain: o.values, Natural: natural, Refine: r.refiner([]liveOffer{*o})})
	return true
}

func (r *Resolver) countCells(n symbolic.Term) (count int) {
	r.terms.EachCell(func(symbolic.Term) { count++ }, n)
	return count
}
