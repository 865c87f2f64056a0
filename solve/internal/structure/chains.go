package structure

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// chains follows the orders that always hold. Two steps of one job need no rule to keep them apart.
type chains struct {
	next    map[variable][]variable
	reaches map[variable]map[variable]bool
}

// maxReach is the number of variables after which a chain is not followed.
const maxReach = 500

// addLeastGaps looks for two variables with several orders of which one must hold, as when a
// duration depends on a choice. The least of those gaps holds before the choice is made.
func (o *orders) addLeastGaps() {
	for _, at := range o.pairs {
		orders := slices.DeleteFunc(slices.Clone(o.of[at]), func(r *order) bool { return !r.isPlain() })
		slices.SortStableFunc(orders, func(a, b *order) int { return cmp.Compare(b.gap, a.gap) })
		none := make([]lit, len(orders))
		for i, r := range orders {
			none[i] = r.guard.Not()
		}
		if len(orders) < 2 || !o.refutes(none...) {
			continue
		}
		last := sort.Search(len(none), func(i int) bool { return o.refutes(none[:i+1]...) })
		if r := orders[last]; o.Value(r.guard) != cdcl.IsTrue {
			o.Require(cdcl.True, integer.Sum{Terms: []integer.Term{{X: at.from, Factor: 1}, {X: at.to, Factor: -1}}, Constant: r.gap})
			o.add(at, order{guard: cdcl.True, gap: r.gap})
		}
	}
}

// directGap is sureGap by the orders between the two alone.
func (o *orders) directGap(at pair, presences []lit) int64 {
	gap := o.Root(at.to) + o.Root(at.from.Neg())
	for _, r := range o.of[at] {
		if o.refutes(append([]lit{r.guard.Not(), o.isDefined(at.from), o.isDefined(at.to)}, presences...)...) {
			gap = max(gap, o.gapOf(r, presences...))
		}
	}
	return gap
}

// sureGap returns how far the second variable is above the first, at least, whenever both are defined and the tasks present.
func (o *orders) sureGap(at pair, presences ...lit) int64 {
	gap := o.directGap(at, presences)
	for _, next := range o.after(at.from) {
		if o.isDefined(next) == cdcl.True && o.reach(next)[at.to] {
			gap = max(gap, o.directGap(pair{at.from, next}, presences))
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
		if o.isDefined(at.from) == cdcl.True && slices.ContainsFunc(o.of[at], func(r *order) bool { return o.Value(r.guard) == cdcl.IsTrue && o.gapOf(r, cdcl.True) >= 0 }) {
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
