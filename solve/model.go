package solve

import (
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/ground/program"
)

// A Model is a stable model. It stays valid after the search goes on, and any goroutine may read it.
type Model struct {
	// Costs are by falling priority, and nil if the program has no objective or it is ignored.
	Costs []int64
	// Optimal says that the costs were already proven least when the model was found.
	Optimal bool

	table  *outputTable
	holds  []uint64 // by entry of the table
	filled *filled  // nil if the program has no template
}

func (m *Model) has(entry int) bool { return m.holds[entry>>6]&(1<<(entry&63)) != 0 }

func (m *Model) set(entry int) { m.holds[entry>>6] |= 1 << (entry & 63) }

// shown yields, in order, each entry of the table that the model shows, or else an instance of a template.
func (m *Model) shown(yield func(int, *instance) bool) {
	var rest []instance
	if m.filled != nil {
		rest = m.filled.instances
	}
	before := func(entry int) bool {
		for ; len(rest) > 0 && (entry < 0 || m.table.compareInstances(rest[0], instance{Template: program.Template{Output: m.table.entries[entry]}}) < 0); rest = rest[1:] {
			if !rest[0].Hidden && !yield(-1, &rest[0]) {
				return false
			}
		}
		return true
	}
	for i, word := range m.holds {
		for ; word != 0; word &= word - 1 {
			if entry := i<<6 + bits.TrailingZeros64(word); !m.table.entries[entry].Hidden && (len(rest) > 0 && !before(entry) || !yield(entry, nil)) {
				return
			}
		}
	}
	before(-1)
}

// Shown yields the text of what the model shows: atoms, then values such as "next(1)=2", each in term order.
func (m *Model) Shown() iter.Seq[string] {
	return func(yield func(string) bool) {
		texts := m.table.render(m)
		m.shown(func(entry int, in *instance) bool {
			if in != nil {
				return yield(in.text())
			}
			return yield(texts[entry])
		})
	}
}

// String returns what the model shows, on one line.
func (m *Model) String() string { return strings.Join(slices.Collect(m.Shown()), " ") }

// terms yields what the model shows. An atom has the zero Term as its value.
func (m *Model) terms(yield func(term, value Term) bool) {
	m.shown(func(entry int, in *instance) bool {
		if in != nil {
			return yield(readTerm(m.table.source.Symbols, in.term), readTerm(m.table.source.Symbols, in.value))
		}
		return yield(m.term(m.table.entries[entry].Term), m.term(m.table.entries[entry].Value))
	})
}

// Atoms yields the shown atoms and terms in order.
func (m *Model) Atoms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		m.terms(func(term, value Term) bool { return value == Term{} && yield(term) })
	}
}

// AllAtoms yields the atoms that hold, shown or not, and no term of a #show.
func (m *Model) AllAtoms() iter.Seq[Term] { return m.termsThat(false) }

// ShownTerms yields the terms that a #show with a body gives.
func (m *Model) ShownTerms() iter.Seq[Term] { return m.termsThat(true) }

func (m *Model) termsThat(derived bool) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for i, o := range m.table.entries {
			if m.has(i) && o.Value == program.None && o.Derived == derived && !yield(m.term(o.Term)) {
				return
			}
		}
		for i := 0; m.filled != nil && i < len(m.filled.instances); i++ {
			if in := &m.filled.instances[i]; in.value == "" && in.Derived == derived && !yield(readTerm(m.table.source.Symbols, in.term)) {
				return
			}
		}
	}
}

// Values yields the shown cells that are defined, in order, each with its value.
func (m *Model) Values() iter.Seq2[Term, Term] {
	return func(yield func(cell, value Term) bool) {
		m.terms(func(term, value Term) bool { return value == Term{} || yield(term, value) })
	}
}

// Contains reports whether an atom, such as "visited(3)", is in the model, shown or not.
func (m *Model) Contains(atom string) bool {
	_, ok := m.find(atom, false)
	return ok
}

// Value returns the value of a cell, such as "next(3)", shown or not, and whether it has one.
func (m *Model) Value(cell string) (Term, bool) { return m.find(cell, true) }

func (m *Model) find(text string, isCell bool) (value Term, ok bool) {
	symbols := m.table.source.Symbols
	from, to := m.table.span(symbols.Find(text), isCell)
	for i := from; i < to; i++ {
		if m.has(i) {
			return m.term(m.table.entries[i].Value), true
		}
	}
	if m.filled != nil {
		text, ok = m.filled.valueOf(text, isCell)
	}
	if !ok {
		return Term{}, false
	}
	return readTerm(symbols, text), true
}

func (m *Model) term(s program.Symbol) Term {
	if s == program.None {
		return Term{}
	}
	return Term{symbols: m.table.source.Symbols, symbol: s}
}
