package rewrite

import (
	"maps"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/translate"
)

// A cell that is defined "here" has its value of "there". So a rule that only
// computes with the value of a cell can be grounded once for the cell: it needs
// the cell to be defined, and each comparison is a classical test.
//
// A narrow variable, with few values, is joined on them wherever that is the
// smaller way. A wide one is always symbolic: where its value is needed as
// such, another variable takes its place, and an equality ties the two.

// An origin describes the cells behind a symbolic variable or term.
type origin struct {
	wide         bool
	tally        bool // it has the result of a sum, which may be wide
	nonlinear    bool
	cells        int
	combinations float64 // of their values
	largest      float64
	open         []source
	facts        *Facts // if it is just the value of a function
}

// A source is a function or an aggregate that is not settled before the end of the component.
type source struct {
	function  translate.Signature
	reading   reading
	aggregate flp.Pos
}

func (o origin) isEager() bool {
	return slices.ContainsFunc(o.open, func(s source) bool { return s.reading != lazy })
}

// isSum reports whether listing the values of the term beats listing those of its cells.
func (o origin) isSum() bool {
	return o.cells > 1 && o.open == nil && (!o.nonlinear || o.combinations > limits.Combinations)
}

// An analysis finds the variables of one scope that stay symbolic.
type analysis struct {
	pass
	outer      names
	candidates map[string]origin // with those of outer scopes
	symbolic   map[string]origin // the candidates, and the variables that only name a term of them
	needed     names             // by value, though an equality binds them
	hoisted    map[string]*flp.Term
	own        *flp.Term // the variable for the cell that the head chooses
	changed    bool
}

// keepSymbolic also returns the symbolic variables that inner scopes see.
func (p pass) keepSymbolic(s *flp.Statement, outer names) (*flp.Statement, map[string]origin) {
	a := &analysis{pass: p, outer: outer, candidates: map[string]origin{}, needed: names{}, hoisted: map[string]*flp.Term{}}
	if len(p.captured) > 0 {
		for name := range symbolicVariables(s) {
			a.candidates[name] = p.captured[name]
		}
		for _, t := range s.Terms {
			t.Walk(a.capture)
		}
		if s.Head != nil {
			s.Head.WalkAllTerms(a.capture)
		}
	}
	s = a.separateWide(a.chooseFromSpan(s))
	if a.findCandidates(s); len(a.candidates) == 0 {
		return s, nil
	}
	a.demoteNarrow(s)
	if l := assigned(s); l != nil && p.parent == nil {
		if o := a.originOf(l.Value); o.wide || o.tally {
			p.widen(SignatureOf(l), o.combinations)
		}
	}
	s, bindings := a.hoistAll(s)
	return a.mark(s, bindings), a.symbolic
}

func (a *analysis) capture(t *flp.Term) {
	if isVariable(t) && t.Evaluable {
		a.candidates[t.Name] = a.captured[t.Name]
	}
}

// isWide takes a Holds.
func (p pass) isWide(l *flp.Literal) bool {
	f := SignatureOf(l)
	facts := p.Facts(f)
	return facts.Wide || facts.Open && p.wide[f] && p.readingOf(f) == lazy
}

// separateWide gives the value of each wide function a variable that nothing else binds.
func (a *analysis) separateWide(s *flp.Statement) *flp.Statement {
	isWide := func(l *flp.Literal) bool { return l.Kind == flp.Holds && a.isWide(l) }
	if !slices.ContainsFunc(s.Body, isWide) {
		return s
	}
	c, rest := *s, slices.Clone(s.Body)
	for i, l := range rest {
		if isWide(l) {
			rest[i] = &flp.Literal{Kind: flp.Atom, Sign: l.Sign, Term: l.Term}
		}
	}
	bound := closure(a.outer, rest, func(l *flp.Literal) bool { return !isRange(l) })
	c.Body = nil
	for _, l := range s.Body {
		switch {
		case !isWide(l):
			c.Body = append(c.Body, l)
		case l.Sign != flp.Positive:
			c.Body = append(c.Body, a.asExists(l)...)
		case isVariable(l.Value) && !bound[l.Value.Name]:
			c.Body, bound[l.Value.Name] = append(c.Body, l), true
		default:
			v := a.freshVariable(l.Pos)
			c.Body = append(c.Body, holds(l.Term, v), compare(v, flp.Equal, l.Value))
		}
	}
	return &c
}

// asExists gives an atom under "not" a scope of its own. Its arithmetic stays outside, where it drops the instance if undefined.
func (r *Rewriter) asExists(l *flp.Literal) (literals []*flp.Literal) {
	var lift func(*flp.Term) *flp.Term
	lift = func(t *flp.Term) *flp.Term {
		if !isArithmetic(t) {
			return mapArgs(t, lift)
		}
		v := r.freshVariable(t.Pos)
		literals = append(literals, compare(v, flp.Equal, t))
		return v
	}
	inner := l.MapTerms(lift)
	inner.Sign = flp.Positive
	return append(literals, &flp.Literal{Kind: flp.Exists, Sign: l.Sign, Pos: l.Pos, Elements: []*flp.Element{{Condition: []*flp.Literal{inner}}}})
}

