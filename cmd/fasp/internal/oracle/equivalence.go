package oracle

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// StronglyEquivalent reports whether two programs hold in the same interpretations. Those have any atoms
// and values over the #universe. The programs are too large if their heads can make too many more of these.
func StronglyEquivalent(a, b *flp.Program, maxStates int) (same bool, err error) {
	defer recoverSize(&err)
	programs := [2][]*flp.Statement{statementsOf(a), statementsOf(b)}
	both := slices.Concat(programs[:]...)
	e := newEvaluator(both)
	e.ranges[theUniverse] = slices.Compact(slices.Sorted(slices.Values(e.ranges[theUniverse])))
	e.allowEverything(both)
	atoms, cells := len(e.atomKeys), len(e.cellKeys)
	if !e.groundAll(both, maxStates) {
		return false, ErrTooLarge
	}
	var rules [2]formula
	for i, statements := range programs {
		e.groundAll(statements, maxStates)
		rules[i] = conjunction(e.rules)
	}
	e.atomKeys, e.cellKeys, e.values = e.atomKeys[:atoms], e.cellKeys[:cells], slices.Repeat([][]value{e.ranges[theUniverse]}, cells)
	var there state
	for i := range there.cells {
		there.cells[i] = undefined
	}
	same = true
	e.eachState(&there, len(e.values), func() {
		if !same || !e.isCoherent(&there) {
			return
		}
		isModel := rules[0](&there, &there)
		same = isModel == rules[1](&there, &there) && (!isModel || !e.someBelow(&there, func(here *state) bool {
			return rules[0](here, &there) != rules[1](here, &there)
		}))
	})
	return same, nil
}

func (e *evaluator) allowEverything(statements []*flp.Statement) {
	anything := []term{{possible: e.ranges[theUniverse]}}
	for _, s := range statements {
		s.Walk(func(l *flp.Literal) {
			if l.Kind == flp.Atom {
				name, args := atomName(l.Term)
				e.allowAtoms(name, slices.Repeat(anything, len(args)))
			}
		})
	}
	for f := range e.functions {
		e.allowCells(possibleKeys(f.name, slices.Repeat(anything, f.arity)), e.ranges[theUniverse])
	}
}
