package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A module is one step as a program of its own, so that completing it costs nothing for the earlier ones.
// Its own atoms come first, and then the earlier ones that it uses. With its cells it is the other way round.
type module struct {
	*program.Program
	earlier   program.Lit // the last atom before it
	own       int
	imported  []program.Lit
	localAtom map[program.Lit]program.Lit

	earlierCells int
	cells        []int // the earlier ones that it uses as numbers
	localCell    map[int]int
	knownVars    []integer.Var // of those
}

func newModule(g *Growing, added *program.Program) *module {
	m := &module{
		earlier: program.Lit(g.source.Atoms), own: added.Atoms - g.source.Atoms, earlierCells: len(g.source.Cells),
		localAtom: map[program.Lit]program.Lit{}, localCell: map[int]int{},
	}
	m.Program = &program.Program{Symbols: added.Symbols, Atoms: 1 + m.own}
	m.takeRules(added)
	m.takeCells(g, added)
	for _, h := range added.Heuristics {
		h.Atom, h.Condition = m.lit(h.Atom), m.lit(h.Condition)
		m.Heuristics = append(m.Heuristics, h)
	}
	for _, e := range added.Edges {
		m.Edges = append(m.Edges, program.Edge{From: e.From, To: e.To, Condition: m.lit(e.Condition)})
	}
	for _, x := range added.Externals {
		if x.Atom > m.earlier {
			m.Externals = append(m.Externals, program.External{Atom: m.lit(x.Atom), Truth: program.ExternalFree})
		}
	}
	for _, atom := range m.imported {
		if g.IsExternal(atom) {
			m.Externals = append(m.Externals, program.External{Atom: m.localAtom[atom], Truth: program.ExternalFree})
		}
	}
	return m
}

func (m *module) lit(l program.Lit) program.Lit {
	switch {
	case l < 0:
		return -m.lit(-l)
	case l > m.earlier:
		return l - m.earlier + 1
	case l <= program.True:
		return l
	}
	local, known := m.localAtom[l]
	if !known {
		local = m.NewAtom()
		m.localAtom[l], m.imported = local, append(m.imported, l)
	}
	return local
}

func (m *module) appendLits(local, lits []program.Lit) []program.Lit {
	for _, l := range lits {
		local = append(local, m.lit(l))
	}
	return local
}

func (m *module) takeRules(added *program.Program) {
	if m.earlier == program.True {
		m.Rules, m.Sums, m.AtMostOne = added.Rules, added.Sums, added.AtMostOne
		return
	}
	var head, body []program.Lit
	for r := range added.Rules.All() {
		head, body = m.appendLits(head[:0], r.Head), m.appendLits(body[:0], r.Body)
		m.Rules.Add(program.Rule{Choice: r.Choice, Head: head, Body: body})
	}
	var terms []program.Weighted
	for i, r := range added.Sums {
		if i == 0 || !sameTerms(r.Terms, added.Sums[i-1].Terms) {
			terms = slices.Clone(r.Terms)
			for j := range terms {
				terms[j].Lit = m.lit(terms[j].Lit)
			}
		}
		m.Sums = append(m.Sums, program.SumRule{Head: m.lit(r.Head), Bound: r.Bound, Terms: terms})
	}
	for _, group := range added.AtMostOne {
		m.AtMostOne = append(m.AtMostOne, m.appendLits(nil, group))
	}
}

func (m *module) takeCells(g *Growing, added *program.Program) {
	var holes []program.LinearTerm
	for _, t := range added.Templates {
		for _, hole := range added.Symbols.Holes(t.Output) {
			holes = append(holes, program.LinearTerm{Cell: hole.Cell, Factor: hole.Factor})
		}
	}
	use := func(cell int, factor int64) {
		if _, known := m.localCell[cell]; !known && factor != 0 && cell < m.earlierCells {
			m.importCell(cell, &added.Cells[cell], g.vars[cell])
		}
	}
	for _, t := range holes {
		use(t.Cell, t.Factor)
	}
	for _, test := range added.Tests {
		for _, t := range test.Terms {
			use(t.Cell, 1)
		}
	}
	for _, c := range added.Cells[m.earlierCells:] {
		for _, o := range c.Operands {
			use(o.Cell, o.Factor)
		}
	}
	for _, c := range added.Cells[m.earlierCells:] {
		c.Defined, c.Atoms, c.Operands = m.lit(c.Defined), m.appendLits(nil, c.Atoms), slices.Clone(c.Operands)
		for i, o := range c.Operands {
			c.Operands[i].Cell, c.Operands[i].Condition = m.cell(o.Cell), m.lit(o.Condition)
		}
		m.Cells = append(m.Cells, c)
	}
	for _, test := range added.Tests {
		m.Tests = append(m.Tests, program.LinearTest{Atom: m.lit(test.Atom), Bound: test.Bound, Terms: m.linear(test.Terms)})
	}
	m.Objectives = []program.Objective{{Cells: m.linear(holes)}} // it is never optimised, but makes them numbers
}

// importCell takes a cell for a ranged one. If it has no variable yet, it needs its atoms to get one.
func (m *module) importCell(index int, c *program.Cell, x integer.Var) {
	local := program.Cell{Defined: m.lit(c.Defined), Ranges: c.Domain(m.Symbols)}
	if x == noVar {
		local.Values, local.Atoms = c.Values, m.appendLits(nil, c.Atoms)
	}
	m.localCell[index], m.cells = len(m.cells), append(m.cells, index)
	m.Cells, m.knownVars = append(m.Cells, local), append(m.knownVars, x)
}

func (m *module) cell(index int) int {
	if index < m.earlierCells {
		return m.localCell[index]
	}
	return index - m.earlierCells + len(m.cells)
}

func (m *module) linear(terms []program.LinearTerm) []program.LinearTerm {
	terms = slices.Clone(terms)
	for i := range terms {
		terms[i].Cell = m.cell(terms[i].Cell)
	}
	return terms
}
