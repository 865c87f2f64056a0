package relax

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// A capacity that takes a fixed charge to use is often said in two parts: the load is at most K, and nothing
// is loaded unless it is open. The row "the load is at most K times open" is far stronger, and is found by trying "not open".

// addCharges runs at level 0.
func (r *Relaxation) addCharges() {
	capacities := make([][]int32, len(r.columns)) // by column
	count := 0
	for i, row := range r.rows {
		if least, most := r.span(row.terms); row.high-row.low > 1 && len(row.terms) > 2 && max(most-row.high, row.low-least) > 1 {
			for _, t := range row.terms {
				capacities[t.column] = append(capacities[t.column], int32(i))
			}
			count++
		}
	}
	seen, limit := make([]Lit, len(r.rows)), r.Ticks()+probeTicks
	for _, t := range r.objective.terms {
		if count == 0 || r.Ticks() > limit || r.isFull() {
			return
		}
		if r.columns[t.column].x != noVar || r.Value(r.cheaper(t)) != cdcl.Unassigned || r.isGrouped(r.cheaper(t).Var()) {
			continue
		}
		closed, size := r.cheaper(t), len(r.Trail())
		if r.Probe(closed) {
			for _, j := range r.narrowedSince(size) {
				for _, i := range capacities[j] {
					if seen[i] != closed {
						seen[i] = closed
						r.addCharge(i, closed)
					}
				}
			}
		}
		r.Retract(0)
	}
}

// narrowedSince returns the columns that may have moved since the trail had a size, at level 0.
func (r *Relaxation) narrowedSince(size int) (columns []int32) {
	for _, l := range r.Trail()[size:] {
		if j := r.columnOfLit(l); j >= 0 {
			columns = append(columns, j)
		}
	}
	for _, j := range r.integers {
		if x, p := r.columns[j].x, r.source.Integers; p.Low(x) > p.Root(x) || p.Low(x.Neg()) > p.Root(x.Neg()) {
			columns = append(columns, j)
		}
	}
	r.Charge(len(r.integers) / 8)
	return columns
}

// boundsNow returns those of a column in the solver.
func (m *model) boundsNow(j int32) (low, high int64) {
	c := &m.columns[j]
	switch {
	case c.x != noVar:
		return m.bounds.Low(c.x), -m.bounds.Low(c.x.Neg())
	case m.solver.Value(c.lit) == cdcl.Unassigned || m.solver.IsEliminated(c.lit.Var()):
		return 0, 1
	}
	n := int64(max(0, m.solver.Value(c.lit)))
	return n, n
}

// addCharge adds a row if the literal, which holds now, keeps the terms of another well inside one of its bounds.
func (r *Relaxation) addCharge(i int32, closed Lit) {
	row, least, most := r.rows[i], int64(0), int64(0)
	for _, t := range row.terms {
		low, high := r.boundsNow(t.column)
		least, most = least+min(t.factor*low, t.factor*high), most+max(t.factor*low, t.factor*high)
	}
	r.Charge(len(row.terms) / 4)
	lowest, highest := r.span(row.terms)
	for _, side := range [...]struct{ sign, open, closed, free int64 }{{1, row.high, most, highest}, {-1, -row.low, -least, -lowest}} {
		if side.open < side.free && side.open-side.closed > (row.high-row.low)/2 {
			for _, t := range row.terms {
				r.addColumn(t.column, side.sign*t.factor)
			}
			r.addLit(closed, side.open-side.closed)
			r.requireAtMost(side.open, lazy)
		}
	}
}
