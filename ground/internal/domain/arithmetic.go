package domain

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// A result that overflows stands at an end of the 64 bits.
// A budget is the number of pairs, of ranges or of values, up to which a result is exact.

// Operation returns the operation of the solver for an operator that is not linear.
func Operation(op flp.Op) program.Operation {
	return program.Product + program.Operation(op-flp.Multiply)
}

func saturated(op flp.Op, a, b int64) int64 {
	n, _, exact := op.Apply(a, b)
	switch {
	case exact:
		return n
	case op == flp.Add && a < 0, op == flp.Subtract && a < 0, op == flp.Multiply && (a < 0) != (b < 0), op == flp.Power && a < 0 && b&1 != 0:
		return math.MinInt64
	}
	return math.MaxInt64
}

// Add returns the sums of the integers of two sets.
func Add(a, b Set, budget float64) (sum Set) {
	if len(a.Ranges) < len(b.Ranges) {
		a, b = b, a
	}
	if pairs := float64(len(a.Ranges)) * float64(len(b.Ranges)); pairs > max(1, budget) {
		a, b = Set{Ranges: []Range{a.Hull()}}, Set{Ranges: []Range{b.Hull()}}
	}
	sum.Ranges = make([]Range, 0, len(a.Ranges)*len(b.Ranges))
	for _, y := range b.Ranges {
		for _, x := range a.Ranges {
			sum.Ranges = append(sum.Ranges, Range{Low: saturated(flp.Add, x.Low, y.Low), High: saturated(flp.Add, x.High, y.High)})
		}
	}
	return sum.normalized()
}

// Scale returns the multiples of the integers of a set.
func Scale(a Set, factor int64, budget float64) (scaled Set) {
	if factor == 1 {
		return a.Integers()
	}
	if factor != -1 && a.Integers().Size() <= budget {
		return eachPair(flp.Multiply, a, Span(factor, factor))
	}
	for _, r := range a.Ranges {
		low, high := saturated(flp.Multiply, r.Low, factor), saturated(flp.Multiply, r.High, factor)
		scaled.Ranges = append(scaled.Ranges, Range{Low: min(low, high), High: max(low, high)})
	}
	return scaled.normalized()
}

func eachPair(op flp.Op, a, b Set) (results Set) {
	for m := range a.EachInteger {
		for n := range b.EachInteger {
			if _, defined, _ := op.Apply(m, n); defined {
				result := saturated(op, m, n)
				results.Ranges = append(results.Ranges, Range{Low: result, High: result})
			}
		}
	}
	return results.normalized()
}

// Apply returns the results of an operator. A unary one ignores b.
func Apply(symbols *program.Symbols, op flp.Op, a, b Set, budget float64) Set {
	switch op {
	case flp.Minus:
		return negate(symbols, a)
	case flp.BitNot:
		return Add(Scale(a, -1, budget), Span(-1, -1), math.Inf(1))
	case flp.Absolute:
		return Union(a.Integers().Clip(AtLeast(0)), Scale(a.Clip(AtMost(0)), -1, budget))
	case flp.Add:
		return Add(a, b, budget)
	case flp.Subtract:
		return Add(a, Scale(b, -1, budget), budget)
	}
	if a, b = a.Integers(), b.Integers(); a.IsEmpty() || b.IsEmpty() {
		return Set{}
	}
	if a.Size()*b.Size() <= max(1, budget) {
		return eachPair(op, a, b)
	}
	if !a.Within(program.Clamp) || !b.Within(program.Clamp) {
		return Span(math.MinInt64, math.MaxInt64)
	}
	r := Operation(op).Enclose(a.Hull(), b.Hull())
	if r.Low <= -program.Clamp {
		r.Low = math.MinInt64
	}
	if r.High >= program.Clamp {
		r.High = math.MaxInt64
	}
	return Span(r.Low, r.High)
}

func negate(symbols *program.Symbols, a Set) Set {
	negated := Scale(a, -1, 0)
	for _, name := range a.Names {
		if s := symbols.Negate(name); s != program.None {
			negated.Names = append(negated.Names, s)
		}
	}
	for _, shape := range a.Shapes {
		negated.Shapes = append(negated.Shapes, Shape{symbols.Negate(shape.Head), shape.Args})
	}
	return negated.normalized()
}

// Compound returns the terms with a head and the given arguments. Up to a number of them, it lists them.
func Compound(symbols *program.Symbols, head Symbol, args []Set, listed float64) Set {
	shaped := Set{Shapes: []Shape{{head, args}}}
	if combinations(args) > listed {
		return shaped
	}
	return Of(symbols, slices.Collect(shaped.All(symbols))...)
}

// Argument returns the i-th arguments of those terms of a set that have a head.
func Argument(symbols *program.Symbols, a Set, head Symbol, i int) Set {
	var listed []Symbol
	for _, name := range a.Names {
		if args := symbols.Args(name); len(args) > i && HeadOf(symbols, name) == head {
			listed = append(listed, args[i])
		}
	}
	args := Of(symbols, listed...)
	for _, shape := range a.Shapes {
		if shape.Head == head {
			args = Union(args, shape.Args[i])
		}
	}
	return args
}

// Compare reports whether a comparison may hold of a term of each set, and whether it must.
func Compare(symbols *program.Symbols, a Set, op flp.Op, b Set) (may, must bool) {
	switch {
	case a.IsEmpty() || b.IsEmpty():
		return false, false
	case len(a.Shapes)+len(b.Shapes) > 0:
		return true, false
	}
	leastA, greatestA := a.ends(symbols)
	leastB, greatestB := b.ends(symbols)
	lowest, highest := leastA.compare(symbols, greatestB), greatestA.compare(symbols, leastB)
	must = true
	for order := lowest; order <= highest; order++ {
		may, must = may || op.Holds(order), must && op.Holds(order)
	}
	return may, must
}

// An end is an integer, if its symbol is 0, or that symbol.
type end struct {
	symbol Symbol
	n      int64
}

func (a end) compare(symbols *program.Symbols, b end) int {
	order := symbols.Compare(a.symbol, b.symbol)
	switch {
	case order < 0 || order == 0 && a.n < b.n:
		return -1
	case order > 0 || a.n > b.n:
		return 1
	}
	return 0
}

func (s Set) ends(symbols *program.Symbols) (least, greatest end) {
	least, greatest = end{symbol: program.Supremum}, end{symbol: program.Infimum}
	if len(s.Ranges) > 0 {
		least, greatest = end{program.SmallInteger(0), s.Hull().Low}, end{program.SmallInteger(0), s.Hull().High}
	}
	for _, name := range s.Names {
		if symbols.Compare(name, least.symbol) < 0 {
			least = end{symbol: name}
		}
		if symbols.Compare(name, greatest.symbol) > 0 {
			greatest = end{symbol: name}
		}
	}
	return least, greatest
}
