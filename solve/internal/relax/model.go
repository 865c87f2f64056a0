package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

const noVar integer.Var = -1

// A column is a positive literal, or else an integer variable. Its bounds are those of level 0 when it was made.
type column struct {
	lit       Lit
	x         integer.Var
	low, high int64
}

func (c *column) magnitude() float64 { return float64(max(1, -c.low, c.high)) }

// A term is a multiple of a column.
type term struct {
	column int32
	factor int64
}

// A row says that its terms come to between low and high in every model that the search still looks for.
type row struct {
	terms     []term // by rising column
	low, high int64
	magnitude float64 // at least the absolute values of the terms and of a bound together
	kind      kind
	isActive  bool
	idle      int32 // the looks in a row at which it was loose
}

// A kind says when a row is given to the simplex.
type kind uint8

const (
	eager kind = iota // from the start
	lazy              // while it is needed
	cut               // the same, and it was derived
)

// maxMagnitude leaves room for multipliers of some precision.
const maxMagnitude = 1 << 52

// maxTerms is the size of all rows, beyond which the simplex would be too slow to help.
const maxTerms = 400_000

// A model is the rows and columns that relax a solver.
type model struct {
	solver    *cdcl.Solver
	bounds    *integer.Bounds
	vars      int
	columns   []column
	integers  []int32 // the columns that are no literals
	byLit     []int32 // by variable of the solver: one more than its column
	byInteger []int32 // the same
	rows      []row
	byHash    map[uint64]int32
	terms     int
	objective objective
	// These are kept until the cases are tried out: the inequalities with a guard, and by variable some short ones without.
	short   [][]integer.Inequality
	guarded []integer.Inequality
	views
	draft
	work int64
}

// A draft is the sum that is being written.
type draft struct {
	factors   []int64 // by column
	touched   []int32
	constant  int64
	magnitude float64
	buffer    []term
}

func newModel(s *cdcl.Solver, source *Source, vars, level int) *model {
	m := &model{solver: s, bounds: source.Integers, vars: vars, byLit: make([]int32, vars), byHash: map[uint64]int32{}}
	if m.bounds != nil {
		m.byInteger = make([]int32, m.bounds.Count())
	}
	m.findViews()
	m.addObjective(source, level)
	m.addGroups()
	m.addSums(source.Sums)
	if m.bounds != nil {
		m.addIntegers(source)
	}
	for _, f := range source.Families {
		for l := range f.Lits() {
			m.addLit(l, 1)
			m.finish()
		}
	}
	m.addClauses()
	if m.bounds != nil {
		m.addLadders()
	}
	return m
}

func (m *model) isFull() bool { return m.terms > maxTerms }

func (m *model) columnOfLit(l Lit) int32 {
	if int(l.Var()) >= m.vars {
		return -1
	}
	return m.byLit[l.Var()] - 1
}

func (m *model) newColumn(c column) int32 {
	m.columns, m.factors = append(m.columns, c), append(m.factors, 0)
	return int32(len(m.columns))
}

func (m *model) addConstant(factor, n int64) {
	m.constant, m.magnitude = m.constant+factor*n, m.magnitude+math.Abs(float64(factor)*float64(n))
}

func (m *model) addColumn(j int32, factor int64) {
	if m.factors[j] == 0 {
		m.touched = append(m.touched, j)
	}
	m.factors[j], m.magnitude = m.factors[j]+factor, m.magnitude+math.Abs(float64(factor))*m.columns[j].magnitude()
}

// addLit adds weight to the draft if l holds.
func (m *model) addLit(l Lit, weight int64) {
	if v := m.viewOf(l.Var()); v != nil && m.solver.RootValue(l) == cdcl.Unassigned {
		if l != v.lit {
			m.addConstant(weight, 1)
			weight = -weight
		}
		for _, leaf := range v.leaves {
			m.addLeaf(leaf, weight)
		}
		return
	}
	m.addLeaf(l, weight)
}

func (m *model) addLeaf(l Lit, weight int64) {
	if value := m.solver.RootValue(l); value != cdcl.Unassigned {
		m.addConstant(weight, int64(max(0, value)))
		return
	}
	if m.byLit[l.Var()] == 0 {
		m.byLit[l.Var()] = m.newColumn(column{l.Var().Lit(), noVar, 0, 1})
	}
	if l&1 != 0 {
		m.addConstant(weight, 1)
		weight = -weight
	}
	m.addColumn(m.byLit[l.Var()]-1, weight)
}

