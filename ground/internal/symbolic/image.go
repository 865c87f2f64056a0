package symbolic

import (
	"encoding/binary"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Box gives some cells a domain. Any other is settled, and has its own.
type Box map[Term]domain.Set

// The budgets for the arithmetic of domains, and for splitting them where no more care is asked for.
const (
	pairs       = 1024
	quickSplits = 512
)

type imager struct {
	*Table
	box    Box
	budget float64
	known  Box // the images of deep terms
}

// Image returns at least the values that a term can take.
func (t *Table) Image(n Term, box Box) domain.Set {
	return (&imager{Table: t, box: box, budget: pairs}).image(n)
}

// ExactImage is [Table.Image] with the budget of a listing.
func (t *Table) ExactImage(n Term) domain.Set {
	return (&imager{Table: t, budget: limits.Listed}).image(n)
}

func (m *imager) image(n Term) (s domain.Set) {
	symbols := m.Enc.Symbols
	switch {
	case n == None:
		return s
	case n&tagMask == cellTag:
		if s, ok := m.box[n]; ok {
			return s
		}
		if meaning := m.MeaningOf(n); m.budget > pairs && meaning.Refine != nil && m.DomainOf(n).Size() > pairs {
			refine := meaning.Refine
			meaning.Refine = nil
			if refined := refine(); refined.Size() < meaning.Domain.Size() {
				meaning.Domain = refined
			}
		}
		return m.DomainOf(n)
	case m.Symbol(n) != program.None:
		return domain.Of(symbols, m.Symbol(n))
	}
	if s, ok := m.known[n]; ok {
		return s
	}
	switch k, op, a, b := m.parts(n); k {
	case operator:
		s = domain.Apply(symbols, flp.Op(op), m.image(a), m.image(b), m.budget)
	case argument:
		s = domain.Argument(symbols, m.image(a), symbol(b), int(op))
	default:
		var args []domain.Set
		for _, arg := range m.members(b) {
			args = append(args, m.image(arg))
		}
		s = domain.Compound(symbols, symbol(a), args, float64(limits.Small))
	}
	if m.details[n>>2].size == maxTree {
		if m.known == nil {
			m.known = Box{}
		}
		m.known[n] = s
	}
	return s
}

// Decide reports whether a test may hold, and whether it cannot fail if its terms are defined.
func (t *Table) Decide(test Test, box Box) (may, must bool) {
	return domain.Compare(t.Enc.Symbols, t.Image(test.Left, box), test.Op, t.Image(test.Right, box))
}

// A splitter bisects the domains of cells, until the tests are decided in each part.
type splitter struct {
	*Table
	box    Box
	cells  []Term
	tests  []Test
	exact  bool // it goes on to single values
	splits int
}

// newSplitter keeps the tests whose cells are settled or in the box.
func (t *Table) newSplitter(tests []Test, box Box, care int, terms ...Term) *splitter {
	s := &splitter{Table: t, box: Box{}, splits: max(care, quickSplits)}
	for _, test := range tests {
		usable := true
		t.EachCell(func(cell Term) {
			_, boxed := box[cell]
			usable = usable && (boxed || t.IsSettled(cell))
		}, test.Left, test.Right)
		if usable {
			s.tests, terms = append(s.tests, test), append(terms, test.Left, test.Right)
		}
	}
	t.EachCell(func(cell Term) {
		if _, known := s.box[cell]; !known {
			s.box[cell], s.cells = t.Image(cell, box), append(s.cells, cell)
		}
	}, terms...)
	return s
}

// each visits the parts of the box that no test refutes, until visit returns false.
func (s *splitter) each(tests []Test, visit func() bool) bool {
	s.Report.Poll()
	var open []Test
	for _, test := range tests {
		may, must := s.Decide(test, s.box)
		if !may {
			return true
		}
		if !must || s.exact {
			open = append(open, test)
		}
	}
	largest, size := None, 1.0
	consider := func(cell Term) {
		if n := s.box[cell].Size(); n > size {
			largest, size = cell, n
		}
	}
	for _, test := range open {
		s.EachCell(consider, test.Left, test.Right)
	}
	whole := s.box[largest]
	low, high, ok := whole.Split()
	if s.splits--; !ok || s.splits < 0 {
		return visit()
	}
	defer func() { s.box[largest] = whole }()
	if s.box[largest] = low; !s.each(open, visit) {
		return false
	}
	s.box[largest] = high
	return s.each(open, visit)
}

// Feasible reports false only if no values of the cells pass all tests. If care splits are enough, it then does.
func (t *Table) Feasible(tests []Test, care int) bool {
	key := binary.AppendUvarint(nil, uint64(care))
	for _, test := range tests {
		key = binary.AppendUvarint(binary.AppendUvarint(append(key, byte(test.Op)), uint64(test.Left)), uint64(test.Right))
	}
	feasible, known := t.feasible[string(key)]
	if !known {
		s := t.newSplitter(tests, nil, care)
		s.exact = true
		feasible = !s.each(s.tests, func() bool { return false })
		t.feasible[string(key)] = feasible
	}
	return feasible
}

// GuardedImage is [Table.Image] for the values of the cells that pass some tests. It is exact if care splits are enough.
func (t *Table) GuardedImage(n Term, tests []Test, box Box, care int) domain.Set {
	var own []Term
	t.EachCell(func(cell Term) { own = append(own, cell) }, n)
	if care == 0 {
		tests = slices.DeleteFunc(slices.Clone(tests), func(test Test) (apart bool) {
			apart = true
			t.EachCell(func(cell Term) { apart = apart && !slices.Contains(own, cell) }, test.Left, test.Right)
			return apart
		})
	}
	if len(tests) == 0 && (care == 0 || len(own) < 2) {
		return t.Image(n, box)
	}
	s := t.newSplitter(tests, box, 0, n)
	combinations := 1.0
	for _, cell := range s.cells {
		combinations *= s.box[cell].Size()
	}
	if 4*combinations <= float64(care) {
		s.exact, s.splits, s.tests = true, care, append(s.tests, Test{n, n, flp.Equal})
	}
	var parts []domain.Set
	s.each(s.tests, func() bool {
		parts = append(parts, s.bounded(n))
		return true
	})
	return domain.Union(parts...)
}

// bounded narrows the image of n by the tests that have n itself as a side.
func (s *splitter) bounded(n Term) domain.Set {
	image := s.Image(n, s.box)
	for _, test := range s.tests {
		if test.Right == n {
			test = Test{n, test.Left, test.Op.Mirror()}
		}
		if test.Left != n || test.Right == n {
			continue
		}
		if other := s.Image(test.Right, s.box); other.IsIntegral() {
			if test.Op == flp.Less || test.Op == flp.LessEqual || test.Op == flp.Equal {
				image = image.Clip(domain.AtMost(other.Hull().High))
			}
			if test.Op == flp.Greater || test.Op == flp.GreaterEqual || test.Op == flp.Equal {
				image = image.Clip(domain.AtLeast(other.Hull().Low))
			}
		}
	}
	return image
}

// Outcomes lists the values of a term whose cells are settled. Too many are an error of the rule at work.
func (t *Table) Outcomes(n Term, tests []Test) []value.Outcome {
	v := t.Eval(n)
	if v.Number == nil && v.Shapes == nil {
		return v.Outcomes
	}
	values := t.GuardedImage(n, tests, nil, 0)
	if values.Size() > pairs {
		for _, other := range []domain.Set{t.ExactImage(n), t.Domain(v, limits.Listed)} {
			if other.Size() < values.Size() {
				values = other
			}
		}
	}
	if values.Size() > limits.Listed {
		t.Report.TooManyValues(t.describe(n), values.Size())
	}
	return t.List(v, values)
}

// describe names a term by its largest cell.
func (t *Table) describe(n Term) string {
	largest := None
	t.EachCell(func(cell Term) {
		if largest == None || t.DomainOf(cell).Size() > t.DomainOf(largest).Size() {
			largest = cell
		}
	}, n)
	if largest == n {
		return t.Name(n)
	}
	return "a term with " + t.Name(largest)
}
