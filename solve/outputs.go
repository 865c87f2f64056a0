package solve

import (
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"sort"
	"sync"

	"github.com/fasp-solver/fasp/ground/program"
)

// An outputTable is the names of a program in the order in which models print them.
type outputTable struct {
	source *program.Program
	// sorted, if not nil, has the first outputs in order, from an earlier snapshot of the program.
	sorted  *[]program.Output
	once    sync.Once
	entries []program.Output
	// others holds the further conditions of a name that is shown more than once.
	others    map[int][]program.Lit
	templates templateTable

	mutex    sync.Mutex
	texts    []string // each is made when a model first shows it
	rendered []uint64 // the entries that need no more text
}

func (t *outputTable) compare(a, b program.Output) int {
	if isValue := a.Value != program.None; isValue != (b.Value != program.None) {
		if isValue {
			return 1
		}
		return -1
	}
	if a.Term != b.Term {
		return t.source.Symbols.Compare(a.Term, b.Term)
	}
	return t.source.Symbols.Compare(a.Value, b.Value)
}

// hiddenFirst is the order of the entries.
func (t *outputTable) hiddenFirst(a, b program.Output) int {
	if order := t.compare(a, b); order != 0 || a.Hidden == b.Hidden {
		return order
	}
	if a.Hidden {
		return -1
	}
	return 1
}

func (t *outputTable) sortOutputs() []program.Output {
	var earlier []program.Output
	if t.sorted != nil {
		earlier = *t.sorted
	}
	added := slices.Clone(t.source.Outputs[len(earlier):])
	if slices.SortFunc(added, t.hiddenFirst); t.sorted == nil {
		return added
	}
	all := make([]program.Output, 0, len(t.source.Outputs))
	for _, o := range added {
		n, _ := slices.BinarySearchFunc(earlier, o, t.hiddenFirst)
		all, earlier = append(append(all, earlier[:n]...), o), earlier[n:]
	}
	*t.sorted = append(all, earlier...)
	return slices.Clone(*t.sorted)
}

// prepare sorts on first use, which a search that only counts never gets to.
func (t *outputTable) prepare() {
	t.once.Do(func() {
		t.entries, t.others = t.sortOutputs(), map[int][]program.Lit{}
		merged := t.entries[:0]
		for _, o := range t.entries {
			if last := len(merged) - 1; last >= 0 && merged[last].Term == o.Term && merged[last].Value == o.Value && !merged[last].Hidden {
				t.others[last] = append(t.others[last], o.Condition)
			} else {
				merged = append(merged, o)
			}
		}
		t.entries = merged
		t.indexTemplates()
	})
}

// conditions returns the literals of which one makes an entry hold.
func (t *outputTable) conditions(entry int) []program.Lit {
	return append([]program.Lit{t.entries[entry].Condition}, t.others[entry]...)
}

func (t *outputTable) snapshot(holds func(program.Lit) bool) *Model {
	t.prepare()
	m := &Model{table: t, holds: make([]uint64, (len(t.entries)+63)/64)}
	for i := range t.entries {
		if holds(t.entries[i].Condition) {
			m.set(i)
		}
	}
	for i, conditions := range t.others {
		if slices.ContainsFunc(conditions, holds) {
			m.set(i)
		}
	}
	return m
}

// render returns the texts, among which are all that m shows.
func (t *outputTable) render(m *Model) []string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.texts == nil {
		t.texts, t.rendered = make([]string, len(t.entries)), make([]uint64, len(m.holds))
	}
	var text []byte
	for word, holds := range m.holds {
		for fresh := holds &^ t.rendered[word]; fresh != 0; fresh &= fresh - 1 {
			if i := word<<6 + bits.TrailingZeros64(fresh); !t.entries[i].Hidden {
				text = t.source.AppendOutput(text[:0], t.entries[i])
				t.texts[i] = string(text)
			}
		}
		t.rendered[word] |= holds
	}
	return t.texts
}

// span returns the entries of an atom, or those of a cell's values.
func (t *outputTable) span(term program.Symbol, isCell bool) (from, to int) {
	if t.prepare(); term == program.None {
		return 0, 0
	}
	first := program.Output{Term: term}
	if isCell {
		first.Value = program.Infimum
	}
	from = sort.Search(len(t.entries), func(i int) bool { return t.compare(t.entries[i], first) >= 0 })
	for to = from; to < len(t.entries) && t.entries[to].Term == term && (t.entries[to].Value != program.None) == isCell; {
		to++
	}
	return from, to
}

var looksLikeAtom = regexp.MustCompile(`^\s*-?[_']*[a-z][\w']*(\(.*\))?\s*(=.+)?$`)

// parseName reads the text of an atom or of "cell=value". The term is None if the table lacks it.
func parseName(symbols *program.Symbols, text string) (term, value program.Symbol, err error) {
	if !looksLikeAtom.MatchString(text) {
		return program.None, program.None, fmt.Errorf("%q is neither an atom nor a cell with a value", text)
	}
	term = symbols.Find(text)
	for i := 0; term == program.None && i < len(text); i++ {
		if text[i] == '=' {
			if value = symbols.Find(text[i+1:]); value != program.None {
				term = symbols.Find(text[:i])
			}
		}
	}
	return term, value, nil
}

// literal returns the literal for such a text. What no rule derives is False.
func (t *outputTable) literal(text string) (program.Lit, error) {
	term, value, err := parseName(t.source.Symbols, text)
	if err != nil {
		return 0, err
	}
	from, to := t.span(term, value != program.None)
	for i := from; i < to; i++ {
		if t.entries[i].Value == value {
			if len(t.others[i]) > 0 {
				return 0, fmt.Errorf("%s is shown under several conditions, so it names no single atom", text)
			}
			return t.entries[i].Condition, nil
		}
	}
	return program.False, nil
}
