package cdcl

import "slices"

// maxMinimizeDepth bounds the recursion. Deeper chains seldom end inside the clause.
const maxMinimizeDepth = 200

// minimize drops the literals of the learnt clause that the others imply
// (Sörensson and Biere, 2009). It then tries to replace the literals of each
// level by their own implication point (Fleury and Biere, 2021).
func (s *Solver) minimize() {
	kept := s.learnt[:1]
	for _, l := range s.learnt[1:] {
		if v := l.Var(); s.levelInfo[s.vars[v].level].count < 2 || !s.followsFromReason(v, 0) {
			kept = append(kept, l)
		}
	}
	s.learnt = kept
	if len(kept) > 2 {
		s.shrink()
	}
}

// isImplied reports whether the literals of the learnt clause imply the value of v.
func (s *Solver) isImplied(v Var, depth int) bool {
	m := s.marks[v]
	if m&(seen|removable) != 0 || s.vars[v].level <= s.floor {
		return true
	}
	if m&poisoned != 0 || depth > maxMinimizeDepth {
		return false
	}
	implied := s.followsFromReason(v, depth)
	if s.minimized = append(s.minimized, v); implied {
		s.marks[v] |= removable
	} else {
		s.marks[v] |= poisoned
	}
	return implied
}

func (s *Solver) followsFromReason(v Var, depth int) bool {
	info := &s.vars[v]
	// An implication needs an earlier literal of the clause on its own level.
	if level := &s.levelInfo[info.level]; info.reason == decided || level.count == 0 || info.trail <= level.earliest {
		return false
	}
	if info.reason&reasonKind == byBinary {
		return s.isImplied(Lit(info.reason>>2).Var(), depth+1)
	}
	start, implied := len(s.explained), true
	for _, l := range s.antecedents(v) {
		if l.Var() != v && !s.isImplied(l.Var(), depth+1) {
			implied = false
			break
		}
	}
	s.explained = s.explained[:start]
	return implied
}

func (s *Solver) shrink() {
	rest := s.learnt[1:]
	for i, l := range rest { // places on the trail sort faster than what must be looked up
		rest[i] = ^Lit(s.Position(l))
	}
	slices.Sort(rest)
	for i, place := range rest {
		rest[i] = s.trail[^place].Not()
	}
	kept := s.learnt[:1]
	for len(rest) > 0 {
		n := 1
		for n < len(rest) && s.Level(rest[n]) == s.Level(rest[0]) {
			n++
		}
		if point := s.implicationPoint(rest[:n]); point != NoLit {
			kept = append(kept, point)
		} else {
			kept = append(kept, rest[:n]...)
		}
		rest = rest[n:]
	}
	s.learnt = kept
}

// implicationPoint returns one literal that can stand for block, which is the
// literals of one level, latest first, or NoLit if that would bring in new ones of other levels.
func (s *Solver) implicationPoint(block []Lit) Lit {
	if len(block) == 1 {
		return block[0]
	}
	level, open, point := s.vars[block[0].Var()].level, 0, NoLit
	touched := s.buffer[:0]
	visit := func(l Lit) {
		if v := l.Var(); s.marks[v]&shrinking == 0 {
			s.marks[v] |= shrinking
			touched, open = append(touched, l), open+1
		}
	}
	for _, l := range block {
		visit(l)
	}
	for i, failed := s.Position(block[0]), false; !failed; i-- {
		v := s.trail[i].Var()
		if s.marks[v]&shrinking == 0 {
			continue
		}
		if open--; open == 0 {
			point = s.trail[i].Not()
			break
		}
		if failed = s.vars[v].reason == decided; failed {
			break
		}
		for _, l := range s.antecedents(v) {
			if s.vars[l.Var()].level == level {
				visit(l)
			} else if failed = !s.isImplied(l.Var(), 1); failed {
				break
			}
		}
		s.explained = s.explained[:0]
	}
	for _, l := range touched {
		s.marks[l.Var()] &^= shrinking
	}
	s.buffer = touched
	if v := point.Var(); point != NoLit && s.marks[v]&seen == 0 {
		s.marks[v], s.analyzed = s.marks[v]|seen, append(s.analyzed, v)
	}
	return point
}
