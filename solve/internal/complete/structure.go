package complete

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// addStructure finds the global constraints that the program spells out, and adds their propagators.
func (b *builder) addStructure() {
	if b.Integers == nil || !b.Settle() {
		return
	}
	differences := 0
	for c := range b.Integers.Inequalities() {
		if c.IsDifference() && b.Value(c.Guard) != cdcl.IsFalse {
			differences++
		}
	}
	b.noteFound("Differences", differences)
}
