package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// exactSums is the number of combinations up to which the values of a sum are listed exactly.
const exactSums = 1 << 12

// ValuesOf returns, in order, a superset of the values of a normalized l that
// is no larger than the number of combinations. It returns nil once stop is true.
func (e *Encoder) ValuesOf(l Linear, stop func() bool) []Symbol {
	sums := []int64{l.Constant}
	for _, t := range l.Terms {
		addends := make([]int64, len(e.Cells[t.Cell].Values))
		for i := range addends {
			addends[i] = t.Factor * e.intValue(t.Cell, i)
		}
		slices.Sort(addends)
		if sums = addSets(sums, addends, stop); sums == nil {
			return nil
		}
	}
	values := make([]Symbol, len(sums))
	for i, n := range sums {
		values[i] = e.Symbols.Integer(n)
	}
	return values
}

func addSets(a, b []int64, stop func() bool) (sums []int64) {
	step := int64(0)
	for _, set := range [][]int64{a, b} {
		for _, n := range set {
			step = gcd(step, n-set[0])
		}
	}
	low, high := a[0]+b[0], a[len(a)-1]+b[len(b)-1]
	if combinations := int64(len(a)) * int64(len(b)); combinations > exactSums && (high-low)/step < combinations {
		for n := low; n <= high; n += step {
			if sums = append(sums, n); stop() {
				return nil
			}
		}
		return sums
	}
	for _, m := range a {
		for _, n := range b {
			sums = append(sums, m+n)
		}
		if stop() {
			return nil
		}
	}
	slices.Sort(sums)
	return slices.Compact(sums)
}

// RequireValue adds the constraints that, where body holds, a cell has the value of a normalized l.
// It reports false if that comes near an overflow.
func (e *Encoder) RequireValue(cell int, l Linear, body []Lit) bool {
	l.Terms = append(slices.Clone(l.Terms), program.LinearTerm{Cell: cell, Factor: -1})
	if !e.Normalize(&l) {
		return false
	}
	e.RequireDefined(e.Cells[cell].Defined, body)
	for _, op := range []flp.Op{flp.Less, flp.Greater} {
		e.Forbid(append(slices.Clip(body), e.Compare(l, op))...)
	}
	return true
}

// SumCell returns the atoms for the given values of a cell without a name that
// has the value of a normalized l. It returns nil if that comes near an overflow.
func (e *Encoder) SumCell(l Linear, values []Symbol) []Lit {
	if e.Probing {
		return slices.Repeat([]Lit{Unknown}, len(values))
	}
	key := testKey('+', l.Terms, l.Constant)
	if cell, ok := e.sumCells[key]; ok {
		return e.Cells[cell].Atoms
	}
	var defined []Lit
	for _, t := range l.Terms {
		defined = append(defined, e.Defined(t.Cell))
	}
	atoms := make([]Lit, len(values))
	for i := range atoms {
		atoms[i] = e.MarkOpaque(e.NewAtom())
		e.Choose(atoms[i], defined)
	}
	cell := e.AddCell(e.MarkOpaque(e.NewAtom()), values, atoms)
	if !e.RequireValue(cell, l, defined) {
		return nil
	}
	e.sumCells[key] = cell
	return atoms
}
