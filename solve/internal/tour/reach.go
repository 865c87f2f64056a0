package tour

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// ByReach returns the tour of atoms on positive loops, if a good part of some component must hold, or else nil.
// A support is an arc from one of the atoms that it needs.
func (f *Finder) ByReach(loops *theory.Loops, componentOf func(atom int) int32) *Tour {
	type tally struct{ atoms, required int }
	holds := func(l Lit) bool { return f.Value(l) == cdcl.IsTrue }
	if !slices.ContainsFunc(loops.Atoms, holds) {
		return nil
	}
	tallies := map[int32]tally{}
	for atom, l := range loops.Atoms {
		t := tallies[componentOf(atom)]
		if t.atoms++; holds(l) {
			t.required++
		}
		tallies[componentOf(atom)] = t
	}
	var required []bool
	nodes := make([]int32, len(loops.Atoms))
	for atom, l := range loops.Atoms {
		t := tallies[componentOf(atom)]
		if nodes[atom] = outside; t.required >= minNodes && 3*t.required >= t.atoms {
			nodes[atom], required = int32(len(required)), append(required, holds(l))
		}
	}
	if required == nil {
		return nil
	}
	f.indexGroups()
	arcs := make([]arc, 0, len(loops.Supports))
	for _, s := range loops.Supports {
		from := int32(outside)
		if len(s.Inner) > 0 && s.Sum == nil {
			from = nodes[s.Inner[0]]
		}
		for _, head := range s.Heads {
			if nodes[head] != outside && f.Value(s.Lit) != cdcl.IsFalse {
				arcs = append(arcs, arc{from: from, to: nodes[head], lit: f.choiceIn(s.Lit)})
			}
		}
	}
	return newTour(arcs, required)
}

// choiceIn returns the literal that a body is likely to hang on, which in any case follows from it.
func (f *Finder) choiceIn(body Lit) Lit {
	if f.Value(body) == cdcl.IsTrue || len(f.groupsOf.Of(body)) > 0 {
		return body
	}
	for l := range f.Implied(body) {
		if f.Value(l) == cdcl.Unassigned && l&1 == 0 && (len(f.groupsOf.Of(l)) > 0 || f.Degree(l) > f.Degree(body)) {
			return l
		}
	}
	return body
}
