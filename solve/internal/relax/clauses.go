package relax

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// maxSize is the [cdcl.Solver.Size] up to which all clauses are looked at closely.
const maxSize = 600_000

// maxTaken is the same up to which they may all become rows.
const maxTaken = 100_000

func (m *model) isSmall() bool { return m.solver.Size() <= maxSize }

func (m *model) addAtMostOne(lits []Lit) {
	for _, l := range lits {
		m.addLit(l, 1)
	}
	m.requireAtMost(1, lazy)
}

func (m *model) addGroups() {
	for lits := range m.solver.Groups() {
		if !m.isFull() && !slices.ContainsFunc(lits, func(l Lit) bool { return int(l.Var()) >= m.vars }) {
			m.addAtMostOne(lits)
		}
	}
}

// addSteps adds to the draft, for each of some rising thresholds that holds, how far it is above the one before.
func (m *model) addSteps(from int64, steps []theory.Threshold) {
	for _, t := range steps {
		if t.Bound > from && int(t.Lit.Var()) < m.vars {
			m.addLit(t.Lit, t.Bound-from)
			from = t.Bound
		}
	}
}

func (m *model) addSums(sums *theory.Sums) {
	for d := range sums.Demands() {
		if m.isFull() || slices.ContainsFunc(d.Terms, func(t theory.Weighted) bool { return int(t.Lit.Var()) >= m.vars }) ||
			int(d.Steps[0].Lit.Var()) >= m.vars {
			continue
		}
		for _, t := range d.Terms {
			m.addLit(t.Lit^d.Sign, -t.Weight)
		}
		m.addSteps(0, d.Steps)
		m.requireAtMost(0, lazy)
	}
}

func (m *model) addClause(clause []Lit) {
	for _, l := range clause {
		m.addLit(l, -1)
	}
	m.requireAtMost(-1, lazy)
}

// addClauses takes them all if they may bound an objective, and are few. Otherwise
// only counting can tell more than they do, so it takes those over what is counted.
func (m *model) addClauses() {
	takeAll := m.solver.Size() <= maxTaken && len(m.objective.terms) > 0
	isIdle := func(l Lit) bool {
		isEasy := len(m.objective.terms) == 0 && len(m.groupsOf.Of(l.Not())) > 0 && len(m.groupsOf.Of(l)) == 0 // nearly true in most solutions
		return isEasy || m.byLit[l.Var()] == 0 && m.known[l.Var()] == nil
	}
	var clauses [][]Lit
	var pool []Lit
	take := func(clause []Lit) {
		if len(clause) > 0 && len(pool) < maxTerms && (takeAll || !slices.ContainsFunc(clause, isIdle)) && !m.isWithinGroup(clause) {
			pool = append(pool, clause...)
			clauses = append(clauses, pool[len(pool)-len(clause):])
		}
	}
	var pairs [][2]Lit
	if m.isSmall() {
		pairs = m.addCliques()
	}
	buffer := make([]Lit, 0, 256)
	for clause := range m.solver.LongClauses() {
		take(m.openLits(clause, buffer))
	}
	// Pairs that only exclude each other count for little, unless they are few.
	areFew := len(pairs) <= len(m.rows)+len(clauses)
	for i, pair := range pairs {
		if takeAll || areFew || pair[0]&pair[1]&1 == 0 {
			take(pairs[i][:])
		}
	}
	if takeAll {
		clauses = m.withoutPure(clauses)
	}
	for i := 0; i < len(clauses) && !m.isFull(); i++ {
		m.addClause(clauses[i])
	}
	m.work += 4 * m.solver.Size()
}

