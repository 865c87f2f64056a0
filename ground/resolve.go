package ground

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// cellNumbers numbers the cells of a component, function after function.
type cellNumbers struct {
	functions []*relation
	count     int
}

func (n *cellNumbers) cell(number int32) (*relation, table.Row) {
	r := n.functions[sort.Search(len(n.functions), func(i int) bool { return n.functions[i].firstNumber > number })-1]
	return r, number - r.firstNumber
}

// eachOpenCell visits the cells of this component among the saved symbolic variables.
func eachOpenCell(variables []cellVariable, regs []symbol, visit func(cell int32)) {
	for _, v := range variables {
		if v.rel.open {
			visit(v.rel.firstNumber + table.Row(regs[v.reg+1]))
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
	for _, r := range c.relations {
		if r.Function {
			r.firstNumber, o.functions, o.count = int32(o.count), append(o.functions, r), o.count+int(r.cells.Len())
		}
	}
	o.order = make([]int32, o.count)
	for i := range o.order {
		o.order[i] = int32(i)
	}
	if !c.recursive || len(c.assignments.list)+len(c.tests) == 0 {
		return o, true
	}
	rank, cyclic := program.Components(o.count, c.eachSource)
	if slices.Contains(cyclic, true) {
		return o, false
	}
	for cell, place := range rank {
		o.order[place] = int32(cell)
	}
	if first, rules, _ := c.enc.Held(); rules.Len()+len(c.tests) > 0 {
		stratum, _ := program.Components(o.count+c.enc.Atoms+1-int(first), func(add func(from, to int32)) { c.eachDependency(&o.cellNumbers, add) })
		slices.SortStableFunc(o.order, func(a, b int32) int { return cmp.Compare(stratum[a], stratum[b]) })
	}
	return o, true
}

func (as *assignments) target(a assignment) int32 { return as.head(a).rel.firstNumber + a.cell }

func (c *component) eachSource(visit func(cell, source int32)) {
	as := &c.assignments
	for _, a := range as.list {
		if a.value == none {
			as.restore(a, c.x)
			eachOpenCell(as.head(a).cells, c.x.regs, func(source int32) { visit(as.target(a), source) })
		}
	}
}

// eachDependency has the cells as its first nodes, and then the component's atoms.
func (c *component) eachDependency(n *cellNumbers, add func(from, to int32)) {
	first, rules, sums := c.enc.Held()
	node := func(l lit) int32 { return int32(n.count) + int32(l.Atom()-first) }
	dependOn := func(from int32, lits ...lit) {
		for _, l := range lits {
			if l.Atom() >= first {
				add(from, node(l))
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
	for _, run := range sums {
		for _, t := range run[0].Terms {
			dependOn(node(run[0].Head), t.Lit)
		}
		for _, r := range run[1:] {
			dependOn(node(r.Head), run[0].Head)
		}
	}
	for i := range int32(n.count) {
		r, at := n.cell(i)
		s := &r.state[at]
		for row := s.first; row != table.NoRow; row = r.next[row] {
			dependOn(i, r.atoms.lit(row))
		}
		if s.defined != 0 {
			add(node(s.defined), i)
		}
	}
	c.eachSource(add)
	for _, a := range c.assignments.list {
		dependOn(c.assignments.target(a), c.assignments.body(a)...)
	}
	for _, d := range c.tests {
		eachOpenCell(d.goal.cells, d.regs, func(cell int32) { add(node(d.atom), cell) })
	}
}

// resolveCells seals the cells in order, and defines each test as soon as its cells are sealed.
func (c *component) resolveCells(o cellOrder) {
	c.resolving = true
	place := make([]int32, len(o.order))
	for i, cell := range o.order {
		place[cell] = int32(i)
	}
	kept, keptAt := sortByPlace(c.assignments.list, len(place), func(a *assignment) int32 { return place[c.assignments.target(*a)] })
	tests, testsAt := sortByPlace(c.tests, len(place), func(d *deferral) (last int32) {
		eachOpenCell(d.goal.cells, d.regs, func(cell int32) { last = max(last, place[cell]) })
		return last
	})
	for i, cell := range o.order {
		c.poll()
		r, at := o.cell(cell)
		own := kept[keptAt[i]:keptAt[i+1]]
		if len(own) > 0 {
			c.Monitor.watch(c.assignments.rules[own[0].rule].pos, func() { c.resolveCell(r, at, own) })
		} else {
			c.resolveCell(r, at, nil)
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
