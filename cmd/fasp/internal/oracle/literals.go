package oracle

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// Below, a nil formula is one that holds in no state made of the possible atoms and values.

func always(_, _ *state) bool { return true }

func holds(f formula, w, there *state) bool { return f != nil && f(w, there) }

func negation(f formula) formula {
	return func(_, there *state) bool { return !holds(f, there, there) }
}

func conjunction(parts []formula) formula {
	if slices.ContainsFunc(parts, func(f formula) bool { return f == nil }) {
		return nil
	}
	return func(w, there *state) bool {
		for _, f := range parts {
			if !f(w, there) {
				return false
			}
		}
		return true
	}
}

func disjunction(parts []formula) formula {
	if parts = slices.DeleteFunc(parts, func(f formula) bool { return f == nil }); len(parts) == 0 {
		return nil
	}
	return func(w, there *state) bool {
		return slices.ContainsFunc(parts, func(f formula) bool { return f(w, there) })
	}
}

func implication(premise, consequent formula) formula {
	return func(w, there *state) bool {
		return (!holds(premise, w, there) || holds(consequent, w, there)) && (!holds(premise, there, there) || holds(consequent, there, there))
	}
}

// freeVariables adds those of l that stand outside its elements and that b lacks.
func freeVariables(l *flp.Literal, b binding, found []string) []string {
	l.WalkTerms(func(t *flp.Term) {
		if _, bound := b[t.Name]; t.Kind == flp.Variable && t.Name != "_" && !bound && !slices.Contains(found, t.Name) {
			found = append(found, t.Name)
		}
	})
	return found
}

// eachInstance visits the values of the free variables of a conjunction under which it could hold.
// A safe program has no others in what the conjunction governs.
func (e *evaluator) eachInstance(literals []*flp.Literal, b binding, visit func(binding, formula)) {
	var variables []string
	stages := make([][]*flp.Literal, 1) // the literals, by the number of variables that they need
	var composite []*flp.Literal
	for _, l := range literals {
		variables = freeVariables(l, b, variables)
		for len(stages) <= len(variables) {
			stages = append(stages, nil)
		}
		if len(l.Elements) > 0 {
			composite = append(composite, l)
		} else {
			stages[len(variables)] = append(stages[len(variables)], l)
		}
	}
	stages[len(variables)] = append(stages[len(variables)], composite...)
	b = maps.Clone(b)
	var extend func(n int, parts []formula)
	extend = func(n int, parts []formula) {
		for _, l := range stages[n] {
			if parts = append(slices.Clip(parts), e.literal(l, b)); parts[len(parts)-1] == nil {
				return
			}
		}
		if n == len(variables) {
			visit(b, conjunction(parts))
			return
		}
		for _, b[variables[n]] = range universe {
			extend(n+1, parts)
		}
	}
	extend(0, nil)
}

func (e *evaluator) literal(l *flp.Literal, b binding) formula {
	if !l.Partial && e.dropsInstance(l, b) {
		return nil
	}
	var f formula
	anonymous := false
	l.WalkTerms(func(t *flp.Term) { anonymous = anonymous || t.Name == "_" })
	if anonymous { // a literal has at most one
		var cases []formula
		for _, b["_"] = range universe {
			cases = append(cases, e.positive(l, b))
		}
		f = disjunction(cases)
	} else {
		f = e.positive(l, b)
	}
	if l.Sign == flp.NotNot && !anonymous && l.Kind == flp.Comparison && !e.isFunctional(l) {
		return f
	}
	if l.Sign == flp.Not && f != nil && l.Kind == flp.Comparison && !e.isFunctional(l) {
		return nil
	}
	for range l.Sign {
		f = negation(f)
	}
	return f
}

func (e *evaluator) isFunctional(l *flp.Literal) (found bool) {
	l.WalkTerms(func(t *flp.Term) {
		found = found || t.Kind == flp.Function && e.functions[signature{t.Name, len(t.Args)}] && (l.Kind != flp.Atom || t != l.Term)
	})
	return found || l.Kind == flp.Defined || len(l.Guards) > 0 && l.Guards[0].Op == flp.Equivalent
}

// dropsInstance is clingo's rule for undefined arithmetic in a literal without evaluable functions.
func (e *evaluator) dropsInstance(l *flp.Literal, b binding) (drops bool) {
	if l.Sign == flp.Positive || e.isFunctional(l) {
		return false
	}
	l.WalkTerms(func(t *flp.Term) { drops = drops || t.Kind == flp.Binary && e.term(t, b).possible == nil })
	return drops
}

func atomName(t *flp.Term) (string, []*flp.Term) {
	if t.Kind == flp.Unary {
		return "-" + t.Args[0].Name, t.Args[0].Args
	}
	return t.Name, t.Args
}

func (e *evaluator) atom(name string, args []term) formula {
	if !slices.ContainsFunc(possibleKeys(name, args), func(k key) bool { _, ok := e.atoms[k]; return ok }) {
		return nil
	}
	find := slotOf(e.atoms, name, args)
	return func(w, _ *state) bool {
		i := find(w)
		return i >= 0 && w.atoms&(1<<i) != 0
	}
}

// positive reads a literal without its sign.
func (e *evaluator) positive(l *flp.Literal, b binding) formula {
	switch l.Kind {
	case flp.True:
		return always
	case flp.Atom:
		name, args := atomName(l.Term)
		return e.atom(name, e.terms(args, b))
	case flp.Defined:
		return e.comparison(l.Term, flp.Equal, l.Term, b)
	case flp.Assignment: // as a member of a choice that has bounds
		return e.comparison(l.Term, flp.Equal, l.Value, b)
	case flp.Comparison:
		var links []formula
		left := l.Term
		for _, g := range l.Guards {
			links, left = append(links, e.comparison(left, g.Op, g.Term, b)), g.Term
		}
		return conjunction(links)
	case flp.Conditional:
		var instances []formula
		e.eachInstance(l.Elements[0].Condition, b, func(b binding, condition formula) {
			instances = append(instances, implication(condition, e.literal(l.Elements[0].Head, b)))
		})
		return conjunction(instances)
	case flp.Aggregate:
		return e.aggregate(l, b)
	}
	return nil
}

func (e *evaluator) comparison(left *flp.Term, op flp.Op, right *flp.Term, b binding) formula {
	if left.Kind == flp.Function && left.Name == "" {
		x, _ := keyIn(nil, "", e.terms(left.Args, b))
		y, _ := keyIn(nil, "", e.terms(right.Args, b))
		if compares(op, slices.Compare(x.args[:], y.args[:])) {
			return always
		}
		return nil
	}
	var cases []formula
	for _, y := range e.members(right, b) {
		cases = append(cases, compare(e.term(left, b), op, y))
	}
	return disjunction(cases)
}

func compare(x term, op flp.Op, y term) formula {
	f := func(w, _ *state) bool {
		a, b := x.in(w), y.in(w)
		return a != undefined && b != undefined && compares(op, cmp.Compare(a, b))
	}
	switch op {
	case flp.Unequal:
		f = negation(compare(x, flp.Equal, y))
	case flp.Equivalent:
		f = func(w, there *state) bool { return x.in(w) == y.in(w) && x.in(there) == y.in(there) }
	default:
		if !slices.ContainsFunc(x.possible, func(a value) bool {
			return slices.ContainsFunc(y.possible, func(b value) bool { return compares(op, cmp.Compare(a, b)) })
		}) {
			return nil
		}
	}
	if x.eval == nil && y.eval == nil && !f(nil, nil) {
		return nil
	}
	return f
}
