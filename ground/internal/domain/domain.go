// Package domain has sets of ground terms that may be too large to list, and
// arithmetic on them. Every result is an outer bound, and exact within a budget.
package domain

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/ground/program"
)

// Short names for what every file here speaks of.
type (
	Range  = program.Range
	Symbol = program.Symbol
)

// A Set is never changed once made. The zero value is empty.
type Set struct {
	Ranges []Range  // rising, with gaps between them
	Names  []Symbol // the other terms that are listed, by rising handle
	Shapes []Shape  // by rising head
}

// A Shape is the compound terms with one name and sign, and any arguments from Args.
type Shape struct {
	Head Symbol // such a term, with 0 for every argument
	Args []Set
}

// HeadOf returns the head of the shape that a compound term has.
func HeadOf(symbols *program.Symbols, s Symbol) Symbol {
	return Head(symbols, symbols.Intern(symbols.Name(s)), symbols.Negated(s), len(symbols.Args(s)))
}

// Head returns the head of a shape.
func Head(symbols *program.Symbols, name program.Name, negated bool, arity int) Symbol {
	return symbols.Function(name, negated, slices.Repeat([]Symbol{program.SmallInteger(0)}, arity)...)
}

// WithArgs returns the term that has a head and the given arguments.
func WithArgs(symbols *program.Symbols, head Symbol, args []Symbol) Symbol {
	return symbols.Function(symbols.Intern(symbols.Name(head)), symbols.Negated(head), args...)
}

// Span returns the integers from low to high.
func Span(low, high int64) Set {
	if low > high {
		return Set{}
	}
	return Set{Ranges: []Range{{Low: low, High: high}}}
}

// Of returns the set of some terms.
func Of(symbols *program.Symbols, terms ...Symbol) (s Set) {
	for _, term := range terms {
		if n, ok := symbols.Int(term); ok {
			s.Ranges = append(s.Ranges, Range{Low: n, High: n})
		} else {
			s.Names = append(s.Names, term)
		}
	}
	return s.normalized()
}

func (s Set) normalized() Set {
	slices.SortFunc(s.Ranges, func(a, b Range) int { return cmp.Compare(a.Low, b.Low) })
	merged := s.Ranges[:0]
	for _, r := range s.Ranges {
		if last := len(merged) - 1; last >= 0 && (r.Low <= merged[last].High || r.Low-1 == merged[last].High) {
			merged[last].High = max(merged[last].High, r.High)
		} else {
			merged = append(merged, r)
		}
	}
	slices.Sort(s.Names)
	slices.SortStableFunc(s.Shapes, func(a, b Shape) int { return cmp.Compare(a.Head, b.Head) })
	shapes := s.Shapes[:0]
	for _, shape := range s.Shapes {
		last := len(shapes) - 1
		if last < 0 || shapes[last].Head != shape.Head {
			shapes = append(shapes, shape)
			continue
		}
		args := make([]Set, len(shape.Args))
		for i := range args {
			args[i] = Union(shapes[last].Args[i], shape.Args[i])
		}
		shapes[last].Args = args
	}
	return Set{merged, slices.Compact(s.Names), shapes}
}

// Union returns a set with the terms of all.
func Union(sets ...Set) (u Set) {
	if len(sets) == 1 {
		return sets[0]
	}
	for _, s := range sets {
		u.Ranges, u.Names, u.Shapes = append(u.Ranges, s.Ranges...), append(u.Names, s.Names...), append(u.Shapes, s.Shapes...)
	}
	return u.normalized()
}

// IsEmpty reports whether the set has no term.
func (s Set) IsEmpty() bool { return len(s.Ranges)+len(s.Names)+len(s.Shapes) == 0 }

// IsIntegral reports whether the set has integers, and nothing else.
func (s Set) IsIntegral() bool { return len(s.Ranges) > 0 && len(s.Names)+len(s.Shapes) == 0 }

// Integers returns the integers of the set.
func (s Set) Integers() Set { return Set{Ranges: s.Ranges} }

// Size returns the number of terms, with those counted twice that are both listed and of a shape.
func (s Set) Size() float64 {
	size := float64(len(s.Names))
	for _, r := range s.Ranges {
		size += float64(uint64(r.High-r.Low)) + 1
	}
	for _, shape := range s.Shapes {
		size += combinations(shape.Args)
	}
	return size
}

func combinations(sets []Set) float64 {
	n := 1.0
	for _, s := range sets {
		n *= s.Size()
	}
	return n
}

// Hull returns the least range around the integers, of which there must be some.
func (s Set) Hull() Range { return Range{Low: s.Ranges[0].Low, High: s.Ranges[len(s.Ranges)-1].High} }

// Within reports whether every integer, in arguments too, is nearer to zero than limit.
func (s Set) Within(limit int64) bool {
	for _, shape := range s.Shapes {
		if slices.ContainsFunc(shape.Args, func(arg Set) bool { return !arg.Within(limit) }) {
			return false
		}
	}
	return len(s.Ranges) == 0 || -limit < s.Hull().Low && s.Hull().High < limit
}

