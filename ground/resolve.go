package ground

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A cellRef is a cell of the component.
type cellRef struct {
	rel *relation
	at  table.Row
}

// cellNumbers numbers the cells of a component.
type cellNumbers struct {
	cells []cellRef
	base  map[*relation]int32
}

func (n *cellNumbers) of(r *relation, at table.Row) int32 { return n.base[r] + at }

// eachOpen visits the cells of this component among the saved symbolic variables.
func (n *cellNumbers) eachOpen(variables []cellVariable, regs []symbol, visit func(cell int32)) {
	for _, v := range variables {
		if v.rel.open {
			visit(n.of(v.rel, table.Row(regs[v.reg+1])))
		}
	}
}

type cellOrder struct {
	cellNumbers
	order []int32
}

// orderCells puts each cell after those that it is assigned from, and reports
// whether that can be done. As far as it can, it also puts a cell after all
// that the bodies of its rules depend on, so that known values give known values.
func (c *component) orderCells() (o cellOrder, acyclic bool) {
	o.base = map[*relation]int32{}
	for _, r := range c.relations {
		if o.base[r] = int32(len(o.cells)); r.Function {
			for at := range r.cells.Len() {
				o.cells, o.order = append(o.cells, cellRef{r, at}), append(o.order, int32(len(o.cells)))
			}
		}
	}
	if !c.recursive || len(c.assignments.list)+len(c.tests) == 0 {
		return o, true
	}
	var sources program.Graph
	c.eachSource(&o.cellNumbers, sources.AddEdge)
	rank, cyclic := sources.Components(len(o.cells))
	if slices.Contains(cyclic, true) {
		return o, false
	}
	for cell, place := range rank {
		o.order[place] = int32(cell)
	}
	if first, rules, _ := c.enc.Held(); rules.Len()+len(c.tests) > 0 {
		stratum, _ := c.groundDependencies(&o.cellNumbers).Components(len(o.cells) + c.enc.Atoms + 1 - int(first))
		slices.SortStableFunc(o.order, func(a, b int32) int { return cmp.Compare(stratum[a], stratum[b]) })
	}
	return o, true
}

func (c *component) eachSource(n *cellNumbers, visit func(cell, source int32)) {
	for _, a := range c.assignments.list {
		if h := &a.rule.head; a.value == none {
			n.eachOpen(h.cells, c.assignments.regs[a.regs:], func(source int32) { visit(n.of(h.rel, a.cell), source) })
		}
	}
}

// groundDependencies has the cells as its first nodes, and then the component's atoms.
func (c *component) groundDependencies(n *cellNumbers) *program.Graph {
	g := &program.Graph{}
	first, rules, sums := c.enc.Held()
	node := func(l lit) int32 { return int32(len(n.cells)) + int32(l.Atom()-first) }
	dependOn := func(from int32, lits ...lit) {
		for _, l := range lits {
			if l.Atom() >= first {
				g.AddEdge(from, node(l))
			}
		}
	}
	for r := range rules.All() {
		for _, atom := range r.Head {
			if atom >= first {
				dependOn(node(atom), r.Body...)
			}
		}
	}
	for _, r := range sums {
		for _, t := range r.Terms {
			dependOn(node(r.Head), t.Lit)
		}
	}
	for i, ref := range n.cells {
		s := &ref.rel.state[ref.at]
		for row := s.first; row != table.NoRow; row = ref.rel.next[row] {
			dependOn(int32(i), ref.rel.atoms.lit(row))
		}
		if s.defined != 0 {
			g.AddEdge(node(s.defined), int32(i))
		}
	}
	c.eachSource(n, g.AddEdge)
	for i, a := range c.assignments.list {
		dependOn(n.of(a.rule.head.rel, a.cell), c.assignments.body(&c.assignments.list[i])...)
	}
	for _, d := range c.tests {
		n.eachOpen(d.goal.cells, d.regs, func(cell int32) { g.AddEdge(node(d.atom), cell) })
	}
	return g
}

// resolveCells seals the cells in order, and defines each test as soon as its cells are sealed.
func (c *component) resolveCells(o cellOrder) {
	c.resolving = true
	place := make([]int32, len(o.order))
	for i, cell := range o.order {
		place[cell] = int32(i)
	}
	kept, keptAt := sortByPlace(c.assignments.list, len(place), func(a *assignment) int32 { return place[o.of(a.rule.head.rel, a.cell)] })
	tests, testsAt := sortByPlace(c.tests, len(place), func(d *deferral) (last int32) {
		o.eachOpen(d.goal.cells, d.regs, func(cell int32) { last = max(last, place[cell]) })
		return last
	})
	for i, cell := range o.order {
		c.poll()
		ref, own := o.cells[cell], kept[keptAt[i]:keptAt[i+1]]
		if len(own) > 0 {
			c.Monitor.watch(own[0].rule.pos, func() { c.resolveCell(ref.rel, ref.at, own) })
		} else {
			c.resolveCell(ref.rel, ref.at, nil)
		}
		for j := testsAt[i]; j < testsAt[i+1]; j++ {
			d := &tests[j]
			c.recall(d, func() { c.enc.Define(d.atom, c.x.test(d.goal)) })
		}
	}
}

// sortByPlace is a stable counting sort. The items of place i are from start[i] to start[i+1].
func sortByPlace[T any](items []T, places int, placeOf func(*T) int32) (sorted []T, start []int32) {
	sorted, start = make([]T, len(items)), make([]int32, places+2)
	homes := make([]int32, len(items))
	for i := range items {
		homes[i] = placeOf(&items[i])
		start[homes[i]+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for i, home := range homes {
		sorted[start[home+1]] = items[i]
		start[home+1]++
	}
	return sorted, start
}
