package solve

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A templateTable finds the templates that can give a text.
type templateTable struct {
	holes  [][]program.Operand // by template
	byCell map[program.Symbol][]int
	byAtom map[shape][]int
}

// A shape is the outermost layer of a term. All integers, and holes, have the same.
type shape struct {
	kind    program.SymbolKind
	negated bool
	name    string
	arity   int
}

func shapeOf(symbols *program.Symbols, s program.Symbol) shape {
	if _, isHole := symbols.Operand(s); isHole {
		return shape{kind: program.KindInteger}
	}
	return shape{symbols.Kind(s), symbols.Negated(s), symbols.Name(s), len(symbols.Args(s))}
}

func (t *outputTable) indexTemplates() {
	x := &t.templates
	x.byCell, x.byAtom = map[program.Symbol][]int{}, map[shape][]int{}
	for i, template := range t.source.Templates {
		if x.holes = append(x.holes, t.source.Symbols.Holes(template.Output)); template.Value != program.None {
			x.byCell[template.Term] = append(x.byCell[template.Term], i)
		} else {
			key := shapeOf(t.source.Symbols, template.Term)
			x.byAtom[key] = append(x.byAtom[key], i)
		}
	}
}

func (t *outputTable) mayBeInstance(o program.Output) bool {
	return len(t.templates.byAtom) > 0 && o.Value == program.None && t.templates.byAtom[shapeOf(t.source.Symbols, o.Term)] != nil
}

// mayCoincide reports whether a shown template may give what another, or an entry, does.
// It cannot if they differ in the arguments that hold no hole in any of them.
func (t *outputTable) mayCoincide() bool {
	if len(t.source.Templates) == 0 {
		return false
	}
	t.prepare()
	symbols := t.source.Symbols
	for key, templates := range t.templates.byAtom {
		isOpen, seen := make([]bool, key.arity), map[uint64]bool{}
		for _, i := range templates {
			for j := range isOpen {
				isOpen[j] = isOpen[j] || symbols.Holes(program.Output{Term: symbols.Args(t.source.Templates[i].Term)[j]}) != nil
			}
		}
		for _, i := range templates {
			hash := uint64(0)
			for j, open := range isOpen {
				if !open {
					hash = program.Hash(hash, symbols.Args(t.source.Templates[i].Term)[j:j+1])
				}
			}
			if seen[hash] {
				return true
			}
			seen[hash] = true
		}
	}
	return slices.ContainsFunc(t.entries, t.mayBeInstance)
}

func (r *run) templateConditions() (lits []program.Lit) {
	for _, t := range r.source.Templates {
		lits = append(lits, t.Condition)
	}
	return lits
}

// instanceLits returns the literals of which one holds if a template gives an atom or a "cell=value".
func (w *worker) instanceLits(text string, hiddenToo bool) (lits []cdcl.Lit) {
	w.eachWayTo(text, func(template int, l cdcl.Lit) {
		if !w.source.Templates[template].Hidden || hiddenToo {
			lits = append(lits, l)
		}
	})
	return lits
}

// eachWayTo visits, at level 0, each template that can give a text, with the literal that says that it does.
func (w *worker) eachWayTo(text string, visit func(template int, l cdcl.Lit)) {
	if len(w.source.Templates) == 0 {
		return
	}
	own, symbols, index := program.NewSymbols(), w.source.Symbols, &w.table.templates
	var lits []cdcl.Lit
	var matches func(pattern, s program.Symbol) bool
	matches = func(pattern, s program.Symbol) bool {
		if shapeOf(symbols, pattern) != shapeOf(own, s) {
			return false
		}
		n, _ := own.Int(s)
		if hole, isHole := symbols.Operand(pattern); isHole {
			lits = append(lits, w.Integers.Equals(w.Var(hole.Cell), hole.Factor, n-hole.Offset))
			return max(n, -n) <= program.MaxMagnitude
		}
		m, _ := symbols.Int(pattern)
		return m == n && slices.EqualFunc(symbols.Args(pattern), own.Args(s), matches)
	}
	try := func(templates []int, s program.Symbol, part func(program.Output) program.Symbol) {
		for _, i := range templates {
			t := w.source.Templates[i]
			if lits = append(lits[:0], w.Lit(t.Condition)); matches(part(t.Output), s) {
				visit(i, w.and(lits))
			}
		}
	}
	if s := own.Parse(text); s != program.None {
		try(index.byAtom[shapeOf(own, s)], s, func(o program.Output) program.Symbol { return o.Term })
	}
	for i := strings.IndexByte(text, '='); 0 <= i && i < len(text); i++ {
		if text[i] != '=' {
			continue
		}
		if value := own.Parse(text[i+1:]); value != program.None {
			try(index.byCell[symbols.Find(text[:i])], value, func(o program.Output) program.Symbol { return o.Value })
		}
	}
}

func (w *worker) and(lits []cdcl.Lit) cdcl.Lit {
	negated := make([]cdcl.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return w.or(negated).Not()
}
