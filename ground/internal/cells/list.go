package cells

import (
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// eachUnlisted visits the cells of a finished function, from the first on, that have values but no rows.
func eachUnlisted(rel *store.Relation, terms *symbolic.Table, first int, visit func(at table.Row, c *store.Cell)) {
	for at := max(first, rel.Listed); rel.Unlisted && at < len(rel.State); at++ {
		if c := &rel.State[at]; c.First == table.NoRow && c.Term != symbolic.None && c.Defined != program.False && !terms.IsListed(c.Term) {
			visit(table.Row(at), c)
		}
	}
}

// IsWide reports whether a cell has more values than may be listed without need.
func IsWide(terms *symbolic.Table, cell symbolic.Term) bool {
	values := terms.DomainOf(cell)
	return values.Size()-float64(len(values.Names)) > max(float64(limits.Small), terms.MeaningOf(cell).Natural)
}

// A Summary describes the values of a finished function.
type Summary struct {
	Atoms, Values float64 // the number of all values of all cells, and of distinct ones
	Largest       float64 // the absolute value of an integer
	Wide          bool

	cells    int
	unlisted float64
}

// Summarize adds the cells of a function that s has not seen.
func Summarize(rel *store.Relation, terms *symbolic.Table, s Summary) Summary {
	s.Values, s.Largest = max(s.Values, rel.Atoms.Column(rel.Arity).Distinct), max(s.Largest, rel.Largest(rel.Arity))
	var sets []domain.Set
	eachUnlisted(rel, terms, s.cells, func(_ table.Row, c *store.Cell) {
		values := terms.DomainOf(c.Term)
		sets, s.unlisted, s.Wide = append(sets, values), s.unlisted+values.Size(), s.Wide || IsWide(terms, c.Term)
	})
	s.Atoms, s.cells = float64(rel.Atoms.Len())+s.unlisted, len(rel.State)
	all := domain.Union(sets...)
	if s.Values = max(s.Values, all.Size()); len(all.Ranges) > 0 {
		s.Largest = max(s.Largest, -float64(all.Hull().Low), float64(all.Hull().High))
	}
	return s
}

// List gives all values of a finished function their rows, for a rule that joins on them.
func List(st *store.Store, terms *symbolic.Table, rel *store.Relation) {
	if !rel.Unlisted {
		return
	}
	wide := 0.0
	eachUnlisted(rel, terms, 0, func(at table.Row, c *store.Cell) {
		if IsWide(terms, c.Term) && len(rel.State) > 1 {
			if wide <= limits.Listed {
				terms.ExactImage(c.Term)
			}
			wide += terms.DomainOf(c.Term).Size()
		}
	})
	if wide > limits.Listed {
		terms.Report.TooManyValues(rel.CellName(0)+" and its like", wide)
	}
	eachUnlisted(rel, terms, 0, func(at table.Row, c *store.Cell) {
		for _, o := range terms.Outcomes(c.Term, nil) {
			st.AddValue(rel, at, o.Value, terms.Enc.And(st.DefinedLit(rel, at), o.Lit))
		}
	})
	st.FinishListing(rel)
}
