package cdcl

import (
	"cmp"
	"slices"
)

// Bounded variable elimination (Eén and Biere, 2005) replaces the clauses of a
// variable by their resolvents, where those are no more.

const (
	maxOccurrences = 200
	maxResolvent   = 40
	// eliminationEffort is the ticks that it may take for each unit of the clauses' size.
	eliminationEffort = 30
)

type eliminator struct {
	*Solver
	occurs              [][]clauseRef
	touched             []bool
	unchecked           []clauseRef // may subsume others
	propagated          int
	limit, subsumeLimit int64
	resolvents          []Lit // each followed by NoLit
}

func (s *Solver) eliminate() {
	if s.Advisor != nil {
		s.Advisor.Survey()
	}
	start, effort := s.ticks, eliminationEffort*s.Size()
	s.detach()
	s.shortenClauses()
	e := &eliminator{Solver: s, touched: make([]bool, len(s.vars)), limit: start + effort, subsumeLimit: start + effort/2}
	e.index()
	for e.settle() && e.round() {
	}
	for c := clauseRef(1); c < s.end(); c = s.after(c) {
		if s.is(c, learnt) && slices.ContainsFunc(s.literals(c), func(l Lit) bool { return s.flags[l.Var()]&eliminated != 0 }) {
			s.set(c, garbage)
		}
	}
	s.putLearntLast()
	s.eliminations++
	s.inprocessedAt, s.eliminatedAt = s.inprocessedAt+s.ticks-start, s.ticks
}

// putLearntLast keeps the young part of the arena small.
func (s *Solver) putLearntLast() {
	var young []Lit
	for c := clauseRef(1); c < s.end(); c = s.after(c) {
		if s.is(c, learnt) && !s.is(c, garbage) {
			young = append(young, s.arena[c:s.after(c)]...)
			s.set(c, garbage)
		}
	}
	s.shortenClauses()
	s.arena = append(s.arena, young...)
}

func (e *eliminator) index() {
	counts, total := make([]int32, len(e.values)), 0
	for c := clauseRef(1); c < e.end(); c = e.after(c) {
		if !e.is(c, learnt) {
			for _, l := range e.literals(c) {
				counts[l]++
			}
			total += len(e.literals(c))
		}
	}
	pool := make([]clauseRef, total)
	e.occurs = make([][]clauseRef, len(e.values))
	for l, n := range counts {
		e.occurs[l], pool = pool[:0:n], pool[n:]
	}
	for c := clauseRef(1); c < e.end(); c = e.after(c) {
		if !e.is(c, learnt) {
			e.connect(c)
		}
	}
}

func (e *eliminator) connect(c clauseRef) {
	for _, l := range e.literals(c) {
		e.occurs[l], e.touched[l.Var()] = append(e.occurs[l], c), true
	}
	e.unchecked = append(e.unchecked, c)
}

func (e *eliminator) remove(c clauseRef) {
	e.set(c, garbage)
	for _, l := range e.literals(c) {
		e.touched[l.Var()] = true
	}
}

func (e *eliminator) add(lits []Lit) {
	c := e.end()
	if e.AddClause(lits...); e.end() > c {
		e.connect(c)
	}
}

// live returns the clauses of l that are not garbage.
func (e *eliminator) live(l Lit) []clauseRef {
	e.ticks += int64(len(e.occurs[l]))
	e.occurs[l] = slices.DeleteFunc(e.occurs[l], func(c clauseRef) bool { return e.is(c, garbage) })
	return e.occurs[l]
}

func (e *eliminator) exhausted() bool {
	return e.inconsistent || e.ticks > e.limit || e.config.Stop.Load()
}

// settle takes assigned literals out of the clauses, and uses new clauses for
// subsumption. It reports whether elimination may go on.
func (e *eliminator) settle() bool {
	for !e.inconsistent {
		switch {
		case e.propagated < len(e.trail):
			p := e.trail[e.propagated]
			e.propagated++
			for _, c := range slices.Concat(e.live(p), e.live(p.Not())) {
				e.remove(c)
				e.add(e.literals(c))
			}
		case len(e.unchecked) > 0 && e.ticks < e.subsumeLimit && !e.exhausted():
			c := e.unchecked[len(e.unchecked)-1]
			e.unchecked = e.unchecked[:len(e.unchecked)-1]
			e.subsume(c)
		default:
			return !e.exhausted()
		}
	}
	return false
}

