package program

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
)

// An AspifError says where and why text is not aspif that fasp can solve.
type AspifError struct {
	Line, Column int
	Message      string
}

func (e *AspifError) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// IsAspif reports whether text starts with the header of aspif.
func IsAspif(text string) bool {
	rest, ok := strings.CutPrefix(text, "asp ")
	return ok && rest != "" && '0' <= rest[0] && rest[0] <= '9' && strings.HasPrefix(strings.TrimLeft(rest, "0123456789")+" ", " ") &&
		!strings.ContainsAny(strings.SplitN(rest, "\n", 2)[0], "{#.")
}

// ReadAspif reads a program of one step. Bad text gives an [*AspifError].
func ReadAspif(ctx context.Context, text string) (*Program, error) {
	steps, err := readAspif(ctx, text, false)
	if err != nil {
		return nil, err
	}
	return steps[0], nil
}

// ReadAspifSteps is [ReadAspif] for any number of steps. It returns a snapshot of the program at the end of each.
func ReadAspifSteps(ctx context.Context, text string) ([]*Program, error) {
	return readAspif(ctx, text, true)
}

func readAspif(ctx context.Context, text string, inSteps bool) (steps []*Program, err error) {
	r := &aspifReader{Program: New(), text: text, line: 1, sparse: map[int64]Lit{}, nodes: map[int64]int32{}, levels: map[int64]*level{}, functions: map[string]string{}}
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *AspifError:
			steps, err = nil, failure
		case LimitError:
			steps, err = nil, &AspifError{r.line, 1, failure.Error()}
		default:
			panic(failure)
		}
	}()
	r.external, r.defined = map[Lit]bool{}, map[Lit]int{}
	for r.header(); ; {
		for r.statement() {
			if r.endLine(); r.line%4096 == 0 && ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
		}
		r.endLine()
		r.Objectives = nil
		for priority, l := range r.levels {
			r.Objectives = append(r.Objectives, Objective{Priority: priority, Terms: slices.Clip(l.terms)})
		}
		slices.SortFunc(r.Objectives, func(a, b Objective) int { return cmp.Compare(b.Priority, a.Priority) })
		switch steps = append(steps, r.endStep()); {
		case strings.TrimSpace(text[r.at:]) == "":
			return steps, nil
		case !r.incremental:
			r.fail(`text after the final 0: a program of several steps starts with "asp 1 0 0 incremental"`)
		case !inSteps:
			r.fail("text after the final 0: programs of several steps are not supported here")
		}
	}
}

type level struct{ terms []Weighted }

type aspifReader struct {
	*Program
	text                string
	at, line, lineStart int
	// Atoms are numbered anew, so that a huge number in a small file costs nothing.
	dense      []Lit
	sparse     map[int64]Lit
	nodes      map[int64]int32
	levels     map[int64]*level
	head, body []Lit
	// functions has, for each predicate that stands for a function, the name of that.
	functions map[string]string
	aspifSteps
}

func (r *aspifReader) fail(message string) {
	panic(&AspifError{r.line, r.at - r.lineStart + 1, message})
}

func (r *aspifReader) header() {
	if !strings.HasPrefix(r.text, "asp ") {
		r.fail(`aspif starts with the line "asp 1 0 0"`)
	}
	r.at = len("asp")
	r.number("the major version 1", 1, 1)
	r.number("a minor version", 0, math.MaxInt32)
	r.number("a revision", 0, math.MaxInt32)
	start := r.at
	r.skipLine()
	r.incremental = slices.Contains(strings.Fields(r.text[start:r.at]), "incremental")
	r.endLine()
}

func (r *aspifReader) skipLine() {
	for r.at < len(r.text) && r.text[r.at] != '\n' {
		r.at++
	}
}

func (r *aspifReader) skipSpace() {
	for r.at < len(r.text) && (r.text[r.at] == ' ' || r.text[r.at] == '\t' || r.text[r.at] == '\r') {
		r.at++
	}
}

func (r *aspifReader) endLine() {
	if r.skipSpace(); r.at == len(r.text) {
		return
	}
	if r.text[r.at] != '\n' {
		r.fail("expected the end of the line")
	}
	r.at++
	r.line, r.lineStart = r.line+1, r.at
}

func (r *aspifReader) number(what string, least, most int64) int64 {
	if r.skipSpace(); r.at == len(r.text) {
		r.fail("the aspif is cut off: expected " + what)
	}
	end, sign, n := r.at, int64(1), int64(0)
	if r.text[end] == '-' {
		end, sign = end+1, -1
	}
	first := end
	for ; end < len(r.text) && '0' <= r.text[end] && r.text[end] <= '9' && n <= math.MaxUint32; end++ {
		n = 10*n + int64(r.text[end]-'0')
	}
	if n *= sign; end == first || n < least || n > most {
		r.fail("expected " + what)
	}
	r.at = end
	return n
}

func (r *aspifReader) integer(what string) int64 { return r.number(what, math.MinInt32, math.MaxInt32) }
func (r *aspifReader) size() int64               { return r.number("a number of items", 0, math.MaxInt32) }

func (r *aspifReader) renumber(n int64) Lit {
	if n > int64(len(r.text)) {
		if r.sparse[n] == 0 {
			r.sparse[n] = r.NewAtom()
		}
		return r.sparse[n]
	}
	for int64(len(r.dense)) <= n {
		r.dense = append(r.dense, 0)
	}
	if r.dense[n] == 0 {
		r.dense[n] = r.NewAtom()
	}
	return r.dense[n]
}

