package structure

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// chains follows the orders that always hold. Two steps of one job need no rule to keep them apart.
type chains struct {
	next    map[variable][]variable
	reaches map[variable]map[variable]bool
}

// maxReach is the number of variables after which a chain is not followed.
const maxReach = 500

// sureGap returns how far the second variable is above the first, at least, whenever both are defined and the tasks present.
func (o *orders) sureGap(at pair, presences ...lit) int64 {
	gap := o.Root(at.to) + o.Root(at.from.Neg())
	for _, r := range o.of[at] {
		if o.refutes(append([]lit{r.guard.Not(), o.isDefined(at.from), o.isDefined(at.to)}, presences...)...) {
			gap = max(gap, o.gapOf(r, presences...))
		}
	}
	for _, next := range o.after(at.from) {
		for _, r := range o.of[pair{at.from, next}] {
			if o.Value(r.guard) == cdcl.IsTrue && o.reach(next)[at.to] {
				gap = max(gap, o.gapOf(r, presences...))
			}
		}
	}
	return gap
}

// after returns the variables that an order keeps from being below x.
func (o *orders) after(x variable) []variable {
	if o.next != nil {
		return o.next[x]
	}
	o.next, o.reaches = map[variable][]variable{}, map[variable]map[variable]bool{}
	for _, at := range o.pairs {
		if o.isDefined(at.from) == cdcl.True && slices.ContainsFunc(o.of[at], func(r order) bool { return o.Value(r.guard) == cdcl.IsTrue && o.gapOf(r, cdcl.True) >= 0 }) {
			o.next[at.from] = append(o.next[at.from], at.to)
		}
	}
	return o.next[x]
}

func (o *orders) reach(x variable) map[variable]bool {
	if o.reaches[x] == nil {
		reached, open := map[variable]bool{}, []variable{x}
		for ; len(open) > 0 && len(reached) < maxReach; open = open[1:] {
			for _, y := range o.after(open[0]) {
				if !reached[y] {
					reached[y], open = true, append(open, y)
				}
			}
		}
		o.reaches[x] = reached
	}
	return o.reaches[x]
}
