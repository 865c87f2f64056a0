package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

type cellTable struct {
	owner []int32 // by atom: one more than the cell whose value or definedness it is
	facts []cellFacts
	views map[int]Linear
}

type cellFacts struct {
	integral bool // all values are integers
	total    bool // a constraint says that it is defined
}

// AddCell adds a cell whose values are all known, in any order, and returns its index.
func (e *Encoder) AddCell(defined Lit, values []Symbol, atoms []Lit) int {
	if !slices.IsSortedFunc(values, e.Symbols.Compare) {
		order := make([]int, len(values))
		for i := range order {
			order[i] = i
		}
		slices.SortFunc(order, func(i, j int) int { return e.Symbols.Compare(values[i], values[j]) })
		values, atoms = permute(values, order), permute(atoms, order)
	}
	t := &e.cells
	t.owner = append(t.owner, make([]int32, e.Atoms+1-len(t.owner))...)
	e.Cells = append(e.Cells, program.Cell{Defined: defined, Values: values, Atoms: atoms})
	t.owner[defined] = int32(len(e.Cells))
	for _, atom := range atoms {
		t.owner[atom] = int32(len(e.Cells))
	}
	_, fromInteger := e.Symbols.Int(values[0])
	_, toInteger := e.Symbols.Int(values[len(values)-1])
	t.facts = append(t.facts, cellFacts{integral: fromInteger && toInteger})
	return len(e.Cells) - 1
}

func permute[T any](items []T, order []int) []T {
	permuted := make([]T, len(items))
	for i, from := range order {
		permuted[i] = items[from]
	}
	return permuted
}

// cellOf returns the cell of which l is a value atom.
func (e *Encoder) cellOf(l Lit) (int, bool) {
	if l < 0 || int(l) >= len(e.cells.owner) || e.cells.owner[l] == 0 {
		return 0, false
	}
	c := int(e.cells.owner[l] - 1)
	return c, e.Cells[c].Defined != l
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
	if int(l.Atom()) >= len(e.cells.owner) || e.cells.owner[l.Atom()] == 0 {
		return
	}
	if c := e.cells.owner[l.Atom()] - 1; l == -e.Cells[c].Defined {
		e.cells.facts[c].total = true
	} else if l > 0 {
		e.refuted[l] = true
	}
}

// Defined returns a literal that says that a cell has a value.
func (e *Encoder) Defined(cell int) Lit {
	// A constraint gives no foundation, so inside its own component the atom must stay.
	if defined := e.Cells[cell].Defined; !e.cells.facts[cell].total || e.isHeld(defined) {
		return defined
	}
	return True
}

// RequireDefined adds ":- body, not defined".
func (e *Encoder) RequireDefined(defined Lit, body []Lit) {
	constraint := []Lit{-defined}
	for _, l := range body {
		if _, isValue := e.cellOf(l); isValue || l < 0 || int(l) >= len(e.cells.owner) ||
			e.cells.owner[l] == 0 || !e.cells.facts[e.cells.owner[l]-1].total {
			constraint = append(constraint, l)
		}
	}
	e.Forbid(constraint...)
}

// Integral reports whether all values of a cell are integers.
func (e *Encoder) Integral(cell int) bool { return e.cells.facts[cell].integral }

// Is returns a literal that says that a cell has the given value.
func (e *Encoder) Is(cell int, value Symbol) Lit {
	c := &e.Cells[cell]
	if i, ok := slices.BinarySearchFunc(c.Values, value, e.Symbols.Compare); ok {
		return c.Atoms[i]
	}
	return False
}

func (e *Encoder) intValue(cell, i int) int64 {
	n, _ := e.Symbols.Int(e.Cells[cell].Values[i])
	return n
}
