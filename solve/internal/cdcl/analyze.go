package cdcl

type mark uint8

const (
	seen      mark = 1 << iota // took part in the conflict
	removable                  // implied by the learnt clause's literals
	poisoned                   // known not to be
	shrinking
)

// A levelInfo sums up the literals that the learnt clause has on one level.
type levelInfo struct {
	count, earliest int32
	stamp           uint32 // for counting levels
}

type analysis struct {
	marks     []mark
	analyzed  []Var
	minimized []Var
	learnt    []Lit
	explained []Lit // a stack of lazy explanations
	levelInfo []levelInfo
	stamp     uint32
}

// antecedents returns the other literals of the reason of v, or for a clause
// all of them. It may add to s.explained, which the caller shortens again.
func (s *Solver) antecedents(v Var) []Lit {
	info := &s.vars[v]
	start := len(s.explained)
	switch info.reason & reasonKind {
	case byClause:
		return s.literals(clauseRef(info.reason >> 2))
	case byBinary:
		s.explained = append(s.explained, Lit(info.reason>>2))
	case byPropagator:
		s.explained = s.propagators[info.reason>>2].Explain(s.trail[info.trail], info.data, s.explained)
		s.checkExplanation(v, s.explained[start:])
	}
	return s.explained[start:]
}

func (s *Solver) conflictLevel() (level int) {
	for _, l := range s.conflict {
		level = max(level, s.Level(l))
	}
	return level
}

// analyze learns the clause of the first unique implication point, jumps back, and asserts it.
// The conflict must have a literal on the current level.
func (s *Solver) analyze() {
	for len(s.levelInfo) <= len(s.levels) {
		s.levelInfo = append(s.levelInfo, levelInfo{})
	}
	s.learnt = append(s.learnt[:0], NoLit)
	if s.conflictClause != 0 {
		s.bumpClause(s.conflictClause)
	}
	open, i := s.resolve(s.conflict), len(s.trail)
	for {
		for i--; s.marks[s.trail[i].Var()] == 0; {
			i--
		}
		if open--; open == 0 {
			break
		}
		v := s.trail[i].Var()
		if why := s.vars[v].reason; why&reasonKind == byClause {
			s.bumpClause(clauseRef(why >> 2))
		}
		open += s.resolve(s.antecedents(v))
		s.explained = s.explained[:0]
	}
	if s.learnt[0] = s.trail[i].Not(); s.floor > 0 {
		s.learnt = append(s.learnt, s.selector.Not())
	}
	s.minimize()
	glue := s.countLevels(s.learnt[1:])
	s.noteGlue(glue)
	s.bumpVariables()
	s.clearMarks()
	s.assertLearnt(glue)
}

// resolve takes in the literals of a reason, and returns how many are new on the current level.
func (s *Solver) resolve(lits []Lit) (open int) {
	current := int32(len(s.levels))
	for _, l := range lits {
		v := l.Var()
		info := &s.vars[v]
		if s.marks[v] != 0 || info.level <= s.floor {
			continue
		}
		s.marks[v], s.analyzed = seen, append(s.analyzed, v)
		if info.level == current {
			open++
			continue
		}
		s.learnt = append(s.learnt, l)
		level := &s.levelInfo[info.level]
		if level.count++; level.count == 1 || info.trail < level.earliest {
			level.earliest = info.trail
		}
	}
	return open
}

func (s *Solver) clearMarks() {
	for _, v := range s.analyzed {
		s.marks[v] = 0
		if level := s.vars[v].level; int(level) < len(s.levelInfo) {
			s.levelInfo[level].count = 0
		}
	}
	for _, v := range s.minimized {
		s.marks[v] = 0
	}
	s.analyzed, s.minimized = s.analyzed[:0], s.minimized[:0]
}

// countLevels returns the glue: the number of decision levels among assigned literals.
func (s *Solver) countLevels(lits []Lit) (glue int) {
	for len(s.levelInfo) <= len(s.levels) {
		s.levelInfo = append(s.levelInfo, levelInfo{})
	}
	s.stamp++
	for _, l := range lits {
		if level := &s.levelInfo[s.vars[l.Var()].level]; level.stamp != s.stamp {
			level.stamp = s.stamp
			glue++
		}
	}
	return glue
}

func (s *Solver) bumpClause(c clauseRef) {
	if !s.is(c, learnt) {
		return
	}
	glue := s.glue(c)
	if glue > coreGlue && s.used(c) < 2 {
		if now := s.countLevels(s.literals(c)) - 1; now < glue {
			glue = now
			s.setGlue(c, glue)
		}
	}
	if glue <= midGlue {
		s.setUsed(c, 2)
	} else {
		s.setUsed(c, 1)
	}
}

func (s *Solver) assertLearnt(glue int) {
	lits := s.learnt
	if s.export(lits, glue); s.Brancher != nil {
		s.Brancher.Keep(lits)
	}
	s.rememberTarget(int(s.levels[len(s.levels)-1]))
	if len(lits) == 1 {
		s.Backtrack(0)
		s.assign(lits[0], decided)
		return
	}
	s.raiseSecond(lits)
	s.Backtrack(s.Level(lits[1]))
	s.assign(lits[0], s.attachNew(lits, learntInfo(glue)))
}

// decisionsBehind appends the negations of the decisions that the values of lits rest on.
func (s *Solver) decisionsBehind(lits, decisions []Lit) []Lit {
	visit := func(lits []Lit) {
		for _, l := range lits {
			if v := l.Var(); s.marks[v] == 0 && s.vars[v].level > 0 {
				s.marks[v], s.analyzed = seen, append(s.analyzed, v)
			}
		}
	}
	visit(lits)
	for i := 0; i < len(s.analyzed); i++ {
		v := s.analyzed[i]
		if s.vars[v].reason == decided {
			decisions = append(decisions, s.trail[s.vars[v].trail].Not())
		}
		visit(s.antecedents(v))
		s.explained = s.explained[:0]
	}
	s.ticks += int64(len(s.analyzed))
	s.clearMarks()
	return decisions
}
