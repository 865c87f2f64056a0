//go:build faspcheck

package cdcl

import (
	"fmt"
	"slices"
)

// forced divides the intervals between restarts, reductions and
// simplifications, so that small programs reach the code that large ones run.
const forced = 1000

func (s *Solver) checkConflict() {
	for _, l := range s.conflict {
		if s.values[l] != IsFalse {
			panic(fmt.Sprintf("cdcl: literal %d of the conflict %v is not false", l, s.conflict))
		}
	}
}

// checkExplanation verifies that a lazy reason was false before it was used.
func (s *Solver) checkExplanation(v Var, lits []Lit) {
	for _, l := range lits {
		if s.values[l] != IsFalse || s.Position(l) >= s.Position(v.Lit()) {
			panic(fmt.Sprintf("cdcl: literal %d cannot explain variable %d", l, v))
		}
	}
}

// checkWatches verifies that just the first two literals of each clause watch it, and that reasons are clauses.
func (s *Solver) checkWatches() {
	want, have := 0, 0
	for c := clauseRef(1); c < s.end(); c = s.after(c) {
		for _, l := range s.literals(c)[:2] {
			if want++; !slices.ContainsFunc(s.watchesOn(l.Not()), func(w watch) bool { return w.clause == c }) {
				panic(fmt.Sprintf("cdcl: literal %d does not watch the clause %v", l, s.literals(c)))
			}
		}
	}
	for _, list := range s.lists {
		have += int(list.watches.size)
	}
	if have != want {
		panic(fmt.Sprintf("cdcl: %d watches, want %d", have, want))
	}
	for _, p := range s.trail {
		if why := s.vars[p.Var()].reason; why&reasonKind == byClause && !slices.Contains(s.literals(clauseRef(why>>2)), p) {
			panic(fmt.Sprintf("cdcl: the reason of literal %d has moved", p))
		}
	}
}

// checkModel verifies the trail, and that it satisfies every clause and group.
func (s *Solver) checkModel() {
	isTrue := func(l Lit) bool { return s.values[l] == IsTrue }
	for i, p := range s.trail {
		if !isTrue(p) || s.Position(p) != i || i > 0 && s.Level(p) < s.Level(s.trail[i-1]) {
			panic(fmt.Sprintf("cdcl: the trail is out of order at %d", i))
		}
		for _, q := range s.impliedBy(p) {
			if q&groupBit == 0 && !isTrue(q) ||
				q&groupBit != 0 && slices.ContainsFunc(s.group(q&^groupBit), func(l Lit) bool { return l != p && isTrue(l) }) {
				panic(fmt.Sprintf("cdcl: an implication of literal %d does not hold", p))
			}
		}
	}
	for c := clauseRef(1); c < s.end(); c = s.after(c) {
		if !slices.ContainsFunc(s.literals(c), isTrue) {
			panic(fmt.Sprintf("cdcl: the clause %v does not hold", s.literals(c)))
		}
	}
}
