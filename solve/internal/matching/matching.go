package matching

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A checker keeps a matching for each family, and repairs it along augmenting paths.
// Backtracking never breaks one. It takes a share of the time that grows with the share of the conflicts that it finds.
type checker struct {
	*cdcl.Solver
	prepare   func() // finds them, and is then nil
	matchings []matching
	next      int
	due       int64   // in ticks
	success   float64 // the conflicts that it has found for each run, on a fading average
	clause    []cdcl.Lit
}

type matching struct {
	family
	chosen  []int32 // by cell: one of its options, or -1
	holder  []int32 // by value: a cell, or -1
	reached []int32 // by value: the search that last reached it
	from    []step  // by value: how
	search  int32
	queue   []int32
}

type step struct{ cell, option int32 }

const (
	leastShare = 0.01
	// Families are looked for at once in a program of up to so many literals, and else after delayPerLiteral ticks for each.
	fewLiterals, delayPerLiteral = 5000, 100
)

// Add makes the solver look for families, and tell found their number. Of each cell one literal holds, and of each group at most one.
func Add(s *cdcl.Solver, cells, groups [][]cdcl.Lit, found func(int)) {
	c, size := &checker{Solver: s}, 0
	for _, group := range groups {
		size += len(group)
	}
	c.prepare = func() {
		cells = slices.DeleteFunc(cells, func(cell []cdcl.Lit) bool {
			return slices.ContainsFunc(cell, func(l cdcl.Lit) bool { return s.IsEliminated(l.Var()) })
		})
		for _, f := range findFamilies(cells, groups) {
			c.add(f)
		}
		c.prepare = nil
		found(len(c.matchings))
	}
	if size > fewLiterals {
		c.due = s.Ticks() + int64(delayPerLiteral*size)
	} else {
		c.prepare()
	}
	if c.prepare != nil || c.matchings != nil {
		s.AddPropagator(c)
	}
}

func (c *checker) add(f family) {
	for _, cell := range f.cells {
		for _, o := range cell {
			c.Freeze(o.lit.Var())
		}
	}
	c.matchings = append(c.matchings, matching{
		family: f, chosen: unset(len(f.cells)), holder: unset(int(f.values)), reached: make([]int32, f.values), from: make([]step, f.values),
	})
}

func unset(n int) []int32 {
	items := make([]int32, n)
	for i := range items {
		items[i] = -1
	}
	return items
}

// Propagate implements [cdcl.Propagator].
func (c *checker) Propagate() bool {
	if c.Ticks() < c.due {
		return true
	}
	if c.prepare != nil {
		if c.prepare(); c.matchings == nil {
			c.due = math.MaxInt64
			return true
		}
	}
	work, ok := 0, true
	for i := 0; i < len(c.matchings) && ok; i++ {
		if ok = c.repair(&c.matchings[c.next], &work); ok {
			c.next = (c.next + 1) % len(c.matchings)
		}
	}
	if c.success *= 0.98; !ok {
		c.success += 0.02
	}
	if forced == 1 {
		c.due = c.Ticks() + int64(float64(work)/4/(leastShare+8*c.success*c.success))
	}
	return ok || c.Conflict(c.clause)
}

func (c *checker) repair(m *matching, work *int) bool {
	*work += len(m.cells)
	for cell, i := range m.chosen {
		if i >= 0 && c.Value(m.cells[cell][i].lit) == cdcl.IsFalse {
			m.holder[m.cells[cell][i].value], m.chosen[cell] = -1, -1
		}
	}
	// After a failure it goes on at ever lower levels, since the first level that fails gives the most general clause.
	ok, level := true, c.DecisionLevel()
	for cell := range m.chosen {
		for level >= 0 && m.chosen[cell] < 0 && !c.augment(m, int32(cell), level, work) {
			ok, level = false, c.explain(m)-1
		}
	}
	return ok
}

// augment finds a value for a cell, as of a level, by moving others. If it fails, the queue has one cell more than their open values.
func (c *checker) augment(m *matching, cell int32, level int, work *int) bool {
	m.search, m.queue = m.search+1, append(m.queue[:0], cell)
	for head := 0; head < len(m.queue); head++ {
		cell := m.queue[head]
		*work += len(m.cells[cell])
		for i, o := range m.cells[cell] {
			if m.reached[o.value] == m.search || c.Value(o.lit) == cdcl.IsFalse && c.Level(o.lit) <= level {
				continue
			}
			m.reached[o.value], m.from[o.value] = m.search, step{cell, int32(i)}
			if m.holder[o.value] < 0 {
				m.shift(o.value)
				return true
			}
			m.queue = append(m.queue, m.holder[o.value])
		}
	}
	return false
}

func (m *matching) shift(value int32) {
	for {
		s := m.from[value]
		left := m.chosen[s.cell]
		if m.holder[value], m.chosen[s.cell] = s.cell, s.option; left < 0 {
			return
		}
		value = m.cells[s.cell][left].value
	}
}

// explain says that one of the cells of the queue needs a value from outside, and returns the level of that clause.
func (c *checker) explain(m *matching) (level int) {
	c.clause = c.clause[:0]
	for _, cell := range m.queue {
		for _, o := range m.cells[cell] {
			if m.reached[o.value] != m.search {
				c.clause, level = append(c.clause, o.lit), max(level, c.Level(o.lit))
			}
		}
	}
	m.check(c.clause)
	return level
}

// Undo implements [cdcl.Propagator].
func (*checker) Undo(int, int) {}

// Explain implements [cdcl.Propagator]. The checker implies no literal.
func (*checker) Explain(_ cdcl.Lit, _ uint32, reason []cdcl.Lit) []cdcl.Lit { return reason }
