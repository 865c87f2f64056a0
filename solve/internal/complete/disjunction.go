package complete

import (
	"encoding/binary"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A disjunction is a head with the bodies of all its rules. Off loops, it is shifted once for all of them.
type disjunction struct {
	head   []program.Lit
	bodies []cdcl.Lit
}

func (b *builder) addDisjunction(r program.Rule) {
	r.Head = slices.Clone(r.Head)
	slices.Sort(r.Head)
	r.Head = slices.Compact(r.Head)
	body := b.and(b.body(r.Body), cdcl.NoLit)
	if slices.ContainsFunc(r.Head, b.loops.contains) {
		b.loops.addDisjunction(b, r, body, b.shift(r.Head, body))
		return
	}
	var key []byte
	for _, atom := range r.Head {
		key = binary.AppendVarint(key, int64(atom))
	}
	i, known := b.disjunctionIndex[string(key)]
	if !known {
		if b.disjunctionIndex == nil {
			b.disjunctionIndex = map[string]int{}
		}
		i, b.disjunctions = len(b.disjunctions), append(b.disjunctions, disjunction{head: r.Head})
		b.disjunctionIndex[string(key)] = i
	}
	b.disjunctions[i].bodies = append(b.disjunctions[i].bodies, body)
}

func (b *builder) or(lits []cdcl.Lit) cdcl.Lit {
	for i, l := range lits {
		lits[i] = l.Not()
	}
	return b.and(lits, cdcl.NoLit).Not()
}

// shift says that a body gives one atom of a head, and supports each if the others are false. It returns those supports.
func (b *builder) shift(head []program.Lit, body cdcl.Lit) []cdcl.Lit {
	absent := make([]cdcl.Lit, len(head))
	clause := []cdcl.Lit{body.Not()}
	for i, atom := range head {
		absent[i], clause = b.lit(atom).Not(), append(clause, b.lit(atom))
	}
	b.AddClause(clause...)
	alone := b.withoutEach(absent)
	for i, atom := range head {
		if b.rules[atom] == several {
			alone[i] = b.and([]cdcl.Lit{body, alone[i]}, cdcl.NoLit)
			b.support(atom, alone[i])
		}
	}
	return alone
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
