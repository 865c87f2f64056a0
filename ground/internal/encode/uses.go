package encode

import "github.com/fasp-solver/fasp/ground/program"

// eachUse visits every literal that the program reads: all but the heads of rules, and the atoms of cells and tests.
func (e *Encoder) eachUse(visit func(Lit)) {
	each := func(lits []Lit) {
		for _, l := range lits {
			visit(l)
		}
	}
	eachTerm := func(terms []program.Weighted) {
		for _, t := range terms {
			visit(t.Lit)
		}
	}
	for r := range e.Rules.All() {
		each(r.Body)
	}
	for i, r := range e.Sums {
		if i == 0 || len(r.Terms) == 0 || len(r.Terms) != len(e.Sums[i-1].Terms) || &r.Terms[0] != &e.Sums[i-1].Terms[0] {
			eachTerm(r.Terms)
		}
	}
	for i := range e.Cells {
		for _, o := range e.Cells[i].Operands {
			visit(o.Condition)
		}
		visit(e.Cells[i].Defined)
	}
	for _, group := range e.AtMostOne {
		each(group)
	}
	for _, o := range e.Objectives {
		eachTerm(o.Terms)
	}
	for _, o := range e.Outputs {
		visit(o.Condition)
	}
	for _, t := range e.Templates {
		visit(t.Condition)
	}
	for _, h := range e.Heuristics {
		each([]Lit{h.Atom, h.Condition})
	}
	for _, edge := range e.Edges {
		visit(edge.Condition)
	}
	each(e.Projection)
}
