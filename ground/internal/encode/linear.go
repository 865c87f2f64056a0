package encode

import (
	"cmp"
	"encoding/binary"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Linear is a sum of multiples of cells with integer values, plus a constant.
type Linear struct {
	Terms    []program.LinearTerm
	Constant int64
	Overflow bool // some step left 64 bits, so the rest means nothing
}

// Times returns a*b, and notes an overflow.
func (l *Linear) Times(a, b int64) int64 { return l.apply(flp.Multiply, a, b) }

// AddConstant adds n.
func (l *Linear) AddConstant(n int64) { l.Constant = l.apply(flp.Add, l.Constant, n) }

func (l *Linear) apply(op flp.Op, a, b int64) int64 {
	n, _, exact := op.Apply(a, b)
	l.Overflow = l.Overflow || !exact
	return n
}

// AddTerm adds factor times a cell to l. A cell that is a view is replaced by what it shows.
func (e *Encoder) AddTerm(l *Linear, cell int, factor int64) {
	view, ok := e.cells.views[cell]
	if !ok {
		l.Terms = append(l.Terms, program.LinearTerm{Cell: cell, Factor: factor})
		return
	}
	l.AddConstant(l.Times(factor, view.Constant))
	for _, t := range view.Terms {
		l.Terms = append(l.Terms, program.LinearTerm{Cell: t.Cell, Factor: l.Times(factor, t.Factor)})
	}
}

// SetView says that whenever a cell is defined, it has the value of l.
func (e *Encoder) SetView(cell int, l Linear) {
	if e.cells.views == nil {
		e.cells.views = map[int]Linear{}
	}
	e.cells.views[cell] = l
}

// maxMagnitude leaves the solver room to add and subtract bounds without checks.
const maxMagnitude = 1 << 60

// Normalize merges the terms of each cell, and reports whether l is far from overflow for all values.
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
	magnitude := l.apply(flp.Absolute, l.Constant, 0)
	for _, t := range l.Terms {
		low, high := e.extremes(t.Cell)
		largest := max(1, l.apply(flp.Absolute, low, 0), l.apply(flp.Absolute, high, 0))
		magnitude = l.apply(flp.Add, magnitude, l.Times(l.apply(flp.Absolute, t.Factor, 0), largest))
	}
	return !l.Overflow && magnitude < maxMagnitude
}

func (e *Encoder) extremes(cell int) (low, high int64) {
	return e.intValue(cell, 0), e.intValue(cell, len(e.Cells[cell].Values)-1)
}

func (e *Encoder) rangeOf(terms []program.LinearTerm) (least, most int64) {
	for _, t := range terms {
		low, high := e.extremes(t.Cell)
		least, most = least+min(t.Factor*low, t.Factor*high), most+max(t.Factor*low, t.Factor*high)
	}
	return least, most
}

func gcd[N constraints.Signed](a, b N) N {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Compare returns a literal for "l op 0" that is right whenever the cells are
// defined. l must be normalized. All ways to write one comparison give one atom.
func (e *Encoder) Compare(l Linear, op flp.Op) Lit {
	if len(l.Terms) == 0 {
		return truth(op.Holds(cmp.Compare(l.Constant, 0)))
	}
	divisor := int64(0)
	for _, t := range l.Terms {
		divisor = gcd(divisor, t.Factor)
	}
	terms, bound, sign := slices.Clone(l.Terms), -l.Constant, int64(1)
	if terms[0].Factor < 0 {
		op, bound, sign = op.Mirror(), -bound, -1
	}
	for i := range terms {
		terms[i].Factor /= sign * divisor
	}
	atMost := func(n int64) Lit { return e.atMost(terms, (n-((n%divisor)+divisor)%divisor)/divisor) }
	switch op {
	case flp.LessEqual:
		return atMost(bound)
	case flp.Less:
		return atMost(bound - 1)
	case flp.Greater:
		return e.Not(atMost(bound))
	case flp.GreaterEqual:
		return e.Not(atMost(bound - 1))
	}
	equal := False
	if bound%divisor == 0 {
		equal = e.equals(terms, bound/divisor)
	}
	if op == flp.Equal {
		return equal
	}
	return e.Not(equal)
}

func truth(holds bool) Lit {
	if holds {
		return True
	}
	return False
}

func testKey(kind byte, terms []program.LinearTerm, bound int64) string {
	key := binary.AppendVarint(append(make([]byte, 0, 32), kind), bound)
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.Cell)), t.Factor)
	}
	return string(key)
}

// testAtom returns the one atom of a test, and whether it is new.
func (e *Encoder) testAtom(kind byte, terms []program.LinearTerm, bound int64) (Lit, bool) {
	key := testKey(kind, terms, bound)
	if atom, ok := e.tests[key]; ok {
		return atom, false
	}
	atom := e.MarkOpaque(e.NewAtom())
	e.tests[key] = atom
	return atom, true
}

func (e *Encoder) atMost(terms []program.LinearTerm, bound int64) Lit {
	switch least, most := e.rangeOf(terms); {
	case most <= bound || least > bound:
		return truth(most <= bound)
	case e.Probing:
		return Unknown
	}
	atom, fresh := e.testAtom('<', terms, bound)
	if fresh {
		e.Tests = append(e.Tests, program.LinearTest{Atom: atom, Bound: bound, Terms: terms})
	}
	return atom
}

// maxValueWise is the largest domain on which an equality of two cells works value by value, not on bounds.
const maxValueWise = 1000

func (e *Encoder) equals(terms []program.LinearTerm, n int64) Lit {
	switch least, most := e.rangeOf(terms); {
	case n < least || n > most:
		return False
	case len(terms) == 1:
		return e.Is(terms[0].Cell, e.Symbols.Integer(n))
	case len(terms) == 2 && min(len(e.Cells[terms[0].Cell].Values), len(e.Cells[terms[1].Cell].Values)) <= maxValueWise:
		return e.equality(terms, n)
	}
	return e.And(e.atMost(terms, n), e.Not(e.atMost(terms, n-1)))
}
