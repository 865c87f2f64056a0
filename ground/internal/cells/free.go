package cells

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/program"
)

// A cell that is defined "here" has its value of "there". So its value can be
// a free variable, even on a positive loop: each rule becomes a constraint on
// that variable, and a support for the atom that says that the cell is defined.

// free settles a cell as any of some values.
func (r *Resolver) free(p *pending, values domain.Set, natural float64, narrow bool) {
	name := r.terms.Name(p.term)
	if !values.Within(program.Clamp) && !narrow {
		r.terms.Report.RangeOverflow(r.store.Place, "the value of "+name)
	}
	p.rel.Unlisted = true
	v := r.terms.Fresh(values, r.enc.Pin(r.store.DefinedLit(p.rel, p.at)), narrow, r.terms.Origin(name))
	r.terms.Settle(p.term, &symbolic.Meaning{Value: v, Domain: values, Natural: natural})
}

// constrain adds the offers of a free cell.
func (r *Resolver) constrain(p *pending, offers []liveOffer) {
	defined, own := p.rel.State[p.at].Defined, r.terms.Eval(p.term)
	for len(offers) > 0 {
		o, taken := &offers[0], 1
		switch r.enter(o); {
		case r.isGroundChoice(o):
			for taken < len(offers) && r.isGroundChoice(&offers[taken]) && slices.Equal(offers[taken].body, o.body) {
				taken++
			}
			r.enc.Choose(defined, o.bodyWith(r.terms.Within(own, r.groundChoices(offers[:taken]))))
		case o.Kind == Span:
			r.enc.Choose(defined, o.bodyWith(r.enc.Signed(flp.NotNot, r.inSpan(o, own))))
		case o.Kind == Assign:
			v := r.terms.Eval(o.Value)
			body := o.bodyWith(r.enc.Signed(flp.NotNot, v.When))
			r.enc.Rule(defined, body...)
			r.enc.RequireDefined(defined, body)
			r.terms.Require(body, own, v)
		default:
			r.enc.Choose(defined, o.bodyWith(r.enc.Signed(flp.NotNot, r.terms.Compare(own, flp.Equal, r.terms.Eval(o.Value)))))
			if o.Kind == Default {
				r.requireDefined(p, o)
			}
		}
		offers = offers[taken:]
	}
}

func (r *Resolver) isGroundChoice(o *liveOffer) bool {
	return o.Kind == Choice && o.constant != program.None || o.Kind == Span && r.terms.Symbol(o.Value) != program.None && r.terms.Symbol(o.High) != program.None
}

// groundChoices returns the values that ground choices name, whatever their tests allow.
func (r *Resolver) groundChoices(offers []liveOffer) domain.Set {
	for i, o := range offers {
		if o.Kind == Span {
			low, _ := r.enc.Symbols.Int(r.terms.Symbol(o.Value))
			high, _ := r.enc.Symbols.Int(r.terms.Symbol(o.High))
			offers[i].values = domain.Span(low, high)
		}
	}
	return r.union(offers)
}

// resolveCycle takes cells that are assigned from each other.
func (r *Resolver) resolveCycle(group []int32, offersOf func(int32) []int32) {
	slices.Sort(group) // an aggregate comes after those whose results it reads
	offers, members := map[int32][]liveOffer{}, map[int32]*pending{}
	for _, cell := range group {
		offers[cell], members[cell] = r.liveOffers(nil, offersOf(cell)), new(r.pending(cell))
	}
	box := r.foundedValues(group, members, offers)
	for _, cell := range group {
		switch p := members[cell]; {
		case p.rel == nil:
		case p.rel.State[p.at].Fixed != program.None || box[p.term].IsEmpty():
			r.seal(p)
		default:
			r.enter(&offers[cell][0])
			r.free(p, box[p.term], 0, box[p.term].Size() <= float64(limits.Small) || mustBeListed(box[p.term]))
		}
	}
	for _, cell := range group {
		if p := members[cell]; p.aggregate != nil {
			r.resolve(p, nil)
		}
	}
	for _, cell := range group {
		switch p := members[cell]; {
		case p.rel == nil || box[p.term].IsEmpty():
		case p.rel.State[p.at].Fixed != program.None:
			r.constrainFixed(p, offers[cell])
		default:
			r.constrain(p, offers[cell])
		}
	}
}

// foundedValues runs the offers on domains. A cell has one value, so the
// derivation of a value passes each cell at most once, and as many rounds as there are cells are enough.
func (r *Resolver) foundedValues(group []int32, members map[int32]*pending, offers map[int32][]liveOffer) symbolic.Box {
	box, readers := symbolic.Box{}, map[int32][]int32{}
	for _, cell := range group {
		p := members[cell]
		read := func(source int32) { readers[source] = append(readers[source], cell) }
		for _, o := range offers[cell] {
			r.eachOpenCell(read, o.Value, o.High)
			for _, test := range o.guards {
				r.eachOpenCell(read, test.Left, test.Right)
			}
		}
		for i := 0; p.aggregate != nil && i < len(p.aggregate.Members); i++ {
			r.eachOpenCell(read, p.aggregate.Members[i].Tuple...)
		}
		box[p.term] = domain.Set{}
	}
	for round, stale := 0, group; round < len(group) && len(stale) > 0; round++ {
		grown, next := symbolic.Box{}, map[int32]bool{}
		for _, cell := range stale {
			r.terms.Report.Poll()
			p := members[cell]
			if values := domain.Union(box[p.term], r.offered(p, offers[cell], box)); !values.Equal(box[p.term]) {
				grown[p.term] = values
				for _, reader := range readers[cell] {
					next[reader] = true
				}
			}
		}
		maps.Copy(box, grown)
		stale = slices.Sorted(maps.Keys(next))
	}
	return box
}

func (r *Resolver) offered(p *pending, offers []liveOffer, box symbolic.Box) domain.Set {
	switch {
	case p.aggregate != nil:
		return p.aggregate.Image(r.terms, box)
	case p.rel.State[p.at].Fixed != program.None:
		return domain.Of(r.enc.Symbols, p.rel.State[p.at].Fixed)
	}
	for i := range offers {
		if o := &offers[i]; o.constant == program.None {
			o.values = r.image(p.term, o, box)
		}
	}
	return r.union(offers)
}
