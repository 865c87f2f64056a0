package integer

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A Term is a multiple of a variable.
type Term struct {
	X      Var
	Factor int64
}

// A Sum is terms plus a constant. With every value, their absolute values add up to less than 2^63.
type Sum struct {
	Terms    []Term
	Constant int64
}

// Plus returns s + factor*t.
func (s Sum) Plus(factor int64, t Sum) Sum {
	s.Terms, s.Constant = slices.Clone(s.Terms), s.Constant+factor*t.Constant
	for _, term := range t.Terms {
		s.Terms = append(s.Terms, Term{term.X, factor * term.Factor})
	}
	return s
}

// Of returns the sum of x alone.
func Of(x Var) Sum { return Sum{Terms: []Term{{x, 1}}} }

// A linear constraint says that its terms add up to at most bound if its guard is true.
// Its factors are positive, and its variables differ.
type linear struct {
	guard Lit
	bound int64
	terms []Term
	// given holds the guards of the constraints that it was derived from, which stay true while it lives.
	given   []Lit
	retired bool
}

// normalized returns "s ≤ 0" with merged terms, divided by their common divisor.
func normalized(s Sum) *linear {
	terms := make([]Term, len(s.Terms))
	for i, t := range s.Terms {
		terms[i] = Term{t.X &^ 1, t.Factor * int64(1-2*(t.X&1))}
	}
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.X, b.X) })
	c, divisor := &linear{guard: cdcl.True, bound: -s.Constant, terms: terms[:0]}, int64(0)
	for i, t := range terms {
		switch {
		case i+1 < len(terms) && terms[i+1].X == t.X:
			terms[i+1].Factor += t.Factor
		case t.Factor != 0:
			if t.Factor < 0 {
				t = Term{t.X ^ 1, -t.Factor}
			}
			c.terms, divisor = append(c.terms, t), GCD(divisor, t.Factor)
		}
	}
	if divisor > 1 {
		for i := range c.terms {
			c.terms[i].Factor /= divisor
		}
		c.bound = (c.bound - (c.bound%divisor+divisor)%divisor) / divisor
	}
	return c
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Require adds, at level 0, that s ≤ 0 if guard holds.
func (p *Bounds) Require(guard Lit, s Sum) {
	c := normalized(s)
	if l := p.simple(c); l != cdcl.NoLit {
		p.AddClause(guard.Not(), l)
		return
	}
	switch c.guard = guard; {
	case p.Value(guard) == cdcl.IsFalse:
	case isDifference(c.terms):
		p.addConstraint(c, guard)
		p.addArcs(c)
	default:
		watched := make([]Var, len(c.terms))
		for i, t := range c.terms {
			watched[i] = t.X
		}
		p.addConstraint(c, guard, watched...)
	}
}

// simple returns the literal for a constraint of at most one term, or NoLit.
func (p *Bounds) simple(c *linear) Lit {
	switch {
	case len(c.terms) == 1:
		return p.AtMost(c.terms[0].X, c.bound)
	case len(c.terms) > 1:
		return cdcl.NoLit
	case c.bound >= 0:
		return cdcl.True
	}
	return cdcl.False
}

// RequireZero adds that s = 0 if guard holds.
func (p *Bounds) RequireZero(guard Lit, s Sum) {
	p.Require(guard, s)
	p.Require(guard, Sum{}.Plus(-1, s))
}

// Reify makes test true just when the conditions hold and s ≤ 0.
func (p *Bounds) Reify(test Lit, s Sum, conditions ...Lit) {
	for _, l := range conditions {
		p.AddClause(test.Not(), l)
	}
	p.Require(test, s)
	p.Require(p.And(append(conditions, test.Not())...), Sum{Constant: 1}.Plus(-1, s))
}

// And returns a literal for a conjunction, at level 0. The search never decides a new one.
func (p *Bounds) And(lits ...Lit) Lit {
	lits = slices.DeleteFunc(slices.Clone(lits), func(l Lit) bool { return p.Value(l) == cdcl.IsTrue })
	switch len(lits) {
	case 0:
		return cdcl.True
	case 1:
		return lits[0]
	}
	all := p.NewVar(false).Lit()
	p.Freeze(all.Var())
	p.MakePassive(all.Var())
	for i, l := range lits {
		p.Freeze(l.Var())
		p.AddClause(all.Not(), l)
		lits[i] = l.Not()
	}
	p.AddClause(append(lits, all)...)
	return all
}

func (c *linear) propagate(p *Bounds) bool {
	guard, slack := p.Value(c.guard), c.bound
	if guard == cdcl.IsFalse {
		return true
	}
	p.Charge(1 + len(c.terms)/4)
	for _, t := range c.terms {
		slack -= t.Factor * p.low[t.X]
	}
	if slack < 0 {
		return p.imply(c.guard.Not(), implication{by: c})
	}
	for i := 0; guard == cdcl.IsTrue && i < len(c.terms); i++ {
		t := c.terms[i]
		if uint64(t.Factor)*uint64(-p.low[t.X^1]-p.low[t.X]) <= uint64(slack) {
			continue
		}
		room := slack
		if t.Factor > 1 {
			room /= t.Factor
		}
		if !p.push(t.X^1, -(p.low[t.X] + room), c) {
			return false
		}
	}
	return true
}

// explain spends the slack on weaker bounds, which make the learnt clause apply more often.
func (c *linear) explain(p *Bounds, x Var, need int64, before int32) {
	slack := -c.bound - 1
	if x != noVar {
		p.requireLit(c.guard)
	}
	for _, l := range c.given {
		p.requireLit(l)
	}
	for _, t := range c.terms {
		if t.X == x^1 {
			slack += t.Factor * (1 - need)
		} else {
			slack += t.Factor * p.lowBefore(t.X, before)
		}
	}
	kept := -1 // the last term that is needed, which gets what is left of the slack
	for i, t := range c.terms {
		if t.X == x^1 {
			continue
		}
		if loss := uint64(t.Factor) * uint64(p.lowBefore(t.X, before)-p.root[t.X]); loss <= uint64(slack) {
			slack -= int64(loss)
			continue
		}
		if kept >= 0 {
			p.require(c.terms[kept].X, p.lowBefore(c.terms[kept].X, before))
		}
		kept = i
	}
	if kept >= 0 {
		t := c.terms[kept]
		p.require(t.X, p.lowBefore(t.X, before)-slack/t.Factor)
	}
}
