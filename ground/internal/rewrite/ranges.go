package rewrite

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
)

// magnitude guesses the greatest absolute value of a term, from those of its variables.
func magnitude(t *flp.Term, of func(variable string) float64) float64 {
	if isVariable(t) {
		return of(t.Name)
	}
	if len(t.Args) == 0 {
		return math.Abs(float64(t.Int))
	}
	first, last := magnitude(t.Args[0], of), 0.0
	if len(t.Args) > 1 {
		last = magnitude(t.Args[len(t.Args)-1], of)
	}
	switch t.Op {
	case flp.Multiply:
		return max(1, first) * max(1, last)
	case flp.Power:
		return math.Pow(max(2, first), last)
	case flp.Divide:
		return first
	case flp.Remainder:
		return last
	}
	return first + last
}

// maxGuessDepth is the length of the chain of equalities that a guess follows.
const maxGuessDepth = 3

// length guesses the greatest number of integers in an interval of a body.
func (p pass) length(interval *flp.Term, body []*flp.Literal) float64 {
	if low, high := interval.Args[0], interval.Args[1]; low.Kind == flp.Number && high.Kind == flp.Number {
		return float64(high.Int) - float64(low.Int) + 1
	}
	return 1 + magnitude(interval, func(name string) float64 { return p.largest(name, body, maxGuessDepth) })
}

func (p pass) largest(name string, body []*flp.Literal, depth int) float64 {
	least := math.Inf(1)
	is := func(t *flp.Term) bool { return t != nil && isVariable(t) && t.Name == name }
	for _, l := range body {
		switch {
		case l.Sign != flp.Positive:
		case IsRelational(l):
			if column := slices.IndexFunc(append(slices.Clip(l.Term.Args), l.Value), is); column >= 0 && !p.isOpen(l) {
				least = min(least, p.Largest(SignatureOf(l), column))
			}
		case l.Kind == flp.Comparison && l.Guards[0].Op == flp.Equal && is(l.Term) && depth > 0:
			least = min(least, magnitude(l.Guards[0].Term, func(name string) float64 { return p.largest(name, body, depth-1) }))
		}
	}
	return least
}

// integerBounds returns an interval whose bounds are undefined unless they are integers, or may be one other term.
func integerBounds(interval *flp.Term) *flp.Term {
	return mapArgs(interval, func(t *flp.Term) *flp.Term {
		if interval.Op == flp.In || t.Kind == flp.Number {
			return t
		}
		return binary(t, flp.Add, &flp.Term{Pos: interval.Pos})
	})
}

// chooseFromSpan moves a long interval from the body into the head that chooses
// from it. If comparisons narrow the choice, they become tests on the cell itself.
func (a *analysis) chooseFromSpan(s *flp.Statement) *flp.Statement {
	head := assigned(s)
	if a.parent != nil || head == nil || s.Head.Op != flp.Set || !isVariable(head.Value) {
		return s
	}
	v := names{head.Value.Name: true}
	var span *flp.Literal
	var tests, rest []*flp.Literal
	for _, l := range s.Body {
		uses := false
		l.WalkAllTerms(eachVariable(func(name string) { uses = uses || v[name] }))
		switch {
		case !uses:
			rest = append(rest, l)
		case l.Kind != flp.Comparison:
			return s
		case span == nil && isRange(l) && !mentions(l.Guards[0].Term, v):
			span = l
		default:
			tests = append(tests, l)
		}
	}
	if span == nil || mentions(head.Term, v) {
		return s
	}
	f, length := SignatureOf(head), a.length(span.Guards[0].Term, s.Body)
	bound := closure(nil, rest, func(*flp.Literal) bool { return true })
	for name := range scopeVariables(nil, s.Body) {
		if !bound[name] && !v[name] {
			return s
		}
	}
	if length > float64(limits.Small) {
		a.widen(f, length)
	}
	if length <= float64(limits.Tiny) || tests != nil && (length <= float64(limits.Small) || a.readingOf(f) != lazy) {
		return s
	}
	if tests != nil {
		a.own = head.Value
		a.candidates[a.own.Name] = origin{wide: true, cells: 1, combinations: length, open: []source{{function: f}}}
	}
	c, choice := *s, *s.Head
	choice.Elements = []*flp.Element{{Head: holds(head.Term, span.Guards[0].Term)}}
	c.Head, c.Body = &choice, append(rest, tests...)
	return &c
}

