package relax

import "slices"

// Once the gap is small, the reduced costs settle most literals for good. The
// model then drops their columns, and the simplex and the cuts start afresh.

// fewColumns are not worth it.
const fewColumns = 128 / forced

func (p *program) isSettled(j int32) bool { return p.columns[j].x == noVar && p.low[j] == p.high[j] }

// shrink runs at level 0, and does nothing unless most columns are settled.
func (r *Relaxation) shrink() {
	if r.head == r.shrunkAt || len(r.columns) < fewColumns || len(r.objective.terms) == 0 {
		return
	}
	r.shrunkAt = r.head
	numbers, kept := make([]int32, len(r.columns)), int32(0)
	for j := range numbers {
		if numbers[j] = -1; !r.isSettled(int32(j)) {
			numbers[j], kept = kept, kept+1
		}
	}
	if 5*int(kept) > 2*len(r.columns) {
		return
	}
	r.used()
	r.shrinkRows(numbers)
	r.shrinkColumns(numbers)
	r.program = &program{model: r.model, merit: r.merit}
	r.isRootSolved = false
	r.load()
	r.catchUp()
}

// renumbered returns the terms that are left, in place, and the value of the others.
func (p *program) renumbered(terms []term, numbers []int32) (left []term, settled int64) {
	left = terms[:0]
	for _, t := range terms {
		if j := numbers[t.column]; j >= 0 {
			left = append(left, term{j, t.factor})
		} else {
			settled += t.factor * p.low[t.column]
		}
	}
	return left, settled
}

func (p *program) shrinkRows(numbers []int32) {
	o := &p.objective
	terms, settled := p.renumbered(o.terms, numbers)
	o.terms, o.constant, p.work = terms, o.constant+settled, p.work+int64(16*p.terms)
	for i := range p.rows {
		r := &p.rows[i]
		r.terms, settled = p.renumbered(r.terms, numbers)
		r.low, r.high = r.low-settled, r.high-settled
	}
}

// shrinkColumns also drops the rows that have nothing left to say, and the cuts that are not in use.
func (p *program) shrinkColumns(numbers []int32) {
	for j, c := range p.columns {
		if c.x == noVar {
			p.byLit[c.lit.Var()] = numbers[j] + 1
		} else {
			p.byInteger[c.x>>1] = numbers[j] + 1
		}
	}
	for i, j := range p.integers {
		p.integers[i] = numbers[j]
	}
	p.columns = slices.DeleteFunc(p.columns, func(c column) bool { return c.x == noVar && p.byLit[c.lit.Var()] == 0 })
	rows := p.rows
	p.rows, p.terms, p.byHash = nil, 0, map[uint64]int32{}
	for _, r := range rows {
		least, most := p.span(r.terms)
		if r.low, r.high = max(r.low, least), min(r.high, most); r.low <= r.high && r.high-r.low < most-least && (r.isActive || r.kind != cut) {
			p.keep(row{terms: r.terms, low: r.low, high: r.high, kind: r.kind})
		}
	}
}