// withoutPure drops the clauses with a literal that nothing else in the relaxation keeps from being true.
func (m *model) withoutPure(clauses [][]Lit) [][]Lit {
	isThreshold := make([]bool, m.vars)
	for _, j := range m.integers {
		for _, l := range m.bounds.Thresholds(m.columns[j].x) {
			if m.isOpen(l) {
				isThreshold[l.Var()] = true
			}
		}
	}
	leaf := func(l Lit) Lit {
		if v := m.viewOf(l.Var()); v != nil && len(v.leaves) == 1 {
			return v.leaves[0] ^ (l^v.lit)&1
		}
		return l
	}
	const passes = 4
	for range passes {
		occurs := make([]bool, 2*m.vars)
		for _, clause := range clauses {
			for _, l := range clause {
				occurs[leaf(l)] = true
			}
			m.work += int64(16 * len(clause))
		}
		isPure := func(l Lit) bool {
			l = leaf(l)
			return !occurs[l.Not()] && m.byLit[l.Var()] == 0 && m.known[l.Var()] == nil && !isThreshold[l.Var()]
		}
		clauses = slices.DeleteFunc(clauses, func(clause []Lit) bool { return slices.ContainsFunc(clause, isPure) })
	}
	return clauses
}

// cliques covers the pairs of literals that exclude each other by larger sets, greedily.
type cliques struct {
	*model
	sets    [][]Lit
	setsOf  cdcl.Occurrences[int32]
	covered []Lit // by literal: the last one with which it shares a set
}

// cliqueWork is the work after which the pairs that are left stay as they are.
const cliqueWork = 4_000_000

// addCliques returns the binary clauses that are in no larger set.
func (m *model) addCliques() (pairs [][2]Lit) {
	c := &cliques{model: m, sets: slices.Collect(m.solver.Groups()), covered: make([]Lit, 2*m.vars)}
	limit := m.work + cliqueWork
	for a := range Lit(2 * m.vars) {
		if !m.isOpen(a) || m.solver.Degree(a) == 0 {
			continue
		}
		for _, sets := range [...][]int32{m.groupsOf.Of(a), c.setsOf.Of(a)} {
			for _, set := range sets {
				c.cover(a, c.sets[set])
			}
		}
		for q := range m.solver.Implied(a) {
			b := q.Not()
			if b <= a || !m.isOpen(b) || c.covered[b] == a || m.isFull() || m.isWithinGroup([]Lit{a, b}) {
				continue
			}
			set := []Lit{a, b}
			if m.work < limit {
				set = c.extend(set)
			}
			if c.cover(a, set); len(set) == 2 {
				pairs = append(pairs, [2]Lit{a.Not(), q})
				continue
			}
			for _, l := range set {
				c.setsOf.Add(l, int32(len(c.sets)))
			}
			c.sets = append(c.sets, set)
			m.addAtMostOne(set)
		}
	}
	return pairs
}

func (c *cliques) cover(a Lit, set []Lit) {
	for _, l := range set {
		if int(l.Var()) < c.vars {
			c.covered[l] = a
		}
	}
	c.work += int64(len(set))
}

// eachRival visits the open literals that l excludes directly.
func (c *cliques) eachRival(l Lit, visit func(Lit)) {
	for q := range c.solver.Implied(l) {
		if int(q.Var()) < c.vars {
			visit(q.Not())
		}
	}
	for _, group := range c.groupsOf.Of(l) {
		for _, q := range c.sets[group] {
			if q != l && int(q.Var()) < c.vars {
				visit(q)
			}
		}
		c.work += int64(3 * len(c.sets[group]))
	}
	c.work += int64(16 + 3*c.solver.Degree(l))
}

func (c *cliques) extend(set []Lit) []Lit {
	var candidates []Lit
	c.eachRival(set[0], func(l Lit) {
		if c.isOpen(l) {
			candidates = append(candidates, l)
		}
	})
	for {
		c.stamp++
		c.eachRival(set[len(set)-1], func(l Lit) { c.marks[l] = c.stamp })
		if candidates = slices.DeleteFunc(candidates, func(l Lit) bool { return c.marks[l] != c.stamp }); len(candidates) == 0 {
			return set
		}
		set = append(set, candidates[max(0, slices.IndexFunc(candidates, func(l Lit) bool { return c.covered[l] != set[0] }))])
	}
}
