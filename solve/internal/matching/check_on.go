//go:build faspcheck

package matching

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// forced makes small families count, and the checker run at every call.
const forced = 3

// maxTrials bounds the search of the plain definition.
const maxTrials = 10_000

// check verifies, by the plain definition, that the cells cannot get different values without a literal of the clause.
func (f family) check(clause []cdcl.Lit) {
	isTaken, trials := make([]bool, f.values), 0
	var assign func(cells [][]option) bool
	assign = func(cells [][]option) bool {
		return len(cells) == 0 || slices.ContainsFunc(cells[0], func(o option) bool {
			if trials++; trials > maxTrials || isTaken[o.value] || slices.Contains(clause, o.lit) {
				return false
			}
			isTaken[o.value] = true
			defer func() { isTaken[o.value] = false }()
			return assign(cells[1:])
		})
	}
	if assign(f.cells) {
		panic(fmt.Sprintf("matching: %v has a solution without %v", f, clause))
	}
}
