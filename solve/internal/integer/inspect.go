package integer

import (
	"iter"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// An Inequality says that its terms add up to at most Bound if Guard holds.
// It has at least two terms, with positive factors and different variables. They must not be changed.
type Inequality struct {
	Guard Lit
	Terms []Term
	Bound int64
}

// IsDifference reports whether c has the form x + y ≤ Bound.
func (c Inequality) IsDifference() bool { return isDifference(c.Terms) }

// Inequalities yields the linear constraints so far.
func (p *Bounds) Inequalities() iter.Seq[Inequality] {
	return func(yield func(Inequality) bool) {
		for _, c := range p.constraints {
			if c, ok := c.(*linear); ok && !c.retired && !yield(Inequality{c.guard, c.terms, c.bound}) {
				return
			}
		}
	}
}

// Retire drops, at level 0, the differences that the caller knows to follow from the other constraints.
func (p *Bounds) Retire(follows func(Inequality) bool) {
	for i, c := range p.constraints {
		if c, ok := c.(*linear); ok && isDifference(c.terms) && follows(Inequality{c.guard, c.terms, c.bound}) {
			c.retired, p.guards[i] = true, cdcl.False
		}
	}
	for x, arcs := range p.arcs {
		p.arcs[x] = slices.DeleteFunc(arcs, func(a arc) bool { return a.by.retired || p.Value(a.guard) == cdcl.IsFalse })
	}
}

// Differences returns the number of constraints x + c ≤ y that may still apply.
func (p *Bounds) Differences() (n int) {
	for c := range p.Inequalities() {
		if c.IsDifference() && p.Value(c.Guard) != cdcl.IsFalse {
			n++
		}
	}
	return n
}

// Count returns the number of variables. They are the even numbers below twice that.
func (p *Bounds) Count() int { return len(p.vars) }

// Root returns the lower bound of x at level 0.
func (p *Bounds) Root(x Var) int64 { return p.root[x] }

// Thresholds yields each n for which there is a literal "x ≥ n", with that literal.
func (p *Bounds) Thresholds(x Var) iter.Seq2[int64, Lit] {
	return func(yield func(int64, Lit) bool) {
		for _, t := range p.vars[x>>1].thresholds {
			if t = t.of(x); !yield(t.value, t.lit) {
				return
			}
		}
	}
}
