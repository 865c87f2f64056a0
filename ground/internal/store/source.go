package store

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Source is a set of tuples that joins read.
type Source struct {
	table.Set
	// Joins see the rows below End, of which those from Old on are new in this round.
	Old, End table.Row
	// Earlier is the number of rows from earlier groundings, and Extended says that several have added some.
	Earlier  table.Row
	Extended bool

	growing bool     // rows have come since the round began
	lits    []lit    // of each row up to the last that was not a fact from the start
	derived *derived // nil until a join needs it, so that a program may have millions of small sources
}

// derived is what is computed from the rows of a source.
type derived struct {
	indexes  []*table.Index
	ranges   []*table.Ordered
	columns  []table.Column
	measured table.Row // the size at which columns were described
	extremes []extreme // by column
}

// An extreme is the greatest absolute value of an integer in so many rows.
type extreme struct {
	largest float64
	rows    table.Row
}

func (s *Source) tables() *derived {
	if s.derived == nil {
		s.derived = &derived{}
	}
	return s.derived
}

func (s *Source) indexes() []*table.Index {
	if s.derived == nil {
		return nil
	}
	return s.derived.indexes
}

// Lit returns the literal of a row.
func (s *Source) Lit(row table.Row) lit {
	if int(row) < len(s.lits) {
		return s.lits[row]
	}
	return program.True
}

func (s *Source) setLit(row table.Row, l lit) {
	for len(s.lits) <= int(row) {
		s.lits = append(program.Grow(s.lits, 1), program.True)
	}
	s.lits[row] = l
}

// FindIndex returns the index for a key, or nil if none has been made.
func (s *Source) FindIndex(key table.Key) *table.Index {
	if i := slices.IndexFunc(s.indexes(), func(x *table.Index) bool { return x.Key.Equal(key) }); i >= 0 {
		return s.derived.indexes[i]
	}
	return nil
}

// Index returns the index for a key.
func (s *Source) Index(symbols *program.Symbols, key table.Key) *table.Index {
	x := s.FindIndex(key)
	if x == nil {
		x = table.NewIndex(key)
		x.Sync(symbols, &s.Set, s.End)
		s.tables().indexes = append(s.indexes(), x)
	}
	return x
}

// OrderedIndex returns the index, of a finished source, for a key and bounds on a column.
func (s *Source) OrderedIndex(symbols *program.Symbols, key table.Key, column int) *table.Ordered {
	d := s.tables()
	i := slices.IndexFunc(d.ranges, func(x *table.Ordered) bool { return x.Column == column && x.Key.Equal(key) })
	if i < 0 {
		i, d.ranges = len(d.ranges), append(d.ranges, table.NewOrdered(symbols, &s.Set, key, column))
	}
	return d.ranges[i]
}

// Reveal lets joins see all rows.
func (s *Source) Reveal(symbols *program.Symbols) {
	s.Old, s.End, s.growing = s.End, s.Len(), false
	for _, x := range s.indexes() {
		x.Sync(symbols, &s.Set, s.End)
	}
}

func (s *Source) finish(symbols *program.Symbols) {
	s.Reveal(symbols)
	s.Old, s.Extended = s.End, s.Extended || s.Earlier > 0 && s.Earlier < s.End
	d := s.derived
	if d == nil {
		return
	}
	if s.Earlier == 0 {
		d.columns = nil
	}
	for i := range d.columns {
		for row := s.Earlier; d.columns[i].AllSmall && row < s.End; row++ {
			_, d.columns[i].AllSmall = s.At(row)[i].Small()
		}
	}
	for _, x := range d.ranges {
		x.Sync(symbols, &s.Set)
	}
}

// Column describes a column, perhaps as it was when the source was half as large.
func (s *Source) Column(i int) table.Column {
	d := s.tables()
	if d.columns == nil || s.Len() > 2*d.measured {
		d.columns, d.measured = make([]table.Column, s.Width), s.Len()
	}
	if d.columns[i].Distinct == 0 {
		d.columns[i] = s.Describe(i)
	}
	return d.columns[i]
}
