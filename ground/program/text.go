package program

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// WriteText writes source text that has the same models as p. An atom without
// a name is written aux(N). With constructors, the text declares those that it
// uses, and so reads back in either dialect; without, it is for clingo's
// alone, lists the values of all cells, and fails beyond [MaxListed].
func (p *Program) WriteText(out io.Writer, constructors bool) error {
	p, err := p.plain(constructors)
	if err != nil {
		return err
	}
	w := &textWriter{Program: p, out: bufio.NewWriterSize(out, 1<<16), aux: "aux"}
	w.nameAtoms()
	if constructors {
		w.declareConstructors()
		w.nameNumbers()
		w.numbers()
	}
	for i, o := range w.Outputs {
		w.output(i, o)
	}
	for r := range w.Rules.All() {
		if w.rule(r); w.err != nil {
			return w.err
		}
	}
	for _, r := range w.Sums {
		terms := make([]string, len(r.Terms))
		for i, t := range r.Terms {
			terms[i] = fmt.Sprintf("%d,%d : %s", t.Weight, i, w.literal(t.Lit))
		}
		w.printf("%s :- #sum{ %s } >= %d.\n", w.head(r.Head), strings.Join(terms, "; "), r.Bound)
	}
	w.directives()
	w.shows()
	return w.out.Flush()
}

type textWriter struct {
	*Program
	out     *bufio.Writer
	err     error
	names   []int32 // by atom: one more than the index of its output
	aux     string
	usedAux bool

	numberName string
	declared   []bool // by cell
}

func (w *textWriter) printf(format string, args ...any) {
	_, w.err = fmt.Fprintf(w.out, format, args...)
}

func (w *textWriter) nameAtoms() {
	w.names = make([]int32, w.Atoms+1)
	taken, templated := map[string]bool{}, map[string]bool{}
	for _, t := range w.Templates { // a rule that read such a name would need its values listed
		taken[w.Symbols.Name(t.Term)], templated[w.Symbols.Name(t.Term)] = true, true
	}
	for i, o := range w.Outputs {
		if !o.Derived && o.Condition > True && w.names[o.Condition] == 0 && !templated[w.Symbols.Name(o.Term)] {
			w.names[o.Condition] = int32(i + 1)
		}
		if name := w.Symbols.Name(o.Term); strings.HasPrefix(name, w.aux) {
			taken[name] = true
		}
	}
	for taken[w.aux] {
		w.aux += "_"
	}
}

func (w *textWriter) signature(s Symbol) string {
	sign := ""
	if w.Symbols.Negated(s) {
		sign = "-"
	}
	return fmt.Sprintf("%s%s/%d", sign, w.Symbols.Name(s), len(w.Symbols.Args(s)))
}

func (w *textWriter) allOutputs() []Output {
	outputs := slices.Clip(w.Outputs)
	for _, t := range w.Templates {
		outputs = append(outputs, t.Output)
	}
	return outputs
}

func (w *textWriter) declareConstructors() {
	seen, signatures := map[Symbol]bool{}, map[string]bool{}
	for _, o := range w.allOutputs() {
		stack := append([]Symbol{o.Value}, w.Symbols.Args(o.Term)...)
		if o.Derived && o.Value == None {
			stack = append(stack, o.Term)
		}
		for len(stack) > 0 {
			s := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; w.Symbols.Kind(s) != KindCompound || seen[s] || w.Symbols.Name(s) == holeName {
				continue
			}
			if seen[s] = true; w.Symbols.Name(s) != "" {
				signatures[strings.TrimPrefix(w.signature(s), "-")] = true
			}
			stack = append(stack, w.Symbols.Args(s)...)
		}
	}
	if len(signatures) > 0 {
		w.printf("#constructor %s.\n", strings.Join(slices.Sorted(maps.Keys(signatures)), ", "))
	}
}

func (w *textWriter) name(o Output, equals string) string {
	if o.Value == None {
		return w.Symbols.Format(o.Term)
	}
	return w.Symbols.Format(o.Term) + equals + w.Symbols.Format(o.Value)
}

