package encode

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

// Bounds learn nothing when a value in the middle of a sum's range is taken by a
// rival. A clause for each pair of summands does: it then rules out a value of one
// summand as soon as the other has its own.

// A sumTable says that x + y + z = constant, where the values of z have rivals.
type sumTable struct {
	x, y, z  program.LinearTerm
	constant int64
	// defines says that z is a computed cell which nothing reads as a number, so that the table can replace its operation.
	defines bool
}

// An equation of three cells holds if its atom does.
type equation struct {
	atom     Lit
	terms    [3]program.LinearTerm
	constant int64
}

// maxTableRows bounds the clauses of all tables together. Beyond it, they cost more than they save.
const maxTableRows = 1_000_000

func (e *Encoder) fitsTable(terms ...program.LinearTerm) bool {
	return !slices.ContainsFunc(terms, func(t program.LinearTerm) bool {
		return !e.isModest(t.Cell) || e.Size(t.Cell) > max(3, limits.Small)
	})
}

// tablesOfRivals returns the sums that could have a table, and gives their summands atoms.
func (e *Encoder) tablesOfRivals(causes map[Lit][][]Lit) (tables []sumTable) {
	competes := make([]bool, len(e.Cells))
	mark := func(l Lit) {
		if c, ok := e.cellOf(l); ok {
			competes[c] = true
		}
	}
	e.eachRival(mark)
	for _, q := range e.equations {
		for i, z := range q.terms {
			if competes[z.Cell] && e.cells.required[q.atom] {
				tables = append(tables, sumTable{x: q.terms[(i+1)%3], y: q.terms[(i+2)%3], z: z, constant: q.constant})
			}
		}
	}
	for _, bodies := range causes {
		for _, body := range bodies {
			for _, l := range body {
				mark(l)
			}
		}
	}
	isNumber := e.readAsNumbers()
	for cell := len(e.completed.Cells); cell < len(e.Cells); cell++ {
		c := &e.Cells[cell]
		if !competes[cell] || isNumber[cell] || c.Operation != program.Sum || len(c.Operands) != 2 ||
			slices.ContainsFunc(c.Operands, func(o program.Operand) bool { return o.Factor == 0 || o.Condition != True || o.Offset != 0 }) {
			continue
		}
		x, y := c.Operands[0], c.Operands[1]
		t := sumTable{program.LinearTerm{Cell: x.Cell, Factor: x.Factor}, program.LinearTerm{Cell: y.Cell, Factor: y.Factor}, program.LinearTerm{Cell: cell, Factor: -1}, 0, true}
		if x.Cell != y.Cell && e.fitsTable(t.x, t.y) {
			tables = append(tables, t)
		}
	}
	for _, t := range tables {
		e.fill(t.x.Cell)
		e.fill(t.y.Cell)
	}
	return tables
}

// readAsNumbers is right for the recent cells.
func (e *Encoder) readAsNumbers() []bool {
	isNumber := make([]bool, len(e.Cells))
	for i := len(e.completed.Cells); i < len(e.Cells); i++ {
		for _, o := range e.Cells[i].Operands {
			isNumber[o.Cell] = isNumber[o.Cell] || o.Factor != 0
		}
	}
	read := func(terms []program.LinearTerm) {
		for _, t := range terms {
			isNumber[t.Cell] = true
		}
	}
	for _, t := range e.Tests[len(e.completed.Tests):] {
		read(t.Terms)
	}
	for _, o := range e.Objectives {
		read(o.Cells)
	}
	return isNumber
}

// affordable returns the tables that have rows, or none if they have too many.
func (r *rivalry) affordable(tables []sumTable) (kept []sumTable) {
	total := 0
	for _, t := range tables {
		before := total
		for range r.livePairs(t.x.Cell, t.y.Cell) {
			total++
		}
		if total > maxTableRows {
			return nil
		}
		if total > before {
			kept = append(kept, t)
		}
	}
	return kept
}

// result returns the atom of z for the i-th value of x and the j-th of y.
func (e *Encoder) result(t sumTable, i, j int) Lit {
	rest := t.constant - t.x.Factor*e.intValue(t.x.Cell, i) - t.y.Factor*e.intValue(t.y.Cell, j)
	if rest%t.z.Factor != 0 {
		return False
	}
	return e.Is(t.z.Cell, e.Symbols.Integer(rest/t.z.Factor))
}

// dropImpossibleResults makes the cell that a table defines a choice among the values in it.
func (r *rivalry) dropImpossibleResults(t sumTable) {
	if !t.defines {
		return
	}
	possible := map[Lit]bool{}
	for i, j := range r.livePairs(t.x.Cell, t.y.Cell) {
		possible[r.result(t, i, j)] = true
	}
	c := &r.Cells[t.z.Cell]
	var values []Symbol
	for i, atom := range c.Atoms {
		if possible[atom] {
			values = append(values, c.Values[i])
		}
	}
	c.Operation, c.Operands, c.Ranges = program.Chosen, nil, domain.Of(r.Symbols, values...).Ranges
}

func (r *rivalry) addTable(t sumTable) {
	x, y, z := &r.Cells[t.x.Cell], &r.Cells[t.y.Cell], &r.Cells[t.z.Cell]
	// Where a value must be taken, the solver should also know when no pair is left for it.
	supported := slices.ContainsFunc(z.Atoms, func(atom Lit) bool { return r.demanded[atom] }) && r.Defined(t.x.Cell) == True && r.Defined(t.y.Cell) == True
	supports := map[Lit][]Lit{}
	for i, j := range r.livePairs(t.x.Cell, t.y.Cell) {
		result := r.result(t, i, j)
		if !supported || result == False {
			r.Forbid(x.Atoms[i], y.Atoms[j], -result)
			continue
		}
		pair := r.And(x.Atoms[i], y.Atoms[j])
		r.Forbid(pair, -result)
		supports[result] = append(supports[result], pair)
	}
	for _, result := range slices.Sorted(maps.Keys(supports)) {
		r.Forbid(append(notAny(supports[result]), result)...)
	}
	if t.defines { // nothing reads the sum of an undefined cell, but it must have just one value
		least := r.Is(t.z.Cell, r.Symbols.Integer(z.Ranges[0].Low))
		r.Forbid(-r.Defined(t.x.Cell), -least)
		r.Forbid(-r.Defined(t.y.Cell), -least)
	}
}
