package tour

import "slices"

// A unit must flow from outside to each required node, and on a path from each stop to those that must be
// earlier, through the stops that fit between them. Where the shares of the arcs let less through, a least cut is a clause.

// A role is what a node is to the current flow.
type role uint8

const (
	passable role = iota
	source
	barred
)

type flows struct {
	pipes   []pipe    // each arc with a share, and then its reverse
	ending  [][]int32 // by node: the pipes into it
	roles   []role    // for outside, and then by node
	via     []int32   // by node: the pipe by which the search has left it for the sink, or -1
	reached []int32
	used    []int32 // the pipes with a flow
	steps   int
}

type pipe struct {
	from, to    int32
	share, room float64
}

const (
	// enough is the flow from which a cut is not worth its row.
	enough = 0.95
	trace  = 1e-4
)

// Separate returns clauses whose shares add up to less than 1, and the steps that this took.
func (t *Tour) Separate(share func(Lit) float64) (clauses [][]Lit, steps int) {
	t.layPipes(share)
	try := func(sink int32) {
		if !t.feed(sink) {
			clauses = append(clauses, t.entering())
		}
	}
	clear(t.roles)
	t.roles[0] = source
	for node, isRequired := range t.required {
		if isRequired {
			try(int32(node))
			t.roles[1+node] = source // a set with this node has had its turn
		}
	}
	if t.times == nil {
		return clauses, t.steps
	}
	for sink := range int32(len(t.into)) {
		if t.barUnless(func(k int32) bool { return t.times.canFollow(sink, k) }) {
			t.roles[0] = source
			try(sink)
		}
	}
	for _, pair := range t.times.pairs {
		t.barUnless(func(k int32) bool { return t.times.fitsBetween(pair[0], k, pair[1]) })
		t.roles[0], t.roles[1+pair[1]] = barred, source
		try(pair[0])
	}
	return clauses, t.steps
}

// barUnless reports whether it has barred any node.
func (f *flows) barUnless(isPassable func(node int32) bool) (isAny bool) {
	for node := range f.roles[1:] {
		if f.roles[1+node] = passable; !isPassable(int32(node)) {
			f.roles[1+node], isAny = barred, true
		}
	}
	f.steps += 4 * len(f.roles)
	return isAny
}

func (t *Tour) layPipes(share func(Lit) float64) {
	if n := len(t.into); t.ending == nil {
		t.ending, t.roles, t.via = make([][]int32, n), make([]role, 1+n), slices.Repeat([]int32{-1}, n)
	}
	for node := range t.ending {
		t.ending[node] = t.ending[node][:0]
	}
	t.pipes, t.used, t.steps = t.pipes[:0], t.used[:0], 6*len(t.arcs)
	for _, a := range t.arcs {
		if x := share(a.lit); x > trace {
			i := int32(len(t.pipes))
			t.pipes, t.ending[a.to] = append(t.pipes, pipe{a.from, a.to, x, x}, pipe{a.to, a.from, 0, 0}), append(t.ending[a.to], i)
			if a.from != outside {
				t.ending[a.from] = append(t.ending[a.from], i+1)
			}
		}
	}
}

// feed reports whether enough can flow to sink. If not, reached is the side of a least cut that has sink.
func (f *flows) feed(sink int32) bool {
	for _, i := range f.used {
		f.pipes[i].room, f.pipes[i^1].room = f.pipes[i].share, f.pipes[i^1].share
	}
	f.used = f.used[:0]
	for flow := 0.0; flow < enough; {
		first := f.search(sink)
		if first < 0 {
			return false
		}
		start, amount := len(f.used), 1.0
		for i := first; i >= 0 && int(i) < len(f.pipes); i = f.via[f.pipes[i].to] {
			f.used, amount = append(f.used, i), min(amount, f.pipes[i].room)
		}
		for _, i := range f.used[start:] {
			f.pipes[i].room, f.pipes[i^1].room = f.pipes[i].room-amount, f.pipes[i^1].room+amount
		}
		flow += amount
	}
	return true
}

// search goes backwards from sink, and returns the first pipe of a shortest way with room, or -1.
func (f *flows) search(sink int32) int32 {
	for _, node := range f.reached {
		f.via[node] = -1
	}
	f.reached, f.via[sink] = append(f.reached[:0], sink), int32(len(f.pipes))
	for next := 0; next < len(f.reached); next++ {
		for _, i := range f.ending[f.reached[next]] {
			f.steps += 4
			switch p := f.pipes[i]; {
			case p.room <= trace || f.roles[1+p.from] == barred:
			case f.roles[1+p.from] == source:
				return i
			case f.via[p.from] < 0:
				f.via[p.from], f.reached = i, append(f.reached, p.from)
			}
		}
	}
	return -1
}

// entering returns the literals of the arcs into the nodes reached, from others that are not barred.
func (t *Tour) entering() (clause []Lit) {
	for _, node := range t.reached {
		for _, i := range t.into[node] {
			if a := t.arcs[i]; t.roles[1+a.from] != barred && (a.from == outside || t.via[a.from] < 0) {
				clause = append(clause, a.lit)
			}
		}
		t.steps += 8 * len(t.into[node])
	}
	slices.Sort(clause)
	clause = slices.Compact(clause)
	t.checkCut(clause)
	return clause
}
