package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A cell that is defined "here" has its value of "there". So a rule that only
// compares or adds up the value of a cell can be grounded once for the cell: it
// needs the cell to be defined, and the comparison is a classical test.

// An analysis narrows down the variables of one scope that can stay symbolic.
type analysis struct {
	pass
	candidates map[string]Facts
	symbolic   names // the candidates that are left, and the symbolic variables of outer scopes
	captured   names // the latter alone
	changed    bool
}

func (p pass) keepSymbolic(s *flp.Statement, outer names, top bool) *flp.Statement {
	a := &analysis{pass: p, candidates: map[string]Facts{}, captured: symbolicVariables(s)}
	a.symbolic = clone(a.captured)
	for _, l := range s.Body {
		if l.Kind != flp.Holds || l.Sign != flp.Positive || !isVariable(l.Value) || outer[l.Value.Name] {
			continue
		}
		facts := p.Facts(SignatureOf(l))
		if !facts.Certain && (!facts.Open || p.negated || p.mode != ByValue && !p.looping) {
			a.candidates[l.Value.Name], a.symbolic[l.Value.Name] = facts, true
		}
	}
	if len(a.candidates) == 0 || p.mode == Plain {
		return s
	}
	s = a.hoistSums(a.inlineDefinitions(s, outer), top && p.mode == ByCell)
	for a.changed = true; a.changed; {
		a.changed = false
		a.demoteByPlace(s, top && p.mode == ByCell)
		if !a.changed {
			a.demoteLookups(s)
		}
		if !a.changed {
			a.demoteBinders(s, outer, true)
		}
	}
	return a.mark(s, outer)
}

func (a *analysis) demote(t *flp.Term) {
	t.Walk(eachVariable(func(name string) {
		if a.symbolic[name] && !a.captured[name] {
			delete(a.symbolic, name)
			a.changed = true
		}
	}))
}

// isLinear reports whether the symbolic variables of t are only added up and scaled.
func (a *analysis) isLinear(t *flp.Term) bool {
	has, linear := a.linearity(t)
	return !has || linear
}

func (a *analysis) linearity(t *flp.Term) (has, linear bool) {
	if isVariable(t) {
		return a.symbolic[t.Name], true
	}
	parts := 0
	linear = true
	for _, arg := range t.Args {
		if inside, ok := a.linearity(arg); inside {
			parts, linear = parts+1, linear && ok
		}
	}
	return parts > 0, linear && (t.Op == flp.Add || t.Op == flp.Subtract || t.Op == flp.Minus || t.Op == flp.Multiply && parts == 1)
}

func (a *analysis) countSymbolic(terms ...*flp.Term) (n int, open bool) {
	set := names{}
	for _, t := range terms {
		t.Walk(eachVariable(func(name string) {
			if a.symbolic[name] {
				set[name], open = true, open || a.candidates[name].Open || a.captured[name]
			}
		}))
	}
	return len(set), open
}

// isSum reports whether t adds up several finished cells, so that listing its values beats listing theirs.
func (a *analysis) isSum(t *flp.Term) bool {
	n, open := a.countSymbolic(t)
	return n > 1 && !open && a.isLinear(t)
}

// eachValueUse visits the terms, nested ones too, that are no side of a comparison and no cell's value.
func (a *analysis) eachValueUse(s *flp.Statement, assignsByCell bool, visit func(*flp.Term)) {
	for _, t := range s.Terms {
		t.Walk(visit)
	}
	own := map[*flp.Literal]bool{}
	for _, l := range s.Body {
		own[l] = true
	}
	s.Walk(func(l *flp.Literal) {
		switch {
		case l.Kind == flp.Comparison && l.Guards[0].Term.Kind != flp.Interval:
		case l.Kind == flp.Holds && l.Sign == flp.Positive && isVariable(l.Value) && own[l],
			l == s.Head && l.Value != nil && assignsByCell:
			l.Term.Walk(visit)
		default:
			l.WalkTerms(visit)
		}
		for _, e := range l.Elements {
			for _, t := range e.Terms {
				t.Walk(visit)
			}
		}
	})
}

// hoistSums names each sum of cells whose value the scope needs.
func (a *analysis) hoistSums(s *flp.Statement, assignsByCell bool) *flp.Statement {
	var definitions []*flp.Literal
	var hoist func(*flp.Term) *flp.Term
	hoist = func(t *flp.Term) *flp.Term {
		if isArithmetic(t) && a.isSum(t) {
			v := a.freshVariable(t.Pos)
			definitions = append(definitions, compare(v, flp.Equal, t))
			return v
		}
		if t.Kind != flp.Function || !mentions(t, a.symbolic) {
			return t
		}
		c := *t
		c.Args = slices.Clone(t.Args)
		for i, arg := range c.Args {
			c.Args[i] = hoist(arg)
		}
		return &c
	}
	direct := func(l *flp.Literal) *flp.Literal {
		if l == nil || l.Sign != flp.Positive || l.Kind != flp.Atom && l.Kind != flp.Holds && l.Kind != flp.Assignment {
			return l
		}
		return l.MapTerms(hoist)
	}
	c := *s
	c.Terms, c.Body = slices.Clone(s.Terms), slices.Clone(s.Body)
	for i, t := range c.Terms {
		c.Terms[i] = hoist(t)
	}
	for i, l := range c.Body {
		c.Body[i] = direct(l)
	}
	if s.Head != nil && (!assignsByCell || s.Head.Value == nil) {
		c.Head = direct(s.Head)
	}
	c.Body = append(c.Body, definitions...)
	return &c
}

