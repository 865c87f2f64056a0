// Package tour finds round trips and trees in the constraints of a solver, whether a program
// says them by reachability or by times that rise along the way. It rules out the arcs that would close
// a short cycle, and gives the relaxation its cuts. The constraints already say all that it says.
package tour

import (
	"cmp"
	"iter"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Lit is a literal of the solver.
type Lit = cdcl.Lit

// outside is where the way to each node starts: the depot, and all that is no node.
const outside = -1

type arc struct {
	from, to int32
	lit      Lit
	delay    int64 // by which from is later than to, if there are times
}

// A Tour is a graph in which true arcs lead from outside to each required node.
type Tour struct {
	arcs     []arc
	into     [][]int32 // by node
	required []bool
	times    *timetable // or nil
	flows
	windows
}

// minNodes is the number of required nodes below which there is no short cycle to speak of.
const minNodes = 3

// newTour drops the arcs that add no way: loops, repeats, and those whose literal also leads there from outside.
func newTour(arcs []arc, required []bool) *Tour {
	t := &Tour{into: make([][]int32, len(required)), required: required}
	slices.SortFunc(arcs, func(a, b arc) int {
		return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.lit, b.lit), cmp.Compare(a.from, b.from))
	})
	t.arcs = arcs[:0]
	last, numbers := arc{to: outside}, make([]int32, len(arcs))
	for _, a := range arcs {
		if a.from == a.to || a.to == last.to && a.lit == last.lit && (last.from == a.from || last.from == outside) {
			continue
		}
		i := len(t.arcs)
		last, t.arcs, numbers[i] = a, append(t.arcs, a), int32(i)
		t.into[a.to] = numbers[i-len(t.into[a.to]) : i+1]
	}
	return t
}

// Lits yields the literals of the arcs.
func (t *Tour) Lits() iter.Seq[Lit] {
	return func(yield func(Lit) bool) {
		for _, a := range t.arcs {
			if !yield(a.lit) {
				return
			}
		}
	}
}

// A Finder looks at a settled solver.
type Finder struct {
	*cdcl.Solver
	groups   [][]Lit
	groupsOf cdcl.Occurrences[int32]
}

// NewFinder returns a finder for the constraints so far.
func NewFinder(s *cdcl.Solver) *Finder { return &Finder{Solver: s} }

func (f *Finder) indexGroups() {
	if f.groups != nil {
		return
	}
	f.groups = slices.Collect(f.Groups())
	for i, group := range f.groups {
		for _, l := range group {
			f.groupsOf.Add(l, int32(i))
		}
	}
}

func (f *Finder) areAllIn(lits []Lit, group int32) bool {
	return !slices.ContainsFunc(lits, func(l Lit) bool { return !slices.Contains(f.groupsOf.Of(l), group) })
}

// areExclusive reports whether it is plain that at most one of some different literals holds.
func (f *Finder) areExclusive(lits []Lit) bool {
	if len(lits) < 2 {
		return true
	}
	for _, group := range f.groupsOf.Of(lits[0]) {
		if f.areAllIn(lits, group) {
			return true
		}
	}
	for i, l := range lits[1:] {
		rivals := slices.Sorted(f.Implied(l))
		for _, earlier := range lits[:i+1] {
			if _, found := slices.BinarySearch(rivals, earlier.Not()); !found {
				return false
			}
		}
	}
	return true
}