func (w *textWriter) atom(a Lit, equals string) string {
	switch {
	case a == True:
		return "#true"
	case w.names[a] != 0:
		return w.name(w.Outputs[w.names[a]-1], equals)
	}
	w.usedAux = true
	return fmt.Sprintf("%s(%d)", w.aux, a)
}

func (w *textWriter) head(a Lit) string { return w.atom(a, " := ") }

func (w *textWriter) literal(l Lit) string {
	if l < 0 {
		return "not " + w.atom(-l, " = ")
	}
	return w.atom(l, " = ")
}

func joinLits(lits []Lit, separator string, format func(Lit) string) string {
	texts := make([]string, len(lits))
	for i, l := range lits {
		texts[i] = format(l)
	}
	return strings.Join(texts, separator)
}

func (w *textWriter) condition(lead string, l Lit) string {
	if l == True {
		return ""
	}
	return lead + w.literal(l)
}

func (w *textWriter) output(index int, o Output) {
	switch {
	case o.Derived && o.Value == None:
		w.printf("#show %s%s.\n", w.name(o, ""), w.condition(" : ", o.Condition))
	case o.Condition <= True || w.names[o.Condition] != int32(index+1):
		w.printf("%s%s.\n", w.name(o, " := "), w.condition(" :- ", o.Condition))
	}
}

// plainAtom is for the places that take no value: there an equivalent atom stands for it.
func (w *textWriter) plainAtom(a Lit) string {
	if n := w.names[a]; n == 0 || w.Outputs[n-1].Value == None {
		return w.head(a)
	}
	w.usedAux = true
	proxy := fmt.Sprintf("%s(%d)", w.aux, a)
	w.printf("%s :- %s.\n%s :- %[1]s.\n", proxy, w.literal(a), w.head(a))
	return proxy
}

func (w *textWriter) rule(r Rule) {
	format := w.head
	if len(r.Head) > 1 && !r.Choice {
		format = w.plainAtom
	}
	head, body := joinLits(r.Head, "; ", format), joinLits(r.Body, ", ", w.literal)
	switch {
	case r.Choice:
		head = "{ " + head + " }"
	case head == "":
		w.printf(":- %s.\n", body)
		return
	}
	if body != "" {
		body = " :- " + body
	}
	w.printf("%s%s.\n", head, body)
}

func (w *textWriter) directives() {
	for _, o := range w.Objectives {
		for i, t := range o.Terms {
			w.printf(":~ %s. [%d@%d,%d]\n", w.literal(t.Lit), t.Weight, o.Priority, i)
		}
	}
	for _, e := range w.Externals {
		w.printf("#external %s. [%v]\n", w.head(e.Atom), e.Truth)
	}
	for _, h := range w.Heuristics {
		w.printf("#heuristic %s%s. [%d@%d,%v]\n", w.head(h.Atom), w.condition(" : ", h.Condition), h.Bias, h.Priority, h.Modifier)
	}
	for _, e := range w.Edges {
		w.printf("#edge (%d,%d)%s.\n", e.From, e.To, w.condition(" : ", e.Condition))
	}
	if w.Projection != nil && len(w.Projection) == 0 { // a fact stands for the empty projection
		w.printf("%s(1).\n#project %[1]s(1).\n", w.aux)
		w.usedAux = true
	}
	for _, a := range w.Projection {
		w.printf("#project %s.\n", w.plainAtom(a))
	}
}

func (w *textWriter) shows() {
	shown, hides := map[string]bool{}, w.usedAux
	for _, o := range w.allOutputs() {
		switch {
		case o.Hidden:
			hides = true
		case o.Value != None:
			shown["#showf "+w.signature(o.Term)] = true
		case !o.Derived:
			shown["#show "+w.signature(o.Term)] = true
		}
	}
	if hides {
		w.printf("#show.\n")
		for _, directive := range slices.Sorted(maps.Keys(shown)) {
			w.printf("%s.\n", directive)
		}
	}
}
