package integer

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// These methods, for level 0, define variables by linear constraints alone.

// RangeOf returns the bounds of a sum.
func (p *Bounds) RangeOf(s Sum) program.Range {
	r := program.Range{Low: s.Constant, High: s.Constant}
	for _, t := range s.Terms {
		low, high := t.Factor*p.low[t.X], t.Factor*-p.low[t.X^1]
		r.Low, r.High = r.Low+min(low, high), r.High+max(low, high)
	}
	return r
}

// Name returns a variable with the value of s.
func (p *Bounds) Name(s Sum) Var {
	switch {
	case len(s.Terms) != 1 || s.Constant != 0:
	case s.Terms[0].Factor == 1:
		return s.Terms[0].X
	case s.Terms[0].Factor == -1:
		return s.Terms[0].X.Neg()
	}
	return p.copyOf(s)
}

func (p *Bounds) copyOf(s Sum) Var {
	x := p.Add(p.RangeOf(s))
	p.RequireZero(cdcl.True, s.Plus(-1, Of(x)))
	return x
}

// If returns a sum that has the value of s if condition holds, and else 0.
func (p *Bounds) If(condition Lit, s Sum) Sum {
	r := p.RangeOf(s)
	switch {
	case p.Value(condition) == cdcl.IsTrue:
		return s
	case p.Value(condition) == cdcl.IsFalse:
		return Sum{}
	case r.Low == r.High:
		return Sum{Terms: []Term{{p.Indicator(condition), r.Low}}}
	}
	x := p.Add(program.Range{Low: min(r.Low, 0), High: max(r.High, 0)})
	p.RequireZero(condition, s.Plus(-1, Of(x)))
	p.RequireZero(condition.Not(), Of(x))
	return Sum{Terms: []Term{{x, 1}}}
}

// Max adds that result, which has no constraint yet, is the greatest of the
// sums whose conditions hold, and its least value if none does.
func (p *Bounds) Max(result Var, sums []Sum, conditions []Lit) {
	reached := []Lit{p.AtMost(result, p.vars[result>>1].ranges[0].Low)}
	for i, s := range sums {
		p.Require(conditions[i], s.Plus(-1, Of(result)))
		selector := p.NewVar(true)
		p.Freeze(selector)
		p.MakePassive(selector)
		p.Reify(selector.Lit(), Of(result).Plus(-1, s), conditions[i])
		reached, p.selectors = append(reached, selector.Lit()), append(p.selectors, selector)
	}
	p.AddClause(reached...)
}

// Equals returns a literal that says that factor*x is n, at level 0.
func (p *Bounds) Equals(x Var, factor, n int64) Lit {
	if r := p.Range(x); n%factor != 0 || n/factor < r.Low || n/factor > r.High {
		return cdcl.False
	}
	return p.And(p.AtLeast(x, n/factor), p.AtMost(x, n/factor))
}
