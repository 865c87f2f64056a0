package complete

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A support is a literal under which a rule can derive an atom.
type support struct {
	atom program.Lit
	lit  cdcl.Lit
}

// body returns the literals of a body, in scratch space.
func (b *builder) body(body []program.Lit) []cdcl.Lit {
	b.clause = b.clause[:0]
	for _, l := range body {
		b.clause = append(b.clause, b.lit(l))
	}
	return b.clause
}

// implies adds the clause that a body gives one of the atoms.
func (b *builder) implies(body, head []program.Lit) {
	for i, l := range b.body(body) {
		b.clause[i] = l.Not()
	}
	for _, atom := range head {
		b.clause = append(b.clause, b.lit(atom))
	}
	b.AddClause(b.clause...)
}

func (b *builder) addRules() {
	for r := range b.eachRule {
		switch {
		case b.options.Stop.Load():
			return
		case len(r.Head) == 0 && r.Choice:
		case len(r.Head) == 0:
			b.implies(r.Body, nil)
		case r.Choice:
			body := b.and(b.body(r.Body), cdcl.NoLit)
			for _, atom := range r.Head {
				b.lit(atom)
				b.support(atom, body)
			}
			b.loops.addRule(r, body)
		case len(r.Head) == 1:
			b.addNormal(r)
		default:
			b.addDisjunction(r)
		}
	}
	for _, d := range b.disjunctions {
		b.shift(d.head, b.or(d.bodies))
	}
	b.disjunctions, b.disjunctionIndex = nil, nil
}

func (b *builder) support(atom program.Lit, body cdcl.Lit) {
	if b.rules[atom] == several && body != cdcl.False {
		b.supports = append(b.supports, support{atom, body})
	}
}

func (b *builder) addNormal(r program.Rule) {
	atom := r.Head[0]
	switch b.rules[atom] {
	case always:
		b.implies(r.Body, r.Head)
	case several:
		body := b.and(b.body(r.Body), cdcl.NoLit)
		b.AddClause(body.Not(), b.lit(atom))
		b.support(atom, body)
		b.loops.addRule(r, body)
	default:
		if b.same[atom] == atom {
			lits := b.body(r.Body)
			known := b.lits[atom]
			if body := b.and(lits, known); known == cdcl.NoLit {
				b.lits[atom] = body
			} else if body != known {
				b.AddClause(body.Not(), known)
				b.AddClause(body, known.Not())
			}
		}
		b.loops.addRule(r, b.lit(atom))
	}
}

// addSupports says that a true atom has a rule that supports it, and gives every atom its final literal.
func (b *builder) addSupports() {
	b.bodies = conjunctions{}
	end := make([]int32, len(b.rules)+1)
	for _, s := range b.supports {
		end[s.atom+1]++
	}
	for i := 1; i < len(end); i++ {
		end[i] += end[i-1]
	}
	lits := make([]cdcl.Lit, len(b.supports))
	for _, s := range b.supports {
		lits[end[s.atom]] = s.lit
		end[s.atom]++
	}
	if b.supports = nil; b.options.Restorable {
		b.supportTable = supportTable{same: b.same, end: end, lits: lits}
	}
	for atom := program.True; int(atom) < len(b.rules); atom++ {
		l := b.lit(atom)
		if b.lits[atom] = l; b.rules[atom] == several {
			b.clause = append(append(b.clause[:0], l.Not()), lits[end[atom-1]:end[atom]]...)
			b.AddClause(b.clause...)
		}
	}
}
