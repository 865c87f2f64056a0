package tour

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// cycles keeps the true arcs into those required nodes that can have only one as a forest. The arc that would
// hang the top of a tree below one of its own nodes is false, since nothing could reach them then.
type cycles struct {
	cdcl.Handle
	*Tour
	isSingle []bool
	arcsOf   cdcl.Occurrences[int32]
	head     int

	parent   []int32   // by node: its true arc, or -1
	children [][]int32 // by node
	linked   []int32   // the true arcs, in order
	stamps   []uint64
	stamp    uint64
	queue    []int32
}

// maxSingles bounds the paths, since each true arc costs the length of its own.
const maxSingles = 10_000

// RuleOutCycles adds the propagator for a tour, if enough of its nodes are entered only once.
func (f *Finder) RuleOutCycles(t *Tour) {
	f.checkModels(t)
	n, singles := len(t.into), 0
	p := &cycles{Tour: t, isSingle: make([]bool, n), parent: slices.Repeat([]int32{-1}, n), children: make([][]int32, n), stamps: make([]uint64, n)}
	for node, arcs := range t.into {
		lits := make([]Lit, len(arcs))
		for i, a := range arcs {
			lits[i] = t.arcs[a].lit
		}
		slices.Sort(lits)
		if t.required[node] && len(slices.Compact(lits)) == len(arcs) && f.areExclusive(lits) {
			p.isSingle[node] = true
			singles++
		}
	}
	if singles < minNodes || singles > maxSingles {
		return
	}
	for i, a := range t.arcs {
		if a.from != outside && p.isSingle[a.from] && p.isSingle[a.to] {
			f.Freeze(a.lit.Var())
			p.arcsOf.Add(a.lit, int32(i))
		}
	}
	p.Handle = f.AddPropagator(p)
}

// Propagate implements [cdcl.Propagator].
func (p *cycles) Propagate() bool {
	for size := len(p.Trail()); p.head < size; p.head++ {
		for _, a := range p.arcsOf.Of(p.Trail()[p.head]) {
			if !p.link(a) {
				return false
			}
		}
	}
	return true
}

func (p *cycles) link(i int32) bool {
	a := p.arcs[i]
	if p.parent[a.to] >= 0 {
		return true // its rival is true too, which the clauses will see
	}
	top, steps := a.from, 0
	for ; p.parent[top] >= 0; steps++ {
		top = p.arcs[p.parent[top]].from
	}
	if top == a.to {
		return p.Imply(a.lit.Not(), uint32(i))
	}
	p.parent[a.to], p.children[a.from], p.linked = i, append(p.children[a.from], a.to), append(p.linked, i)
	p.stamp++
	p.queue = append(p.queue[:0], a.to)
	for next := 0; next < len(p.queue); next++ {
		p.stamps[p.queue[next]], p.queue = p.stamp, append(p.queue, p.children[p.queue[next]]...)
	}
	p.Charge((steps + len(p.queue) + len(p.into[top])) / 4)
	for _, j := range p.into[top] {
		if closing := p.arcs[j]; closing.from != outside && p.stamps[closing.from] == p.stamp && !p.Imply(closing.lit.Not(), uint32(j)) {
			return false
		}
	}
	return true
}

// Undo implements [cdcl.Propagator].
func (p *cycles) Undo(size, _ int) {
	for last := len(p.linked) - 1; last >= 0 && p.Position(p.arcs[p.linked[last]].lit) >= size; last-- {
		a := p.arcs[p.linked[last]]
		p.parent[a.to], p.children[a.from], p.linked = -1, p.children[a.from][:len(p.children[a.from])-1], p.linked[:last]
	}
	p.head = min(p.head, size)
}

// Explain names the path that the arc would close.
func (p *cycles) Explain(_ Lit, data uint32, reason []Lit) []Lit {
	start, closing := len(reason), p.arcs[data]
	for node := closing.from; node != closing.to; node = p.arcs[p.parent[node]].from {
		reason = append(reason, p.arcs[p.parent[node]].lit.Not())
	}
	p.checkCycle(closing.lit, reason[start:])
	return reason
}
