//go:build faspcheck

package integer

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// forced divides the counts from which a remedy is tried, so that small programs reach it.
const forced = 4

// premises is the bounds that the current step of an explanation names.
type premises struct{ named map[Var]int64 }

func (s *premises) notePremise(x Var, n int64) {
	if old, ok := s.named[x]; s.named != nil && (!ok || n > old) {
		s.named[x] = n
	}
}

// explainBy verifies that the premises held in time, and that with the opposite of the conclusion they leave no solution.
func (p *Bounds) explainBy(c reasoner, x Var, need int64, before int32) {
	p.named = map[Var]int64{}
	c.explain(p, x, need, before)
	for y, n := range p.named {
		if n > p.lowBefore(y, before) {
			panic(fmt.Sprintf("integer: variable %d was not yet at least %d", y, n))
		}
	}
	if x != noVar {
		p.notePremise(x^1, 1-need)
	}
	low := func(y Var) int64 {
		if n, ok := p.named[y]; ok {
			return max(n, p.root[y])
		}
		return p.root[y]
	}
	if allows(c, low) {
		panic(fmt.Sprintf("integer: %v does not refute the constraint %+v", p.named, c))
	}
	p.named = nil
}

// maxTried is the number of values of each operand that are tried against the definition.
const maxTried = 40

func allows(c reasoner, low func(Var) int64) bool {
	if _, ok := c.(*deduction); ok {
		return false // it was checked when it was made
	}
	if c, ok := c.(*linear); ok {
		sum := new(big.Int)
		for _, t := range c.terms {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(t.Factor), big.NewInt(low(t.X))))
		}
		return sum.Cmp(big.NewInt(c.bound)) <= 0
	}
	o := c.(*operation)
	var box [3]program.Range
	for i, x := range o.vars {
		box[i] = program.Range{Low: low(x), High: -low(x ^ 1)}
	}
	for a := box[0].Low; a <= min(box[0].High, box[0].Low+maxTried); a++ {
		for b := box[1].Low; b <= min(box[1].High, box[1].Low+maxTried); b++ {
			if n := o.op.Apply(a, b); box[2].Low <= n && n <= box[2].High {
				return true
			}
		}
	}
	return false
}

// A supposition is the [Box] of the premises of a deduction, and the opposite of its conclusion.
type supposition struct {
	*Bounds
	bounds []Premise
	lits   []Lit
}

func (s supposition) Low(x Var) int64 {
	n := s.root[x]
	for _, b := range s.bounds {
		if b.X == x {
			n = max(n, b.Low)
		}
	}
	return n
}

func (s supposition) Value(l Lit) cdcl.Value {
	switch {
	case slices.Contains(s.lits, l):
		return cdcl.IsTrue
	case slices.Contains(s.lits, l.Not()):
		return cdcl.IsFalse
	case s.Level(l) > 0:
		return cdcl.Unassigned
	}
	return s.Bounds.Value(l)
}

// checkDeduction verifies that the premises hold, and that the running global has no solution with them and these opposites.
func (p *Bounds) checkDeduction(opposite Premise, oppositeLit Lit) {
	d := p.draft
	if slices.ContainsFunc(d.bounds, func(b Premise) bool { return p.low[b.X] < b.Low }) ||
		slices.ContainsFunc(d.lits, func(l Lit) bool { return p.Value(l) != cdcl.IsTrue }) {
		panic(fmt.Sprintf("integer: a premise of %+v does not hold", d))
	}
	if p.running.Allows(supposition{p, append(slices.Clone(d.bounds), opposite), append(slices.Clone(d.lits), oppositeLit)}) {
		panic(fmt.Sprintf("integer: %+v with %+v and %v does not refute %+v", d, opposite, oppositeLit, p.running))
	}
}
