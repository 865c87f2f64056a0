package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/simplex"
)

// A pool gives the simplex only the rows that its solutions have broken lately.
type pool struct {
	active    []int32 // by row of the simplex
	choices   []int32 // the rows that say that just one of their columns is 1
	values    []float64
	checkedAt int64 // the work when all rows were last looked at
	solves    int
	entries   []simplex.Entry
	broken    []breach
}

type breach struct {
	row   int32
	depth float64
}

func (p *program) activate(i int32) {
	r := &p.rows[i]
	p.entries = p.entries[:0]
	for _, t := range r.terms {
		p.entries = append(p.entries, simplex.Entry{Index: t.column, Value: float64(t.factor)})
	}
	p.lp.AddRow(p.entries, float64(r.low), float64(r.high))
	r.isActive, r.idle, p.active = true, 0, append(p.active, i)
}

func (p *program) activateEager() {
	for i := range p.rows {
		if r := &p.rows[i]; r.low == r.high {
			if r.kind = eager; r.high == 1 && !slices.ContainsFunc(r.terms, func(t term) bool { return t.factor != 1 }) {
				p.choices = append(p.choices, int32(i))
			}
			p.activate(int32(i))
		}
	}
}

func (p *program) readValues() {
	p.values = p.values[:0]
	for j := range p.columns {
		p.values = append(p.values, p.lp.Value(j))
	}
	p.lp.Work += int64(2 * len(p.columns))
}

func (p *program) activity(terms []term) (sum float64) {
	for _, t := range terms {
		sum += float64(t.factor) * p.values[t.column]
	}
	return sum
}

// depth returns how far the solution is beyond a row, with each column's range as the unit.
func (p *program) depth(r *row) float64 {
	sum := p.activity(r.terms)
	off := max(float64(r.low)-sum, sum-float64(r.high))
	if off <= epsilon {
		return 0
	}
	norm := 0.0
	for _, t := range r.terms {
		size := float64(t.factor) * float64(p.columns[t.column].high-p.columns[t.column].low)
		norm += size * size
	}
	return off / math.Sqrt(max(1, norm))
}

// activateViolated reports whether it has added rows. Inside the tree, it may take half of the work.
func (r *Relaxation) activateViolated() bool {
	r.readValues()
	if r.DecisionLevel() > 0 && r.lp.Work-r.checkedAt < int64(r.terms)-smallPool {
		return false
	}
	r.broken = r.broken[:0]
	for i := range r.rows {
		if row := &r.rows[i]; !row.isActive {
			if depth := r.depth(row); depth > epsilon/100 {
				r.broken = append(r.broken, breach{int32(i), depth})
			}
			r.lp.Work += int64(4 + len(row.terms))
		}
	}
	r.checkedAt = r.lp.Work
	return r.activateDeepest(batch + len(r.active)/2)
}

const (
	// smallPool is the number of terms up to which all rows are looked at in each node.
	smallPool = 20_000
	batch     = 100
)

func (p *program) activateDeepest(n int) bool {
	slices.SortStableFunc(p.broken, func(a, b breach) int { return cmp.Compare(b.depth, a.depth) })
	for _, b := range p.broken[:min(n, len(p.broken))] {
		if !p.rows[b.row].isActive {
			p.activate(b.row)
		}
	}
	return len(p.broken) > 0
}

// retireIdle drops, now and then, the rows that have long been loose.
func (p *program) retireIdle() {
	const patience = 64 / forced
	for i, row := range p.active {
		if r := &p.rows[row]; p.lp.IsLoose(i) {
			r.idle++
		} else {
			r.idle = 0
		}
	}
	if p.solves++; p.solves%patience == 0 {
		p.retire(func(r *row) bool { return r.idle >= patience })
	}
}

// retire drops the loose rows that are not eager, and pass a test.
func (p *program) retire(test func(*row) bool) {
	kept := 0
	for i, row := range p.active {
		r := &p.rows[row]
		if r.isActive = r.kind == eager || !p.lp.IsLoose(i) || !test(r); r.isActive {
			kept++
		}
	}
	if kept < len(p.active) {
		p.lp.DropRows(func(i int) bool { return !p.rows[p.active[i]].isActive })
		p.active = slices.DeleteFunc(p.active, func(row int32) bool { return !p.rows[row].isActive })
	}
}
