package relax

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A literal that is the disjunction of members of one at-most-one group is their sum, and
// needs no column. Its clauses alone would let it be as small as the greatest of them.

// A view says that lit is the sum of leaves, which have no view. Several are all in one group.
type view struct {
	lit    Lit
	leaves []Lit
	group  int32 // or -1
}

type views struct {
	groupsOf cdcl.Occurrences[int32]
	gates    map[cdcl.Var][]Lit // an output, and then the literals whose disjunction it is
	known    map[cdcl.Var]*view // nil for a leaf
	leaves   int
	marks    []uint32 // by literal
	stamp    uint32
}

const (
	// maxLeaves bounds the size of all views, which is quadratic in that of a staircase.
	maxLeaves = 2_000_000
	// maxDepth bounds the length of a chain of views.
	maxDepth = 1000
	// maxClass bounds the search among equivalent literals.
	maxClass = 128
	// fewImplications is how many more than its gate needs an output may have.
	fewImplications = 8
)

func (m *model) isOpen(l Lit) bool {
	return int(l.Var()) < m.vars && m.solver.RootValue(l) == cdcl.Unassigned
}

func (m *model) isGrouped(v cdcl.Var) bool {
	return len(m.groupsOf.Of(v.Lit())) > 0 || len(m.groupsOf.Of(v.Lit().Not())) > 0
}

// openLits returns in buffer the literals of a clause that are not false, or nil if it holds anyway or is the search's own.
func (m *model) openLits(clause, buffer []Lit) []Lit {
	for _, l := range clause {
		if m.isOpen(l) {
			buffer = append(buffer, l)
		} else if m.solver.RootValue(l) != cdcl.IsFalse {
			return nil
		}
	}
	return buffer
}

func (m *model) markImplied(l Lit) {
	m.stamp++
	for q := range m.solver.Implied(l) {
		if int(q.Var()) < m.vars {
			m.marks[q] = m.stamp
		}
	}
	m.work += int64(2 * m.solver.Degree(l))
}

func (m *model) findViews() {
	group := int32(0)
	for lits := range m.solver.Groups() {
		for _, l := range lits {
			if m.isOpen(l) {
				m.groupsOf.Add(l, group)
			}
		}
		if group++; group > maxTerms/rowOverhead {
			break
		}
	}
	m.gates, m.known, m.marks = map[cdcl.Var][]Lit{}, map[cdcl.Var]*view{}, make([]uint32, 2*m.vars)
	if !m.isSmall() {
		return
	}
	buffer := make([]Lit, 0, 256)
	for clause := range m.solver.LongClauses() {
		clause = m.openLits(clause, buffer)
		hasNegation := slices.ContainsFunc(clause, func(l Lit) bool { return l&1 != 0 })
		for i, l := range clause {
			// Read backwards, an exclusive disjunction is a gate for the negation of each input.
			isBackwards := l&1 == 0 && hasNegation
			degree := m.solver.Degree(l)
			if isBackwards || m.gates[l.Var()] != nil || degree < len(clause)-1 || degree > 2*len(clause)+fewImplications || m.isGrouped(l.Var()) {
				continue
			}
			m.markImplied(l)
			if !slices.ContainsFunc(clause, func(q Lit) bool { return q != l && m.marks[q.Not()] != m.stamp }) {
				m.gates[l.Var()] = slices.Concat([]Lit{l.Not()}, clause[:i], clause[i+1:])
			}
		}
	}
}

// viewOf returns nil for a leaf.
func (m *model) viewOf(v cdcl.Var) *view {
	if m.byLit[v] != 0 {
		return nil
	}
	return m.resolve(v, 0)
}

// pending marks a variable whose view is being looked for.
var pending = &view{}

func (m *model) resolve(v cdcl.Var, depth int) *view {
	found, known := m.known[v]
	if known || !m.isOpen(v.Lit()) || m.isGrouped(v) {
		return found
	}
	if m.known[v] = pending; depth < maxDepth && m.leaves < maxLeaves {
		if gate := m.gates[v]; gate != nil {
			found = m.unite(gate[0], gate[1:], depth)
		} else if l := m.representative(v.Lit()); l != v.Lit() {
			found = m.unite(v.Lit(), []Lit{l}, depth)
		}
	}
	m.known[v] = found
	m.work += 64
	return found
}

// representative returns an equivalent literal that is in a group or has a gate, or else the least.
func (m *model) representative(l Lit) Lit {
	class, least := []Lit{l}, l
	for i := 0; i < len(class) && len(class) < maxClass; i++ {
		p := class[i]
		if m.isGrouped(p.Var()) || m.gates[p.Var()] != nil {
			return p
		}
		if least = min(least, p); max(m.solver.Degree(p), m.solver.Degree(p.Not())) > 2*fewImplications {
			continue
		}
		m.markImplied(p.Not())
		for q := range m.solver.Implied(p) {
			if m.isOpen(q) && m.marks[q.Not()] == m.stamp && !slices.Contains(class, q) {
				class = append(class, q)
			}
		}
	}
	return least
}

// unite returns the view of a disjunction, or nil if its inputs may hold together.
func (m *model) unite(output Lit, inputs []Lit, depth int) *view {
	var leaves []Lit
	for _, l := range inputs {
		switch v := m.resolve(l.Var(), depth+1); {
		case v == nil:
			leaves = append(leaves, l)
		case v == pending:
			return nil
		case v.lit == l:
			leaves = append(leaves, v.leaves...)
		case len(inputs) == 1:
			return &view{output.Not(), v.leaves, v.group}
		case len(v.leaves) == 1:
			leaves = append(leaves, v.leaves[0].Not())
		default:
			return nil
		}
	}
	m.stamp++
	leaves = slices.DeleteFunc(leaves, func(l Lit) bool {
		seen := m.marks[l] == m.stamp
		m.marks[l] = m.stamp
		return seen
	})
	m.leaves, m.work = m.leaves+len(leaves), m.work+int64(8*len(leaves))
	for i := 0; len(leaves) > 0 && i < len(m.groupsOf.Of(leaves[0])); i++ {
		if group := m.groupsOf.Of(leaves[0])[i]; !slices.ContainsFunc(leaves, func(l Lit) bool { return !m.isIn(l, group) }) {
			return &view{output, leaves, group}
		}
	}
	if len(leaves) == 1 {
		return &view{output, leaves, -1}
	}
	return nil
}

func (m *model) isIn(l Lit, group int32) bool { return slices.Contains(m.groupsOf.Of(l), group) }

// isWithinGroup reports whether a clause only ties the sums of one group to each other and to its members.
func (m *model) isWithinGroup(clause []Lit) bool {
	group := int32(-1)
	for _, l := range clause {
		if v := m.viewOf(l.Var()); v != nil && len(v.leaves) > 1 {
			group = v.group
		}
	}
	return group >= 0 && !slices.ContainsFunc(clause, func(l Lit) bool {
		v := m.viewOf(l.Var())
		if v != nil && len(v.leaves) > 1 {
			return v.group != group
		}
		if v != nil {
			l = v.leaves[0]
		}
		return !m.isIn(l, group) && !m.isIn(l.Not(), group)
	})
}
