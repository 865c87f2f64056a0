package encode

import (
	"maps"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/program"
)

// A sum is a #count, #sum or #sum+.
type sum struct {
	*Encoder
	items       []item
	base        int64 // of the tuples that are sure
	least, most int64

	terms   []program.Weighted // the items, once a literal is needed for each
	offset  int64              // the sum is this plus the true terms
	encoded bool
	rising  *side
	reached map[int64]Lit
}

// setRange reports whether every value of the sum, and their spread, fits in 64 bits.
func (s *sum) setRange(base wideSum) bool {
	least, most, spread := base, base, wideSum{}
	for _, it := range s.items {
		least.add(min(it.weight, 0))
		most.add(max(it.weight, 0))
		spread.add(max(it.weight, -it.weight))
		if it.weight == math.MinInt64 {
			return false
		}
	}
	var fitsBelow, fitsAbove bool
	s.base, _ = base.narrow()
	s.least, fitsBelow = least.narrow()
	s.most, fitsAbove = most.narrow()
	_, fits := spread.narrow()
	return fitsBelow && fitsAbove && fits
}

// maxPairs is the budget for the values of a sum that must be listed.
const maxPairs = 1 << 26

func (s *sum) Values(poll func()) []Symbol {
	return slices.Collect(s.Domain(maxPairs, poll).All(s.Symbols))
}

func (s *sum) Domain(budget float64, poll func()) domain.Set {
	sums := domain.Span(s.base, s.base)
	addOneOf := func(weights ...int64) {
		poll()
		var addends []domain.Set
		for _, weight := range weights {
			addends = append(addends, domain.Span(weight, weight))
		}
		sums = domain.Add(sums, domain.Union(addends...), budget)
	}
	loose, cells := s.byCell(s.items)
	for _, c := range cells {
		weights := weightsByAtom(c.items)
		if len(weights) < len(s.Cells[c.cell].Atoms) || s.Defined(c.cell) != True {
			weights[False] = 0
		}
		addOneOf(slices.Collect(maps.Values(weights))...)
	}
	for _, it := range loose {
		addOneOf(0, it.weight)
	}
	return sums
}

func (s *sum) Linear() Linear {
	s.encodeItems()
	return Linear{Tally: slices.Clone(s.terms), Constant: s.offset}
}

// A window is the integers from low to high, less some holes.
type window struct {
	low, high int64
	holes     []int64
}

// window returns false if the bounds allow no value of the sum.
func (s *sum) window(bounds []Bound) (w window, ok bool) {
	w = window{low: s.least, high: s.most}
	for _, b := range bounds {
		n, isInteger := s.Symbols.Int(b.Term)
		switch {
		case !isInteger:
			if !b.Op.Holds(s.Symbols.Compare(program.SmallInteger(0), b.Term)) {
				return w, false
			}
		case b.Op == flp.Less && n == math.MinInt64, b.Op == flp.Greater && n == math.MaxInt64:
			return w, false
		case b.Op == flp.Less:
			w.high = min(w.high, n-1)
		case b.Op == flp.LessEqual:
			w.high = min(w.high, n)
		case b.Op == flp.Greater:
			w.low = max(w.low, n+1)
		case b.Op == flp.GreaterEqual:
			w.low = max(w.low, n)
		case b.Op == flp.Equal:
			w.low, w.high = max(w.low, n), min(w.high, n)
		default:
			w.holes = append(w.holes, n)
		}
	}
	for w.low < w.high && slices.Contains(w.holes, w.low) {
		w.low++
	}
	for w.low < w.high && slices.Contains(w.holes, w.high) {
		w.high--
	}
	ok = w.low <= w.high && !slices.Contains(w.holes, w.low)
	w.holes = slices.DeleteFunc(w.holes, func(n int64) bool { return n < w.low || n > w.high })
	return w, ok
}

