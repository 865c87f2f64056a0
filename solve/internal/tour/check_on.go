//go:build faspcheck

package tour

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// windows are the times of a tour as the program has them, before they are narrowed.
type windows struct {
	given  timetable
	solver *cdcl.Solver
}

func (t *Tour) noteWindows(s *cdcl.Solver) {
	t.solver = s
	t.given = timetable{early: slices.Clone(t.times.early), late: slices.Clone(t.times.late)}
}

// maxTried is the number of stops up to which all choices of arcs are tried against the times.
const maxTried = 6

// allows is the definition, for the arcs that pass a test.
func (t *Tour) allows(isUsed func(arc) bool) bool {
	if t.times != nil {
		return len(t.into) <= maxTried && t.allowsInTime(isUsed, nil)
	}
	return t.reachesAll(isUsed)
}

// allowsInTime tries each arc for each further stop, and then the earliest times.
func (t *Tour) allowsInTime(isUsed func(arc) bool, chosen []arc) bool {
	if len(chosen) < len(t.into) {
		return slices.ContainsFunc(t.into[len(chosen)], func(i int32) bool {
			a := t.arcs[i]
			isShared := slices.ContainsFunc(chosen, func(b arc) bool { return b.from == a.from })
			return isUsed(a) && t.solver.RootValue(a.lit) != cdcl.IsFalse && (!t.times.isPath || !isShared) && t.allowsInTime(isUsed, append(chosen, a))
		})
	}
	times := slices.Clone(t.given.early)
	for range chosen {
		for _, a := range chosen {
			if a.from == outside {
				continue
			}
			if times[a.from] = max(times[a.from], times[a.to]+a.delay); times[a.from] > t.given.late[a.from] {
				return false
			}
		}
	}
	return t.reachesAll(func(a arc) bool { return chosen[a.to] == a })
}

func (t *Tour) checkUnused(unused arc) {
	if t.allows(func(a arc) bool { return a.to != unused.to || a == unused }) {
		panic(fmt.Sprintf("tour: %v allows %v", t.arcs, unused))
	}
}

func (t *Tour) reachesAll(isUsed func(arc) bool) bool {
	reached := make([]bool, len(t.into))
	for grown := true; grown; {
		grown = false
		for _, a := range t.arcs {
			if !reached[a.to] && (a.from == outside || reached[a.from]) && isUsed(a) {
				reached[a.to], grown = true, true
			}
		}
	}
	for node, isRequired := range t.required {
		if isRequired && !reached[node] {
			return false
		}
	}
	return true
}

func (t *Tour) checkCut(clause []Lit) {
	if t.allows(func(a arc) bool { return !slices.Contains(clause, a.lit) }) {
		panic(fmt.Sprintf("tour: %v needs none of %v", t.arcs, clause))
	}
}

// checkCycle verifies that no tour has the closing literal and the negations of reason, each of which shuts out its rivals.
func (p *cycles) checkCycle(closing Lit, reason []Lit) {
	isTrue := func(i int32) bool { return p.arcs[i].lit == closing || slices.Contains(reason, p.arcs[i].lit.Not()) }
	if p.reachesAll(func(a arc) bool {
		i := slices.IndexFunc(p.into[a.to], isTrue)
		return !p.isSingle[a.to] || i < 0 || p.arcs[p.into[a.to][i]] == a
	}) {
		panic(fmt.Sprintf("tour: %v allows %d without %v", p.arcs, closing, reason))
	}
}

type modelCheck struct {
	*cdcl.Solver
	*Tour
}

// checkModels makes the solver verify that each model has the tour.
func (f *Finder) checkModels(t *Tour) {
	for l := range t.Lits() {
		f.Freeze(l.Var())
	}
	f.AddFinisher(modelCheck{f.Solver, t})
}

func (c modelCheck) Finish() bool {
	if !c.reachesAll(func(a arc) bool { return c.Value(a.lit) != cdcl.IsFalse }) {
		panic(fmt.Sprintf("tour: a model breaks %v", c.arcs))
	}
	return true
}
