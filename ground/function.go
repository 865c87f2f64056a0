package ground

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A function adds to a relation what follows from a cell having one value.
// Only the values of a cell that has several are in the relation's hash table.
type function struct {
	cells       source
	state       []cell
	next        []table.Row // by value: the next of the same cell
	firstNumber int32       // of its cells among those of its component
}

type cell struct {
	first, last table.Row // its values
	fixed       symbol    // the value that it surely has, if any; then it can have no other
	origin      flp.Pos   // of the rule that fixed it
	defined     lit       // 0 until needed
	sealed      int32     // one more than its index in the program, once all values are known
}

func (r *relation) valueAt(row table.Row) symbol { return r.atoms.At(row)[r.Arity] }

// findValue returns the row of a function's tuple.
func (r *relation) findValue(tuple []symbol) table.Row {
	at := r.cells.Find(tuple[:r.Arity])
	if at == table.NoRow {
		return table.NoRow
	}
	return r.findIn(&r.state[at], tuple)
}

func (r *relation) findIn(c *cell, tuple []symbol) table.Row {
	switch {
	case c.first != c.last:
		return r.atoms.Find(tuple)
	case c.first != table.NoRow && r.valueAt(c.first) == tuple[r.Arity]:
		return c.first
	}
	return table.NoRow
}

func (c *component) cellRow(r *relation, args []symbol) table.Row {
	at, fresh := r.cells.Add(args)
	if fresh {
		r.state = append(program.Grow(r.state, 1), cell{first: table.NoRow, last: table.NoRow})
		c.grew(&r.cells)
	}
	return at
}

// valueRow is [component.insert] for a function.
func (c *component) valueRow(r *relation, at table.Row, tuple []symbol, fact bool) table.Row {
	s := &r.state[at]
	if row := r.findIn(s, tuple); row != table.NoRow {
		return row
	}
	row := r.atoms.Append(tuple)
	r.next = append(program.Grow(r.next, 1), table.NoRow)
	if s.first == table.NoRow {
		s.first = row
	} else {
		if s.first == s.last {
			r.atoms.Hash(s.first)
		}
		r.atoms.Hash(row)
		r.next[s.last] = row
	}
	s.last = row
	if c.added(r); !fact {
		r.atoms.setLit(row, program.False)
	}
	return row
}

// assign adds the rule "cell := value :- body".
func (c *component) assign(r *relation, tuple []symbol, body []lit) {
	at := c.cellRow(r, tuple[:r.Arity])
	switch s := &r.state[at]; {
	case s.fixed == tuple[r.Arity]:
	case s.fixed != none:
		if c.enc.Forbid(body...); len(body) == 0 {
			c.warnOfConflict(r, s, tuple)
		}
	case len(body) == 0:
		c.fix(r, s, c.valueRow(r, at, tuple, true))
	default:
		c.enc.Rule(c.atomOf(r, c.valueRow(r, at, tuple, false)), body...)
	}
}

// chooseValue adds the rule "{cell := value} :- body".
func (c *component) chooseValue(r *relation, tuple []symbol, body []lit) {
	if at := c.cellRow(r, tuple[:r.Arity]); r.state[at].fixed == none {
		c.enc.Choose(c.atomOf(r, c.valueRow(r, at, tuple, false)), body)
	}
}

func (c *component) fix(r *relation, s *cell, row table.Row) {
	s.fixed, s.origin = r.valueAt(row), c.place
	c.makeFact(r, row)
	for other := s.first; other != table.NoRow; other = r.next[other] {
		if other != row {
			c.enc.Forbid(r.atoms.lit(other))
			r.atoms.setLit(other, program.False)
		}
	}
}

func (c *component) warnOfConflict(r *relation, s *cell, tuple []symbol) {
	c.warn(warning{c.place, "conflict"}, func() (string, string) {
		return fmt.Sprintf("%s is given the value %s here and the value %s at %s, so there is no model",
				c.brief(c.atomSymbol(r, tuple)), c.brief(tuple[r.Arity]), c.brief(s.fixed), c.input.Source.Place(s.origin)),
			"a cell has one value: make one rule a default with ^=, or choose with in"
	})
}

// definedLit returns the literal that says that a cell has a value.
func (c *component) definedLit(r *relation, at table.Row) lit {
	switch s := &r.state[at]; {
	case s.fixed != none:
		return program.True
	case s.sealed != 0:
		return c.enc.Defined(int(s.sealed - 1))
	case !r.open:
		return program.False
	case s.defined == 0:
		s.defined = c.enc.MarkOpaque(c.enc.NewAtom())
	}
	return r.state[at].defined
}

// seal hands a cell that can get no more values to the program.
func (c *component) seal(r *relation, at table.Row) {
	s := &r.state[at]
	var values []symbol
	var atoms []lit
	for row := s.first; row != table.NoRow && s.fixed == none; row = r.next[row] {
		if l := r.atoms.lit(row); c.enc.Value(l) != program.False {
			values, atoms = append(values, r.valueAt(row)), append(atoms, l)
		}
	}
	switch {
	case len(values) > 0:
		s.sealed = int32(c.enc.AddCell(c.definedLit(r, at), values, atoms)) + 1
	case s.defined != 0 && s.fixed != none:
		c.enc.Define(s.defined, program.True)
	case s.defined != 0:
		c.enc.Define(s.defined, program.False)
	}
}
