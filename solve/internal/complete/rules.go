package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A support is a literal under which a rule can derive an atom.
type support struct {
	atom program.Lit
	lit  cdcl.Lit
}

// A pendingSum waits until the units are known, which often make it a clause or a group.
type pendingSum struct {
	lit   cdcl.Lit
	bound int64
	terms []theory.Weighted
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
	for _, r := range b.source.Sums {
		s := pendingSum{bound: r.Bound, terms: b.weighted(r.Terms)}
		if b.rules[r.Head] == oneBody {
			s.lit = b.lit(r.Head)
		} else {
			s.lit = b.NewVar(false).Lit()
			b.AddClause(s.lit.Not(), b.lit(r.Head))
			b.support(r.Head, s.lit)
		}
		b.sums = append(b.sums, s)
		b.loops.addSum(r, s)
	}
	for r := range b.eachRule {
		switch {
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

// addDisjunction shifts: the rule supports an atom if the body holds and the other atoms do not.
func (b *builder) addDisjunction(r program.Rule) {
	r.Head = slices.Clone(r.Head)
	slices.Sort(r.Head)
	r.Head = slices.Compact(r.Head)
	body := b.and(b.body(r.Body), cdcl.NoLit)
	absent := make([]cdcl.Lit, len(r.Head))
	clause := []cdcl.Lit{body.Not()}
	for i, atom := range r.Head {
		absent[i], clause = b.lit(atom).Not(), append(clause, b.lit(atom))
	}
	b.AddClause(clause...)
	alone := b.withoutEach(absent)
	for i, atom := range r.Head {
		if b.rules[atom] == several {
			alone[i] = b.and([]cdcl.Lit{body, alone[i]}, cdcl.NoLit)
			b.support(atom, alone[i])
		}
	}
	b.loops.addDisjunction(b, r, body, alone)
}

// maxFlatShift is the size of a head from which shifting goes by chains, in linear size.
const maxFlatShift = 16 / forced

// withoutEach returns, for each literal, the conjunction of the others.
func (b *builder) withoutEach(lits []cdcl.Lit) []cdcl.Lit {
	others := make([]cdcl.Lit, len(lits))
	if len(lits) <= maxFlatShift {
		for i := range lits {
			others[i] = b.and(slices.Concat(lits[:i], lits[i+1:]), cdcl.NoLit)
		}
		return others
	}
	before, after := cdcl.True, cdcl.True
	for i, l := range lits {
		others[i], before = before, b.and([]cdcl.Lit{before, l}, cdcl.NoLit)
	}
	for i, l := range slices.Backward(lits) {
		others[i], after = b.and([]cdcl.Lit{others[i], after}, cdcl.NoLit), b.and([]cdcl.Lit{after, l}, cdcl.NoLit)
	}
	return others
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
	b.supports = nil
	for atom := program.True; int(atom) < len(b.rules); atom++ {
		l := b.lit(atom)
		if b.lits[atom] = l; b.rules[atom] == several {
			b.clause = append(append(b.clause[:0], l.Not()), lits[end[atom-1]:end[atom]]...)
			b.AddClause(b.clause...)
		}
	}
}

func (b *builder) addSums() {
	if len(b.sums) == 0 || !b.Settle() {
		return
	}
	for _, s := range b.sums {
		if b.options.Stop.Load() {
			return
		}
		b.Sums.Define(s.lit, s.terms, s.bound)
	}
	b.sums = nil
}
