package encode

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Linear is a sum of multiples of cells, of the weights of true literals, and of a constant. It is never changed once normalized.
type Linear struct {
	Terms    []program.LinearTerm
	Tally    []program.Weighted
	Constant int64
	Overflow bool // some step left 64 bits, so the rest means nothing
}

// OfCell returns the sum of one cell alone.
func OfCell(cell int) Linear { return Linear{Terms: []program.LinearTerm{{Cell: cell, Factor: 1}}} }

// Len returns the number of parts that can vary.
func (l Linear) Len() int { return len(l.Terms) + len(l.Tally) }

func (l *Linear) apply(op flp.Op, a, b int64) int64 {
	n, _, exact := op.Apply(a, b)
	l.Overflow = l.Overflow || !exact
	return n
}

// Add adds a multiple of another sum.
func (l *Linear) Add(factor int64, other Linear) {
	l.Constant = l.apply(flp.Add, l.Constant, l.apply(flp.Multiply, factor, other.Constant))
	l.Overflow = l.Overflow || other.Overflow
	for _, t := range other.Terms {
		l.Terms = append(l.Terms, program.LinearTerm{Cell: t.Cell, Factor: l.apply(flp.Multiply, factor, t.Factor)})
	}
	for _, t := range other.Tally {
		if factor != 0 {
			l.Tally = append(l.Tally, program.Weighted{Lit: t.Lit, Weight: l.apply(flp.Multiply, factor, t.Weight)})
		}
	}
}

// Normalize merges the terms of each cell, and reports whether the solver can take l for all values.
// That allows one clamped cell, unscaled, since the rest is then too small to change the sign of the sum.
func (e *Encoder) Normalize(l *Linear) bool {
	slices.SortFunc(l.Terms, func(a, b program.LinearTerm) int { return cmp.Compare(a.Cell, b.Cell) })
	merged := l.Terms[:0]
	for _, t := range l.Terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Cell == t.Cell {
			merged[last].Factor = l.apply(flp.Add, merged[last].Factor, t.Factor)
		} else {
			merged = append(merged, t)
		}
	}
	l.Terms = slices.DeleteFunc(merged, func(t program.LinearTerm) bool { return t.Factor == 0 })
	magnitude, clamped := e.magnitude(l)
	limit := int64(program.MaxMagnitude)
	if clamped {
		limit = program.Clamp - 1
	}
	return !l.Overflow && magnitude < limit && (clamped || !e.IsClamped(*l))
}

// Magnitude bounds the absolute value of a normalized sum that is not clamped.
func (e *Encoder) Magnitude(l Linear) int64 {
	magnitude, _ := e.magnitude(&l)
	return magnitude
}

func (e *Encoder) magnitude(l *Linear) (magnitude int64, clamped bool) {
	magnitude = l.apply(flp.Absolute, l.Constant, 0)
	for _, t := range l.Terms {
		if e.cells.facts[t.Cell].clamped && !clamped && (t.Factor == 1 || t.Factor == -1) {
			clamped = true
			continue
		}
		low, high := e.extremes(t.Cell)
		magnitude = l.apply(flp.Add, magnitude, l.apply(flp.Multiply, l.apply(flp.Absolute, t.Factor, 0), max(1, -low, high)))
	}
	for _, t := range l.Tally {
		magnitude = l.apply(flp.Add, magnitude, l.apply(flp.Absolute, t.Weight, 0))
	}
	return magnitude, clamped
}

// IsClamped reports whether l is right only in its sign, and as a factor if it is a cell alone.
func (e *Encoder) IsClamped(l Linear) bool {
	return slices.ContainsFunc(l.Terms, func(t program.LinearTerm) bool { return e.cells.facts[t.Cell].clamped })
}

// Range returns the bounds of a normalized sum.
func (e *Encoder) Range(l Linear) program.Range {
	least, most := e.rangeOf(l.Terms)
	for _, t := range l.Tally {
		least, most = least+min(t.Weight, 0), most+max(t.Weight, 0)
	}
	return program.Range{Low: least + l.Constant, High: most + l.Constant}
}

func (e *Encoder) rangeOf(terms []program.LinearTerm) (least, most int64) {
	for _, t := range terms {
		low, high := e.extremes(t.Cell)
		least, most = least+min(t.Factor*low, t.Factor*high), most+max(t.Factor*low, t.Factor*high)
	}
	return least, most
}

// Domain returns the values of a normalized sum.
func (e *Encoder) Domain(l Linear, budget float64) domain.Set {
	values := domain.Span(l.Constant, l.Constant)
	for _, t := range l.Terms {
		values = domain.Add(values, domain.Scale(e.CellDomain(t.Cell), t.Factor, budget), budget)
	}
	for _, t := range l.Tally {
		values = domain.Add(values, domain.Union(domain.Span(0, 0), domain.Span(t.Weight, t.Weight)), budget)
	}
	return values
}

// Operand returns a normalized sum as at most one term and a constant, for which it may compute a cell.
func (e *Encoder) Operand(l Linear, from Origin) program.Operand {
	o := program.Operand{Offset: l.Constant, Condition: True}
	if l.Constant = 0; len(l.Tally) > 0 || len(l.Terms) > 1 {
		var operands []program.Operand
		for _, t := range l.Terms {
			operands = append(operands, program.Operand{Cell: t.Cell, Factor: t.Factor, Condition: True})
		}
		for _, t := range l.Tally {
			operands = append(operands, program.Operand{Offset: t.Weight, Condition: t.Lit})
		}
		l = OfCell(e.Compute(program.Sum, operands, e.Domain(l, float64(limits.Small)), from))
	}
	if len(l.Terms) == 1 {
		o.Cell, o.Factor = l.Terms[0].Cell, l.Terms[0].Factor
	}
	return o
}

// Shorten is [Encoder.Operand] that returns a sum.
func (e *Encoder) Shorten(l Linear, from Origin) Linear {
	o := e.Operand(l, from)
	if l = (Linear{Constant: o.Offset}); o.Factor != 0 {
		l.Terms = []program.LinearTerm{{Cell: o.Cell, Factor: o.Factor}}
	}
	return l
}
