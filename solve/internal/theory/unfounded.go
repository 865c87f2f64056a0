package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Unfounded makes false the atoms that only support each other.
//
// Each atom on a loop that is not false keeps a source: a support that is not
// false and whose inner atoms got their sources earlier. When a source fails,
// the atoms that rest on it lose theirs and look for others. Those that find
// none are unfounded. Backtracking never harms a source, so it costs nothing.
type Unfounded struct {
	cdcl.Handle
	loops    *Loops
	atoms    []loopAtom
	supports []supportState
	lists    []int32                 // the supports of each atom, and then those that it is inner to
	failures cdcl.Occurrences[int32] // the supports to look at when a literal comes true
	head     int
	clock    uint64

	pending  []int32   // atoms without a source that may be open or true
	tried    int       // the pending atoms before it have looked for a source in vain
	sleeping [][]int32 // by level: atoms without a source that are false
	stack    []int32
	set      []int32
	storedReasons
}

type loopAtom struct {
	lit                 Lit
	source              int32 // or -1
	supports, uses, end int32 // in lists
	waiting, inSet      bool  // waiting: pending or sleeping
	since               uint64
}

type supportState struct {
	lit     Lit
	missing int32 // inner atoms without a source; for a sum, 1 if it has too few
	since   uint64
	counted []bool // for a sum: the terms, inner and then outer, that make up its bound
}

// AddUnfounded adds the propagator to a solver.
func AddUnfounded(s *cdcl.Solver, loops *Loops) *Unfounded {
	p := &Unfounded{loops: &Loops{slices.Clip(loops.Atoms), slices.Clip(loops.Supports)}}
	p.Handle = s.AddPropagator(p)
	p.index()
	return p
}

// Extend adds, at level 0, loops that have no atom in common with those so far.
func (p *Unfounded) Extend(loops *Loops) {
	shifted := func(atoms []int32) []int32 {
		atoms = slices.Clone(atoms)
		for i := range atoms {
			atoms[i] += int32(len(p.atoms))
		}
		return atoms
	}
	for _, support := range loops.Supports {
		support.Heads, support.Inner = shifted(support.Heads), shifted(support.Inner)
		p.loops.Supports = append(p.loops.Supports, support)
	}
	p.loops.Atoms = append(p.loops.Atoms, loops.Atoms...)
	p.index()
}

// index takes in the atoms and supports that have no state yet.
func (p *Unfounded) index() {
	loops, firstAtom, firstSupport := p.loops, len(p.atoms), len(p.supports)
	p.atoms = cdcl.WithRoom(p.atoms, len(loops.Atoms)-firstAtom)[:len(loops.Atoms)]
	p.supports = cdcl.WithRoom(p.supports, len(loops.Supports)-firstSupport)[:len(loops.Supports)]
	for i := firstSupport; i < len(loops.Supports); i++ {
		support := &loops.Supports[i]
		p.supports[i] = supportState{lit: support.Lit, missing: int32(len(support.Inner))}
		p.watch(support.Lit, i)
		for _, a := range support.Heads {
			p.atoms[a].supports++
		}
		for _, a := range support.Inner {
			p.atoms[a].uses++
		}
	}
	total := int32(len(p.lists))
	for i := firstAtom; i < len(loops.Atoms); i++ {
		a := &p.atoms[i]
		heads, uses := a.supports, a.uses
		*a = loopAtom{lit: loops.Atoms[i], source: -1, supports: total + heads, uses: total + heads + uses, end: total + heads + uses, waiting: true}
		total, p.pending = a.end, append(p.pending, int32(i))
		p.Freeze(a.lit.Var())
	}
	p.lists = cdcl.WithRoom(p.lists, int(total)-len(p.lists))[:total]
	for i := len(loops.Supports) - 1; i >= firstSupport; i-- {
		support := &loops.Supports[i]
		for _, a := range support.Heads {
			p.atoms[a].supports--
			p.lists[p.atoms[a].supports] = int32(i)
		}
		for _, a := range support.Inner {
			p.atoms[a].uses--
			p.lists[p.atoms[a].uses] = int32(i)
		}
		if support.Sum != nil {
			p.watchSum(i)
		}
	}
}

func (p *Unfounded) watch(l Lit, support int) {
	p.Freeze(l.Var())
	p.failures.Add(l.Not(), int32(support))
}

func (p *Unfounded) watchSum(i int) {
	support := &p.loops.Supports[i]
	p.supports[i].missing, p.supports[i].counted = 1, make([]bool, len(support.Inner)+len(support.Sum.Outer))
	for _, a := range support.Inner {
		p.watch(p.loops.Atoms[a], i)
	}
	for _, t := range support.Sum.Outer {
		p.watch(t.Lit, i)
	}
}

func (p *Unfounded) isFalse(l Lit) bool { return p.Value(l) == cdcl.IsFalse }

