package theory

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Minimality checks a component with a head cycle, where unfounded sets cannot
// be found by propagation. Most candidates pass a linear test. For the others, a
// second solver looks for an unfounded set. It is built when first needed and
// keeps what it learns; the candidate is its assumptions.
type Minimality struct {
	main   *cdcl.Solver
	config cdcl.Config
	Loops
	uses, supports [][]int32 // by atom: the supports that it is inner to, and its own

	founded []bool // by atom
	missing []int32
	queue   []int32

	*checker
	refutation
}

// AddMinimality adds the check for one component, whose literals must be frozen.
// It leaves to [Unfounded] the sets that hold no true atom of a disjunctive head.
func AddMinimality(s *cdcl.Solver, config cdcl.Config, component Loops) {
	n := len(component.Atoms)
	p := &Minimality{
		main: s, config: config, Loops: component, uses: make([][]int32, n), supports: make([][]int32, n),
		missing: make([]int32, len(component.Supports)), founded: make([]bool, n),
	}
	for i, support := range p.Supports {
		for _, a := range support.Inner {
			p.uses[a] = append(p.uses[a], int32(i))
		}
		for _, a := range support.Heads {
			p.supports[a] = append(p.supports[a], int32(i))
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
	start := p.solver.Ticks()
	defer func() { p.main.Charge(int(p.solver.Ticks() - start)) }()
	if !p.findUnfounded(p.main.DecisionLevel(), math.MaxInt64) {
		return true
	}
	return p.main.KeepConflict(p.earliestNogood(retryEffort * (p.solver.Ticks() - start)))
}

// retryEffort is the ticks for each try at an earlier level, as a multiple of those that refuted the candidate.
const retryEffort = 3

// earliestNogood gallops down the levels for a set that was unfounded before the later decisions. Its nogood refutes far more candidates.
func (p *Minimality) earliestNogood(budget int64) []Lit {
	best := p.nogood(p.main.DecisionLevel())
	for floor, step, top := 0, 2, p.topLevel(best); top > floor; {
		level := max(floor, top-step)
		if p.findUnfounded(level, p.solver.Ticks()+budget) {
			if earlier := p.nogood(level); p.topLevel(earlier) < top {
				best, step, top = earlier, 2*step, p.topLevel(earlier)
				continue
			}
		}
		floor, step = level+1, 1
	}
	return best
}

func (p *Minimality) topLevel(clause []Lit) (level int) {
	for _, l := range clause {
		level = max(level, p.main.Level(l))
	}
	return level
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
