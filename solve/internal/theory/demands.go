package theory

import "iter"

// A Demand says that its terms, with their literals negated if Sign is 1, reach the bound of
// each step whose literal is true. The steps rise, and each implies the one before.
type Demand struct {
	Terms []Weighted
	Sign  Lit
	Steps []Threshold
}

// Demands yields all that the sums ask for, save single clauses and at-most-one groups.
func (p *Sums) Demands() iter.Seq[Demand] {
	return func(yield func(Demand) bool) {
		for _, c := range p.sums {
			for sign, heads := range c.heads {
				d := Demand{Terms: c.terms, Sign: Lit(sign)}
				for _, h := range p.heads[heads[0]:heads[1]] {
					d.Steps = append(d.Steps, Threshold{h.guard, h.bound})
				}
				if d.Steps != nil && !yield(d) {
					return
				}
			}
		}
		for _, d := range p.spelt {
			if !yield(d) {
				return
			}
		}
	}
}