func (s *sum) Satisfies(bounds []Bound) Lit {
	w, ok := s.window(bounds)
	switch {
	case !ok:
		return False
	case w.low == s.least && w.high == s.most && len(w.holes) == 0:
		return True
	case s.Probing:
		return Unknown
	}
	s.encodeItems()
	rises, falls := s.loopDirections()
	switch {
	case rises && falls || (rises || falls) && len(w.holes) > 0:
		t := s.saturate()
		s.Rule(t.atom, s.within(w,
			func(n int64) Lit { return s.reaches(s.side(+1, t.complement), n) },
			func(n int64) Lit { return s.reaches(s.side(-1, t.complement), n) }))
		return t.atom
	case falls:
		atMost := func(n int64) Lit { return s.reaches(s.side(-1, s.Not), n) }
		return s.within(w, func(n int64) Lit { return s.Not(atMost(n - 1)) }, atMost)
	}
	// If the sum can only be lower "here", an upper bound need only be tested "there".
	return s.within(w, s.atLeast, func(n int64) Lit { return s.Not(s.atLeast(n + 1)) })
}

// loopDirections says whether atoms on the loop raise the sum, and whether they lower it.
func (s *sum) loopDirections() (rises, falls bool) {
	for i := 0; s.tracksDefinitions() && i < len(s.terms); i++ {
		if t := s.terms[i]; s.onLoop(t.Lit) {
			both := !s.isMonotone(t.Lit)
			rises, falls = rises || both || t.Weight > 0, falls || both || t.Weight < 0
		}
	}
	return rises, falls
}

func (s *sum) within(w window, atLeast, atMost func(int64) Lit) Lit {
	var parts []Lit
	if w.low > s.least {
		parts = append(parts, atLeast(w.low))
	}
	if w.high < s.most {
		parts = append(parts, atMost(w.high))
	}
	for _, n := range w.holes {
		parts = append(parts, s.Or(atMost(n-1), atLeast(n+1)))
	}
	return s.And(parts...)
}

func (s *sum) encodeItems() {
	if !s.encoded {
		s.terms, s.offset = s.weigh(s.items)
		s.offset, s.encoded, s.reached = s.offset+s.base, true, map[int64]Lit{}
	}
}

func (s *sum) atLeast(n int64) Lit {
	if s.reached[n] == 0 {
		if s.rising == nil {
			s.rising = s.side(+1, s.Not)
		}
		s.reached[n] = s.reaches(s.rising, n)
	}
	return s.reached[n]
}

// A side is the terms of a sum with positive weights only. From above, and for a
// term that works against the bound, the literals are complements.
type side struct {
	direction               int64 // +1 to bound the sum from below, -1 from above
	terms                   []program.Weighted
	offset, total, lightest int64
}

func (s *sum) side(direction int64, complement func(Lit) Lit) *side {
	d := &side{direction: direction, terms: make([]program.Weighted, len(s.terms)), lightest: math.MaxInt64}
	for i, t := range s.terms {
		if t.Weight *= direction; t.Weight < 0 {
			d.offset, t = d.offset-t.Weight, program.Weighted{Lit: complement(t.Lit), Weight: -t.Weight}
		}
		d.terms[i], d.total, d.lightest = t, d.total+t.Weight, min(d.lightest, t.Weight)
	}
	return d
}

// reaches says that the sum is at least n, or from above at most n. The rules for one side share its terms.
func (s *sum) reaches(d *side, n int64) Lit {
	need := d.direction*(n-s.offset) + d.offset
	lits := func() (lits []Lit) {
		for _, t := range d.terms {
			lits = append(lits, t.Lit)
		}
		return lits
	}
	switch {
	case need <= 0:
		return True
	case need > d.total:
		return False
	case need <= d.lightest:
		return s.Or(lits()...)
	case need > d.total-d.lightest:
		return s.And(lits()...)
	}
	atom := s.NewAtom()
	s.Sums = append(s.Sums, program.SumRule{Head: atom, Bound: need, Terms: d.terms})
	return atom
}