func (r *aspifReader) atom() Lit { return r.renumber(r.number("an atom", 1, math.MaxInt32)) }

func (r *aspifReader) literal() Lit {
	n := r.integer("a literal")
	if n == 0 {
		r.at--
		r.fail("0 is no literal")
	}
	if n < 0 {
		return -r.renumber(-n)
	}
	return r.renumber(n)
}

func (r *aspifReader) list(lits []Lit, one func() Lit) []Lit {
	for range r.size() {
		lits = append(lits, one())
	}
	return lits
}

// condition reads a conjunction, and returns a literal for it.
func (r *aspifReader) condition() Lit {
	switch r.body = r.list(r.body[:0], r.literal); len(r.body) {
	case 0:
		return True
	case 1:
		return r.body[0]
	}
	all := r.NewAtom()
	r.Rules.Add(Rule{Head: []Lit{all}, Body: r.body})
	return all
}

func (r *aspifReader) weighted(terms []Weighted, least int64) []Weighted {
	for range r.size() {
		terms = append(terms, Weighted{r.literal(), r.number("a weight", least, math.MaxInt32)})
	}
	return terms
}

func (r *aspifReader) node() int32 {
	n := r.integer("a node")
	if _, known := r.nodes[n]; !known {
		r.nodes[n] = int32(len(r.nodes))
	}
	return r.nodes[n]
}

// statement returns false at the final 0.
func (r *aspifReader) statement() bool {
	switch r.number("a statement's type from 0 to 10", aspifEnd, aspifComment) {
	case aspifEnd:
		return false
	case aspifRule:
		r.rule()
	case aspifMinimize:
		priority := r.integer("a priority")
		if r.levels[priority] == nil {
			r.levels[priority] = &level{}
		}
		r.levels[priority].terms = r.weighted(r.levels[priority].terms, math.MinInt32)
	case aspifProject:
		if r.Projection = r.list(r.Projection, r.atom); r.Projection == nil {
			r.Projection = []Lit{}
		}
	case aspifOutput:
		r.output()
	case aspifExternal:
		r.declare(External{r.atom(), Truth(r.number("a truth value from 0 to 3", 0, 3))})
	case aspifAssume:
		for _, l := range r.list(nil, r.literal) {
			r.assume(l)
		}
	case aspifHeuristic:
		r.Heuristics = append(r.Heuristics, Heuristic{
			Modifier: Modifier(r.number("a modifier from 0 to 5", 0, 5)), Atom: r.atom(), Bias: r.integer("a bias"),
			Priority: r.number("a priority", 0, math.MaxInt32), Condition: r.condition(),
		})
	case aspifEdge:
		r.Edges = append(r.Edges, Edge{r.node(), r.node(), r.condition()})
	case aspifTheory:
		r.at = r.lineStart
		r.fail("theory atoms are not supported")
	case aspifComment:
		r.comment()
	}
	return true
}

// comment heeds "fasp: holds_f is f", by which later outputs holds_f(a,b) are read as f(a)=b.
func (r *aspifReader) comment() {
	start := r.at
	r.skipLine()
	if words := strings.Fields(r.text[start:r.at]); len(words) == 4 && words[0] == "fasp:" && words[2] == "is" {
		r.functions[words[1]] = words[3]
	}
}

func (r *aspifReader) asValue(o Output) Output {
	args := r.Symbols.Args(o.Term)
	if len(args) == 0 || o.Value != None || r.Symbols.Negated(o.Term) {
		return o
	}
	if name, ok := r.functions[r.Symbols.Name(o.Term)]; ok {
		last := len(args) - 1
		o.Value = args[last]
		o.Term = r.Symbols.Function(r.Symbols.Intern(name), false, slices.Clone(args[:last])...)
	}
	return o
}

func (r *aspifReader) rule() {
	choice := r.number("a head's type, 0 or 1", 0, 1) == 1
	r.head = r.list(r.head[:0], r.atom)
	r.define(r.head)
	if r.number("a body's type, 0 or 1", 0, 1) == 0 {
		r.body = r.list(r.body[:0], r.literal)
		r.Rules.Add(Rule{choice, r.head, r.body})
		return
	}
	sum := SumRule{Bound: r.integer("a lower bound")}
	sum.Terms = slices.DeleteFunc(r.weighted(nil, 0), func(t Weighted) bool { return t.Weight == 0 })
	if !choice && len(r.head) == 1 {
		sum.Head = r.head[0]
	} else {
		sum.Head = r.NewAtom()
		r.Rules.Add(Rule{choice, r.head, []Lit{sum.Head}})
	}
	r.Sums = append(r.Sums, sum)
}

func (r *aspifReader) output() {
	size := int(r.size())
	if r.at+1+size > len(r.text) || r.text[r.at] != ' ' {
		r.fail("the aspif is cut off: expected the text of an output")
	}
	text := r.text[r.at+1 : r.at+1+size]
	r.at += 1 + size
	terms := termReader{symbols: r.Symbols, rest: text, add: true}
	o := Output{Term: terms.term(0), Derived: true}
	if o.Term != None && terms.accept("=") {
		o.Value = terms.term(0)
	}
	if o.Term == None || string(r.AppendOutput(nil, o)) != text { // any text may be shown, not only terms
		o.Term, o.Value = r.Symbols.Function(r.Symbols.Intern(text), false), None
	}
	if o.Condition = r.condition(); text != "" { // the empty name is the tuple ()
		r.Outputs = append(r.Outputs, r.asValue(o))
	}
}
