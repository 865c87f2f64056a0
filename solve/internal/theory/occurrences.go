// Package theory has the propagators that go beyond clauses: weighted sums,
// costs, integer variables, unfounded sets, minimality and acyclicity.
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

// occurrences maps literals to lists. Most literals have none, and cost four bytes at most.
type occurrences[T any] struct {
	index []int32
	lists [][]T
}

func (o *occurrences[T]) add(l Lit, item T) {
	for int(l) >= len(o.index) {
		o.index = append(o.index, 0)
	}
	if o.index[l] == 0 {
		o.lists = append(o.lists, nil)
		o.index[l] = int32(len(o.lists))
	}
	list := &o.lists[o.index[l]-1]
	*list = append(*list, item)
}

func (o *occurrences[T]) of(l Lit) []T {
	if int(l) >= len(o.index) || o.index[l] == 0 {
		return nil
	}
	return o.lists[o.index[l]-1]
}
