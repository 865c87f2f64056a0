package report

import (
	"time"

	"github.com/fasp-solver/fasp/solve"
)

// A Style is what clingo's flags, and the program, say of its text and its JSON alike.
type Style struct {
	Quiet Quiet
	// Terse is -V0: the models and the result alone.
	Terse    bool
	EnumMode solve.EnumMode
	Threads  int
	Started  time.Time
	// ListsCosts says that models have costs, which the search does not make least, and the summary leaves out.
	ListsCosts bool
	// Facts is the number of atoms that every model shows, and Candidates bounds that of the others.
	Facts, Candidates int64
	// Projected leaves the facts out of the number of consequences.
	Projected bool
}

// Quiet says which models, and which costs, to print, as clingo's --quiet does.
type Quiet struct{ Models, Costs Amount }

// An Amount is how many to print.
type Amount uint8

// The amounts, numbered as in --quiet. A model that is known to be optimal counts as a last one.
const (
	All Amount = iota
	Last
	Nothing
)

// parts says what to print of a model as it is found: its atoms, and its costs and counts of consequences.
func (s *Style) parts(m *solve.Model) (atoms, figures bool) {
	turn := All
	if s.isOptimal(m) {
		turn = Last
	}
	return s.Quiet.Models <= turn, s.Quiet.Costs <= turn && s.hasFigures(m)
}

// lastParts says what to print of the last model when the search has ended.
func (s *Style) lastParts(m *solve.Model) (atoms, figures bool) {
	if m == nil || s.isOptimal(m) || s.Quiet.Models != Last && (s.Quiet.Costs != Last || !s.hasFigures(m)) {
		return false, false
	}
	return s.Quiet.Models <= Last, s.Quiet.Costs <= Last && s.hasFigures(m)
}

func (s *Style) isOptimal(m *solve.Model) bool  { return m.Optimal && s.EnumMode == solve.Each }
func (s *Style) hasFigures(m *solve.Model) bool { return m.Costs != nil || s.EnumMode != solve.Each }

// consequences returns how many are certain, and how many more there may be, after an estimate that shows so many atoms.
func (s *Style) consequences(shown int, final bool) (certain, open int64) {
	certain = int64(shown)
	switch {
	case final:
	case s.EnumMode == solve.Brave:
		open = max(0, s.Facts+s.Candidates-certain)
	default:
		certain, open = s.Facts, certain-s.Facts
	}
	if s.Projected {
		certain -= s.Facts
	}
	return certain, open
}
