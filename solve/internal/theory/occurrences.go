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
	spare []T // room for first items, since most lists never get a second
}

func (o *occurrences[T]) add(l Lit, item T) {
	if int(l) >= len(o.index) {
		o.index = cdcl.WithRoom(o.index, int(l)+1-len(o.index))[:l+1]
	}
	if o.index[l] == 0 {
		if len(o.spare) == 0 {
			o.spare = make([]T, min(16+len(o.lists), 4096))
		}
		o.lists, o.spare = append(cdcl.WithRoom(o.lists, 1), o.spare[:0:1]), o.spare[1:]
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
