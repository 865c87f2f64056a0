package encode

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
)

// A Member is one way in which a tuple can belong to an aggregate.
type Member struct {
	Tuple  int32
	Weight Symbol
	Lit    Lit
}

// A Bound compares an aggregate, on the left, with a term.
type Bound struct {
	Op   flp.Op
	Term Symbol
}

// An Aggregate is a ground aggregate without its bounds.
type Aggregate interface {
	// Satisfies returns a literal for all of the bounds.
	Satisfies(bounds []Bound) Lit
	// Values lists what the aggregate may come to. It calls poll now and then.
	Values(poll func()) []Symbol
}

// A Sum is an [Aggregate] that adds up its weights.
type Sum interface {
	Domain(budget float64, poll func()) domain.Set
	Linear() Linear
}

// Aggregate returns nil if a sum can overflow. It reorders members, in which a
// tuple that is surely a member must stand once.
func (e *Encoder) Aggregate(function flp.Op, members []Member) Aggregate {
	if function == flp.Min || function == flp.Max {
		return e.extremum(function, members)
	}
	s := &sum{Encoder: e}
	weigh := func(m Member) int64 {
		n, _ := e.Symbols.Int(m.Weight)
		switch function {
		case flp.Count:
			return 1
		case flp.SumPlus:
			return max(n, 0)
		}
		return n
	}
	var total wideSum
	open := members[:0]
	for _, m := range members {
		if m.Lit == True {
			total.add(weigh(m))
		} else if weigh(m) != 0 {
			open = append(open, m)
		}
	}
	s.items = groupByTuple(open, weigh)
	if !s.setRange(total) {
		return nil
	}
	return s
}

// An item adds its weight if one of its literals holds.
type item struct {
	weight int64
	lits   []Lit
}

func groupByTuple(members []Member, weigh func(Member) int64) (items []item) {
	slices.SortStableFunc(members, func(a, b Member) int { return cmp.Compare(a.Tuple, b.Tuple) })
	lits, start := make([]Lit, len(members)), 0
	for i, m := range members {
		if lits[i] = m.Lit; i+1 == len(members) || members[i+1].Tuple != m.Tuple {
			items = append(items, item{weigh(m), lits[start : i+1 : i+1]})
			start = i + 1
		}
	}
	return items
}

// A wideSum has 128 bits, so that the order of its terms cannot make it overflow.
type wideSum struct {
	high int64
	low  uint64
}

func (s *wideSum) add(n int64) {
	before := s.low
	s.low += uint64(n)
	if s.high += n >> 63; s.low < before {
		s.high++
	}
}

func (s wideSum) narrow() (int64, bool) { return int64(s.low), s.high == int64(s.low)>>63 }
