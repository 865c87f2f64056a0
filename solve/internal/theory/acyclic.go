package theory

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// An Edge is in a graph if its literal is true.
type Edge struct {
	From, To int32
	Lit      Lit
}

// Acyclic keeps a graph free of cycles. For each new edge it searches forwards
// from its end and backwards from its start, and rules out the edges that would close a cycle.
type Acyclic struct {
	cdcl.Handle
	edges    []Edge
	adjacent [2][][]int32 // the edges out of, and into, each node
	added    cdcl.Occurrences[int32]
	head     int

	searches [2]search
	stamp    uint64
	storedReasons
}

type search struct {
	reached []int32
	stamps  []uint64
	via     []int32 // the edge by which a node was reached, or -1
}

const (
	forwards = iota
	backwards
)

// AddAcyclic adds the propagator to a solver.
func AddAcyclic(s *cdcl.Solver, edges []Edge) *Acyclic {
	p := &Acyclic{}
	p.Handle = s.AddPropagator(p)
	p.Extend(edges)
	return p
}

// Extend adds edges, at level 0.
func (p *Acyclic) Extend(edges []Edge) {
	for _, e := range edges {
		for len(p.adjacent[forwards]) <= int(max(e.From, e.To)) {
			for direction := range p.searches {
				s := &p.searches[direction]
				p.adjacent[direction], s.stamps, s.via = append(p.adjacent[direction], nil), append(s.stamps, 0), append(s.via, 0)
			}
		}
		i := int32(len(p.edges))
		p.edges = append(p.edges, e)
		p.adjacent[forwards][e.From] = append(p.adjacent[forwards][e.From], i)
		p.adjacent[backwards][e.To] = append(p.adjacent[backwards][e.To], i)
		p.added.Add(e.Lit, i)
		if p.Freeze(e.Lit.Var()); e.From == e.To {
			p.AddClause(e.Lit.Not())
		}
	}
	p.head = 0 // the true edges so far may rule out new ones
}

func (e Edge) end(direction int) int32 { return [2]int32{e.To, e.From}[direction] }

// explore follows the edges that came true no later than the one at hand.
func (p *Acyclic) explore(direction int, start int32) {
	s := &p.searches[direction]
	s.reached, s.stamps[start], s.via[start] = append(s.reached[:0], start), p.stamp, -1
	for next := 0; next < len(s.reached); next++ {
		for _, i := range p.adjacent[direction][s.reached[next]] {
			e := p.edges[i]
			if n := e.end(direction); s.stamps[n] != p.stamp && p.Value(e.Lit) == cdcl.IsTrue && p.Position(e.Lit) <= p.head {
				s.reached, s.stamps[n], s.via[n] = append(s.reached, n), p.stamp, i
			}
		}
	}
	p.Charge(len(s.reached))
}

// Propagate implements [cdcl.Propagator].
func (p *Acyclic) Propagate() bool {
	for ; p.head < len(p.Trail()); p.head++ {
		for _, i := range p.added.Of(p.Trail()[p.head]) {
			if !p.ruleOutCycles(p.edges[i]) {
				return false
			}
		}
	}
	return true
}

func (p *Acyclic) ruleOutCycles(added Edge) bool {
	p.stamp++
	p.explore(forwards, added.To)
	p.explore(backwards, added.From)
	for _, n := range p.searches[forwards].reached {
		for _, i := range p.adjacent[forwards][n] {
			closing := p.edges[i]
			if p.searches[backwards].stamps[closing.To] != p.stamp || p.Value(closing.Lit) == cdcl.IsFalse {
				continue
			}
			start := len(p.lits)
			p.lits = append(p.lits, added.Lit.Not())
			for direction, node := range [2]int32{n, closing.To} {
				for via := p.searches[direction].via; via[node] >= 0; node = p.edges[via[node]].end(1 - direction) {
					p.lits = append(p.lits, p.edges[via[node]].Lit.Not())
				}
			}
			if !p.Imply(closing.Lit.Not(), p.store(start, p.Trail())) {
				return false
			}
		}
	}
	return true
}

// Undo implements [cdcl.Propagator].
func (p *Acyclic) Undo(size, _ int) {
	p.head = min(p.head, size)
	p.forget(size)
}
