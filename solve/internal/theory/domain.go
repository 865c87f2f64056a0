package theory

import (
	"cmp"
	"slices"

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

// AddDomain installs the heuristic in a settled solver.
func AddDomain(s *cdcl.Solver, levels, signs []Preference) {
	byPriority := func(preferences []Preference) map[cdcl.Var][]Preference {
		byVar := map[cdcl.Var][]Preference{}
		preferences = slices.Clone(preferences)
		slices.SortStableFunc(preferences, func(a, b Preference) int { return cmp.Compare(a.Priority, b.Priority) })
		for _, p := range preferences {
			s.Freeze(p.Atom.Var())
			s.Freeze(p.Condition.Var())
			byVar[p.Atom.Var()] = append(byVar[p.Atom.Var()], p)
		}
		return byVar
	}
	d := &Domain{Solver: s, levels: byPriority(levels), signs: byPriority(signs), ranked: slices.Clone(levels)}
	for _, p := range levels {
		if p.Value < 0 {
			s.MakePassive(p.Atom.Var())
			d.ranked = append(d.ranked, Preference{Atom: p.Atom}) // for when no preference counts
		}
	}
	slices.SortStableFunc(d.ranked, func(a, b Preference) int { return cmp.Compare(b.Value, a.Value) })
	s.Decider = d
	s.AddPropagator(d)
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
