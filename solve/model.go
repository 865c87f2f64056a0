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

	table *outputTable
	holds []uint64 // by entry of the table
}

func (m *Model) has(entry int) bool { return m.holds[entry>>6]&(1<<(entry&63)) != 0 }

func (m *Model) entries(yield func(int) bool) {
	for i, word := range m.holds {
		for ; word != 0; word &= word - 1 {
			if !yield(i<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Shown yields the text of what the model shows: atoms, then values such as "next(1)=2", each in term order.
func (m *Model) Shown() iter.Seq[string] {
	return func(yield func(string) bool) {
		texts := m.table.render(m)
		for i := range m.entries {
			if !m.table.entries[i].Hidden && !yield(texts[i]) {
				return
			}
		}
	}
}

// String returns what the model shows, on one line.
func (m *Model) String() string { return strings.Join(slices.Collect(m.Shown()), " ") }

// Atoms yields the shown atoms and terms in order.
func (m *Model) Atoms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for i := range m.entries {
			if o := m.table.entries[i]; !o.Hidden && o.Value == program.None && !yield(m.term(o.Term)) {
				return
			}
		}
	}
}

// Values yields the shown cells that are defined, in order, each with its value.
func (m *Model) Values() iter.Seq2[Term, Term] {
	return func(yield func(cell, value Term) bool) {
		for i := range m.entries {
			if o := m.table.entries[i]; !o.Hidden && o.Value != program.None && !yield(m.term(o.Term), m.term(o.Value)) {
				return
			}
		}
	}
}

// Contains reports whether an atom, such as "visited(3)", is in the model, shown or not.
func (m *Model) Contains(atom string) bool {
	_, ok := m.find(atom, false)
	return ok
}

// Value returns the value of a cell, such as "next(3)", shown or not, and whether it has one.
func (m *Model) Value(cell string) (Term, bool) {
	o, ok := m.find(cell, true)
	if !ok {
		return Term{}, false
	}
	return m.term(o.Value), true
}

func (m *Model) find(text string, isCell bool) (program.Output, bool) {
	from, to := m.table.span(m.table.source.Symbols.Find(text), isCell)
	for i := from; i < to; i++ {
		if m.has(i) {
			return m.table.entries[i], true
		}
	}
	return program.Output{}, false
}

func (m *Model) term(s program.Symbol) Term { return Term{m.table.source.Symbols, s} }

// A Term is a ground term of a program. Terms of one program can be compared with ==.
// The zero Term is no term: it has no name, no value and no text.
type Term struct {
	symbols *program.Symbols
	symbol  program.Symbol
}

// Int returns the value of an integer.
func (t Term) Int() (n int64, ok bool) {
	if t.symbols == nil {
		return 0, false
	}
	return t.symbols.Int(t.symbol)
}

// Text returns the content of a string.
func (t Term) Text() (text string, ok bool) {
	if t.symbols == nil || t.symbols.Kind(t.symbol) != program.KindString {
		return "", false
	}
	return t.symbols.Name(t.symbol), true
}

// Name returns the name of a constant or compound term, after a "-" if it is negated, and "" for any other.
func (t Term) Name() string {
	if _, isString := t.Text(); isString || t.symbols == nil {
		return ""
	}
	if t.symbols.Negated(t.symbol) {
		return "-" + t.symbols.Name(t.symbol)
	}
	return t.symbols.Name(t.symbol)
}

// Args returns the arguments of a compound term or tuple.
func (t Term) Args() (args []Term) {
	if t.symbols != nil {
		for _, s := range t.symbols.Args(t.symbol) {
			args = append(args, Term{t.symbols, s})
		}
	}
	return args
}

// String returns the term as source text.
func (t Term) String() string {
	if t.symbols == nil {
		return ""
	}
	return t.symbols.Format(t.symbol)
}
