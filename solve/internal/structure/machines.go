package structure

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
)

// A task is a variable that counts while it is defined and a literal holds.
type task struct {
	start   variable
	present lit
}

// A lead is how far a task is ahead of another if it comes first, and a literal that says that it does.
type lead struct {
	gap   int64
	guard lit
}

type machineGraph struct {
	*orders
	graph[task]
	leads    map[[2]task]lead
	shortest map[task]int64 // of its leads
}

// machineGraph decides whose presence each condition of being apart is: a true one recurs with many other tasks.
func (s *findings) machineGraph() *machineGraph {
	g := &machineGraph{orders: s.orders, leads: map[[2]task]lead{}, shortest: map[task]int64{}}
	partners, lastPartner := map[task]int{}, map[task]pair{}
	for _, a := range s.apart {
		for _, l := range a.while {
			for _, t := range []task{{a.from, l}, {a.to, l}} {
				if l != cdcl.True && lastPartner[t] != a.pair {
					partners[t], lastPartner[t] = partners[t]+1, a.pair
				}
			}
		}
	}
	support := func(t task) int {
		if t.present == cdcl.True {
			return len(s.apart) + minClique
		}
		return partners[t]
	}
	var settled opposition // one literal was found to keep it apart, and what follows from that one says no more
	s.apart = slices.DeleteFunc(s.apart, func(a apart) bool {
		first, second := task{a.from, a.while[0]}, task{a.to, a.while[1]}
		if u, v := (task{a.from, a.while[1]}), (task{a.to, a.while[0]}); min(support(u), support(v)) > min(support(first), support(second)) {
			first, second = u, v
		}
		if a.opposition == settled || min(support(first), support(second)) < minClique-1 {
			return true
		}
		if a.while[1] == cdcl.True {
			settled = a.opposition
		}
		return !g.separate(first, second, a.opposition)
	})
	for tasks, l := range g.leads {
		if known, ok := g.shortest[tasks[0]]; !ok || l.gap < known {
			g.shortest[tasks[0]] = l.gap
		}
	}
	return g
}

// separate adds an edge, and reports whether it forbids any distance. Two stretches of forbidden distances that meet become one.
func (g *machineGraph) separate(a, b task, c opposition) bool {
	there := lead{g.gapOf(c.there, a.present, b.present), c.there.guard}
	back := lead{g.gapOf(c.back, a.present, b.present), c.back.guard}
	if there.gap+back.gap < 2 {
		return false
	}
	if knownThere, known := g.leads[[2]task{a, b}]; known {
		knownBack := g.leads[[2]task{b, a}]
		if knownThere.gap+back.gap < 1 || there.gap+knownBack.gap < 1 {
			return true
		}
		longer := func(a, b lead) int { return cmp.Compare(a.gap, b.gap) }
		there, back = slices.MaxFunc([]lead{there, knownThere}, longer), slices.MaxFunc([]lead{back, knownBack}, longer)
	}
	g.leads[[2]task{a, b}], g.leads[[2]task{b, a}] = there, back
	g.connect(a, b)
	return true
}

// leadOf also answers for tasks that are apart whether present or not, and for those whose order is fixed.
func (g *machineGraph) leadOf(a, b task) (lead, bool) {
	keys := [4][2]task{{a, b}, {a, {b.start, cdcl.True}}, {{a.start, cdcl.True}, b}, {{a.start, cdcl.True}, {b.start, cdcl.True}}}
	if a.start > b.start {
		keys[1], keys[2] = keys[2], keys[1] // both directions must take the same edge
	}
	for _, key := range keys {
		if l, known := g.leads[key]; known {
			return l, true
		}
	}
	if a.start == b.start {
		return lead{}, false
	}
	there, back := g.sureGap(pair{a.start, b.start}, a.present, b.present), g.sureGap(pair{b.start, a.start}, a.present, b.present)
	if there > back || there == back && a.start < b.start {
		return lead{there, cdcl.True}, there >= max(1, g.shortest[a])
	}
	return lead{endless, cdcl.False}, back >= max(1, g.shortest[b])
}

func (g *machineGraph) machines() (machines []schedule.Machine) {
	for _, clique := range g.cliques(func(a, b task) bool { _, isApart := g.leadOf(a, b); return isApart }) {
		leads := square(len(clique), func(i, j int) lead {
			if i == j {
				return lead{guard: cdcl.False}
			}
			l, _ := g.leadOf(clique[i], clique[j])
			return l
		})
		var m schedule.Machine
		var kept []int
		for i, e := range extents(square(len(clique), func(i, j int) int64 { return leads[i][j].gap })) {
			if e.size > 0 {
				m.Tasks, kept = append(m.Tasks, schedule.Task{Start: clique[i].start, Offset: e.offset, Size: e.size, Present: clique[i].present}), append(kept, i)
			}
		}
		if m.Before = square(len(kept), func(i, j int) lit { return leads[kept[i]][kept[j]].guard }); len(kept) >= minClique {
			machines = append(machines, m)
		}
	}
	return machines
}
