package relax

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

func (m *model) addTerms(terms []integer.Term, times int64) {
	for _, t := range terms {
		m.addVar(t.X, times*t.Factor)
	}
}

// most returns the greatest value of terms with positive factors.
func most(terms []integer.Term, low func(integer.Var) int64) (sum int64) {
	for _, t := range terms {
		sum -= t.Factor * low(t.X.Neg())
	}
	return sum
}

// addEither says that terms come to at most one bound if l holds, and at most the other if not.
func (m *model) addEither(terms []integer.Term, l Lit, ifTrue, ifFalse int64) {
	m.addTerms(terms, 1)
	m.addLit(l, -ifTrue)
	m.addLit(l.Not(), -ifFalse)
	m.requireAtMost(0, lazy)
}

// addIntegers leaves out the guarded differences that cannot move the objective, as of times that only have
// to fit. They are many, and say next to nothing while their guards are fractions.
func (m *model) addIntegers(source *Source) {
	matters := m.linkedToObjective()
	m.short = make([][]integer.Inequality, 2*m.bounds.Count())
	for c := range m.bounds.Inequalities() {
		guard := m.solver.RootValue(c.Guard)
		switch {
		case m.isFull() || guard == cdcl.IsFalse || int(c.Guard.Var()) >= m.vars || m.objective.isNamedBy(c):
		case guard == cdcl.IsTrue:
			m.addTerms(c.Terms, 1)
			m.requireAtMost(c.Bound, lazy)
			for _, t := range c.Terms {
				if len(c.Terms) <= maxShort && len(m.short[t.X]) < maxShort {
					m.short[t.X] = append(m.short[t.X], c)
				}
			}
		case !c.IsDifference() || matters(c.Terms[0].X):
			m.addEither(c.Terms, c.Guard, c.Bound, most(c.Terms, m.bounds.Root))
			m.guarded = append(m.guarded, c)
		}
	}
	for l := range source.Listed {
		if m.byInteger[l.X>>1] != 0 && !m.isFull() {
			m.addListing(l)
		}
	}
}

// linkedToObjective returns a test for the variables that inequalities connect with those of the objective.
func (m *model) linkedToObjective() func(integer.Var) bool {
	parent := make([]int32, m.bounds.Count()+1)
	for i := range parent {
		parent[i] = int32(i)
	}
	find := func(i int32) int32 {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[i]
		}
		return i
	}
	objective := int32(m.bounds.Count())
	for _, j := range m.integers {
		parent[m.columns[j].x>>1] = objective
	}
	for c := range m.bounds.Inequalities() {
		for _, t := range c.Terms[1:] {
			parent[find(int32(t.X>>1))] = find(int32(c.Terms[0].X >> 1))
		}
		m.work += int64(16 * len(c.Terms))
	}
	return func(x integer.Var) bool { return find(int32(x>>1)) == find(objective) }
}

func (m *model) addListing(l Listing) {
	for _, sign := range [...]int64{1, -1} {
		m.addVar(l.X, -sign)
		m.addLit(l.Defined.Not(), sign*l.Least)
		for _, v := range l.Values {
			m.addLit(v.Lit, sign*v.Weight)
		}
		m.requireAtMost(0, lazy)
		m.addLit(l.Defined, -sign)
		for _, v := range l.Values {
			m.addLit(v.Lit, sign)
		}
		m.requireAtMost(0, lazy)
	}
}

// addLadders ties each variable to those of its thresholds that other rows mention.
func (m *model) addLadders() {
	for x := range integer.Var(2 * m.bounds.Count()) {
		var steps []theory.Threshold
		for n, l := range m.bounds.Thresholds(x) {
			if m.isOpen(l) && (m.byLit[l.Var()] != 0 || m.known[l.Var()] != nil) {
				steps = append(steps, theory.Threshold{Lit: l, Bound: n})
			}
		}
		if steps == nil || m.isFull() || m.byInteger[x>>1] == 0 && len(steps) == 1 {
			continue
		}
		slices.SortFunc(steps, func(a, b theory.Threshold) int { return cmp.Compare(a.Bound, b.Bound) })
		for i := 1; i < len(steps); i++ {
			m.addClause([]Lit{steps[i].Lit.Not(), steps[i-1].Lit})
		}
		if m.byInteger[x>>1] != 0 {
			m.addVar(x, -1)
			m.addSteps(m.bounds.Root(x), steps)
			m.requireAtMost(-m.bounds.Root(x), lazy)
		}
	}
}
