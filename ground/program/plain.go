package program

import "slices"

// plain returns a program with the same models and without cells, tests or at-most-one groups.
func (p *Program) plain() *Program {
	q := *p
	q.Rules.blocks = slices.Clone(p.Rules.blocks)
	if last := len(q.Rules.blocks) - 1; last >= 0 {
		q.Rules.blocks[last] = slices.Clip(q.Rules.blocks[last])
	}
	q.Sums, q.Cells, q.Tests, q.AtMostOne = slices.Clip(p.Sums), nil, nil, nil
	for _, c := range p.Cells {
		for i := range c.Atoms {
			q.Rules.Add(Rule{Head: []Lit{c.Defined}, Body: c.Atoms[i : i+1]})
		}
		q.addAtMostOne(c.Atoms)
	}
	for _, group := range p.AtMostOne {
		q.addAtMostOne(group)
	}
	for _, t := range p.Tests {
		q.addTest(t, p.Cells)
	}
	return &q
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
