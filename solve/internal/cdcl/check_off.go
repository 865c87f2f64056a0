//go:build !faspcheck

package cdcl

// forced divides the intervals between restarts, reductions and simplifications.
const forced = 1

func (*Solver) checkConflict()              {}
func (*Solver) checkExplanation(Var, []Lit) {}
func (*Solver) checkWatches()               {}
func (*Solver) checkModel()                 {}
