package program

import (
	"math"
	"math/bits"
)

// Enclose returns a range with all results of an operation of two operands. For single values it is exact.
func (op Operation) Enclose(a, b Range) Range {
	if op >= BitAnd {
		return op.encloseBits(a, b)
	}
	if op == Remainder {
		return encloseRemainder(a, b)
	}
	// The operation is monotone in each operand between these points.
	as, bs := []int64{a.Low, a.High}, []int64{b.Low, b.High}
	switch op {
	case Quotient:
		bs = []int64{b.Low, b.High, -1, 0, 1}
	case Power:
		as, bs = []int64{a.Low, a.High, -1, 0, 1}, []int64{b.Low, b.Low + 1, b.High - 1, b.High, 0, 1}
	}
	r := Range{math.MaxInt64, math.MinInt64}
	for _, x := range as {
		for _, y := range bs {
			if a.Low <= x && x <= a.High && b.Low <= y && y <= b.High {
				n := op.Apply(x, y)
				r = Range{min(r.Low, n), max(r.High, n)}
			}
		}
	}
	return r
}

func encloseRemainder(a, b Range) Range {
	if b.Low == b.High && b.Low != 0 && a.Low/b.Low == a.High/b.Low {
		return Range{a.Low % b.Low, a.High % b.Low}
	}
	most := max(1, -b.Low, b.High) - 1
	return Range{max(min(a.Low, 0), -most), min(max(a.High, 0), most)}
}

// encloseBits takes each sign of each operand apart. Within one sign, a range shares its leading bits.
func (op Operation) encloseBits(a, b Range) Range {
	switch {
	case a.Low < 0 && a.High >= 0:
		below, above := op.encloseBits(Range{a.Low, -1}, b), op.encloseBits(Range{0, a.High}, b)
		return Range{min(below.Low, above.Low), max(below.High, above.High)}
	case b.Low < 0 && b.High >= 0:
		return op.encloseBits(b, a)
	}
	open := func(r Range) int64 { return 1<<bits.Len64(uint64(r.Low^r.High)) - 1 }
	if op == BitXor {
		return Range{(a.Low ^ b.Low) &^ (open(a) | open(b)), a.Low ^ b.Low | open(a) | open(b)}
	}
	return Range{op.Apply(a.Low&^open(a), b.Low&^open(b)), op.Apply(a.Low|open(a), b.Low|open(b))}
}