// addVar adds a multiple of x to the draft.
func (m *model) addVar(x integer.Var, factor int64) {
	if x&1 != 0 {
		x, factor = x.Neg(), -factor
	}
	if m.byInteger[x>>1] == 0 {
		low, high := m.bounds.Root(x), -m.bounds.Root(x.Neg())
		if l := m.indicator(x, low, high); l != cdcl.NoLit {
			m.addConstant(factor, low)
			m.addLit(l, factor)
			return
		}
		m.integers = append(m.integers, int32(len(m.columns)))
		m.byInteger[x>>1] = m.newColumn(column{cdcl.NoLit, x, low, high})
	}
	m.addColumn(m.byInteger[x>>1]-1, factor)
}

// indicator returns the literal that x is above low, if that is all there is to say of it, or else NoLit.
func (m *model) indicator(x integer.Var, low, high int64) Lit {
	switch high - low {
	case 0:
		return cdcl.False
	case 1:
		for n, l := range m.bounds.Thresholds(x) {
			if n == high && int(l.Var()) < m.vars {
				return l
			}
		}
	}
	return cdcl.NoLit
}

// finish clears the draft, and returns its terms in scratch space. It reports false if its numbers are too large.
func (m *model) finish() (terms []term, constant int64, fits bool) {
	terms = m.buffer[:0]
	for _, j := range m.touched {
		if m.factors[j] != 0 {
			terms, m.factors[j] = append(terms, term{j, m.factors[j]}), 0
		}
	}
	m.work += int64(16 + 16*len(m.touched))
	constant, fits = m.constant, m.magnitude < maxMagnitude
	m.draft = draft{factors: m.factors, touched: m.touched[:0], buffer: terms}
	return terms, constant, fits
}

// span returns the least and the greatest value of terms.
func (m *model) span(terms []term) (least, most int64) {
	for _, t := range terms {
		a, b := t.factor*m.columns[t.column].low, t.factor*m.columns[t.column].high
		least, most = least+min(a, b), most+max(a, b)
	}
	return least, most
}

// requireAtMost makes a row of the draft and returns its number, or -1 if it says nothing new.
func (m *model) requireAtMost(bound int64, k kind) int32 {
	m.addConstant(-1, bound)
	terms, constant, fits := m.finish()
	if !fits || len(terms) == 0 {
		return -1
	}
	_, most := m.span(terms)
	excess := most + constant
	if excess <= 0 {
		return -1
	}
	bound, divisor := -constant, int64(0)
	for i := range terms {
		// A literal cannot do more than to make up the excess.
		if t := &terms[i]; m.columns[t.column].x == noVar {
			bound, t.factor = bound-max(0, t.factor-excess), max(-excess, min(t.factor, excess))
		}
		if divisor != 1 {
			divisor = integer.GCD(divisor, max(terms[i].factor, -terms[i].factor))
		}
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	r := row{terms: terms, kind: k, high: floorDiv(bound, divisor)}
	r.low, _ = m.span(terms)
	if r.low = min(r.low/divisor, r.high); terms[0].factor < 0 {
		r.low, r.high, divisor = -r.high, -r.low, -divisor
	}
	for i := 0; divisor != 1 && i < len(terms); i++ {
		terms[i].factor /= divisor
	}
	return m.keep(r)
}

// keep merges r into an idle row with the same terms, so that two inequalities become one equation.
func (m *model) keep(r row) int32 {
	key := uint64(0)
	r.magnitude = float64(max(-r.low, r.high))
	for _, t := range r.terms {
		key = (key ^ key>>29 + uint64(t.column) + uint64(t.factor)<<24) * 0x9E3779B97F4A7C15
		r.magnitude += math.Abs(float64(t.factor)) * m.columns[t.column].magnitude()
	}
	if i, known := m.byHash[key]; known && int(i) < len(m.rows) && slices.Equal(m.rows[i].terms, r.terms) {
		old := &m.rows[i]
		if old.low >= r.low && old.high <= r.high && old.kind <= r.kind {
			return -1
		}
		if low, high := max(old.low, r.low), min(old.high, r.high); !old.isActive && low <= high {
			old.low, old.high, old.kind = low, high, min(old.kind, r.kind)
			return i
		}
	}
	r.terms, m.byHash[key] = slices.Clone(r.terms), int32(len(m.rows))
	m.rows, m.terms = append(m.rows, r), m.terms+len(r.terms)+rowOverhead
	return int32(len(m.rows) - 1)
}

// rowOverhead is the number of terms that take as much memory as a row without any.
const rowOverhead = 4

// floorDiv divides by a positive number.
func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
