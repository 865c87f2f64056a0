package program

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
)

// The statements of aspif.
const (
	aspifEnd = iota
	aspifRule
	aspifMinimize
	aspifProject
	aspifOutput
	aspifExternal
	aspifAssume
	aspifHeuristic
	aspifEdge
	aspifTheory
	aspifComment
)

var errWideWeight = errors.New("a weight, bound or priority needs more than the 32 bits of aspif; solve this program with fasp itself")

// WriteAspif writes a program in plain aspif that has the same models as p.
// That lists the values of all cells, and fails beyond [MaxListed].
func (p *Program) WriteAspif(out io.Writer) error {
	p, err := p.plain(false)
	if err != nil {
		return err
	}
	if !p.fitsAspif() {
		return errWideWeight
	}
	w := &aspifWriter{Writer: bufio.NewWriterSize(out, 1<<16), line: []byte("asp 1 0 0")}
	w.end()
	w.numbers(aspifRule, 0, 1, int64(True), 0, 0).end()
	w.step(p)
	return w.Flush()
}

func (w *aspifWriter) step(p *Program) {
	for r := range p.Rules.All() {
		kind := int64(0)
		if r.Choice {
			kind = 1
		}
		if w.numbers(aspifRule, kind).lits(r.Head).numbers(0).lits(r.Body).end(); w.err != nil {
			return
		}
	}
	for _, r := range p.Sums {
		w.numbers(aspifRule, 0, 1, w.number(r.Head), 1, r.Bound).weighted(r.Terms).end()
	}
	w.directives(p)
	w.numbers(aspifEnd).end()
}

func (p *Program) fitsAspif() bool {
	fits := true
	check := func(terms []Weighted, numbers ...int64) {
		for _, t := range terms {
			fits = fits && -math.MaxInt32 <= t.Weight && t.Weight <= math.MaxInt32
		}
		for _, n := range numbers {
			fits = fits && -math.MaxInt32 <= n && n <= math.MaxInt32
		}
	}
	for _, r := range p.Sums {
		check(r.Terms, r.Bound)
	}
	for _, o := range p.Objectives {
		check(o.Terms, o.Priority)
	}
	for _, h := range p.Heuristics {
		check(nil, h.Bias, h.Priority)
	}
	return fits
}

type aspifWriter struct {
	*bufio.Writer
	line       []byte
	err        error
	renumbered map[Lit]Lit // nil if the atoms keep their numbers
}

func (w *aspifWriter) directives(p *Program) {
	for _, o := range p.Objectives {
		w.numbers(aspifMinimize, o.Priority).weighted(o.Terms).end()
	}
	if p.Projection != nil {
		w.numbers(aspifProject).lits(p.Projection).end()
	}
	for _, e := range p.Externals {
		w.numbers(aspifExternal, w.number(e.Atom), int64(e.Truth)).end()
	}
	for _, h := range p.Heuristics {
		w.numbers(aspifHeuristic, int64(h.Modifier), w.number(h.Atom), h.Bias, h.Priority).condition(h.Condition).end()
	}
	for _, e := range p.Edges {
		w.numbers(aspifEdge, int64(e.From), int64(e.To)).condition(e.Condition).end()
	}
	var text []byte
	for _, o := range p.Outputs {
		if !o.Hidden {
			text = p.AppendOutput(text[:0], o)
			w.numbers(aspifOutput, int64(len(text)))
			w.line = append(append(w.line, ' '), text...)
			w.condition(o.Condition).end()
		}
	}
}

// AppendOutput appends the text of o: an atom, a term, or "f(a)=b".
func (p *Program) AppendOutput(text []byte, o Output) []byte {
	text = p.Symbols.Append(text, o.Term)
	if o.Value != None {
		text = p.Symbols.Append(append(text, '='), o.Value)
	}
	return text
}

func (w *aspifWriter) numbers(numbers ...int64) *aspifWriter {
	for _, n := range numbers {
		if len(w.line) > 0 {
			w.line = append(w.line, ' ')
		}
		w.line = strconv.AppendInt(w.line, n, 10)
	}
	return w
}

func (w *aspifWriter) lits(lits []Lit) *aspifWriter {
	w.numbers(int64(len(lits)))
	for _, l := range lits {
		w.numbers(w.number(l))
	}
	return w
}

func (w *aspifWriter) condition(l Lit) *aspifWriter {
	if l == True {
		return w.numbers(0)
	}
	return w.numbers(1, w.number(l))
}

func (w *aspifWriter) weighted(terms []Weighted) *aspifWriter {
	w.numbers(int64(len(terms)))
	for _, t := range terms {
		w.numbers(w.number(t.Lit), t.Weight)
	}
	return w
}

func (w *aspifWriter) end() {
	w.line = append(w.line, '\n')
	_, w.err = w.Write(w.line) // the buffer keeps its first error, and returns it again
	w.line = w.line[:0]
}

// WriteAspifSteps writes incremental aspif, from a snapshot of one program at the end of each step.
func WriteAspifSteps(out io.Writer, steps []*Program) error {
	w := &aspifWriter{Writer: bufio.NewWriterSize(out, 1<<16), line: []byte("asp 1 0 0 incremental"), renumbered: map[Lit]Lit{}}
	w.end()
	w.numbers(aspifRule, 0, 1, w.number(True), 0, 0).end()
	earlier, listed, costs := &Program{}, &Program{}, map[int64][]Weighted{}
	for i, p := range steps {
		step := p.Since(earlier)
		if step.Atoms = steps[len(steps)-1].Atoms; i > 0 { // the atoms that listing adds come after those of all steps
			step.Atoms, step.Symbols, step.Cells = listed.Atoms, listed.Symbols, slices.Concat(listed.Cells, p.Cells[len(listed.Cells):])
		}
		var err error
		if listed, err = step.plainFrom(len(earlier.Cells), false); err != nil {
			return err
		}
		if !listed.fitsAspif() {
			return errWideWeight
		}
		earlier, listed.Objectives = p, addedCosts(listed.Objectives, costs)
		if w.step(listed); w.err != nil {
			return w.err
		}
	}
	return w.Flush()
}

// addedCosts returns what must be added to the costs so far to give objectives, and makes those the costs so far.
func addedCosts(objectives []Objective, costs map[int64][]Weighted) (added []Objective) {
	for _, o := range objectives {
		before, same := costs[o.Priority], 0
		for same < min(len(before), len(o.Terms)) && before[same] == o.Terms[same] {
			same++
		}
		terms := slices.Clone(o.Terms[same:])
		for _, t := range before[same:] {
			terms = append(terms, Weighted{t.Lit, -t.Weight})
		}
		if costs[o.Priority] = o.Terms; len(terms) > 0 || before == nil {
			added = append(added, Objective{Priority: o.Priority, Terms: terms})
		}
	}
	return added
}

// number returns that of a literal in the text. In steps, each atom must be higher than those of earlier ones.
func (w *aspifWriter) number(l Lit) int64 {
	switch {
	case w.renumbered == nil:
		return int64(l)
	case l < 0:
		return -w.number(-l)
	case w.renumbered[l] == 0:
		w.renumbered[l] = Lit(len(w.renumbered) + 1)
	}
	return int64(w.renumbered[l])
}
