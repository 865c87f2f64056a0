package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// buildChecker says in clauses that the atoms "here" are fewer than the candidate's, and satisfy its reduct.
func (p *Minimality) buildChecker() {
	c := cdcl.New(p.config)
	p.checker, p.mirrors = c, map[cdcl.Var]Lit{}
	var smaller []Lit
	for _, atom := range p.Atoms {
		there, here, dropped := p.mirror(atom), c.NewVar(false).Lit(), c.NewVar(true).Lit()
		c.AddClause(here.Not(), there)
		c.AddClause(dropped.Not(), there)
		c.AddClause(dropped.Not(), here.Not())
		c.AddClause(dropped, here, there.Not())
		p.here, smaller = append(p.here, here), append(smaller, dropped)
	}
	c.AddClause(smaller...)
	sums := NewSums(c)
	for i := range p.Supports {
		p.addRule(&p.Supports[i], sums)
	}
	p.mirrors = nil
}

// mirror returns the checker's literal for one of the candidate.
func (p *Minimality) mirror(l Lit) Lit {
	if p.main.Level(l) == 0 && p.main.Value(l) == cdcl.IsTrue {
		return cdcl.True
	} else if p.main.Level(l) == 0 {
		return cdcl.False
	}
	if _, known := p.mirrors[l.Var()]; !known {
		v := p.checker.NewVar(false)
		p.checker.Freeze(v)
		p.checker.MakePassive(v)
		p.mirrors[l.Var()], p.inputs = v.Lit(), append(p.inputs, [2]Lit{l.Var().Lit(), v.Lit()})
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
		sums.Define(terms, Threshold{reached, s.Sum.Bound})
		fails = append(fails, reached.Not())
	}
	for _, a := range s.Heads {
		if s.Disjunctive {
			fails = append(fails, p.here[a])
		} else {
			c.AddClause(append(slices.Clip(fails), p.mirror(p.Atoms[a]).Not(), p.here[a])...)
		}
	}
	if s.Disjunctive {
		c.AddClause(fails...)
	}
}
