package encode

import (
	"cmp"
	"encoding/binary"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

func gcd[N constraints.Signed](a, b N) N {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Compare returns a literal for "l op 0" that is right whenever the cells are
// defined. l must be normalized. All ways to write one comparison give one atom.
func (e *Encoder) Compare(l Linear, op flp.Op, from func() Origin) Lit {
	switch {
	case l.Len() == 0:
		return truth(op.Holds(cmp.Compare(l.Constant, 0)))
	case len(l.Terms) == 0:
		return e.tally(l.Tally).Satisfies([]Bound{{op, e.Symbols.Integer(-l.Constant)}})
	case len(l.Tally) > 0:
		l = Linear{Terms: append(slices.Clip(l.Terms), e.Shorten(Linear{Tally: l.Tally}, from()).Terms...), Constant: l.Constant}
		e.Normalize(&l)
		return e.Compare(l, op, from)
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

// tally returns the one aggregate for some weights, so that its bounds share their terms.
func (e *Encoder) tally(terms []program.Weighted) *sum {
	hash := uint64(0)
	for _, t := range terms {
		hash = (hash ^ hash>>29 + uint64(t.Lit) + uint64(t.Weight)<<32) * 0x9E3779B97F4A7C15
	}
	s := e.tallies[hash]
	if s == nil || !slices.Equal(s.terms, terms) {
		r := e.Range(Linear{Tally: terms})
		s = &sum{Encoder: e, least: r.Low, most: r.High, terms: terms, encoded: true, reached: map[int64]Lit{}}
		e.tallies[hash] = s
	}
	return s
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
	atom := e.MarkClassical(e.NewAtom())
	e.tests[key] = atom
	return atom, true
}

func (e *Encoder) atMost(terms []program.LinearTerm, bound int64) Lit {
	if least, most := e.rangeOf(terms); most <= bound || least > bound {
		return truth(most <= bound)
	}
	atom, fresh := e.testAtom('<', terms, bound)
	if fresh {
		e.Tests = append(e.Tests, program.LinearTest{Atom: atom, Bound: bound, Terms: terms})
		if len(terms) == 1 && e.Cells[terms[0].Cell].Ranges != nil {
			e.meanings[atom] = meaning{terms[0].Cell, domain.AtMost(bound)}
		}
	}
	return atom
}

// maxValueWise is the largest domain on which an equality of two cells may work value by value, not on bounds.
const maxValueWise = 1000

func (e *Encoder) isValueWise(a, b int) bool {
	fits := func(cell int) bool {
		return e.cells.facts[cell].full || e.cells.facts[cell].narrow || e.Size(cell) <= max(3, maxValueWise/int64(limits.Forced))
	}
	return min(e.Size(a), e.Size(b)) <= maxValueWise && fits(a) && fits(b)
}

func (e *Encoder) equals(terms []program.LinearTerm, n int64) Lit {
	switch least, most := e.rangeOf(terms); {
	case n < least || n > most:
		return False
	case len(terms) == 1:
		return e.Is(terms[0].Cell, e.Symbols.Integer(n))
	case len(terms) == 2 && e.isValueWise(terms[0].Cell, terms[1].Cell):
		return e.equality(terms, n)
	}
	atom := e.And(e.between(terms, n)...)
	if len(terms) == 3 && !e.Probing && e.fitsTable(terms...) {
		e.equations = append(e.equations, equation{atom, [3]program.LinearTerm(terms), n})
	}
	return atom
}

func (e *Encoder) between(terms []program.LinearTerm, n int64) []Lit {
	return []Lit{e.atMost(terms, n), e.Not(e.atMost(terms, n-1))}
}