// demoteByPlace gives up the variables whose values are needed as such.
func (a *analysis) demoteByPlace(s *flp.Statement, assignsByCell bool) {
	a.eachValueUse(s, assignsByCell, func(t *flp.Term) {
		if isVariable(t) {
			a.demote(t)
		}
	})
	values := names{}
	for _, l := range s.Body {
		if l.Kind == flp.Holds && isVariable(l.Value) {
			if values[l.Value.Name] {
				a.demote(l.Value)
			}
			values[l.Value.Name] = true
		}
	}
	var sums []*flp.Term
	if s.Head != nil && s.Head.Value != nil {
		sums = append(sums, s.Head.Value)
	}
	s.Walk(func(l *flp.Literal) {
		if l.Kind == flp.Comparison {
			sums = append(sums, l.Term, l.Guards[0].Term)
		}
	})
	for _, t := range sums {
		if !a.isLinear(t) {
			a.demote(t)
		}
	}
}

// demoteLookups gives up a variable where joining on its value is the smaller way.
func (a *analysis) demoteLookups(s *flp.Statement) {
	count := occurrences(s)
	for _, l := range s.Body {
		if !isEquality(l) {
			continue
		}
		left, _, right := sides(l)
		n, open := a.countSymbolic(left, right)
		once := true
		l.WalkTerms(eachVariable(func(name string) { once = once && (!a.symbolic[name] || count[name] == 2) }))
		lookup := n == 1 && once && (!open || a.mode != ByCell)
		if lookup || n == 2 && !open && isVariable(left) && isVariable(right) && seldomMeet(a.candidates[left.Name], a.candidates[right.Name]) {
			a.demote(left)
			a.demote(right)
		}
	}
}

// seldomMeet reports whether most pairs of cells of two functions have no possible value in common.
func seldomMeet(f, g Facts) bool {
	return f.Atoms*g.Atoms < f.Cells*g.Cells*max(f.Values, g.Values)
}

// isBinder reports whether l can give a variable each value of a sum, without listing the cells' values.
func (a *analysis) isBinder(l *flp.Literal, bound names) (variable, sum *flp.Term) {
	if !isEquality(l) {
		return nil, nil
	}
	left, _, right := sides(l)
	for _, pair := range [][2]*flp.Term{{left, right}, {right, left}} {
		if isVariable(pair[0]) && !bound[pair[0].Name] && a.isSum(pair[1]) && within(pair[1], bound) {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}

func (a *analysis) isTest(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && (mentions(l.Term, a.symbolic) || mentions(l.Guards[0].Term, a.symbolic))
}

// bind returns what body binds with no test, but with the binders of sums if own is set.
func (a *analysis) bind(body []*flp.Literal, outer names, own bool, onBinder func(i int, variable, sum *flp.Term)) names {
	bound := outer
	for progress := true; progress; {
		bound, progress = closure(bound, body, func(l *flp.Literal) bool { return !a.isTest(l) }), false
		for i, l := range body {
			if v, sum := a.isBinder(l, bound); own && v != nil {
				bound[v.Name], progress = true, true
				onBinder(i, v, sum)
				break
			}
		}
	}
	return bound
}

// demoteBinders gives up the variables of one equality that is needed to bind another variable.
func (a *analysis) demoteBinders(s *flp.Statement, outer names, own bool) {
	bound := a.bind(s.Body, outer, own, func(int, *flp.Term, *flp.Term) {})
	for _, l := range s.Body {
		if isEquality(l) && a.isTest(l) && (!within(l.Term, bound) || !within(l.Guards[0].Term, bound)) {
			a.demote(l.Term)
			if a.demote(l.Guards[0].Term); a.changed {
				return
			}
		}
	}
	eachScope(s, outer, func(inner *flp.Statement, outer names, _ *flp.Literal) *flp.Statement {
		if !a.changed {
			a.demoteBinders(inner, outer, false)
		}
		return inner
	})
}

func (a *analysis) mark(s *flp.Statement, outer names) *flp.Statement {
	c := *s
	c.Body = slices.Clone(s.Body)
	a.bind(s.Body, outer, true, func(i int, v, sum *flp.Term) { c.Body[i] = compare(v, flp.Assign, sum) })
	s = c.MapTerms(substitution(func(v *flp.Term) *flp.Term {
		if !a.symbolic[v.Name] {
			return nil
		}
		return &flp.Term{Kind: flp.Variable, Evaluable: true, Pos: v.Pos, Name: v.Name}
	}))
	for _, l := range s.Body {
		if l.Kind == flp.Holds && l.Value.Kind == flp.Variable && l.Value.Evaluable {
			l.Kind = flp.Defined
		}
	}
	return s
}
