package theory

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Minimality checks a component with a head cycle, where unfounded sets cannot
// be found by propagation. Most candidates pass a linear test. For the others, a
// second solver looks for a smaller model of the reduct. It is built when first
// needed and keeps what it learns; the candidate is its assumptions.
type Minimality struct {
	main   *cdcl.Solver
	config cdcl.Config
	Loops
	uses [][]int32 // by atom: the supports that it is inner to

	founded, dropped, external []bool // by atom
	missing                    []int32
	queue                      []int32

	checker *cdcl.Solver
	here    []Lit // by atom: it stays in the smaller model
	mirrors map[cdcl.Var]Lit
	inputs  [][2]Lit // each literal of the candidate with its mirror
	assumed []Lit
}

// AddMinimality adds the check for one component, whose literals must be frozen.
func AddMinimality(s *cdcl.Solver, config cdcl.Config, component Loops) {
	n := len(component.Atoms)
	p := &Minimality{
		main: s, config: config, Loops: component, uses: make([][]int32, n), missing: make([]int32, len(component.Supports)),
		founded: make([]bool, n), dropped: make([]bool, n), external: make([]bool, n),
	}
	for i, support := range p.Supports {
		for _, a := range support.Inner {
			p.uses[a] = append(p.uses[a], int32(i))
		}
	}
	s.AddFinisher(p)
}

func (p *Minimality) isTrue(atom int32) bool { return p.main.Value(p.Atoms[atom]) == cdcl.IsTrue }

// Finish implements [cdcl.Finisher].
func (p *Minimality) Finish() bool {
	if p.deriveForced() {
		return true
	}
	if p.checker == nil {
		p.buildChecker()
	}
	p.assumed = p.assumed[:0]
	for _, input := range p.inputs {
		if p.main.Value(input[0]) == cdcl.IsFalse {
			input[1] = input[1].Not()
		}
		p.assumed = append(p.assumed, input[1])
	}
	ticks := p.checker.Ticks()
	p.checker.Assume(p.assumed)
	result := p.checker.Solve(math.MaxInt64)
	p.main.Charge(int(p.checker.Ticks() - ticks))
	if result != cdcl.Satisfiable {
		return true
	}
	p.checker.Extend()
	for a, here := range p.here {
		p.dropped[a] = p.isTrue(int32(a)) && p.checker.Value(here) == cdcl.IsFalse
	}
	p.dropFalseAtoms()
	return p.main.Conflict(p.nogood())
}

// deriveForced reports whether rules that leave no choice derive the whole candidate.
func (p *Minimality) deriveForced() bool {
	clear(p.founded)
	p.queue = p.queue[:0]
	fire := func(s *Support) {
		if p.main.Value(s.Lit) != cdcl.IsTrue {
			return
		}
		if first := slices.IndexFunc(s.Heads, p.isTrue); s.Disjunctive && slices.ContainsFunc(s.Heads[first+1:], p.isTrue) {
			return
		}
		for _, a := range s.Heads {
			if p.isTrue(a) && !p.founded[a] {
				p.founded[a], p.queue = true, append(p.queue, a)
			}
		}
	}
	for i := range p.Supports {
		if p.missing[i] = int32(len(p.Supports[i].Inner)); p.missing[i] == 0 {
			fire(&p.Supports[i])
		}
	}
	for next := 0; next < len(p.queue); next++ {
		for _, i := range p.uses[p.queue[next]] {
			if p.missing[i]--; p.missing[i] == 0 {
				fire(&p.Supports[i])
			}
		}
	}
	p.main.Charge(len(p.Supports) / 2)
	for a, founded := range p.founded {
		if !founded && p.isTrue(int32(a)) {
			return false
		}
	}
	return true
}

func (p *Minimality) isDropped(atom int32) bool { return p.dropped[atom] }

func (p *Minimality) isExternal(s *Support) bool {
	return s.Sum != nil || !slices.ContainsFunc(s.Inner, p.isDropped)
}

// maxDropRounds is how many layers of auxiliary atoms dropFalseAtoms sees through.
const maxDropRounds = 3

// dropFalseAtoms adds to the unfounded set the false atoms that only it could
// derive. The rules that need them then no longer lengthen the nogood.
func (p *Minimality) dropFalseAtoms() {
	for round, grew := 0, true; grew && round < maxDropRounds; round++ {
		clear(p.external)
		for i := range p.Supports {
			if s := &p.Supports[i]; p.isExternal(s) {
				for _, a := range s.Heads {
					p.external[a] = true
				}
			}
		}
		grew = false
		for a, external := range p.external {
			if !external && !p.dropped[a] && !p.isTrue(int32(a)) {
				p.dropped[a], grew = true, true
			}
		}
	}
}

// nogood says that the dropped atoms are false unless a rule supports them from outside.
func (p *Minimality) nogood() []Lit {
	clause := []Lit{cdcl.NoLit}
	for a, dropped := range p.dropped {
		if dropped {
			clause[0] = p.earlier(clause[0], p.Atoms[a].Not())
		}
	}
	for i := range p.Supports {
		s := &p.Supports[i]
		if !slices.ContainsFunc(s.Heads, p.isDropped) || !p.isExternal(s) {
			continue
		}
		excuse := p.earlier(cdcl.NoLit, s.Lit)
		for _, a := range s.Heads {
			if s.Disjunctive && !p.dropped[a] {
				excuse = p.earlier(excuse, p.Atoms[a].Not())
			}
		}
		if excuse != cdcl.NoLit {
			clause = append(clause, excuse)
			continue
		}
		for _, a := range s.Inner { // a sum that the remaining terms do not reach
			clause = append(clause, p.Atoms[a])
		}
		for _, t := range s.Sum.Outer {
			clause = append(clause, t.Lit)
		}
	}
	return slices.DeleteFunc(clause, func(l Lit) bool { return p.main.Value(l) != cdcl.IsFalse })
}

// earlier returns the one that became false first. Only other may be true, and only best may be NoLit.
func (p *Minimality) earlier(best, other Lit) Lit {
	if p.main.Value(other) == cdcl.IsFalse && (best == cdcl.NoLit || p.main.Position(other) < p.main.Position(best)) {
		return other
	}
	return best
}