// Equal reports whether two sets are written alike.
func (s Set) Equal(t Set) bool {
	return slices.Equal(s.Ranges, t.Ranges) && slices.Equal(s.Names, t.Names) &&
		slices.EqualFunc(s.Shapes, t.Shapes, func(a, b Shape) bool { return a.Head == b.Head && slices.EqualFunc(a.Args, b.Args, Set.Equal) })
}

func (s Set) firstReaching(n int64) int {
	return sort.Search(len(s.Ranges), func(i int) bool { return s.Ranges[i].High >= n })
}

// HasInteger reports whether n is in the set.
func (s Set) HasInteger(n int64) bool {
	i := s.firstReaching(n)
	return i < len(s.Ranges) && s.Ranges[i].Low <= n
}

// Has reports whether a term is in the set.
func (s Set) Has(symbols *program.Symbols, term Symbol) bool {
	if n, ok := symbols.Int(term); ok {
		return s.HasInteger(n)
	}
	_, listed := slices.BinarySearch(s.Names, term)
	return listed || slices.ContainsFunc(s.Shapes, func(shape Shape) bool {
		return symbols.Kind(term) == program.KindCompound && HeadOf(symbols, term) == shape.Head &&
			slices.EqualFunc(shape.Args, symbols.Args(term), func(arg Set, s Symbol) bool { return arg.Has(symbols, s) })
	})
}

// Clip drops the integers outside a range.
func (s Set) Clip(r Range) Set {
	if len(s.Ranges) == 0 || r.Low <= s.Hull().Low && s.Hull().High <= r.High {
		return s
	}
	rest := s.Ranges[s.firstReaching(r.Low):]
	for s.Ranges = nil; len(rest) > 0 && rest[0].Low <= r.High && r.Low <= r.High; rest = rest[1:] {
		s.Ranges = append(s.Ranges, Range{Low: max(rest[0].Low, r.Low), High: min(rest[0].High, r.High)})
	}
	return s
}

// AtLeast returns the range of all integers from n on.
func AtLeast(n int64) Range { return Range{Low: n, High: math.MaxInt64} }

// AtMost returns the range of all integers up to n.
func AtMost(n int64) Range { return Range{Low: math.MinInt64, High: n} }

// EachInteger yields the integers in order.
func (s Set) EachInteger(yield func(int64) bool) {
	for _, r := range s.Ranges {
		for n := r.Low; ; n++ {
			if !yield(n) {
				return
			}
			if n == r.High {
				break
			}
		}
	}
}

// All yields the terms.
func (s Set) All(symbols *program.Symbols) iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for n := range s.EachInteger {
			if !yield(symbols.Integer(n)) {
				return
			}
		}
		for _, name := range s.Names {
			if !yield(name) {
				return
			}
		}
		for _, shape := range s.Shapes {
			if !shape.each(symbols, nil, yield) {
				return
			}
		}
	}
}

func (s Shape) each(symbols *program.Symbols, args []Symbol, yield func(Symbol) bool) bool {
	if len(args) == len(s.Args) {
		return yield(WithArgs(symbols, s.Head, args))
	}
	for arg := range s.Args[len(args)].All(symbols) {
		if !s.each(symbols, append(args, arg), yield) {
			return false
		}
	}
	return true
}

// Split cuts a set into two that are not empty, if it can.
func (s Set) Split() (a, b Set, ok bool) {
	switch {
	case s.IsIntegral():
		hull := s.Hull()
		middle := hull.Low + int64(uint64(hull.High-hull.Low)/2)
		return s.Clip(AtMost(middle)), s.Clip(AtLeast(middle + 1)), hull.Low < hull.High
	case len(s.Ranges) > 0:
		return s.Integers(), Set{Names: s.Names, Shapes: s.Shapes}, true
	}
	half := len(s.Names) / 2
	return Set{Names: s.Names[:half]}, Set{Names: s.Names[half:], Shapes: s.Shapes}, half > 0
}

// Disjoint returns a set with at least the terms of s, in which no listed term has the head of a shape.
func (s Set) Disjoint(symbols *program.Symbols) Set {
	if len(s.Shapes) == 0 {
		return s
	}
	d := Set{Ranges: slices.Clone(s.Ranges), Shapes: slices.Clone(s.Shapes)}
	for _, name := range s.Names {
		args := symbols.Args(name)
		if len(args) == 0 || !slices.ContainsFunc(s.Shapes, func(shape Shape) bool { return shape.Head == HeadOf(symbols, name) }) {
			d.Names = append(d.Names, name)
			continue
		}
		shape := Shape{Head: HeadOf(symbols, name)}
		for _, arg := range args {
			shape.Args = append(shape.Args, Of(symbols, arg))
		}
		d.Shapes = append(d.Shapes, shape)
	}
	return d.normalized()
}
