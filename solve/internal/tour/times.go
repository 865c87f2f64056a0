package tour

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A clause such as "X has a successor" is a node if its literals make one variable, the time of X, less than
// others. The latest of any set of nodes then needs a literal that leaves the set.

const noTime integer.Var = -1

// A stop is a clause of exclusive literals, and its time: a variable, or else the one value from early to late.
type stop struct {
	lits        []Lit
	time        integer.Var
	early, late int64
}

type timeFinder struct {
	*Finder
	bounds  *integer.Bounds
	orders  map[Lit][]order         // that each member of a group implies
	always  map[integer.Var][]order // by the lesser
	clauses [][]Lit                 // those of exclusive members of groups
	stops   []stop
	nodes   map[integer.Var]int32
	stopOf  map[Lit]int32
}

// ByTimes returns the tour that differences under the members of at-most-one groups make, or nil.
func (f *Finder) ByTimes(bounds *integer.Bounds) *Tour {
	if f.indexGroups(); len(f.groups) < minNodes {
		return nil
	}
	t := &timeFinder{
		Finder: f, bounds: bounds, orders: map[Lit][]order{}, always: map[integer.Var][]order{}, nodes: map[integer.Var]int32{}, stopOf: map[Lit]int32{},
	}
	if t.findOrders(); !t.Settle() || len(t.orders) < minNodes {
		return nil
	}
	t.findClauses()
	if t.findStops(); len(t.stops) < minNodes {
		return nil
	}
	return t.connect(t.matchEntries())
}

func (t *timeFinder) findClauses() {
	isFalse := func(l Lit) bool { return t.Value(l) == cdcl.IsFalse }
	isOther := func(l Lit) bool { return t.Value(l) == cdcl.IsTrue || !isFalse(l) && len(t.groupsOf.Of(l)) == 0 }
	add := func(clause []Lit) {
		if !slices.ContainsFunc(clause, isOther) {
			if lits := slices.DeleteFunc(slices.Clone(clause), isFalse); t.areExclusive(lits) {
				t.clauses = append(t.clauses, lits)
			}
		}
	}
	for clause := range t.LongClauses() {
		add(clause)
	}
	for l := range Lit(2 * t.Vars()) {
		if t.Value(l) != cdcl.Unassigned || isOther(l) {
			continue
		}
		for q := range t.Implied(l.Not()) {
			if q > l {
				add([]Lit{l, q})
			}
		}
	}
}

// candidates returns, by the sign of the variable, the clauses that are about one, and what each connects it with.
// A clause of successors makes a time less, and one of predecessors a negated time.
func (t *timeFinder) candidates() (bySign [2][]stop) {
	for _, lits := range t.clauses {
		votes := map[integer.Var]int{}
		for _, l := range lits {
			for _, o := range t.orders[l] {
				votes[o.less]++
			}
		}
		most := 0
		for _, n := range votes {
			most = max(most, n)
		}
		for _, x := range slices.Sorted(maps.Keys(votes)) {
			if votes[x] == most {
				bySign[x&1] = append(bySign[x&1], t.stopAt(x, lits))
			}
		}
	}
	return bySign
}

func (t *timeFinder) stopAt(x integer.Var, lits []Lit) stop {
	r := t.bounds.Range(x)
	return stop{lits, x, r.Low, r.High}
}

// strength counts the literals of a stop that say something of its time.
func (t *timeFinder) strength(s stop) (n int) {
	for _, l := range s.lits {
		if slices.ContainsFunc(t.orders[l], func(o order) bool { return o.less == s.time }) {
			n++
		}
	}
	return n
}

// findStops gives each literal and each variable at most one stop. It goes along the orders from the
// strongest candidate, so that all stops of one tour speak of the same thing, be it time or load.
func (t *timeFinder) findStops() {
	bySign := t.candidates()
	all := bySign[0]
	if len(bySign[1]) > 2*len(all) {
		all = bySign[1]
	}
	strengths, byTime := map[*stop]int{}, map[integer.Var][]*stop{}
	var ranked []*stop
	for i := range all {
		ranked, strengths[&all[i]] = append(ranked, &all[i]), t.strength(all[i])
	}
	slices.SortStableFunc(ranked, func(a, b *stop) int { return cmp.Compare(strengths[b], strengths[a]) })
	for _, s := range ranked {
		byTime[s.time] = append(byTime[s.time], s)
	}
	for _, first := range ranked {
		for queue := []*stop{first}; len(queue) > 0; queue = queue[1:] {
			s := queue[0]
			if _, known := t.nodes[s.time]; known || !t.isFree(s.lits) {
				continue
			}
			t.addStop(*s)
			for _, l := range s.lits {
				for _, o := range t.orders[l] {
					if o.less == s.time {
						queue = append(queue, byTime[o.more]...)
					}
				}
			}
		}
	}
}

func (t *timeFinder) isFree(lits []Lit) bool {
	return !slices.ContainsFunc(lits, func(l Lit) bool { _, taken := t.stopOf[l]; return taken })
}

func (t *timeFinder) addStop(s stop) int32 {
	node := int32(len(t.stops))
	for _, l := range s.lits {
		t.stopOf[l] = node
	}
	if t.stops = append(t.stops, s); s.time != noTime {
		t.nodes[s.time] = node
	}
	return node
}

// follow returns the first stop that orders which always hold put at or after x, and by how much, or outside.
func (t *timeFinder) follow(x integer.Var) (node int32, delay int64) {
	const maxChain = 64
	for range maxChain {
		if node, known := t.nodes[x]; known {
			return node, delay
		}
		if len(t.always[x]) == 0 {
			break
		}
		x, delay = t.always[x][0].more, delay+t.always[x][0].delay
	}
	return outside, 0
}

// delay returns how much later than its own stop another one surely is, if l holds.
func (t *timeFinder) delay(l Lit, node int32) int64 {
	from, to := t.stops[t.stopOf[l]], t.stops[node]
	delay := to.early - from.late
	for _, o := range t.orders[l] {
		if o.less != from.time {
			continue
		}
		delay = max(delay, o.delay+to.early-t.bounds.Range(o.more).High)
		if end, rest := t.follow(o.more); end == node {
			delay = max(delay, o.delay+rest)
		}
	}
	return delay
}

// connect makes the arcs, each from the later node to the earlier. Where a literal leads is only a guess,
// which counts if the times rise along it. Otherwise it leads outside.
func (t *timeFinder) connect(entered map[int32]int32) *Tour {
	var arcs []arc
	inner := 0
	for i, s := range t.stops {
		for _, l := range s.lits {
			var guesses []int32
			for _, o := range t.orders[l] {
				if node, _ := t.follow(o.more); o.less == s.time {
					guesses = append(guesses, node)
				}
			}
			for _, group := range t.groupsOf.Of(l) {
				if node, known := entered[group]; known {
					guesses = append(guesses, node)
				}
			}
			a := arc{from: outside, to: int32(i), lit: l}
			if j := slices.IndexFunc(guesses, func(node int32) bool { return node != outside && t.delay(l, node) > 0 }); j >= 0 {
				a.from, a.delay, inner = guesses[j], t.delay(l, guesses[j]), inner+1
			}
			arcs = append(arcs, a)
		}
	}
	if inner < minNodes || 2*inner < len(arcs) {
		return nil
	}
	tour := newTour(arcs, slices.Repeat([]bool{true}, len(t.stops)))
	t.schedule(tour)
	return tour
}
