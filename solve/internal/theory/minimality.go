package theory

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Minimality checks a component with a head cycle, where unfounded sets cannot
// be found by propagation. A second solver looks for a smaller model of the
// reduct. It is built once and keeps what it learns; the candidate is assumed.
type Minimality struct {
	main     *cdcl.Solver
	loops    *Loops
	atoms    []int32
	supports []*Support

	checker *cdcl.Solver
	here    map[int32]Lit // the atom stays in the smaller model
	mirrors map[cdcl.Var]Lit
	inputs  []cdcl.Var // the keys of mirrors, in order
	assumed []Lit
	dropped map[int32]bool
}

// AddMinimality adds the check for one component to a solver that is settled.
func AddMinimality(s *cdcl.Solver, config cdcl.Config, loops *Loops, atoms []int32, supports []*Support) {
	p := &Minimality{
		main: s, loops: loops, atoms: atoms, supports: supports, checker: cdcl.New(config),
		here: map[int32]Lit{}, mirrors: map[cdcl.Var]Lit{}, dropped: map[int32]bool{},
	}
	c, sums := p.checker, NewSums(p.checker)
	var smaller []Lit
	for _, a := range atoms {
		there, here, dropped := p.mirror(loops.Atoms[a]), c.NewVar(cdcl.Env("HERE", 0) != 0).Lit(), c.NewVar(false).Lit()
		c.AddClause(here.Not(), there)
		c.AddClause(dropped.Not(), there)
		c.AddClause(dropped.Not(), here.Not())
		c.AddClause(dropped, here, there.Not())
		p.here[a], smaller = here, append(smaller, dropped)
	}
	c.AddClause(smaller...)
	for _, support := range supports {
		p.addRule(support, sums)
	}
	s.AddFinisher(p)
}

// mirror returns the checker's literal for one of the candidate.
func (p *Minimality) mirror(l Lit) Lit {
	switch p.main.Value(l) {
	case cdcl.IsTrue:
		return cdcl.True
	case cdcl.IsFalse:
		return cdcl.False
	}
	if _, known := p.mirrors[l.Var()]; !known {
		v := p.checker.NewVar(false)
		p.checker.Freeze(v)
		p.mirrors[l.Var()], p.inputs = v.Lit(), append(p.inputs, l.Var())
	}
	return p.mirrors[l.Var()] ^ l&1
}

func (p *Minimality) addRule(s *Support, sums *Sums) {
	c := p.checker
	fails := []Lit{p.mirror(s.Lit).Not()}
	if s.Sum == nil {
		for _, a := range s.Inner {
			fails = append(fails, p.here[a].Not())
		}
	} else {
		var terms []Weighted
		for j, a := range s.Inner {
			terms = append(terms, Weighted{p.here[a], s.Sum.Weights[j]})
		}
		for _, t := range s.Sum.Outer {
			terms = append(terms, Weighted{p.mirror(t.Lit), t.Weight})
		}
		reached := c.NewVar(false).Lit()
		sums.Define(reached, terms, s.Sum.Bound)
		fails = append(fails, reached.Not())
	}
	for _, a := range s.Heads {
		if s.Disjunctive {
			fails = append(fails, p.here[a])
		} else {
			c.AddClause(append(slices.Clip(fails), p.mirror(p.loops.Atoms[a]).Not(), p.here[a])...)
		}
	}
	if s.Disjunctive {
		c.AddClause(fails...)
	}
}

// Finish implements [cdcl.Finisher].
func (p *Minimality) Finish() bool {
	p.assumed = p.assumed[:0]
	for _, v := range p.inputs {
		l := p.mirrors[v]
		if p.main.Value(v.Lit()) == cdcl.IsFalse {
			l = l.Not()
		}
		p.assumed = append(p.assumed, l)
	}
	ticks := p.checker.Ticks()
	p.checker.Assume(p.assumed)
	result := p.checker.Solve(math.MaxInt64)
	p.main.Charge(int(p.checker.Ticks() - ticks))
	if result != cdcl.Satisfiable {
		return true
	}
	p.checker.Extend()
	return p.main.Conflict(p.nogood())
}

// nogood says that the dropped atoms are false unless a rule supports them from outside.
func (p *Minimality) nogood() []Lit {
	clear(p.dropped)
	earliest := cdcl.NoLit
	for _, a := range p.atoms {
		if l := p.loops.Atoms[a]; p.main.Value(l) == cdcl.IsTrue && p.checker.Value(p.here[a]) == cdcl.IsFalse {
			p.dropped[a], earliest = true, p.earlier(earliest, l.Not())
		}
	}
	isDropped := func(a int32) bool { return p.dropped[a] }
	clause := []Lit{earliest}
	for _, s := range p.supports {
		if !slices.ContainsFunc(s.Heads, isDropped) || s.Sum == nil && slices.ContainsFunc(s.Inner, isDropped) {
			continue
		}
		excuse := p.earlier(cdcl.NoLit, s.Lit)
		for _, a := range s.Heads {
			if s.Disjunctive && !isDropped(a) {
				excuse = p.earlier(excuse, p.loops.Atoms[a].Not())
			}
		}
		if excuse != cdcl.NoLit {
			clause = append(clause, excuse)
			continue
		}
		for _, a := range s.Inner { // a sum that the remaining terms do not reach
			clause = append(clause, p.loops.Atoms[a])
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
