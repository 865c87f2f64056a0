package cells

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// Resolve settles the cells of a component that has all its rules, and defines each test as soon as its cells are settled.
func (r *Resolver) Resolve(relations []*store.Relation, recursive bool) {
	for _, rel := range relations {
		if !rel.Function {
			continue
		}
		for at := int(rel.Cells.Earlier); at < len(rel.State); at++ {
			if c := &rel.State[at]; c.Fixed == program.None || c.Defined != 0 {
				r.ownTerm(rel, table.Row(at))
			}
		}
	}
	o := r.order(recursive)
	r.enc.Propagate()
	place := make([]int32, len(o.cells))
	for i, cell := range o.cells {
		place[cell] = int32(i)
	}
	offers, offersAt := table.SortByPlace(numbers(len(r.offers)), len(place), func(i *int32) int32 { return r.offers[*i].cell })
	tests, testsAt := table.SortByPlace(r.tests, len(place), func(d *deferredTest) (last int32) {
		r.eachOpenCell(func(cell int32) { last = max(last, place[cell]) }, d.Left, d.Right)
		return last
	})
	offersOf := func(cell int32) []int32 { return offers[offersAt[cell]:offersAt[cell+1]] }
	for from, to := 0, 0; from < len(o.cells); from = to {
		r.terms.Report.Poll()
		first := o.cells[from]
		for to = from + 1; to < len(o.cells) && o.group != nil && o.group[o.cells[to]] == o.group[first]; {
			to++
		}
		if o.group != nil && o.cyclic[o.group[first]] {
			r.resolveCycle(o.cells[from:to], offersOf)
		} else {
			p := r.pending(first)
			r.resolve(&p, offersOf(first))
		}
		for i := testsAt[from]; i < testsAt[to]; i++ {
			r.defineTest(&tests[i])
		}
	}
	r.terms.Close()
}

func numbers(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

func (r *Resolver) defineTest(d *deferredTest) {
	r.terms.Report.Watch(d.pos, func() {
		holds := r.terms.Holds(d.Test)
		if r.Classical {
			holds = r.enc.Signed(flp.NotNot, holds)
		}
		r.enc.Define(d.atom, holds)
	})
}

// eachOpenCell visits those cells of terms that are the component's.
func (r *Resolver) eachOpenCell(visit func(cell int32), terms ...symbolic.Term) {
	r.terms.EachCell(func(cell symbolic.Term) {
		if !r.terms.IsSettled(cell) {
			visit(r.terms.Index(cell))
		}
	}, terms...)
}

// An ordering has the cells that are assigned from each other side by side, as a group.
type ordering struct {
	cells  []int32
	group  []int32 // by cell; nil if each is alone
	cyclic []bool  // by group
}

// order puts each cell after those that it is assigned from. As far as it can, it also
// puts a cell after all that the bodies of its rules depend on, so that known values give known values.
func (r *Resolver) order(recursive bool) (o ordering) {
	o.cells = numbers(len(r.cells))
	hasAggregate := len(r.aggregates) > 0
	if !recursive || len(r.offers)+len(r.tests) == 0 && !hasAggregate {
		return o
	}
	o.group, o.cyclic = program.Components(len(r.cells), r.eachSource)
	o.cells, _ = table.SortByPlace(o.cells, len(o.cyclic), func(cell *int32) int32 { return o.group[*cell] })
	if first, rules, _ := r.enc.Held(); rules.Len()+len(r.tests) > 0 || hasAggregate {
		stratum, cyclic := program.Components(len(r.cells)+r.enc.Atoms+1-int(first), r.eachDependency)
		o.cells, _ = table.SortByPlace(o.cells, len(cyclic), func(cell *int32) int32 { return stratum[*cell] })
		for i := range r.cells {
			r.cells[i].onCycle = cyclic[stratum[i]]
		}
	}
	return o
}

func (r *Resolver) eachSource(visit func(cell, source int32)) {
	for _, o := range r.offers {
		r.eachOpenCell(func(source int32) { visit(o.cell, source) }, o.Value, o.High)
	}
	for _, a := range r.aggregates {
		add := func(source int32) { visit(r.terms.Index(a.Result), source) }
		for _, m := range a.Members {
			r.eachOpenCell(add, m.Tuple...)
		}
		for _, b := range a.Bounds {
			r.eachOpenCell(add, b.Right)
		}
	}
}

// eachDependency has the cells as its first nodes, and then the component's atoms.
func (r *Resolver) eachDependency(add func(from, to int32)) {
	first, rules, sums := r.enc.Held()
	node := func(l lit) int32 { return int32(len(r.cells)) + int32(l.Atom()-first) }
	dependOn := func(from int32, lits ...lit) {
		for _, l := range lits {
			if l.Atom() >= first {
				add(from, node(l))
			}
		}
	}
	for rule := range rules.All() {
		for _, atom := range rule.Head {
			if atom >= first {
				dependOn(node(atom), rule.Body...)
			}
		}
	}
	for _, run := range sums {
		for _, t := range run[0].Terms {
			dependOn(node(run[0].Head), t.Lit)
		}
		for _, rule := range run[1:] {
			dependOn(node(rule.Head), run[0].Head)
		}
	}
	for i := range int32(len(r.cells)) {
		switch p := r.pending(i); {
		case p.aggregate != nil:
			for _, m := range p.aggregate.Members {
				dependOn(i, m.Lit)
			}
			add(node(p.aggregate.Lit), i)
		case p.rel != nil:
			c := &p.rel.State[p.at]
			for row := c.First; row != table.NoRow; row = p.rel.Next[row] {
				dependOn(i, p.rel.Atoms.Lit(row))
			}
			if c.Defined != 0 {
				add(node(c.Defined), i)
			}
		}
	}
	r.eachSource(add)
	for _, o := range r.offers {
		dependOn(o.cell, r.body(o.body)...)
	}
	for _, d := range r.tests {
		r.eachOpenCell(func(cell int32) { add(node(d.atom), cell) }, d.Left, d.Right)
	}
}
