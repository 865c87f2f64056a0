package program

import (
	"bufio"
	"errors"
	"io"
	"math"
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
	for r := range p.Rules.All() {
		kind := int64(0)
		if r.Choice {
			kind = 1
		}
		if w.numbers(aspifRule, kind).lits(r.Head).numbers(0).lits(r.Body).end(); w.err != nil {
			return w.err
		}
	}
	for _, r := range p.Sums {
		w.numbers(aspifRule, 0, 1, int64(r.Head), 1, r.Bound).weighted(r.Terms).end()
	}
	w.directives(p)
	w.numbers(aspifEnd).end()
	return w.Flush()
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
	line []byte
	err  error
}

func (w *aspifWriter) directives(p *Program) {
	for _, o := range p.Objectives {
		w.numbers(aspifMinimize, o.Priority).weighted(o.Terms).end()
	}
	if p.Projection != nil {
		w.numbers(aspifProject).lits(p.Projection).end()
	}
	for _, e := range p.Externals {
		w.numbers(aspifExternal, int64(e.Atom), int64(e.Truth)).end()
	}
	for _, h := range p.Heuristics {
		w.numbers(aspifHeuristic, int64(h.Modifier), int64(h.Atom), h.Bias, h.Priority).condition(h.Condition).end()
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
		w.numbers(int64(l))
	}
	return w
}

func (w *aspifWriter) condition(l Lit) *aspifWriter {
	if l == True {
		return w.numbers(0)
	}
	return w.numbers(1, int64(l))
}

func (w *aspifWriter) weighted(terms []Weighted) *aspifWriter {
	w.numbers(int64(len(terms)))
	for _, t := range terms {
		w.numbers(int64(t.Lit), t.Weight)
	}
	return w
}

func (w *aspifWriter) end() {
	w.line = append(w.line, '\n')
	_, w.err = w.Write(w.line) // the buffer keeps its first error, and returns it again
	w.line = w.line[:0]
}
