package complete

import (
	"math/bits"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A planning encoding seldom says that a truck is in one place at a time: that only follows, by induction
// on the steps, and clause learning has to find it again and again. The state of a step is its atoms that the
// next one reads. Two of them exclude each other if each rule for one makes the other false by propagation,
// which the exclusions of the step before see to. These are the mutexes of Graphplan (Blum and Furst, 1997).

// A supportTable has, for each atom of a step with several rules, the literals of which one holds if it does.
type supportTable struct {
	earlier program.Lit   // the last atom before the step
	vars    int           // that the step has added
	same    []program.Lit // these are by the atom's number within the step
	end     []int32
	lits    []cdcl.Lit
}

func (t *supportTable) of(atom program.Lit) []cdcl.Lit {
	if local := t.same[atom-t.earlier+1]; local > program.True {
		return t.lits[t.end[local-1]:t.end[local]]
	}
	return nil
}

// A state is the literals that a step hands to the next, each with its supports.
type state struct {
	lits     []cdcl.Lit
	supports [][]cdcl.Lit
	cost     int64 // a guess, in ticks: half the supports are probed, and each assigns the step
}

func (g *Growing) stateFor(imported []program.Lit) (s state) {
	seen := map[cdcl.Lit]bool{}
	for _, atom := range imported {
		if l := g.lits[atom]; atom > g.supports.earlier && !seen[l] && !g.IsExternal(atom) {
			seen[l], s.lits, s.supports = true, append(s.lits, l), append(s.supports, g.supports.of(atom))
		}
	}
	for _, l := range slices.Concat(s.supports...) {
		seen[l] = true
	}
	s.cost = int64(len(seen)) * int64(g.supports.vars) / 2
	return s
}

type bitset []uint64

func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }

// A mutexFinder serves one state.
type mutexFinder struct {
	*cdcl.Solver
	state
	excluded map[cdcl.Lit]bitset // the members of the state that a literal makes false, or nil if it fails
}

func (f *mutexFinder) exclusionsOf(l cdcl.Lit) bitset {
	set, known := f.excluded[l]
	if known || f.Value(l) == cdcl.IsFalse || f.Inconsistent() {
		return set
	}
	if f.Probe(l) {
		set = make(bitset, (len(f.lits)+63)/64)
		for i, member := range f.lits {
			if f.Value(member) == cdcl.IsFalse && f.Level(member) > 0 {
				set[i/64] |= 1 << (i % 64)
			}
		}
	}
	f.Charge(len(f.lits) / 8)
	if f.Retract(0); set == nil {
		f.AddClause(l.Not())
		f.Settle()
	}
	f.excluded[l] = set
	return set
}

// hidden returns the members that the i-th excludes, though propagation does not see it.
func (f *mutexFinder) hidden(i int) bitset {
	if f.Value(f.lits[i]) != cdcl.Unassigned || len(f.supports[i]) < 2 {
		return nil
	}
	plain := f.exclusionsOf(f.lits[i])
	if plain == nil {
		return nil
	}
	common := make(bitset, len(plain))
	for w := range common {
		common[w] = ^plain[w]
	}
	for _, support := range f.supports[i] {
		set, left := f.exclusionsOf(support), uint64(0)
		for w := range set {
			common[w] &= set[w]
			left |= common[w]
		}
		if set != nil && left == 0 {
			return nil
		}
	}
	return common
}

// addAll returns the number of clauses that it has added by the time that the ticks reach limit.
func (f *mutexFinder) addAll(limit int64) (count int) {
	f.Restore(slices.Concat(f.lits, slices.Concat(f.supports...)))
	found := make([]bitset, len(f.lits))
	for i := 0; i < len(f.lits) && f.Settle() && f.Ticks() < limit && !f.IsStopped(); i++ {
		found[i] = f.hidden(i)
		for w, word := range found[i] {
			for ; word != 0; word &= word - 1 {
				if j := 64*w + bits.TrailingZeros64(word); j < len(f.lits) && (found[j] == nil || !found[j].has(i)) {
					f.AddClause(f.lits[i].Not(), f.lits[j].Not())
					f.Charge(4)
					count++
				}
			}
		}
	}
	return count
}

// A mutexSchedule takes the states in order, since each builds on the last. That costs about
// the square of a step's size, so a large step waits until the search has cost more.
type mutexSchedule struct {
	waiting      []state
	spent, gifts int64 // in ticks
	fruitless    int   // states in a row
}

const (
	// mutexConflicts spares a problem that needs no search.
	mutexConflicts = 7 / forced
	// A state gets mutexGift ticks for nothing, unless the last maxFruitless had no mutex.
	mutexGift, maxFruitless = 1_000_000, 4
)

func (m *mutexSchedule) catchUp(s *cdcl.Solver) {
	for len(m.waiting) > 0 && s.Conflicts >= mutexConflicts && !s.IsStopped() {
		start, gift := s.Ticks(), int64(0)
		if m.fruitless < maxFruitless {
			gift = min(mutexGift, 2*m.waiting[0].cost)
		}
		allowed := gift + m.gifts + (start-m.spent)/2 - m.spent
		if m.waiting[0].cost > allowed {
			return
		}
		f := &mutexFinder{s, m.waiting[0], map[cdcl.Lit]bitset{}}
		if m.fruitless++; f.addAll(start+2*allowed+mutexGift) > 0 {
			m.fruitless = 0
		}
		m.waiting, m.spent, m.gifts = m.waiting[1:], m.spent+s.Ticks()-start, m.gifts+gift
	}
}
