package encode

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

// An Origin says, for messages, what a ranged cell stands for and which rule made it.
type Origin struct{ Name, Place string }

// AddRanged adds a cell that has one of some integers just if defined holds. With narrow, they are few enough to list.
func (e *Encoder) AddRanged(defined Lit, values domain.Set, narrow bool, from Origin) int {
	return e.addCell(program.Cell{Defined: defined, Ranges: values.Ranges, Name: from.Name, Place: from.Place}, cellFacts{integral: true, narrow: narrow})
}

// Compute returns the one cell for an operation. Its results must be among values, also where cells are undefined.
func (e *Encoder) Compute(op program.Operation, operands []program.Operand, values domain.Set, from Origin) int {
	key := []byte{byte(op)}
	for _, o := range operands {
		for _, n := range []int64{int64(o.Cell), o.Factor, o.Offset, int64(o.Condition)} {
			key = binary.AppendVarint(key, n)
		}
	}
	cell, known := e.computed[string(key)]
	if !known {
		cell = e.AddRanged(True, values, values.Size() <= float64(limits.Small), from)
		e.Cells[cell].Operation, e.Cells[cell].Operands, e.computed[string(key)] = op, operands, cell
		e.cells.facts[cell].clamped = (op == program.Product || op == program.Power) && !values.Within(program.Clamp)
	}
	return cell
}

// mention returns the atom for one value of a ranged cell.
func (e *Encoder) mention(cell int, value Symbol) Lit {
	n, isInteger := e.Symbols.Int(value)
	if !isInteger || !e.CellDomain(cell).HasInteger(n) {
		return False
	}
	facts := &e.cells.facts[cell]
	if facts.mentioned[n] == 0 {
		if facts.mentioned == nil {
			facts.mentioned = map[int64]Lit{}
		}
		facts.mentioned[n] = e.valueAtom(cell, n)
		e.meanings[facts.mentioned[n]] = meaning{cell, program.Range{Low: n, High: n}}
	}
	return facts.mentioned[n]
}

// fill gives each value of a cell its atom.
func (e *Encoder) fill(cell int) *program.Cell {
	c, facts := &e.Cells[cell], &e.cells.facts[cell]
	if facts.full {
		return c
	}
	for n := range e.CellDomain(cell).EachInteger {
		atom := facts.mentioned[n]
		if atom == 0 {
			atom = e.valueAtom(cell, n)
		}
		c.Values, c.Atoms = append(c.Values, e.Symbols.Integer(n)), append(c.Atoms, atom)
	}
	facts.mentioned = nil
	e.own(cell)
	return c
}

// WillList says that all values of a cell are about to be asked for.
func (e *Encoder) WillList(cell int) { e.cells.facts[cell].narrow = true }

// A meaning is what an atom says of one ranged cell: that it is defined, and in a range.
type meaning struct {
	cell int
	program.Range
}

// tighten narrows a chosen cell by a constraint on it alone. The constraint itself stays.
func (e *Encoder) tighten(body []Lit) {
	for i, l := range body {
		m, ok := e.meanings[l.Atom()]
		if !ok || e.isHandedOver(m.cell) || e.Cells[m.cell].Operation != program.Chosen || len(body) == 2 && body[1-i] != e.Cells[m.cell].Defined {
			continue
		}
		values := e.CellDomain(m.cell)
		switch low, high := e.extremes(m.cell); {
		case l < 0:
			values = values.Clip(m.Range)
		case m.Low <= low:
			values = values.Clip(domain.AtLeast(m.High + 1))
		case m.High >= high:
			values = values.Clip(domain.AtMost(m.Low - 1))
		}
		if !values.IsEmpty() {
			e.Cells[m.cell].Ranges = values.Ranges
		}
	}
}

// Mentioned says of each cell whether it is listed, or full with an atom that the program uses.
func (e *Encoder) Mentioned() []bool {
	mentioned, used := make([]bool, len(e.Cells)), e.usedAtoms()
	for i := range e.Cells {
		c := &e.Cells[i]
		mentioned[i] = c.Ranges == nil || slices.ContainsFunc(c.Atoms, func(atom Lit) bool { return used[atom] })
	}
	return mentioned
}

// usedAtoms is nil if no cell is ranged.
func (e *Encoder) usedAtoms() (used []bool) {
	if !slices.ContainsFunc(e.Cells, func(c program.Cell) bool { return c.Ranges != nil }) {
		return nil
	}
	e.closeChoice()
	used = make([]bool, e.Atoms+1)
	e.eachUse(func(l Lit) { used[l.Atom()] = true })
	return used
}

// settleValues leaves each ranged cell the atoms that are used and in its range. The others have no rule, and so are false.
func (e *Encoder) settleValues() {
	used := e.usedAtoms()
	for i := range e.Cells {
		c, facts := &e.Cells[i], &e.cells.facts[i]
		if c.Ranges == nil {
			continue
		}
		for _, n := range slices.Sorted(maps.Keys(facts.mentioned)) {
			c.Values, c.Atoms = append(c.Values, e.Symbols.Integer(n)), append(c.Atoms, facts.mentioned[n])
		}
		whole := facts.full && slices.ContainsFunc(c.Atoms, func(atom Lit) bool { return used[atom] })
		var values []Symbol
		var atoms []Lit
		for j, atom := range c.Atoms {
			if (whole || used[atom]) && e.CellDomain(i).HasInteger(e.intValue(i, j)) {
				values, atoms = append(values, c.Values[j]), append(atoms, atom)
			}
		}
		c.Values, c.Atoms = values, atoms
	}
}