// readsRanges reports whether s reads a relation that must not be joined as it is written.
func (r *Rewriter) readsRanges(s *flp.Statement) (found bool) {
	if r.HasRanges {
		EachReadOf(s, func(l *flp.Literal, _ bool) {
			facts := r.Facts(SignatureOf(l))
			found = found || facts.Wide || facts.Virtual || facts.AsFunction != ""
		})
	}
	return found
}

// readAsFunctions replaces, in place, each atom of a predicate that a function holds.
func (r *Rewriter) readAsFunctions(s *flp.Statement) {
	if !r.HasRanges {
		return
	}
	EachReadOf(s, func(l *flp.Literal, _ bool) {
		if facts := r.Facts(SignatureOf(l)); facts.AsFunction != "" {
			*l = *asValue(l, facts.AsFunction, facts.Column)
		}
	})
}

func asValue(atom *flp.Literal, function string, column int) *flp.Literal {
	args := atom.Term.Args
	l := holds(&flp.Term{Kind: flp.Function, Pos: atom.Term.Pos, Name: function, Args: slices.Concat(args[:column], args[column+1:])}, args[column])
	l.Sign = atom.Sign
	return l
}

// inlineRanges replaces a predicate by its intervals where it has no rows, or is asked of the value of a cell.
// It also tells the planner, in the Int of an interval for such a value, how long that may be.
func (p pass) inlineRanges(s *flp.Statement) *flp.Statement {
	values := names{}
	for _, l := range append(slices.Clip(s.Body), assigned(s)) {
		if l != nil && l.Kind == flp.Holds && isVariable(l.Value) {
			values[l.Value.Name] = true
		}
	}
	if !p.HasRanges && len(values) == 0 {
		return s
	}
	c := *s
	c.Body = nil
	for _, l := range s.Body {
		var facts Facts
		if l.Kind == flp.Atom && len(l.Term.Args) == 1 {
			facts = p.Facts(SignatureOf(l))
		}
		switch {
		case facts.Virtual && l.Sign != flp.Positive:
			c.Body = append(c.Body, p.asExists(l)...)
		case facts.Virtual || facts.Intervals != "" && l.Sign == flp.Positive && isVariable(l.Term.Args[0]) && values[l.Term.Args[0].Name]:
			c.Body = append(c.Body, p.asRange(l.Term.Args[0], facts)...)
		default:
			c.Body = append(c.Body, l)
		}
	}
	for i, l := range c.Body {
		if isRange(l) && values[l.Term.Name] {
			interval := *l.Guards[0].Term
			interval.Int = int64(min(p.length(&interval, c.Body), 1e18))
			c.Body[i] = compare(l.Term, flp.Equal, &interval)
		}
	}
	return &c
}

func (p pass) asRange(t *flp.Term, facts Facts) (literals []*flp.Literal) {
	if !isVariable(t) {
		v := p.freshVariable(t.Pos)
		t, literals = v, append(literals, compare(v, flp.Equal, t))
	}
	interval := &flp.Term{Kind: flp.Interval, Pos: t.Pos}
	if facts.Only != nil {
		interval.Args = []*flp.Term{{Pos: t.Pos, Int: facts.Only.Low}, {Pos: t.Pos, Int: facts.Only.High}}
	} else {
		interval.Op, interval.Int, interval.Args = flp.In, int64(facts.Atoms), []*flp.Term{p.freshVariable(t.Pos), p.freshVariable(t.Pos)}
		literals = append(literals, &flp.Literal{Pos: t.Pos, Term: &flp.Term{Kind: flp.Function, Pos: t.Pos, Name: facts.Intervals, Args: interval.Args}})
	}
	return append(literals, compare(t, flp.Equal, interval))
}
