package program

import "slices"

// extensible returns a copy of p to which rules can be added.
func (p *Program) extensible() *Program {
	q := *p
	q.Rules.blocks, q.Sums = slices.Clone(p.Rules.blocks), slices.Clip(p.Sums)
	if last := len(q.Rules.blocks) - 1; last >= 0 {
		q.Rules.blocks[last] = slices.Clip(q.Rules.blocks[last])
	}
	return &q
}

// plain returns a program with the same models, in which rules say all that is to say
// of at-most-one groups, of cells that list all their values, and of the tests on those.
func (p *Program) plain(keepRanges bool) (*Program, error) { return p.plainFrom(0, keepRanges) }

// plainFrom leaves out the cells before the first, which an earlier step has made plain.
func (p *Program) plainFrom(first int, keepRanges bool) (_ *Program, err error) {
	if !keepRanges {
		if p, err = p.listed(first); err != nil {
			return nil, err
		}
	}
	q := p.extensible()
	q.Tests, q.AtMostOne = nil, nil
	for _, c := range p.Cells[first:] {
		for i := 0; i < len(c.Atoms) && c.Ranges == nil; i++ {
			q.Rules.Add(Rule{Head: []Lit{c.Defined}, Body: c.Atoms[i : i+1]})
		}
		if c.Ranges == nil || !keepRanges {
			q.addAtMostOne(c.Atoms)
		}
	}
	for _, group := range p.AtMostOne {
		q.addAtMostOne(group)
	}
	for _, t := range p.Tests {
		if keepRanges && slices.ContainsFunc(t.Terms, func(term LinearTerm) bool { return p.Cells[term.Cell].Ranges != nil }) {
			q.Tests = append(q.Tests, t)
		} else {
			q.addTest(t, p.Cells)
		}
	}
	return q, nil
}

func (p *Program) addAtMostOne(group []Lit) {
	switch len(group) {
	case 0, 1:
		return
	case 2:
		p.Rules.Add(Rule{Body: group})
		return
	}
	two := SumRule{Head: p.NewAtom(), Bound: 2}
	for _, l := range group {
		two.Terms = append(two.Terms, Weighted{l, 1})
	}
	p.Sums = append(p.Sums, two)
	p.Rules.Add(Rule{Body: []Lit{two.Head}})
}

// addTest derives the atom of t from negative literals alone, so that it joins no positive loop.
func (p *Program) addTest(t LinearTest, cells []Cell) {
	fails := SumRule{Head: p.NewAtom(), Bound: t.Bound + 1}
	for _, term := range t.Terms {
		c := cells[term.Cell]
		product := func(i int) int64 {
			value, _ := p.Symbols.Int(c.Values[i])
			return term.Factor * value
		}
		least := min(product(0), product(len(c.Values)-1))
		fails.Bound -= least
		for i, atom := range c.Atoms {
			if product(i) > least {
				fails.Terms = append(fails.Terms, Weighted{atom, product(i) - least})
			}
		}
		p.Rules.Add(Rule{Head: []Lit{fails.Head}, Body: []Lit{-c.Defined}})
	}
	p.Sums = append(p.Sums, fails)
	p.Rules.Add(Rule{Head: []Lit{t.Atom}, Body: []Lit{-fails.Head}})
}
