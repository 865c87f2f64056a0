// Package theory has the propagators that go beyond clauses: weighted sums,
// costs, unfounded sets, minimality and acyclicity.
// Each explains an implication only when conflict analysis asks.
package theory

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// Lit is a literal of the solver.
type Lit = cdcl.Lit

// A Weighted is a literal with a weight.
type Weighted struct {
	Lit    Lit
	Weight int64
}
