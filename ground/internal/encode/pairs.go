package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// pairFacts is what unconditional constraints say of the values that two cells can have at once.
type pairFacts struct {
	*Encoder
	groupsOf map[Lit][]int32 // by value atom: the at-most-one groups and constraints of two literals that it is in
	node     map[int]int     // by cell. Node 0 is the number 0
	most     [][]int64       // by two nodes: a bound on the first minus the second
	premises map[Lit]bool    // the tests that most comes from
}

const (
	// maxOrdered is the number of cells up to which their differences are closed under addition, in cubic time.
	maxOrdered = 256
	// modest keeps values so small that no sum of their differences overflows.
	modest = 1 << 40
)

// pairFactsOf takes distinct full cells.
func (e *Encoder) pairFactsOf(cells []int) *pairFacts {
	k := &pairFacts{Encoder: e, groupsOf: map[Lit][]int32{}, node: map[int]int{}, premises: map[Lit]bool{}}
	if len(cells) == 0 {
		return k
	}
	wanted := make([]bool, len(e.Cells))
	for _, c := range cells {
		wanted[c] = true
	}
	groups := int32(0)
	addGroup := func(group []Lit) {
		groups++
		for _, l := range group {
			if c, ok := e.cellOf(l); ok && wanted[c] {
				k.groupsOf[l] = append(k.groupsOf[l], groups)
			}
		}
	}
	recent := e.recent()
	for _, group := range recent.AtMostOne {
		addGroup(group)
	}
	forbidden := map[Lit]bool{}
	for r := range recent.Rules.All() {
		switch {
		case len(r.Head) > 0 || r.Choice:
		case len(r.Body) == 1:
			forbidden[r.Body[0]] = true
		case len(r.Body) == 2:
			addGroup(r.Body)
		}
	}
	k.order(cells, recent.Tests, forbidden)
	return k
}

func (e *Encoder) isModest(cell int) bool {
	if !e.Integral(cell) {
		return false
	}
	low, high := e.extremes(cell)
	return -modest < low && high < modest
}

// order finds the bounds on differences by the method of Floyd and Warshall.
func (k *pairFacts) order(cells []int, tests []program.LinearTest, forbidden map[Lit]bool) {
	ranges := []program.Range{{}}
	for _, cell := range cells {
		if len(ranges) <= maxOrdered && k.isModest(cell) && k.Defined(cell) == True {
			low, high := k.extremes(cell)
			k.node[cell], ranges = len(ranges), append(ranges, program.Range{Low: low, High: high})
		}
	}
	for i, a := range ranges {
		row := make([]int64, len(ranges))
		for j, b := range ranges {
			row[j] = a.High - b.Low
		}
		row[i], k.most = 0, append(k.most, row)
	}
	for _, t := range tests {
		switch a, b, ok := k.difference(t); {
		case ok && forbidden[-t.Atom]:
			k.most[a][b], k.premises[t.Atom] = min(k.most[a][b], t.Bound), true
		case ok && forbidden[t.Atom]:
			k.most[b][a], k.premises[t.Atom] = min(k.most[b][a], -t.Bound-1), true
		}
	}
	for via := 0; via < len(ranges) && len(k.premises) > 0; via++ {
		for a, row := range k.most {
			for b := range row {
				row[b] = min(row[b], row[via]+k.most[via][b])
			}
			if row[a] < 0 { // there is no model, as the solver will find
				clear(k.node)
				return
			}
		}
	}
}

// difference returns the nodes of a test that bounds one minus the other.
func (k *pairFacts) difference(t program.LinearTest) (a, b int, ok bool) {
	if a, ok = k.node[t.Terms[0].Cell]; !ok || t.Terms[0].Factor != 1 || len(t.Terms) > 2 {
		return 0, 0, false
	}
	if len(t.Terms) == 1 {
		return a, 0, true
	}
	b, ok = k.node[t.Terms[1].Cell]
	return a, b, ok && t.Terms[1].Factor == -1
}

// settleTests replaces the tests that follow from others by their truth, which it returns.
func (k *pairFacts) settleTests() map[Lit]Lit {
	if k.steps != nil { // snapshots share the tests
		return nil
	}
	settled := map[Lit]Lit{}
	k.Tests = slices.DeleteFunc(k.Tests, func(t program.LinearTest) bool {
		switch a, b, ok := k.difference(t); {
		case !ok || k.premises[t.Atom]:
			return false
		case k.most[a][b] <= t.Bound:
			k.Rule(t.Atom)
			settled[t.Atom], settled[-t.Atom] = True, False
		case -k.most[b][a] > t.Bound:
			settled[t.Atom], settled[-t.Atom] = False, True
		}
		return settled[t.Atom] != 0
	})
	return settled
}

// liveValues returns the places of the values that a full cell may still have.
func (k *pairFacts) liveValues(cell int) (places []int) {
	c := &k.Cells[cell]
	node, ordered := k.node[cell]
	for i, atom := range c.Atoms {
		if k.refuted[atom] || c.Ranges != nil && !k.CellDomain(cell).HasInteger(k.intValue(cell, i)) {
			continue
		}
		if !ordered || -k.most[0][node] <= k.intValue(cell, i) && k.intValue(cell, i) <= k.most[node][0] {
			places = append(places, i)
		}
	}
	return places
}

// livePairs yields the places of the values that two cells may have at once.
func (k *pairFacts) livePairs(x, y int) func(yield func(i, j int) bool) {
	return func(yield func(i, j int) bool) {
		a, b, ofY := k.node[x], k.node[y], k.liveValues(y)
		groupsOfY := make([][]int32, len(k.Cells[y].Atoms))
		for _, j := range ofY {
			groupsOfY[j] = k.groupsOf[k.Cells[y].Atoms[j]]
		}
		for _, i := range k.liveValues(x) {
			groups := k.groupsOf[k.Cells[x].Atoms[i]]
			for _, j := range ofY {
				if a != 0 && b != 0 {
					if d := k.intValue(x, i) - k.intValue(y, j); d > k.most[a][b] || -d > k.most[b][a] {
						continue
					}
				}
				if !intersect(groups, groupsOfY[j]) && !yield(i, j) {
					return
				}
			}
		}
	}
}

// intersect takes sorted lists.
func intersect(a, b []int32) bool {
	for len(a) > 0 && len(b) > 0 && a[0] != b[0] {
		if a[0] < b[0] {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return len(a) > 0 && len(b) > 0
}
