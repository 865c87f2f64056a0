package solve

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"github.com/fasp-solver/fasp/ground/program"
)

// An instance is a template with a number for each of its holes.
type instance struct {
	program.Template
	holes       []program.Operand
	numbers     []int64
	term, value string // an atom has no value
}

func (in *instance) text() string {
	if in.value == "" {
		return in.term
	}
	return in.term + "=" + in.value
}

func (in *instance) number(hole program.Operand) int64 {
	return in.numbers[slices.Index(in.holes, hole)]
}

// instances returns those of the model that the solver holds, once that is extended.
func (w *worker) instances() (instances []instance) {
	w.table.prepare()
	symbols := w.source.Symbols
	for i, t := range w.source.Templates {
		if !w.Holds(t.Condition) {
			continue
		}
		in := instance{Template: t, holes: w.table.templates.holes[i]}
		for _, hole := range in.holes {
			in.numbers = append(in.numbers, hole.Factor*w.Integers.Low(w.Var(hole.Cell))+hole.Offset)
		}
		fill := func(text []byte, hole program.Operand) []byte { return strconv.AppendInt(text, in.number(hole), 10) }
		if in.term = string(symbols.AppendFilled(nil, t.Term, fill)); t.Value != program.None {
			in.value = string(symbols.AppendFilled(nil, t.Value, fill))
		}
		instances = append(instances, in)
	}
	return instances
}

// compareInstances is the order of [outputTable.compare].
func (t *outputTable) compareInstances(a, b instance) int {
	symbols := t.source.Symbols
	integer := func(in *instance, s program.Symbol) (int64, program.Symbol) {
		if hole, ok := symbols.Operand(s); ok {
			return in.number(hole), program.SmallInteger(0)
		}
		if n, ok := symbols.Int(s); ok {
			return n, program.SmallInteger(0)
		}
		return 0, s
	}
	var compare func(x, y program.Symbol) int
	compare = func(x, y program.Symbol) int {
		m, x := integer(&a, x)
		n, y := integer(&b, y)
		if len(symbols.Args(x)) == 0 || shapeOf(symbols, x) != shapeOf(symbols, y) {
			return cmp.Or(symbols.Compare(x, y), cmp.Compare(m, n))
		}
		return slices.CompareFunc(symbols.Args(x), symbols.Args(y), compare)
	}
	if (a.Value == program.None) != (b.Value == program.None) {
		return t.compare(a.Output, b.Output)
	}
	if order := compare(a.Term, b.Term); order != 0 || a.Value == program.None {
		return order
	}
	return compare(a.Value, b.Value)
}

// filled is the instances of a model, in order.
type filled struct {
	instances []instance
	once      sync.Once
	values    map[lookup]string
}

type lookup struct {
	term   string
	isCell bool
}

// fill gives a model its instances. One that the table has a shown entry for sets that entry.
func (m *Model) fill(instances []instance) {
	if len(instances) == 0 {
		return
	}
	t := m.table
	instances = slices.DeleteFunc(instances, func(in instance) bool {
		if in.Hidden || in.value != "" {
			return false
		}
		from, to := t.span(t.source.Symbols.Find(in.term), false)
		if from == to || t.entries[to-1].Hidden {
			return false
		}
		m.set(to - 1)
		return true
	})
	slices.SortFunc(instances, func(a, b instance) int {
		if order := t.compareInstances(a, b); order != 0 || a.Hidden == b.Hidden {
			return order
		}
		if a.Hidden {
			return 1
		}
		return -1
	})
	m.filled = &filled{instances: slices.CompactFunc(instances, func(a, b instance) bool { return a.term == b.term && a.value == b.value })}
}

func (f *filled) valueOf(text string, isCell bool) (value string, ok bool) {
	f.once.Do(func() {
		f.values = map[lookup]string{}
		for _, in := range f.instances {
			f.values[lookup{in.term, in.value != ""}] = in.value
		}
	})
	own := program.NewSymbols()
	if s := own.Parse(text); s != program.None {
		value, ok = f.values[lookup{own.Format(s), isCell}]
	}
	return value, ok
}
