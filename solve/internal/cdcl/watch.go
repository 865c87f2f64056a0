package cdcl

import "slices"

// A watch is a clause with one of its literals: if that is true, the clause need not be read.
type watch struct {
	blocker Lit
	clause  clauseRef
}

// A span is a list inside a pool. A list that outgrows its room moves to the pool's end.
type span struct{ start, size, room uint32 }

// A watchList is what to visit when a literal becomes true.
type watchList struct {
	implied span // literals, for binary clauses, and groups, marked by groupBit
	watches span // the clauses that watch its negation
}

const groupBit Lit = 1 << 31

type watchLists struct {
	// attached says that the lists are built. If not, binary clauses are in the arena too.
	attached bool
	lists    []watchList
	implied  []Lit
	watches  []watch
}

func push[T any](pool *[]T, list *span, item T) {
	if list.size == list.room {
		grow(pool, list)
	}
	(*pool)[list.start+list.size] = item
	list.size++
}

func grow[T any](pool *[]T, list *span) {
	start, room := len(*pool), 2*int(list.room)+2
	if start+room >= 1<<32 {
		panic(LimitError("the watch lists pass the limit of 4,294 million entries"))
	}
	*pool = WithRoom(*pool, room)[:start+room]
	copy((*pool)[start:], (*pool)[list.start:list.start+list.size])
	list.start, list.room = uint32(start), uint32(room)
}

func (s *Solver) addImplication(p, q Lit) { push(&s.implied, &s.lists[p].implied, q) }
func (s *Solver) addWatch(l Lit, w watch) { push(&s.watches, &s.lists[l.Not()].watches, w) }

func (s *Solver) impliedBy(p Lit) []Lit {
	list := s.lists[p].implied
	return s.implied[list.start : list.start+list.size]
}

func (s *Solver) watchesOn(p Lit) []watch {
	list := s.lists[p].watches
	return s.watches[list.start : list.start+list.size]
}

// detach gives up the lists, at level 0, and moves the binary clauses into the arena.
func (s *Solver) detach() {
	for p := range Lit(len(s.lists)) {
		if s.values[p] != Unassigned {
			continue
		}
		list := s.impliedBy(p)
		slices.Sort(list)
		for _, q := range slices.Compact(list) {
			if q&groupBit == 0 && p.Not() < q && s.values[q] == Unassigned {
				s.store([]Lit{p.Not(), q}, 0)
			}
		}
	}
	s.attached = false
}

// attach builds the lists, each with a little room, and packs the arena without
// binary clauses, garbage and what level 0 has settled.
func (s *Solver) attach() {
	s.lists = WithRoom(s.lists[:0], len(s.values))[:len(s.values)]
	clear(s.lists)
	s.shortenClauses()
	for offset := Lit(0); int(offset) < len(s.groups); offset += 1 + s.groups[offset] {
		for _, l := range s.group(offset) {
			s.lists[l].implied.room++
		}
	}
	for c := clauseRef(1); c < s.end(); c = s.after(c) {
		if lits := s.literals(c); len(lits) == 2 {
			s.lists[lits[0].Not()].implied.room++
			s.lists[lits[1].Not()].implied.room++
		} else {
			s.lists[lits[0].Not()].watches.room++
			s.lists[lits[1].Not()].watches.room++
		}
	}
	s.layOutLists()
	s.attached = true
	old := s.arena
	s.arena, s.young = s.arena[:1], 0
	for c := 1; c < len(old); {
		size, info := int(old[c]), old[c+1]
		if info&learnt != 0 && size > 2 && s.young == 0 {
			s.young = s.end()
		}
		s.attachNew(old[c+headerSize:c+headerSize+size], info)
		c += headerSize + size
	}
	if s.young == 0 {
		s.young = s.end()
	}
	for offset := Lit(0); int(offset) < len(s.groups); offset += 1 + s.groups[offset] {
		for _, l := range s.group(offset) {
			s.addImplication(l, offset|groupBit)
		}
	}
	s.head = 0
	s.enqueueNew()
}

func (s *Solver) layOutLists() {
	var implied, watches uint32
	for i := range s.lists {
		l := &s.lists[i]
		l.watches.room += l.watches.room / 4
		l.implied.start, l.watches.start = implied, watches
		implied, watches = implied+l.implied.room, watches+l.watches.room
	}
	if int(implied) > cap(s.implied) {
		s.implied = make([]Lit, 0, 2*implied)
	}
	if int(watches) > cap(s.watches) {
		s.watches = make([]watch, 0, 4*int(watches))
	}
	s.implied, s.watches = s.implied[:implied], s.watches[:watches]
}

// shortenClauses packs the arena. A clause that is left with one literal is assigned, and propagated later.
func (s *Solver) shortenClauses() {
	for _, p := range s.trail {
		s.vars[p.Var()].reason = decided
	}
	to := clauseRef(1)
	for c := clauseRef(1); c < s.end(); {
		lits, info, next := s.literals(c), s.arena[c+1], s.after(c)
		kept := s.arena[to+headerSize : to+headerSize]
		needed := info&garbage == 0
		for i := 0; needed && i < len(lits); i++ {
			if l := lits[i]; s.values[l] == Unassigned {
				kept = append(kept, l)
			} else {
				needed = s.values[l] == IsFalse
			}
		}
		switch c = next; {
		case !needed:
		case len(kept) == 0:
			s.inconsistent = true
		case len(kept) == 1:
			s.assign(kept[0], decided)
		default:
			s.arena[to], s.arena[to+1] = Lit(len(kept)), info&(1<<positionShift-1)
			to += headerSize + clauseRef(len(kept))
		}
	}
	s.arena = s.arena[:to]
}
