package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A cell is bare if its values are only ever chosen all together and compared.
// Its values then need no variables: order literals, made on demand, stand for it.
type bareValue struct {
	index int
	x     *theory.Integer
}

func (b *builder) findBareCells() {
	p := b.source
	if len(p.Tests) == 0 {
		return
	}
	owner := make([]int32, p.Atoms+1) // one more than the cell, for the values of those in tests
	b.isBare = make([]bool, len(p.Cells)+1)
	for _, t := range p.Tests {
		for _, term := range t.Terms {
			if !b.isBare[term.Cell+1] {
				b.isBare[term.Cell+1] = true
				for _, atom := range p.Cells[term.Cell].Atoms {
					owner[atom] = int32(term.Cell + 1)
				}
			}
		}
	}
	use := func(lits ...program.Lit) {
		for _, l := range lits {
			b.isBare[owner[l.Atom()]] = false
		}
	}
	for r := range p.Rules.All() {
		if use(r.Body...); !r.Choice {
			use(r.Head...)
			continue
		}
		chosen := map[int32]int{}
		head := slices.Clone(r.Head)
		slices.Sort(head)
		for _, atom := range slices.Compact(head) {
			chosen[owner[atom]]++
		}
		for cell, n := range chosen {
			b.isBare[cell] = cell > 0 && b.isBare[cell] && n == len(p.Cells[cell-1].Atoms)
		}
	}
	b.eachOtherUse(use)
	b.isBare, b.bareOwner = b.isBare[1:], owner
}

// eachOtherUse visits the literals that stand outside plain rules, and that the search needs.
func (b *builder) eachOtherUse(use func(...program.Lit)) {
	p := b.source
	useTerms := func(terms []program.Weighted) {
		for _, t := range terms {
			use(t.Lit)
		}
	}
	for _, r := range p.Sums {
		use(r.Head)
		useTerms(r.Terms)
	}
	for _, o := range p.Objectives {
		useTerms(o.Terms)
	}
	for _, group := range p.AtMostOne {
		use(group...)
	}
	for _, h := range p.Heuristics {
		use(h.Atom, h.Condition)
	}
	for _, e := range p.Edges {
		use(e.Condition)
	}
	use(b.options.Needed...)
}

func (b *builder) isBareCell(cell int) bool { return cell >= 0 && b.isBare != nil && b.isBare[cell] }

// eachRule yields the program's rules and those that derive "defined" from each
// value. In the choice of a bare cell's values, "defined" takes their place.
func (b *builder) eachRule(yield func(program.Rule) bool) {
	var head []program.Lit
	for r := range b.source.Rules.All() {
		if r.Choice && b.isBare != nil {
			head = head[:0]
			for _, atom := range r.Head {
				if cell := int(b.bareOwner[atom]) - 1; !b.isBareCell(cell) {
					head = append(head, atom)
				} else if c := &b.source.Cells[cell]; atom == c.Atoms[0] {
					head = append(head, c.Defined)
				}
			}
			r.Head = head
		}
		if !yield(r) {
			return
		}
	}
	for i, c := range b.source.Cells {
		head = append(head[:0], c.Defined)
		for j := 0; j < len(c.Atoms) && !b.isBareCell(i); j++ {
			if !yield(program.Rule{Head: head, Body: c.Atoms[j : j+1]}) {
				return
			}
		}
	}
}

func (b *builder) addCells() {
	for i, c := range b.source.Cells {
		if !b.isBareCell(i) {
			b.AddAtMostOne(b.body(c.Atoms))
		}
	}
	for _, group := range b.source.AtMostOne {
		b.AddAtMostOne(b.body(group))
	}
}

func (b *builder) addTests() {
	if len(b.source.Tests) == 0 {
		return
	}
	b.integers, b.cells, b.bare = theory.NewIntegers(b.Solver), map[int]*theory.Integer{}, make([]bareValue, len(b.lits))
	for _, t := range b.source.Tests {
		terms := make([]theory.Term, len(t.Terms))
		for i, term := range t.Terms {
			terms[i] = theory.Term{X: b.integer(term.Cell), Factor: term.Factor}
		}
		b.integers.Define(b.lit(t.Atom), terms, t.Bound)
	}
}

func (b *builder) integer(cell int) *theory.Integer {
	if x := b.cells[cell]; x != nil {
		return x
	}
	c := b.source.Cells[cell]
	values := make([]int64, len(c.Values))
	for i, s := range c.Values {
		values[i], _ = b.source.Symbols.Int(s)
	}
	var equal []cdcl.Lit
	if !b.isBare[cell] {
		equal = b.body(c.Atoms)
	}
	x := b.integers.Add(b.lit(c.Defined), values, equal)
	for i := 0; equal == nil && i < len(c.Atoms); i++ {
		b.lits[c.Atoms[i]], b.bare[c.Atoms[i]] = cdcl.NoLit, bareValue{index: i, x: x}
	}
	b.cells[cell] = x
	return x
}
