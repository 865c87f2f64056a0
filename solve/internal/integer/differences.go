package integer

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A constraint x + c ≤ y is an arc from x to y, and one from -y to -x. Bounds flow along
// the arcs as in Bellman-Ford, at first in topological order. Each bound remembers where its
// wave began, so a wave that comes back to its start has its cycle added up at once.
type differences struct {
	arcs     [][]arc // by Var: those that leave it
	risen    queue   // of Var: its arcs are to be looked at
	origins  []origin
	unsorted bool   // many arcs are new
	isSorted []bool // by Var, while sorting
}

// An arc says that to is at least offset above the variable that it leaves, if guard holds.
type arc struct {
	to     Var
	guard  Lit
	offset int64
	by     *linear
}

type origin struct {
	round uint32
	x     Var
}

func isDifference(terms []Term) bool {
	return len(terms) == 2 && terms[0].Factor == 1 && terms[1].Factor == 1
}

func (p *Bounds) addArcs(c *linear) {
	for i, t := range c.terms {
		p.arcs[t.X] = append(p.arcs[t.X], arc{c.terms[1-i].X ^ 1, c.guard, -c.bound, c})
		p.risen.add(int32(t.X))
	}
	p.unsorted = true
}

// followArcs passes on the bound of x.
func (p *Bounds) followArcs(x Var) bool {
	arcs, low := p.arcs[x], p.low
	p.Charge(1 + len(arcs)/4)
	start := origin{p.round, x}
	if p.origins[x].round == p.round {
		start = p.origins[x]
	}
	for i := range arcs {
		a := &arcs[i]
		n := low[x] + a.offset
		if n <= low[a.to] {
			continue
		}
		switch guard := p.Value(a.guard); {
		case guard == cdcl.IsFalse:
		case n > -low[a.to^1]:
			if !p.imply(a.guard.Not(), implication{by: a.by}) {
				return false
			}
		case guard == cdcl.IsTrue:
			if p.origins[a.to] = start; a.to == start.x {
				p.suspects = append(p.suspects, a.to)
			}
			if !p.push(a.to, n, a.by) {
				return false
			}
		}
	}
	return true
}

// minBulk is the number of assumptions from which it pays to sort before the arcs are followed.
const minBulk = 256 / forced

// turnWokenToArcs leaves the differences that wait to the arcs, so that they too run in order.
func (p *Bounds) turnWokenToArcs() {
	waiting := slices.Clone(p.woken.items[p.woken.done:])
	p.woken.clear()
	for _, i := range waiting {
		if c, ok := p.constraints[i].(*linear); ok && isDifference(c.terms) {
			p.risen.add(int32(c.terms[0].X))
			p.risen.add(int32(c.terms[1].X))
		} else {
			p.woken.add(i)
		}
	}
}

// sortRisen puts the waiting variables, and those that they will push, in reverse postorder.
func (p *Bounds) sortRisen() {
	type visit struct {
		x    Var
		next int
	}
	var order []int32
	var path []visit
	p.isSorted = append(p.isSorted, make([]bool, len(p.low)-len(p.isSorted))...)
	enter := func(x Var) {
		if !p.isSorted[x] {
			p.isSorted[x], path = true, append(path, visit{x, 0})
			p.Charge(1 + len(p.arcs[x])/4)
		}
	}
	for _, x := range p.risen.items[p.risen.done:] {
		for enter(Var(x)); len(path) > 0; {
			v := &path[len(path)-1]
			if v.next == len(p.arcs[v.x]) {
				order, path = append(order, int32(v.x)), path[:len(path)-1]
				continue
			}
			a := &p.arcs[v.x][v.next]
			if v.next++; p.Value(a.guard) == cdcl.IsTrue && (p.risen.holds[a.to] || p.low[v.x]+a.offset > p.low[a.to]) {
				enter(a.to)
			}
		}
	}
	p.risen.clear()
	for _, x := range slices.Backward(order) {
		p.risen.add(x)
		p.isSorted[x] = false
	}
	p.unsorted = false
}
