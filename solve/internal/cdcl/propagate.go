package cdcl

import "unsafe"

// propagateUnits assigns what the clauses and groups imply. It returns false on a conflict.
func (s *Solver) propagateUnits() bool {
	start, ok := s.head, true
	for ok && s.head < len(s.trail) {
		p := s.trail[s.head]
		s.head++
		list := at(unsafe.SliceData(s.lists), p)
		if list.implied.size != 0 {
			ok = s.propagateBinary(p, list.implied)
		}
		if list.watches.size != 0 && ok {
			ok = s.propagateLong(p, &list.watches)
		}
	}
	s.Propagations += int64(s.head - start)
	s.ticks += int64(s.head - start)
	return ok
}

// propagateBinary touches no clause memory: binary clauses are bare implications.
func (s *Solver) propagateBinary(p Lit, list span) bool {
	values, why := unsafe.SliceData(s.values), reason(p^1)<<2|byBinary
	s.ticks += int64(list.size / 8)
	for _, q := range s.implied[list.start : list.start+list.size] {
		if q&groupBit != 0 {
			if !s.propagateGroup(p, s.group(q&^groupBit)) {
				return false
			}
			continue
		}
		if value := *at(values, q); value == Unassigned {
			s.assign(q, why)
		} else if value == IsFalse {
			return s.binaryConflict(q, p^1)
		}
	}
	return true
}

func (s *Solver) propagateGroup(p Lit, group []Lit) bool {
	values, why := unsafe.SliceData(s.values), reason(p^1)<<2|byBinary
	s.ticks += int64(len(group) / 8)
	for _, q := range group {
		if value := *at(values, q); value == Unassigned {
			s.assign(q^1, why)
		} else if value == IsTrue && q != p {
			return s.binaryConflict(q^1, p^1)
		}
	}
	return true
}

// propagateLong visits the clauses that watch the negation of p. The search for
// a new watch goes on where the last one ended (Gent, 2013), so that a long clause costs linear time on a branch.
func (s *Solver) propagateLong(p Lit, list *span) bool {
	values, arena, pool := unsafe.SliceData(s.values), unsafe.SliceData(s.arena), unsafe.SliceData(s.watches)
	i, end, falsified := list.start, list.start+list.size, p^1
	kept, visits := i, list.size/4
	for i != end {
		w := *at(pool, i)
		i++
		if *at(values, w.blocker) == IsTrue {
			*at(pool, kept) = w
			kept++
			continue
		}
		visits++
		clause := at(arena, w.clause)
		lits := at(clause, uint32(headerSize))
		other := *lits ^ *at(lits, uint32(1)) ^ falsified
		otherValue := *at(values, other)
		if otherValue == IsTrue {
			*at(pool, kept) = watch{other, w.clause}
			kept++
			continue
		}
		size, info := uint32(*clause), at(clause, uint32(1))
		middle := 2 + uint32(*info>>positionShift)
		k := middle
		for k < size && *at(values, *at(lits, k)) == IsFalse {
			k++
		}
		if k == size {
			for k = 2; k < middle && *at(values, *at(lits, k)) == IsFalse; {
				k++
			}
			if k == middle {
				*at(pool, kept) = watch{other, w.clause}
				kept++
				if otherValue == Unassigned {
					s.assign(other, reason(w.clause)<<2|byClause)
					continue
				}
				kept += uint32(copy(s.watches[kept:end], s.watches[i:end]))
				list.size, s.ticks = kept-list.start, s.ticks+int64(visits)
				s.conflict, s.conflictClause = s.literals(w.clause), w.clause
				return false
			}
		}
		if k != middle {
			*info = *info&(1<<positionShift-1) | Lit(min(k-2, maxPosition))<<positionShift
		}
		replacement := *at(lits, k)
		if *at(values, replacement) == IsTrue {
			*at(pool, kept) = watch{replacement, w.clause}
			kept++
			continue
		}
		*lits, *at(lits, uint32(1)), *at(lits, k) = other, replacement, falsified
		target := &at(unsafe.SliceData(s.lists), replacement^1).watches
		if target.size == target.room {
			grow(&s.watches, target)
			pool = unsafe.SliceData(s.watches)
		}
		*at(pool, target.start+target.size) = watch{other, w.clause}
		target.size++
	}
	list.size, s.ticks = kept-list.start, s.ticks+int64(visits)
	return true
}
