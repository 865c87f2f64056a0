package theory

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A Preference is a value for an atom's level or sign that counts while its condition is true.
type Preference struct {
	Atom, Condition Lit
	Value, Priority int64
}

// Domain steers decisions by #heuristic: open atoms of a higher level come
// first, and take their preferred sign.
type Domain struct {
	*cdcl.Solver
	storedReasons              // it has none, but is a propagator so as to hear of backtracking
	ranked        []Preference // by falling level
	levels        map[cdcl.Var][]Preference
	signs         map[cdcl.Var][]Preference
	first         int // the atoms of ranked before it are assigned
}

// AddDomain installs a heuristic without preferences.
func AddDomain(s *cdcl.Solver) *Domain {
	d := &Domain{Solver: s, levels: map[cdcl.Var][]Preference{}, signs: map[cdcl.Var][]Preference{}}
	s.Decider = d
	s.AddPropagator(d)
	return d
}

// Extend adds preferences to a settled solver.
func (d *Domain) Extend(levels, signs []Preference) {
	file := func(byVar map[cdcl.Var][]Preference, preferences []Preference) {
		for _, p := range preferences {
			d.Freeze(p.Atom.Var())
			d.Freeze(p.Condition.Var())
			list := byVar[p.Atom.Var()]
			byVar[p.Atom.Var()] = slices.Insert(list, sort.Search(len(list), func(i int) bool { return list[i].Priority > p.Priority }), p)
		}
	}
	file(d.levels, levels)
	file(d.signs, signs)
	d.ranked, d.first = append(d.ranked, levels...), 0
	for _, p := range levels {
		if p.Value < 0 {
			d.MakePassive(p.Atom.Var())
			d.ranked = append(d.ranked, Preference{Atom: p.Atom}) // for when no preference counts
		}
	}
	slices.SortStableFunc(d.ranked, func(a, b Preference) int { return cmp.Compare(b.Value, a.Value) })
}

// current returns the preference of the highest priority whose condition is true.
func (d *Domain) current(preferences []Preference) Preference {
	for _, p := range slices.Backward(preferences) {
		if d.Value(p.Condition) == cdcl.IsTrue {
			return p
		}
	}
	return Preference{}
}

// tieWindow is the number of atoms of one level among which activity decides.
const tieWindow = 256

// Decide implements [cdcl.Decider].
func (d *Domain) Decide(proposed Lit) Lit {
	for d.first < len(d.ranked) && d.Value(d.ranked[d.first].Atom) != cdcl.Unassigned {
		d.first++
	}
	best, ties := Preference{Atom: proposed}, 0
	for _, p := range d.ranked[d.first:] {
		if best.Atom != cdcl.NoLit && p.Value < best.Value || ties == tieWindow {
			break
		}
		v := p.Atom.Var()
		if d.Value(p.Atom) != cdcl.Unassigned || d.current(d.levels[v]).Value != p.Value {
			continue
		}
		if ties++; best.Atom == cdcl.NoLit || p.Value > best.Value || d.Score(v) > d.Score(best.Atom.Var()) {
			best = Preference{Atom: d.PreferredLit(v), Value: p.Value}
		}
	}
	if best.Atom == cdcl.NoLit {
		return cdcl.NoLit
	}
	switch sign := d.current(d.signs[best.Atom.Var()]); {
	case sign.Value > 0:
		return sign.Atom
	case sign.Value < 0:
		return sign.Atom.Not()
	}
	return best.Atom
}

// Propagate implements [cdcl.Propagator].
func (*Domain) Propagate() bool { return true }

// Undo implements [cdcl.Propagator].
func (d *Domain) Undo(int, int) { d.first = 0 }