// Propagate implements [cdcl.Propagator].
func (p *Unfounded) Propagate() bool {
	for trail := p.Trail(); p.head < len(trail); p.head++ {
		for _, i := range p.failures.Of(trail[p.head]) {
			if s := &p.supports[i]; s.missing == 0 {
				if s.counted != nil && !p.sumStands(i) {
					s.missing = 1
				}
				if s.missing > 0 || p.isFalse(s.lit) {
					p.withdraw(i)
				}
			}
		}
	}
	for _, a := range p.pending[p.tried:] {
		if p.atoms[a].source < 0 && !p.isFalse(p.atoms[a].lit) {
			p.findSource(a)
		}
	}
	for len(p.pending) > 0 {
		last := len(p.pending) - 1
		switch a := &p.atoms[p.pending[last]]; {
		case a.source >= 0:
			a.waiting = false
		case p.isFalse(a.lit):
			level := p.Level(a.lit)
			for len(p.sleeping) <= level {
				p.sleeping = append(p.sleeping, nil)
			}
			p.sleeping[level] = append(p.sleeping[level], p.pending[last])
		default:
			p.tried = len(p.pending)
			return p.falsify(p.pending[last])
		}
		p.pending = p.pending[:last]
	}
	p.tried = 0
	return true
}

// withdraw takes the source from all atoms that rest on a support.
func (p *Unfounded) withdraw(first int32) {
	p.stack = append(p.stack[:0], first)
	for len(p.stack) > 0 {
		i := p.stack[len(p.stack)-1]
		p.stack = p.stack[:len(p.stack)-1]
		for _, head := range p.loops.Supports[i].Heads {
			a := &p.atoms[head]
			if a.source != i || p.replaceSource(a) {
				continue
			}
			if a.source = -1; a.waiting {
				p.tried = 0
			} else {
				a.waiting, p.pending = true, append(p.pending, head)
			}
			p.Charge(1 + int(a.end-a.supports)/2)
			for _, user := range p.lists[a.uses:a.end] {
				s := &p.supports[user]
				if s.counted != nil && (s.missing > 0 || p.sumStands(user)) {
					continue
				}
				if s.missing++; s.missing == 1 {
					p.stack = append(p.stack, user)
				}
			}
		}
	}
}

// replaceSource looks for a support that is older than the atom's source, and so cannot rest on it.
func (p *Unfounded) replaceSource(a *loopAtom) bool {
	for _, i := range p.lists[a.supports:a.uses] {
		if s := &p.supports[i]; s.missing == 0 && s.since < a.since && !p.isFalse(s.lit) {
			a.source = i
			return true
		}
	}
	return false
}

func (p *Unfounded) findSource(atom int32) {
	a := &p.atoms[atom]
	for _, i := range p.lists[a.supports:a.uses] {
		if s := &p.supports[i]; !p.isFalse(s.lit) && (s.missing == 0 || s.counted != nil && p.countSum(i)) {
			p.spread(i)
			return
		}
	}
}

// spread makes a support the source of its atoms that have none, and goes on, breadth first, from those.
func (p *Unfounded) spread(first int32) {
	p.stack = append(p.stack[:0], first)
	for next := 0; next < len(p.stack); next++ {
		i := p.stack[next]
		for _, head := range p.loops.Supports[i].Heads {
			a := &p.atoms[head]
			if a.source >= 0 {
				continue
			}
			p.clock++
			a.source, a.since = i, p.clock
			p.Charge(1 + int(a.end-a.uses)/2)
			for _, user := range p.lists[a.uses:a.end] {
				s := &p.supports[user]
				if s.counted == nil {
					s.missing, s.since = s.missing-1, p.clock
				} else if s.missing == 0 || !p.countSum(user) {
					continue
				}
				if s.missing == 0 && !p.isFalse(s.lit) {
					p.stack = append(p.stack, user)
				}
			}
		}
	}
}

// available reports whether the j-th term of a sum can count, and returns its weight.
func (p *Unfounded) available(support *Support, j int) (int64, bool) {
	if j < len(support.Inner) {
		a := &p.atoms[support.Inner[j]]
		return support.Sum.Weights[j], a.source >= 0 && !p.isFalse(a.lit)
	}
	t := support.Sum.Outer[j-len(support.Inner)]
	return t.Weight, !p.isFalse(t.Lit)
}

// sumStands reports whether the terms that were counted, and are still there, reach the bound.
func (p *Unfounded) sumStands(i int32) bool {
	support, counted := &p.loops.Supports[i], p.supports[i].counted
	need := support.Sum.Bound
	for j := range counted {
		weight, ok := p.available(support, j)
		if counted[j] = counted[j] && ok; counted[j] {
			need -= weight
		}
	}
	p.Charge(len(counted) / 4)
	return need <= 0
}

func (p *Unfounded) countSum(i int32) bool {
	s := &p.supports[i]
	for j := range s.counted {
		s.counted[j] = true
	}
	if !p.sumStands(i) {
		return false
	}
	s.missing, s.since = 0, p.clock
	return true
}

// Undo implements [cdcl.Propagator].
func (p *Unfounded) Undo(size, level int) {
	p.head, p.tried = min(p.head, size), 0
	for l := level + 1; l < len(p.sleeping) && l <= p.DecisionLevel(); l++ {
		p.pending, p.sleeping[l] = append(p.pending, p.sleeping[l]...), p.sleeping[l][:0]
	}
	p.forget(size)
}