// round reports whether it eliminated anything.
func (e *eliminator) round() bool {
	type scored struct {
		v    Var
		cost int
	}
	var candidates []scored
	for v := range cmp.Or(e.latestStep, Var(len(e.touched))) {
		if e.touched[v] && e.flags[v]&frozen == 0 && e.values[v.Lit()] == Unassigned {
			positive, negative := len(e.live(v.Lit())), len(e.live(v.Lit().Not()))
			candidates = append(candidates, scored{v, positive*negative + positive + negative})
		}
		e.touched[v] = false
	}
	slices.SortFunc(candidates, func(a, b scored) int { return cmp.Or(a.cost-b.cost, cmp.Compare(b.v, a.v)) })
	before := e.Eliminated
	for _, c := range candidates {
		if e.values[c.v.Lit()] == Unassigned && e.tryToEliminate(c.v.Lit()) && !e.settle() || e.exhausted() {
			return false
		}
	}
	return e.Eliminated > before
}

func (e *eliminator) tryToEliminate(p Lit) bool {
	with, against := e.live(p), e.live(p.Not())
	if len(with) > len(against) {
		p, with, against = p.Not(), against, with
	}
	if len(against) > maxOccurrences && len(with) > 0 {
		return false
	}
	gateWith, gateAgainst := e.findGate(p, with, against)
	if gateWith == 0 {
		gateAgainst, gateWith = e.findGate(p.Not(), against, with)
	}
	room := len(with) + len(against)
	e.resolvents = e.resolvents[:0]
	for i, c := range with {
		for j, d := range against {
			// Given a definition, only resolvents between it and the other clauses are needed.
			if gateWith > 0 && (i < gateWith) == (j < gateAgainst) {
				continue
			}
			if size := e.addResolvent(p, c, d); size >= 0 {
				if room--; room < 0 || size > maxResolvent {
					return false
				}
			}
		}
	}
	e.saveForExtension(p, with, against)
	for _, c := range slices.Concat(with, against) {
		e.remove(c)
	}
	e.addResolvents()
	return true
}

// addResolvent returns the size of the resolvent, or -1 if it is a tautology.
func (e *eliminator) addResolvent(p Lit, c, d clauseRef) int {
	start := len(e.resolvents)
	for _, l := range e.literals(c) {
		if l != p {
			e.resolvents = append(e.resolvents, l)
		}
	}
	for _, l := range e.literals(d) {
		if l != p.Not() {
			e.resolvents = append(e.resolvents, l)
		}
	}
	e.ticks += int64(1 + (len(e.resolvents)-start)/4)
	lits, needed := e.simplified(e.resolvents[start:])
	if e.resolvents = e.resolvents[:start]; !needed {
		return -1
	}
	e.resolvents = append(append(e.resolvents, lits...), NoLit)
	return len(lits)
}

// findGate looks for clauses that define p as a conjunction: one clause of with,
// and binary ones of against. It moves them to the front and returns their numbers.
func (e *eliminator) findGate(p Lit, with, against []clauseRef) (inWith, inAgainst int) {
	conjunct := func(c clauseRef) Lit {
		if lits := e.literals(c); len(lits) == 2 {
			return lits[0] ^ lits[1] ^ p.Not()
		}
		return NoLit
	}
	var conjuncts []Lit
	for _, c := range against {
		if l := conjunct(c); l != NoLit {
			conjuncts = append(conjuncts, l)
		}
	}
	i := slices.IndexFunc(with, func(c clauseRef) bool {
		return !slices.ContainsFunc(e.literals(c), func(l Lit) bool { return l != p && !slices.Contains(conjuncts, l.Not()) })
	})
	if i < 0 {
		return 0, 0
	}
	with[0], with[i] = with[i], with[0]
	for j, c := range against {
		if l := conjunct(c); l != NoLit && slices.Contains(e.literals(with[0]), l.Not()) {
			against[inAgainst], against[j] = against[j], against[inAgainst]
			inAgainst++
		}
	}
	return 1, inAgainst
}

// saveForExtension eliminates p. A model will give it the value that its clauses need.
func (e *eliminator) saveForExtension(p Lit, with, against []clauseRef) {
	if e.saveClauses(p, with); e.config.Restorable {
		e.saveClauses(p.Not(), against)
	} else {
		e.extension = append(e.extension, p.Not(), 1)
	}
	e.flags[p.Var()] |= eliminated
	e.values[p], e.values[p.Not()] = IsFalse, IsTrue
	e.Eliminated++
}

func (e *eliminator) saveClauses(p Lit, clauses []clauseRef) {
	for _, c := range clauses {
		e.extension = append(e.extension, p)
		for _, l := range e.literals(c) {
			if l != p {
				e.extension = append(e.extension, l)
			}
		}
		e.extension = append(e.extension, Lit(len(e.literals(c))))
	}
}

// Extend gives the eliminated variables values that fit the assignment that Solve has found.
func (s *Solver) Extend() {
	for rest := s.extension; len(rest) > 0; {
		end := len(rest) - 1
		clause := rest[end-int(rest[end]) : end]
		if !slices.ContainsFunc(clause, func(l Lit) bool { return s.values[l] == IsTrue }) {
			s.values[clause[0]], s.values[clause[0].Not()] = IsTrue, IsFalse
		}
		rest = rest[:end-len(clause)]
	}
}
