package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A checker says in clauses that a set of atoms is unfounded and holds a true one.
// It knows the candidate only by flags, each of which says that a literal is false.
// A flag can only help, so a set that needs few refutes every candidate that has those.
type checker struct {
	solver    *cdcl.Solver
	unfounded []Lit // by atom
	flagOf    map[Lit]Lit
	flags     []flag
	assumed   []Lit
}

type flag struct{ of, lit Lit }

func (p *Minimality) buildChecker() {
	c := cdcl.New(p.config)
	p.checker = &checker{solver: c, flagOf: map[Lit]Lit{}}
	p.refutation = refutation{offered: make([]bool, len(p.Atoms)), inSet: make([]bool, len(p.Atoms))}
	var lost []Lit
	stays := make([]Lit, len(p.Atoms))
	for a, atom := range p.Atoms {
		p.unfounded = append(p.unfounded, c.NewVar(true).Lit())
		if slices.ContainsFunc(p.supports[a], func(i int32) bool { return p.Supports[i].Disjunctive }) {
			lost = append(lost, p.both(p.flag(atom.Not()), p.unfounded[a]))
			stays[a] = p.both(p.flag(atom.Not()), p.unfounded[a].Not())
		}
	}
	c.AddClause(lost...)
	sums := NewSums(c)
	for i := range p.Supports {
		p.addSupport(&p.Supports[i], stays, sums)
	}
	p.flagOf = nil
}

// flag returns the checker's literal for l being false.
func (p *Minimality) flag(l Lit) Lit {
	if p.main.Level(l) == 0 && p.main.Value(l) == cdcl.IsFalse {
		return cdcl.True
	} else if p.main.Level(l) == 0 {
		return cdcl.False
	}
	if _, known := p.flagOf[l]; !known {
		v := p.solver.NewVar(false)
		p.solver.Freeze(v)
		p.solver.MakePassive(v)
		p.flagOf[l], p.flags = v.Lit(), append(p.flags, flag{l, v.Lit()})
	}
	return p.flagOf[l]
}

// both returns a literal for the conjunction of a flag and another literal.
func (c *checker) both(flag, l Lit) Lit {
	switch flag {
	case cdcl.True:
		return l
	case cdcl.False:
		return cdcl.False
	}
	both := c.solver.NewVar(true).Lit()
	c.solver.AddClause(both.Not(), flag)
	c.solver.AddClause(both.Not(), l)
	c.solver.AddClause(both, flag.Not(), l.Not())
	return both
}

// addSupport says that s gives the set no foundation. An atom stays if it is true and outside the set.
func (p *Minimality) addSupport(s *Support, stays []Lit, sums *Sums) {
	c := p.solver
	excuses := []Lit{p.flag(s.Lit)}
	if s.Sum == nil {
		for _, a := range s.Inner {
			excuses = append(excuses, p.unfounded[a])
		}
	} else {
		excuses = append(excuses, p.reaches(s, sums).Not())
	}
	if !s.Disjunctive {
		for _, a := range s.Heads {
			c.AddClause(append(slices.Clip(excuses), p.unfounded[a].Not())...)
		}
		return
	}
	for _, a := range s.Heads {
		excuses = append(excuses, stays[a])
	}
	if !slices.ContainsFunc(s.Heads, func(a int32) bool { return stays[a] == p.unfounded[a].Not() }) {
		touched := c.NewVar(false).Lit()
		for _, a := range s.Heads {
			c.AddClause(p.unfounded[a].Not(), touched)
		}
		excuses = append(excuses, touched.Not())
	}
	c.AddClause(excuses...)
}

// reaches returns a literal that says that a sum can reach its bound without the set.
func (p *Minimality) reaches(s *Support, sums *Sums) Lit {
	var terms []Weighted
	for j, a := range s.Inner {
		terms = append(terms, Weighted{p.both(p.flag(p.Atoms[a]).Not(), p.unfounded[a].Not()), s.Sum.Weights[j]})
	}
	for _, t := range s.Sum.Outer {
		terms = append(terms, Weighted{p.flag(t.Lit).Not(), t.Weight})
	}
	reached := p.solver.NewVar(false).Lit()
	sums.Define(terms, Threshold{reached, s.Sum.Bound})
	return reached
}

func (p *Minimality) isFalseBy(level int, l Lit) bool {
	return p.main.Value(l) == cdcl.IsFalse && p.main.Level(l) <= level
}

// findUnfounded looks, until the checker's ticks reach limit, for a set that is unfounded from the given level on.
func (p *Minimality) findUnfounded(level int, limit int64) bool {
	p.assumed = p.assumed[:0]
	for _, f := range p.flags {
		if !p.isFalseBy(level, f.of) {
			f.lit = f.lit.Not()
		}
		p.assumed = append(p.assumed, f.lit)
	}
	p.solver.Assume(p.assumed)
	p.solver.Charge(len(p.flags) / 2)
	return p.solver.Solve(limit) == cdcl.Satisfiable
}