func mapArgs(t *flp.Term, replace func(*flp.Term) *flp.Term) *flp.Term {
	if len(t.Args) == 0 {
		return t
	}
	c := *t
	c.Args = make([]*flp.Term, len(t.Args))
	for i, arg := range t.Args {
		c.Args[i] = replace(arg)
	}
	return &c
}

func (a *analysis) findCandidates(s *flp.Statement) {
	for _, l := range s.Body {
		if l.Kind != flp.Holds || l.Sign != flp.Positive || !isVariable(l.Value) || a.outer[l.Value.Name] {
			continue
		}
		f := SignatureOf(l)
		facts, reading := a.Facts(f), a.readingOf(f)
		o := origin{wide: a.isWide(l), cells: 1, combinations: max(1, facts.Values), facts: &facts}
		switch {
		case facts.Certain:
			continue
		case !facts.Open:
			o.largest = a.Largest(f, f.Arity)
		case o.wide || reading < plain && a.negated || reading < byValue && !a.looping:
			o.open, a.classical = []source{{function: f, reading: reading}}, a.classical || a.looping
		default:
			continue
		}
		a.candidates[l.Value.Name] = o
	}
	for _, l := range s.Body {
		if l.Kind == flp.Aggregate {
			a.considerAggregate(s, l)
		}
	}
}

// considerAggregate keeps the result of an aggregate symbolic if it may have many values.
func (a *analysis) considerAggregate(s *flp.Statement, l *flp.Literal) {
	o, sure := origin{cells: 2, combinations: math.Inf(1)}, true
	EachRead(l, func(read *flp.Literal, _ bool) {
		o.wide, sure = o.wide || read.Kind == flp.Holds && a.isWide(read), sure && a.Facts(SignatureOf(read)).Certain
	})
	l.WalkAllTerms(eachVariable(func(name string) {
		o.wide, o.open = o.wide || a.candidates[name].wide, append(o.open, a.candidates[name].open...)
		sure = sure && !a.candidates[name].tally
	}))
	if a.readsOpen(l) {
		o.open = append(o.open, source{aggregate: l.Pos})
	}
	head := assigned(s)
	waits := o.open == nil || head != nil && a.readingOf(SignatureOf(head)) == lazy
	o.tally = !sure && l.Op != flp.Min && l.Op != flp.Max && waits
	if (o.wide || o.tally && l.Value != nil) && a.statement.OnLoop(l) {
		a.classical = true
	}
	if l.Value != nil && (o.wide || o.tally) && !a.listed[l.Pos] {
		a.candidates[l.Value.Name] = o
	}
}

func (a *analysis) has(t *flp.Term) (found bool) {
	t.Walk(eachVariable(func(name string) {
		_, symbolic := a.symbolic[name]
		found = found || symbolic
	}))
	return found
}

func (a *analysis) isTest(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && (a.has(l.Term) || a.has(l.Guards[0].Term))
}

func (a *analysis) originOf(terms ...*flp.Term) origin {
	o, seen := origin{combinations: 1}, names{}
	for _, t := range terms {
		t.Walk(eachVariable(func(name string) {
			v, symbolic := a.symbolic[name]
			if !symbolic || seen[name] {
				return
			}
			seen[name], o.wide, o.tally, o.nonlinear = true, o.wide || v.wide, o.tally || v.tally, o.nonlinear || v.nonlinear
			o.cells, o.combinations = min(o.cells+v.cells, math.MaxInt16), o.combinations*v.combinations
			for _, s := range v.open {
				if !slices.Contains(o.open, s) {
					o.open = append(o.open, s)
				}
			}
		}))
		_, linear := a.linearity(t)
		o.nonlinear = o.nonlinear || !linear
		o.largest = max(o.largest, magnitude(t, func(name string) float64 { return max(1, a.symbolic[name].largest) }))
	}
	return o
}

// linearity reports whether t has symbolic variables, and whether it only adds them up and scales them.
func (a *analysis) linearity(t *flp.Term) (has, linear bool) {
	if isVariable(t) {
		_, has = a.symbolic[t.Name]
		return has, true
	}
	parts := 0
	linear = true
	for _, arg := range t.Args {
		if inside, ok := a.linearity(arg); inside {
			parts, linear = parts+1, linear && ok
		}
	}
	return parts > 0, parts == 0 || linear && (t.Op == flp.Add || t.Op == flp.Subtract || t.Op == flp.Minus || t.Op == flp.Multiply && parts == 1)
}

// A binding is an equality that gives a variable a symbolic term.
type binding struct{ variable, term *flp.Term }

