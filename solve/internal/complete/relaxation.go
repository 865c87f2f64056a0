package complete

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/relax"
	"github.com/fasp-solver/fasp/solve/internal/theory"
	"github.com/fasp-solver/fasp/solve/internal/tour"
)

func (b *builder) addTours() {
	if b.unfounded == nil && b.Integers == nil || !b.Settle() {
		return
	}
	finder := tour.NewFinder(b.Solver)
	add := func(t *tour.Tour) {
		if t != nil {
			finder.RuleOutCycles(t)
			b.noteFound("Tours", 1)
			b.relaxed.Families = append(b.relaxed.Families, t)
			t.Steer(b.Solver)
		}
	}
	if f := &b.loops; f.component != nil && len(f.headCycle) == 0 {
		add(finder.ByReach(&f.Loops, func(atom int) int32 { return f.component[f.atoms[atom]] }))
	}
	if b.Integers != nil {
		add(finder.ByTimes(b.Integers))
	}
}

func (b *builder) addRelaxation() {
	if b.Costs == nil {
		b.relaxed.Families = nil // their cuts only raise bounds
	}
	b.relax(b.relaxed)
}

func (e *Engine) relax(source relax.Source) {
	source.Sums, source.Integers, source.Listed = e.Sums, e.Integers, e.listings
	source.OnBuilt = func(rows int) { e.noteFound("Relaxed rows", rows) }
	e.Relaxation = relax.Add(e.Solver, source)
}

// listings yields the integer variables whose cells have an atom for each value.
func (e *Engine) listings(yield func(relax.Listing) bool) {
	for i, x := range e.vars {
		c := &e.source.Cells[i]
		if x == noVar || len(c.Values) == 0 || program.Count(c.Ranges) > int64(len(c.Values)) {
			continue
		}
		listing := relax.Listing{X: x, Defined: e.Lit(c.Defined), Least: c.Domain(e.source.Symbols)[0].Low}
		for j, value := range c.Values {
			n, _ := e.source.Symbols.Int(value)
			listing.Values = append(listing.Values, theory.Weighted{Lit: e.Lit(c.Atoms[j]), Weight: n})
		}
		if !yield(listing) {
			return
		}
	}
}
