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

	lits     []lit // of each row up to the last that was not a fact from the start
	growing  bool  // rows have come since the round began
	indexes  []*table.Index
	ranges   []*table.Ordered
	columns  []table.Column
	measured table.Row // the size at which columns were described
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
	if i := slices.IndexFunc(s.indexes, func(x *table.Index) bool { return x.Key.Equal(key) }); i >= 0 {
		return s.indexes[i]
	}
	return nil
}

// Index returns the index for a key.
func (s *Source) Index(symbols *program.Symbols, key table.Key) *table.Index {
	x := s.FindIndex(key)
	if x == nil {
		x = table.NewIndex(key)
		x.Sync(symbols, &s.Set, s.End)
		s.indexes = append(s.indexes, x)
	}
	return x
}

// OrderedIndex returns the index, of a finished source, for a key and bounds on a column.
func (s *Source) OrderedIndex(symbols *program.Symbols, key table.Key, column int) *table.Ordered {
	i := slices.IndexFunc(s.ranges, func(x *table.Ordered) bool { return x.Column == column && x.Key.Equal(key) })
	if i < 0 {
		i, s.ranges = len(s.ranges), append(s.ranges, table.NewOrdered(symbols, &s.Set, key, column))
	}
	return s.ranges[i]
}

// Reveal lets joins see all rows.
func (s *Source) Reveal(symbols *program.Symbols) {
	s.Old, s.End, s.growing = s.End, s.Len(), false
	for _, x := range s.indexes {
		x.Sync(symbols, &s.Set, s.End)
	}
}

func (s *Source) finish(symbols *program.Symbols) {
	s.Reveal(symbols)
	s.Old, s.columns = s.End, nil
}

// Column describes a column, perhaps as it was when the source was half as large.
func (s *Source) Column(i int) table.Column {
	if s.columns == nil || s.Len() > 2*s.measured {
		s.columns, s.measured = make([]table.Column, s.Width), s.Len()
	}
	if s.columns[i].Distinct == 0 {
		s.columns[i] = s.Describe(i)
	}
	return s.columns[i]
}
