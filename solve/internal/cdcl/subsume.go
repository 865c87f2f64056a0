package cdcl

import "slices"

// maxSubsumeOccurrences skips a clause whose rarest variable is still common.
const maxSubsumeOccurrences = 500

// subsume removes the clauses that contain c, and shortens those that do but for one negated literal.
func (e *eliminator) subsume(c clauseRef) {
	if e.is(c, garbage) {
		return
	}
	lits := e.literals(c)
	count := func(l Lit) int { return len(e.occurs[l]) + len(e.occurs[l.Not()]) }
	rarest := slices.MinFunc(lits, func(a, b Lit) int { return count(a) - count(b) })
	if count(rarest) > maxSubsumeOccurrences {
		return
	}
	for _, l := range lits {
		e.marks[l.Var()] = mark(1 + l&1)
	}
	e.resolvents = e.resolvents[:0]
	for _, list := range [2][]clauseRef{e.occurs[rarest], e.occurs[rarest.Not()]} {
		e.ticks += int64(len(list))
		for _, d := range list {
			if d != c && int(e.arena[d]) >= len(lits) && !e.is(d, garbage) {
				e.compare(len(lits), d)
			}
		}
	}
	for _, l := range lits {
		e.marks[l.Var()] = 0
	}
	e.addResolvents()
}

// compare tests d against the marked clause of the given size.
func (e *eliminator) compare(size int, d clauseRef) {
	negated := NoLit
	for _, l := range e.literals(d) {
		switch m := e.marks[l.Var()]; {
		case m == 0:
			continue
		case m == mark(1+l&1):
		case negated != NoLit:
			return
		default:
			negated = l
		}
		size--
	}
	if size > 0 {
		return
	}
	if e.remove(d); negated != NoLit {
		for _, l := range e.literals(d) {
			if l != negated {
				e.resolvents = append(e.resolvents, l)
			}
		}
		e.resolvents = append(e.resolvents, NoLit)
	}
}

func (e *eliminator) addResolvents() {
	for rest := e.resolvents; len(rest) > 0; {
		end := slices.Index(rest, NoLit)
		e.add(rest[:end])
		rest = rest[end+1:]
	}
}
