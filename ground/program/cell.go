package program

import "math/bits"

// A Cell has at most one value. It is of one of three kinds.
//
// A listed cell has no Ranges. Each of its Values, in term order, has an atom
// that rules derive, and each of those atoms derives Defined.
//
// A ranged cell has any integer of its Ranges just if Defined, which rules derive, holds.
// Its Values are only those that the program mentions. No rule derives their atoms, which need no foundation.
//
// A computed cell is a ranged one that is always defined, and has the value of
// its Operation. Its operands are earlier cells. Where a cell that is
// undefined stands in an operand, an objective or a hole, it counts as its least value.
type Cell struct {
	Defined Lit
	Values  []Symbol
	Atoms   []Lit

	// Ranges rise, have gaps between them, and lie within ±[MaxMagnitude].
	Ranges    []Range
	Operation Operation
	Operands  []Operand
	// Name and Place say, for messages, what a ranged cell stands for and which rule made it.
	Name, Place string
}

// MaxMagnitude bounds the sum of the absolute values of the terms in a test, an objective or an operation.
const MaxMagnitude = 1<<62 - 1

// MaxListed is the number of values beyond which listing them is an error.
const MaxListed = 4_000_000

// Clamp is the absolute value at which a product or a power stops growing.
const Clamp = 1 << 61

// A Range is the integers from Low to High.
type Range struct{ Low, High int64 }

// Count returns the number of integers in the ranges of a cell.
func Count(ranges []Range) (n int64) {
	for _, r := range ranges {
		n += r.High - r.Low + 1
	}
	return n
}

// Domain returns the values of a cell, which must all be integers, as ranges.
func (c *Cell) Domain(symbols *Symbols) (ranges []Range) {
	if c.Ranges != nil {
		return c.Ranges
	}
	for _, value := range c.Values {
		n, _ := symbols.Int(value)
		if last := len(ranges) - 1; last >= 0 && ranges[last].High == n-1 {
			ranges[last].High = n
		} else {
			ranges = append(ranges, Range{n, n})
		}
	}
	return ranges
}

// An Operand is Factor times a cell, plus Offset. With a Factor of 0 it has no cell.
// In a [Sum] or a [Max] it counts if its Condition holds, and in any other operation always.
type Operand struct {
	Cell           int
	Factor, Offset int64
	Condition      Lit
}

// An Operation says how a cell gets its value. Those from [Product] on have two operands.
type Operation uint8

// The operations.
const (
	Chosen Operation = iota // the cell is not computed
	Sum
	Max // if no operand counts, the least value of the cell
	Product
	Quotient // rounded towards zero
	Remainder
	Power
	BitAnd
	BitOr
	BitXor
)

// Apply computes an operation of two operands. It gives 0 for a division by zero or a negative exponent.
func (op Operation) Apply(a, b int64) int64 {
	switch {
	case op == Product:
		return clampedProduct(a, b)
	case op == Quotient && b != 0:
		return a / b
	case op == Remainder && b != 0:
		return a % b
	case op == Power && b >= 0:
		result := int64(1)
		for ; b > 0; a, b = clampedProduct(a, a), b>>1 {
			if b&1 != 0 {
				result = clampedProduct(result, a)
			}
		}
		return result
	case op == BitAnd:
		return a & b
	case op == BitOr:
		return a | b
	case op == BitXor:
		return a ^ b
	}
	return 0
}

func clampedProduct(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	if high != 0 || low > Clamp {
		low = Clamp
	}
	if (a < 0) != (b < 0) {
		return -int64(low)
	}
	return int64(low)
}

// A LinearTest makes Atom true just when its cells are defined and the sum of
// its terms is at most Bound. No rule derives the atom, and it needs no
// foundation. The cells differ, have integer values, and no sum passes [MaxMagnitude].
type LinearTest struct {
	Atom  Lit
	Bound int64
	Terms []LinearTerm
}

// A LinearTerm is a multiple of the value of a cell, given by its index.
type LinearTerm struct {
	Cell   int
	Factor int64
}

// A Template is an output with holes in its Term or Value, which a model fills with integers.
type Template struct {
	Output
	// Projected says that #project names it.
	Projected bool
}

const holeName = "#"

// Hole returns the symbol that stands in a [Template] for the value of an operand.
func (t *Symbols) Hole(o Operand) Symbol {
	return t.Function(t.Intern(holeName), false, t.Integer(int64(o.Cell)), t.Integer(o.Factor), t.Integer(o.Offset))
}

// Operand returns what s stands for, if it is a hole.
func (t *Symbols) Operand(s Symbol) (Operand, bool) {
	args := t.Args(s)
	if len(args) != 3 || t.Name(s) != holeName {
		return Operand{}, false
	}
	cell, _ := t.Int(args[0])
	factor, _ := t.Int(args[1])
	offset, _ := t.Int(args[2])
	return Operand{int(cell), factor, offset, True}, true
}

// Holes returns the holes of a template, from left to right.
func (t *Symbols) Holes(o Output) (holes []Operand) {
	var visit func(Symbol)
	visit = func(s Symbol) {
		if hole, ok := t.Operand(s); ok {
			holes = append(holes, hole)
			return
		}
		for _, arg := range t.Args(s) {
			visit(arg)
		}
	}
	visit(o.Term)
	visit(o.Value)
	return holes
}

// AppendFilled is [Symbols.Append] for a term with holes, whose text fill appends.
func (t *Symbols) AppendFilled(text []byte, s Symbol, fill func([]byte, Operand) []byte) []byte {
	if hole, ok := t.Operand(s); ok {
		return fill(text, hole)
	}
	args := t.Args(s)
	if text = t.appendHead(text, s); len(args) == 0 {
		return text
	}
	separator := byte('(')
	for _, arg := range args {
		text, separator = t.AppendFilled(append(text, separator), arg, fill), ','
	}
	if len(args) == 1 && t.Name(s) == "" {
		text = append(text, ',')
	}
	return append(text, ')')
}
