//go:build !faspcheck

package integer

// forced divides the counts from which a remedy is tried.
const forced = 1

type premises struct{}

func (*premises) notePremise(Var, int64) {}

func (p *Bounds) explainBy(c reasoner, x Var, need int64, before int32) {
	c.explain(p, x, need, before)
}

func (*Bounds) checkDeduction(Premise, Lit) {}
