// Package reify writes a ground program as the facts of clingo's --output=reify, which meta-encodings read.
package reify

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/loops"
	"github.com/fasp-solver/fasp/ground/program"
)

// Options are clingo's --reify-sccs and --reify-steps.
type Options struct{ Loops, Steps bool }

// Write takes a program as [program.ReadAspif] gives it: one without cells, whose rules do not mention [program.True].
func Write(out io.Writer, p *program.Program, options Options) error {
	w := &writer{out: bufio.NewWriterSize(out, 1<<16), end: ").\n", tuples: map[string]map[string]int{}}
	if options.Steps {
		w.end = ",0).\n"
	}
	for r := range p.Rules.All() {
		kind := "disjunction"
		if r.Choice {
			kind = "choice"
		}
		if w.fact("rule(%s(%d),normal(%d)", kind, w.literals("atom_tuple", r.Head), w.literals("literal_tuple", r.Body)); w.err != nil {
			return w.err
		}
	}
	for _, r := range p.Sums {
		w.fact("rule(disjunction(%d),sum(%d,%d)", w.literals("atom_tuple", []program.Lit{r.Head}), w.weighted(r.Terms), r.Bound)
	}
	if w.directives(p); options.Loops {
		component, cyclic := loops.Find(p)
		for atom, c := range component {
			if cyclic[c] {
				w.fact("scc(%d,%d", c, atom)
			}
		}
	}
	return w.out.Flush()
}

type writer struct {
	out *bufio.Writer
	err error
	end string
	// tuples numbers the tuples of each predicate by their members.
	tuples map[string]map[string]int
}

// fact takes all but the closing parenthesis.
func (w *writer) fact(format string, args ...any) {
	_, w.err = fmt.Fprintf(w.out, format+w.end, args...)
}

func (w *writer) directives(p *program.Program) {
	for _, o := range p.Objectives {
		w.fact("minimize(%d,%d", o.Priority, w.weighted(o.Terms))
	}
	for _, atom := range p.Projection {
		w.fact("project(%d", atom)
	}
	for _, e := range p.Externals {
		w.fact("external(%d,%v", e.Atom, e.Truth)
	}
	for _, h := range p.Heuristics {
		w.fact("heuristic(%d,%v,%d,%d,%d", h.Atom, h.Modifier, h.Bias, h.Priority, w.condition(h.Condition))
	}
	for _, e := range p.Edges {
		w.fact("edge(%d,%d,%d", e.From, e.To, w.condition(e.Condition))
	}
	for _, o := range p.Outputs {
		w.fact("output(%s,%d", p.AppendOutput(nil, o), w.condition(o.Condition))
	}
}

func (w *writer) condition(l program.Lit) int {
	if l == program.True {
		return w.literals("literal_tuple", nil)
	}
	return w.literals("literal_tuple", []program.Lit{l})
}

func (w *writer) literals(predicate string, lits []program.Lit) int {
	var members []string
	for _, l := range slices.Compact(slices.Sorted(slices.Values(lits))) {
		members = append(members, strconv.Itoa(int(l)))
	}
	return w.tuple(predicate, members)
}

// weighted adds up the weights of a literal, since two equal facts would count as one.
func (w *writer) weighted(terms []program.Weighted) int {
	terms = slices.SortedFunc(slices.Values(terms), func(a, b program.Weighted) int { return cmp.Compare(a.Lit, b.Lit) })
	var members []string
	weight := int64(0)
	for i, t := range terms {
		if weight += t.Weight; i+1 == len(terms) || terms[i+1].Lit != t.Lit {
			members, weight = append(members, fmt.Sprintf("%d,%d", t.Lit, weight)), 0
		}
	}
	return w.tuple("weighted_literal_tuple", members)
}

// tuple returns the number of a tuple, and writes its facts if it is new.
func (w *writer) tuple(predicate string, members []string) int {
	if w.tuples[predicate] == nil {
		w.tuples[predicate] = map[string]int{}
	}
	numbers, key := w.tuples[predicate], fmt.Sprint(members)
	n, known := numbers[key]
	if known {
		return n
	}
	n = len(numbers)
	numbers[key] = n
	w.fact("%s(%d", predicate, n)
	for _, member := range members {
		w.fact("%s(%d,%s", predicate, n, member)
	}
	return n
}
