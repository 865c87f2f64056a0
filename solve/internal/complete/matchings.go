package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/matching"
)

// addMatchings looks for cells that must have a value, and whose listed values exclude each other.
func (b *builder) addMatchings() {
	if len(b.source.AtMostOne) == 0 || !b.Settle() {
		return
	}
	possible := func(lits []cdcl.Lit) []cdcl.Lit {
		return slices.DeleteFunc(slices.Clone(lits), func(l cdcl.Lit) bool { return b.Value(l) == cdcl.IsFalse })
	}
	var cells, groups [][]cdcl.Lit
	for i := range b.source.Cells {
		c := &b.source.Cells[i]
		isListed := c.Ranges == nil || program.Count(c.Ranges) == int64(len(c.Values))
		if lits := possible(b.body(c.Atoms)); isListed && b.Value(b.lit(c.Defined)) == cdcl.IsTrue && len(lits) > 1 {
			cells = append(cells, lits)
		}
	}
	for _, group := range b.source.AtMostOne {
		groups = append(groups, possible(b.body(group)))
	}
	e := b.Engine
	matching.Add(b.Solver, cells, groups, func(n int) { e.noteFound("All different", n) })
}