// bind finds what the body binds, and with that the symbolic variables. A long
// interval binds a variable only if no equality with a wide term does.
func (a *analysis) bind(s *flp.Statement) (bound names, bindings map[*flp.Literal]binding) {
	a.symbolic, bindings, bound = maps.Clone(a.candidates), map[*flp.Literal]binding{}, a.outer
	if a.own != nil {
		bound = names{a.own.Name: true}
	}
	deferred, equalitiesOf := a.rangesOfWideTerms(s), map[string][]*flp.Literal{}
	for _, l := range s.Body {
		if isEquality(l) {
			l.WalkTerms(eachVariable(func(name string) { equalitiesOf[name] = append(equalitiesOf[name], l) }))
		}
	}
	for progress := true; progress; {
		bound, progress = closure(bound, s.Body, func(l *flp.Literal) bool { return !a.isTest(l) && !deferred[l] }), false
		for open := slices.Clip(s.Body); len(open) > 0; open = open[1:] {
			if b, ok := a.bindingIn(open[0], bound); ok {
				if bindings[open[0]], bound[b.variable.Name], progress = b, true, true; !a.needed[b.variable.Name] {
					a.symbolic[b.variable.Name] = a.originOf(b.term)
				}
				open = append(open, equalitiesOf[b.variable.Name]...)
			}
		}
		if !progress && len(deferred) > 0 {
			deferred, progress = nil, true
		}
	}
	return bound, bindings
}

func (a *analysis) bindingIn(l *flp.Literal, bound names) (binding, bool) {
	if isEquality(l) {
		left, _, right := sides(l)
		for _, b := range []binding{{left, right}, {right, left}} {
			if isVariable(b.variable) && !bound[b.variable.Name] && !a.has(b.variable) && a.has(b.term) && within(b.term, bound) {
				return b, true
			}
		}
	}
	return binding{}, false
}

func (a *analysis) rangesOfWideTerms(s *flp.Statement) map[*flp.Literal]bool {
	equated, ranges := names{}, map[*flp.Literal]bool{}
	for _, l := range s.Body {
		if isEquality(l) && a.originOf(l.Term, l.Guards[0].Term).wide {
			equated[l.Term.Name], equated[l.Guards[0].Term.Name] = true, true
		}
	}
	for _, l := range s.Body {
		if isRange(l) && equated[l.Term.Name] && a.length(l.Guards[0].Term, s.Body) > float64(limits.Small) {
			ranges[l] = true
		}
	}
	return ranges
}

// mark writes the outcome of the analysis into the scope.
func (a *analysis) mark(s *flp.Statement, bindings map[*flp.Literal]binding) *flp.Statement {
	c := *s
	c.Body = nil
	for _, l := range s.Body {
		b, binds := bindings[l]
		switch {
		case binds && a.needed[b.variable.Name]:
			a.requireSettled(a.originOf(b.term))
			c.Body = append(c.Body, compare(b.variable, Lists, b.term))
		case binds:
			c.Body = append(c.Body, compare(b.variable, Names, b.term))
		case isRange(l) && a.isTest(l):
			bounds := integerBounds(l.Guards[0].Term).Args
			c.Body = append(c.Body, compare(l.Term, flp.GreaterEqual, bounds[0]), compare(l.Term, flp.LessEqual, bounds[1]))
		default:
			c.Body = append(c.Body, l)
		}
		for i := 0; l.Kind == flp.Aggregate && i < len(l.Guards); i++ {
			if t := l.Guards[i].Term; a.has(t) && !isVariable(t) { // if it is undefined, the instance goes, under "not" too
				c.Body = append(c.Body, compare(t, flp.Equal, t))
			}
		}
	}
	if a.own != nil {
		c.Body = append(c.Body, &flp.Literal{Kind: flp.Holds, Sign: flp.NotNot, Pos: a.own.Pos, Term: assigned(s).Term, Value: a.own})
	}
	s = c.MapTerms(substitution(func(v *flp.Term) *flp.Term {
		if _, symbolic := a.symbolic[v.Name]; !symbolic {
			return nil
		}
		return &flp.Term{Kind: flp.Variable, Evaluable: true, Pos: v.Pos, Name: v.Name}
	}))
	for _, l := range s.Body {
		if l.Kind == flp.Holds && isVariable(l.Value) && l.Value.Evaluable {
			l.Kind = flp.Defined
		}
	}
	if l := assigned(s); l != nil && l.Value.Kind == flp.Interval && a.has(l.Value) {
		l.Value = integerBounds(l.Value)
	}
	return s
}

// requireSettled has the component rewritten so that a term that is listed reads nothing that waits for its end.
func (a *analysis) requireSettled(o origin) {
	for _, s := range o.open {
		if s.aggregate == 0 {
			a.raise(s.function, s.reading+1, a.statement.Pos)
		} else {
			a.listed[s.aggregate], a.recursion.changed = true, true
		}
	}
}
