package integer

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// A deduction is the premises of one conclusion of a [Global], which names them first.
type deduction struct {
	bounds []Premise
	lits   []Lit
	level  int
}

// A Premise says that X is at least Low.
type Premise struct {
	X   Var
	Low int64
}

type deductions struct {
	made  []*deduction // those from inUse on are spare
	inUse int
	draft deduction
}

// Because adds a premise that holds: x ≥ n.
func (p *Bounds) Because(x Var, n int64) {
	if n > p.root[x] {
		p.draft.bounds = append(p.draft.bounds, Premise{x, n})
	}
}

// BecauseOf adds a true literal as a premise.
func (p *Bounds) BecauseOf(l Lit) {
	if p.Level(l) > 0 {
		p.draft.lits = append(p.draft.lits, l)
	}
}

// Deduce concludes that x ≥ n from the premises since the last conclusion. It returns false after a conflict.
func (p *Bounds) Deduce(x Var, n int64) bool {
	p.checkDeduction(Premise{x ^ 1, 1 - n}, cdcl.True)
	return p.push(x, n, p.conclude())
}

// DeduceLit is [Bounds.Deduce] for a frozen literal. With False, it reports a conflict.
func (p *Bounds) DeduceLit(l Lit) bool {
	p.checkDeduction(Premise{X: noVar}, l.Not())
	return p.imply(l, implication{by: p.conclude()})
}

func (p *Bounds) conclude() *deduction {
	if p.inUse == len(p.made) {
		p.made = append(p.made, &deduction{})
	}
	d := p.made[p.inUse]
	p.inUse++
	*d, p.draft = p.draft, deduction{bounds: d.bounds[:0], lits: d.lits[:0]}
	d.level = p.DecisionLevel()
	p.Charge(1 + len(d.bounds)/2)
	return d
}

func (d *deduction) explain(p *Bounds, _ Var, _ int64, _ int32) {
	for _, l := range d.lits {
		p.requireLit(l)
	}
	for _, b := range d.bounds {
		p.require(b.X, b.Low)
	}
}

func (d *deductions) undoDeductions(level int) {
	for d.inUse > 0 && d.made[d.inUse-1].level > level {
		d.inUse--
	}
}
