package store

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A function adds to a relation what follows from a cell having one value.
// Only the values of a cell that has several are in the relation's hash table.
type function struct {
	Cells Source
	State []Cell
	Next  []table.Row // by value: the next of the same cell
	// Eager says that its own component joins on its values, so each is a row as soon as it is possible.
	Eager bool
	// ListedBy is the place of a rule that makes it eager.
	ListedBy flp.Pos
	// Unlisted says that some cells have values but no rows.
	Unlisted bool
	// Listed is the number of cells that need not be looked at for that.
	Listed int
	// Presents, if not nil, gives the term by which messages know a cell.
	Presents func(args []symbol) symbol
}

// A Cell is a function at some arguments.
type Cell struct {
	First, last table.Row // its values
	Fixed       symbol    // the value that it surely has, if any; then it can have no other
	Defined     lit       // 0 until needed
	Term        symbolic.Term

	origin flp.Pos // of the rule that fixed it, or else of its first
}

// CellName implements [symbolic.Owner].
func (r *Relation) CellName(at table.Row) string {
	if r.Presents != nil {
		return r.store.report.Brief(r.Presents(r.Cells.At(at)))
	}
	return r.store.report.Brief(r.Term(r.Cells.At(at)))
}

// ValueAt returns the value of a row.
func (r *Relation) ValueAt(row table.Row) symbol { return r.Atoms.At(row)[r.Arity] }

// FindValue returns the row of a function's tuple.
func (r *Relation) FindValue(tuple []symbol) table.Row {
	at := r.Cells.Find(tuple[:r.Arity])
	if at == table.NoRow {
		return table.NoRow
	}
	return r.findIn(&r.State[at], tuple)
}

func (r *Relation) findIn(c *Cell, tuple []symbol) table.Row {
	switch {
	case c.First != c.last:
		return r.Atoms.Find(tuple)
	case c.First != table.NoRow && r.ValueAt(c.First) == tuple[r.Arity]:
		return c.First
	}
	return table.NoRow
}

// CellRow returns the row of a cell, which it makes possible.
func (st *Store) CellRow(r *Relation, args []symbol) table.Row {
	at, fresh := r.Cells.Add(args)
	if fresh {
		r.State = append(program.Grow(r.State, 1), Cell{First: table.NoRow, last: table.NoRow, origin: st.Place})
		st.grew(&r.Cells)
	}
	return at
}

// valueRow is [Store.insert] for a function.
func (st *Store) valueRow(r *Relation, at table.Row, value symbol, fact bool) table.Row {
	st.tuple = append(append(st.tuple[:0], r.Cells.At(at)...), value)
	c := &r.State[at]
	if row := r.findIn(c, st.tuple); row != table.NoRow {
		return row
	}
	row := r.Atoms.Append(st.tuple)
	r.Next = append(program.Grow(r.Next, 1), table.NoRow)
	if c.First == table.NoRow {
		c.First = row
	} else {
		if c.First == c.last {
			r.Atoms.Hash(c.First)
		}
		r.Atoms.Hash(row)
		r.Next[c.last] = row
	}
	c.last = row
	if st.added(r); !fact {
		r.Atoms.setLit(row, program.False)
	}
	return row
}

// Assign adds the rule "cell := value :- body".
func (st *Store) Assign(r *Relation, at table.Row, value symbol, body []lit) {
	switch c := &r.State[at]; {
	case c.Fixed == value:
	case c.Fixed != program.None:
		if st.enc.Forbid(body...); len(body) == 0 {
			st.warnOfConflict(r, at, value)
		}
	case len(body) == 0:
		st.Fix(r, at, st.valueRow(r, at, value, true))
	default:
		st.enc.Rule(st.atomOf(r, st.valueRow(r, at, value, false)), body...)
	}
}

// ChooseValue adds the rule "{cell := value} :- body".
func (st *Store) ChooseValue(r *Relation, at table.Row, value symbol, body []lit) {
	if r.State[at].Fixed == program.None {
		st.enc.Choose(st.atomOf(r, st.valueRow(r, at, value, false)), body)
	}
}

// Fix makes a row the value that its cell surely has.
func (st *Store) Fix(r *Relation, at, row table.Row) {
	c := &r.State[at]
	c.Fixed, c.origin = r.ValueAt(row), st.Place
	st.makeFact(r, row)
	for other := c.First; other != table.NoRow; other = r.Next[other] {
		if other != row {
			st.enc.Forbid(r.Atoms.Lit(other))
			r.Atoms.setLit(other, program.False)
		}
	}
}

func (st *Store) warnOfConflict(r *Relation, at table.Row, value symbol) {
	st.report.Warn(report.Warning{Pos: st.Place, Kind: "conflict"}, func() (string, string) {
		c := &r.State[at]
		return fmt.Sprintf("%s is given the value %s here and the value %s at %s, so there is no model",
				r.CellName(at), st.report.Brief(value), st.report.Brief(c.Fixed), st.report.Source.Place(c.origin)),
			"a cell has one value: make one rule a default with ^=, or choose with in"
	})
}

// DefinedLit returns the literal that says that a cell has a value.
func (st *Store) DefinedLit(r *Relation, at table.Row) lit {
	c := &r.State[at]
	switch {
	case c.Fixed != program.None:
		return program.True
	case c.Defined == 0 && !r.Open:
		return program.False
	case c.Defined == 0:
		c.Defined = st.enc.MarkOpaque(st.enc.NewAtom())
	}
	return st.enc.Sure(c.Defined)
}

func (st *Store) finishCells(r *Relation) {
	for i := int(r.Cells.Earlier); i < len(r.State); i++ {
		if c := &r.State[i]; c.Defined != 0 {
			c.Defined = st.enc.Value(c.Defined)
		}
	}
	r.Certain = r.Certain && !r.Unlisted
	r.Cells.finish(st.enc.Symbols)
}

// AddValue gives a cell of a finished function a row. [Store.FinishListing] must follow.
func (st *Store) AddValue(r *Relation, at table.Row, value symbol, l lit) {
	r.Atoms.setLit(st.valueRow(r, at, value, true), l)
}

// FinishListing says that all values of a function have rows.
func (st *Store) FinishListing(r *Relation) {
	r.Unlisted, r.Listed = false, len(r.State)
	r.Atoms.finish(st.enc.Symbols)
}
