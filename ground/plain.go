package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/order"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// A plain predicate may be a function, or a few intervals. Where it is large, it is grounded as that.

// groundWithoutRows reports whether it has grounded a component in such a way.
func (g *grounder) groundWithoutRows(c order.Component) bool {
	if c.Recursive || len(c.Relations) != 1 || len(c.Statements) == 0 {
		return false
	}
	r := c.Relations[0]
	use := g.schedule.Use(r)
	if r.Function || r.Arity == 0 || use.Listed {
		return false
	}
	if len(c.Statements) == 1 && use.Facts == nil && !use.Sort && (use.Read || use.Chosen) && g.groundAsFunction(r, c.Statements[0]) {
		return true
	}
	return r.Arity == 1 && g.catalog.Entry(r).Function == nil && g.groundAsIntervals(r, c.Statements)
}

func (g *grounder) measure(s *flp.Statement, visit func(tuple []symbolic.Term)) {
	g.heads.OnMeasure = visit
	g.groundInOnePass(nil, []*order.Statement{{Statement: s}})
}

func (g *grounder) groundAsFunction(r *store.Relation, s *order.Statement) bool {
	var form *rewrite.Functional
	if s.Bounds != nil {
		form = g.rewriter.AsChoice(s.Choice, s.Bounds.Statement)
	} else if form = g.rewriter.AsSum(s.Statement); form == nil {
		form = g.rewriter.AsTerm(s.Statement)
	}
	e := g.catalog.Entry(r)
	if form == nil || e.Function != nil && e.Column != form.Column || form.Measure != nil && !g.isLargeFunction(form, r.Arity-1) {
		return false
	}
	f := g.store.Relation(translate.Signature{Name: "#" + r.Name, Arity: r.Arity - 1, Function: true})
	if e.Function == nil && f.Cells.Len() > 0 { // an earlier step has given it up
		return false
	}
	g.catalog.Reopen(f)
	f.Presents = func(args []program.Symbol) program.Symbol {
		return r.Term(slices.Insert(slices.Clone(args), form.Column, g.enc.Symbols.Function(g.enc.Symbols.Intern("_"), false)))
	}
	rules, must := g.rewriter.Split(form.Rule(f.Name))
	c := order.Component{Relations: []*store.Relation{f}, Statements: []*order.Statement{{Statement: rules[0], Care: s.Care}}}
	if form.Total {
		c.Statements[0].Must = must
	}
	if g.groundComponent(c); s.Bounds != nil {
		s.Bounds.Done = true
	}
	if g.catalog.Facts(f.Signature).Wide {
		e.Function, e.Column = f, form.Column
	} else {
		cells.List(g.store, g.terms, f)
		g.deriveFromFunction(r, f, form.Column)
	}
	g.store.Finish(r)
	return true
}

func (g *grounder) deriveFromFunction(r, f *store.Relation, column int) {
	for row := range f.Atoms.Len() {
		g.store.DeriveIf(r, slices.Insert(slices.Clone(f.Atoms.At(row)[:f.Arity]), column, f.ValueAt(row)), f.Atoms.Lit(row))
	}
}

// isLargeFunction reports whether each tuple of keys has one term, or one interval of which some are long.
func (g *grounder) isLargeFunction(form *rewrite.Functional, keys int) bool {
	cells, instances := table.Set{Width: keys}, table.Set{Width: len(form.Measure.Terms)}
	large, words := !form.Chooses, make([]program.Symbol, instances.Width)
	g.measure(form.Measure, func(tuple []symbolic.Term) {
		for i, t := range tuple {
			words[i] = program.Symbol(t)
		}
		cells.Add(words[:keys])
		instances.Add(words)
		large = large || g.interval(tuple[keys:]).Size() > float64(limits.Small)
	})
	return large && cells.Len() == instances.Len()
}

// interval takes a bound that is not ground for one that may be far.
func (g *grounder) interval(bounds []symbolic.Term) domain.Set {
	if g.terms.Symbol(bounds[1]) == program.None {
		return domain.Span(0, program.Clamp)
	}
	low, isLow := g.enc.Symbols.Int(g.terms.Symbol(bounds[0]))
	high, isHigh := g.enc.Symbols.Int(g.terms.Symbol(bounds[1]))
	if !isLow || !isHigh {
		return domain.Set{}
	}
	return domain.Span(low, high)
}

// maxCheapRows is the number of members up to which a hidden predicate gets its rows in any case.
const maxCheapRows = max(1, 1<<16/limits.Forced)

// groundAsIntervals tells the catalog the members of a large fixed predicate. It reports whether that needs no rows.
func (g *grounder) groundAsIntervals(r *store.Relation, statements []*order.Statement) bool {
	var measures []*flp.Statement
	anyLong, sure := false, true
	for _, s := range statements {
		measure, long := g.rewriter.AsIntervals(s.Statement)
		if measure == nil {
			return false
		}
		rewrite.EachReadOf(measure, func(l *flp.Literal, _ bool) { sure = sure && g.catalog.Facts(rewrite.SignatureOf(l)).Certain })
		measures, anyLong = append(measures, measure), anyLong || long
	}
	if !anyLong || !sure {
		return false
	}
	var sets []domain.Set
	var listed []program.Symbol
	for _, measure := range measures {
		g.measure(measure, func(tuple []symbolic.Term) {
			if len(tuple) == 1 {
				listed = append(listed, g.terms.Symbol(tuple[0]))
			} else {
				sets = append(sets, g.interval(tuple))
			}
		})
	}
	for _, list := range g.schedule.Use(r).Facts {
		for _, arg := range list.Args {
			listed = append(listed, g.store.FactArgument(arg))
		}
	}
	members := domain.Union(append(sets, domain.Of(g.enc.Symbols, listed...))...)
	size := members.Size()
	if size <= float64(limits.Small) || size <= 2*float64(len(members.Ranges)+len(members.Names)) && size > 2 {
		return false
	}
	virtual := !g.input.Shows(r.Signature) && (g.ShownOnly && g.store.Steps == nil && size > maxCheapRows || size > limits.Listed)
	g.catalog.SetMembers(r, members, virtual)
	g.rewriter.HasRanges = true
	return virtual
}
