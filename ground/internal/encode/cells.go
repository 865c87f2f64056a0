package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/program"
)

type cellTable struct {
	owner    []int32 // by atom: one more than the full cell whose value it is
	facts    []cellFacts
	required map[Lit]bool // the atoms that a constraint makes true
}

type cellFacts struct {
	integral bool // all values are integers that the solver can take as numbers
	full     bool // each value has an atom, as in any listed cell
	narrow   bool // it becomes full when any one atom is needed
	clamped  bool // it stops at ±[program.Clamp], where the true value goes on
	// mentioned has the atoms of a ranged cell that is not full.
	mentioned map[int64]Lit
}

// AddCell adds a listed cell, with its values in any order, and returns its index.
func (e *Encoder) AddCell(defined Lit, values []Symbol, atoms []Lit) int {
	if !slices.IsSortedFunc(values, e.Symbols.Compare) {
		order := make([]int, len(values))
		for i := range order {
			order[i] = i
		}
		slices.SortFunc(order, func(i, j int) int { return e.Symbols.Compare(values[i], values[j]) })
		values, atoms = permute(values, order), permute(atoms, order)
	}
	low, fromInteger := e.Symbols.Int(values[0])
	high, toInteger := e.Symbols.Int(values[len(values)-1])
	cell := e.addCell(program.Cell{Defined: defined, Values: values, Atoms: atoms},
		cellFacts{integral: fromInteger && toInteger && -program.Clamp < low && high < program.Clamp})
	e.own(cell)
	return cell
}

func (e *Encoder) addCell(c program.Cell, facts cellFacts) int {
	e.Cells, e.cells.facts = append(e.Cells, c), append(e.cells.facts, facts)
	return len(e.Cells) - 1
}

func (e *Encoder) own(cell int) {
	t := &e.cells
	t.owner, t.facts[cell].full = append(t.owner, make([]int32, e.Atoms+1-len(t.owner))...), true
	for _, atom := range e.Cells[cell].Atoms {
		t.owner[atom] = int32(cell + 1)
	}
}

func permute[T any](items []T, order []int) []T {
	permuted := make([]T, len(items))
	for i, from := range order {
		permuted[i] = items[from]
	}
	return permuted
}

// cellOf returns the full cell of which l is a value atom.
func (e *Encoder) cellOf(l Lit) (int, bool) {
	if l < 0 || int(l) >= len(e.cells.owner) {
		return 0, false
	}
	return int(e.cells.owner[l] - 1), e.cells.owner[l] != 0
}

func (e *Encoder) commonCell(lits []Lit) (int, bool) {
	c, ok := e.cellOf(lits[0])
	for _, l := range lits[1:] {
		if other, isValue := e.cellOf(l); !isValue || other != c {
			return 0, false
		}
	}
	return c, ok
}

// noteRefuted learns from the constraint ":- l".
func (e *Encoder) noteRefuted(l Lit) {
	if l < 0 {
		e.cells.required[-l] = true
	} else if _, isValue := e.cellOf(l); isValue {
		e.refuted[l] = true
	}
}

// Sure returns True for an atom that a constraint makes true, and else the atom.
func (e *Encoder) Sure(atom Lit) Lit {
	// A constraint gives no foundation, so inside its own component the atom must stay.
	if e.cells.required[atom] && !e.isHeld(atom) {
		return True
	}
	return atom
}

// Defined returns a literal that says that a cell has a value.
func (e *Encoder) Defined(cell int) Lit { return e.Sure(e.Cells[cell].Defined) }

// RequireDefined adds ":- body, not defined".
func (e *Encoder) RequireDefined(defined Lit, body []Lit) {
	constraint := []Lit{-defined}
	for _, l := range body {
		if !e.cells.required[l] {
			constraint = append(constraint, l)
		}
	}
	e.Forbid(constraint...)
}

// Integral reports whether a cell can be a term of a [Linear].
func (e *Encoder) Integral(cell int) bool { return e.cells.facts[cell].integral }

// Is returns a literal that says that a cell has the given value.
func (e *Encoder) Is(cell int, value Symbol) Lit {
	if facts := &e.cells.facts[cell]; !facts.full && !facts.narrow {
		return e.mention(cell, value)
	}
	c := e.fill(cell)
	if i, ok := slices.BinarySearchFunc(c.Values, value, e.Symbols.Compare); ok {
		return c.Atoms[i]
	}
	return False
}

// CellDomain returns the values of a cell.
func (e *Encoder) CellDomain(cell int) domain.Set {
	if c := &e.Cells[cell]; c.Ranges != nil {
		return domain.Set{Ranges: c.Ranges}
	}
	return domain.Of(e.Symbols, e.Cells[cell].Values...)
}

// Size returns the number of values of a cell.
func (e *Encoder) Size(cell int) int64 {
	if c := &e.Cells[cell]; c.Ranges != nil {
		return program.Count(c.Ranges)
	}
	return int64(len(e.Cells[cell].Values))
}

func (e *Encoder) intValue(cell, i int) int64 {
	n, _ := e.Symbols.Int(e.Cells[cell].Values[i])
	return n
}

func (e *Encoder) extremes(cell int) (low, high int64) {
	if ranges := e.Cells[cell].Ranges; ranges != nil {
		return ranges[0].Low, ranges[len(ranges)-1].High
	}
	return e.intValue(cell, 0), e.intValue(cell, len(e.Cells[cell].Values)-1)
}
