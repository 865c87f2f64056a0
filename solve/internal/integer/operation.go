package integer

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// An operation says that its third variable is the result of the other two, all different.
// It cuts off, by bisection, the ends of each range at which the enclosure of the results misses the third.
type operation struct {
	op   program.Operation
	vars [3]Var
}

// A box has the lower bounds of the variables of an operation, each followed by that of its negation.
type box [6]int64

func (o *operation) side(i int) Var { return o.vars[i>>1] ^ Var(i&1) }

func (o *operation) results(b *box) program.Range {
	return o.op.Enclose(program.Range{Low: b[0], High: -b[1]}, program.Range{Low: b[2], High: -b[3]})
}

func (o *operation) allows(b *box) bool {
	if b[0] > -b[1] || b[2] > -b[3] || b[4] > -b[5] {
		return false
	}
	r := o.results(b)
	return r.Low <= -b[5] && b[4] <= r.High
}

// allowsUpTo is allows with side i at most n.
func (o *operation) allowsUpTo(b box, i int, n int64) bool {
	b[i^1] = -n
	return o.allows(&b)
}

func (o *operation) propagate(p *Bounds) bool {
	var b box
	for _, i := range [...]int{4, 5, 0, 1, 2, 3} {
		for j := range b {
			b[j] = p.low[o.side(j)]
		}
		p.Charge(2)
		n := b[i]
		switch {
		case i == 4:
			n = o.results(&b).Low
		case i == 5:
			n = -o.results(&b).High
		case !o.allowsUpTo(b, i, n):
			p.Charge(32)
			for allowed := 1 - b[i^1]; n+1 < allowed; {
				if middle := n + (allowed-n)/2; o.allowsUpTo(b, i, middle) {
					allowed = middle
				} else {
					n = middle
				}
			}
			n++
		}
		if !p.push(o.side(i), n, o) {
			return false
		}
	}
	return true
}

// explain names only the bounds without which the box would allow the opposite.
func (o *operation) explain(p *Bounds, x Var, need int64, before int32) {
	var b box
	for i := range b {
		if b[i] = p.lowBefore(o.side(i), before); o.side(i) == x^1 {
			b[i] = 1 - need
		}
	}
	for i, n := range b {
		if y := o.side(i); y != x^1 && n > p.root[y] {
			if b[i] = p.root[y]; o.allows(&b) {
				b[i] = n
				p.require(y, n)
			}
		}
	}
}

// Operate adds, at level 0, that result is a op b.
func (p *Bounds) Operate(op program.Operation, a, b Sum, result Var) {
	if op == program.Quotient || op == program.Remainder {
		p.divide(op, a, b, result)
		return
	}
	x, y := p.Name(a), p.Name(b)
	if x>>1 == y>>1 {
		y = p.copyOf(b)
	}
	p.addConstraint(&operation{op, [3]Var{x, y, result}}, cdcl.True, x, x^1, y, y^1, result, result^1)
}

// divide says that a = q*b + r, where r has the sign of a and is nearer to zero than b.
func (p *Bounds) divide(op program.Operation, a, b Sum, result Var) {
	x, y := p.Name(a), p.Name(b)
	q, r := result, result
	if op == program.Quotient {
		r = p.Add(program.Remainder.Enclose(p.Range(x), p.Range(y)))
	} else {
		q = p.Add(program.Quotient.Enclose(p.Range(x), p.Range(y)))
	}
	multiple := Sum{Terms: []Term{{q, p.low[y]}}}
	if p.low[y] != -p.low[y^1] {
		product := p.Add(program.Range{Low: min(p.low[x], 0), High: max(-p.low[x^1], 0)})
		p.Operate(program.Product, Of(q), Of(y), product)
		multiple = Of(product)
	}
	made := p.Vars()
	defer func() { // the signs follow from the values, and are no use to guess
		for ; made < p.Vars(); made++ {
			p.MakePassive(cdcl.Var(made))
		}
	}()
	zero := p.And(p.AtLeast(y, 0), p.AtMost(y, 0))
	p.RequireZero(zero, Of(q))
	p.RequireZero(zero, Of(r))
	p.RequireZero(zero.Not(), multiple.Plus(1, Of(r)).Plus(-1, Of(x)))
	for _, sign := range []Var{0, 1} {
		p.AddClause(p.AtLeast(x^sign, 0).Not(), p.AtLeast(r^sign, 0))
		for _, rest := range []Var{r, r ^ 1} {
			p.Require(p.AtLeast(y^sign, 1), Sum{Constant: 1}.Plus(1, Of(rest)).Plus(-1, Of(y^sign)))
		}
	}
}
