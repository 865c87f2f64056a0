package oracle

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// readRanges notes the members of the universe and the sorts, which must be listed.
func (e *evaluator) readRanges(statements []*flp.Statement) {
	e.ranges = map[string][]value{}
	for _, s := range statements {
		if s.Kind != flp.Universe && s.Kind != flp.DeclareSort {
			continue
		}
		for _, element := range s.Head.Elements {
			for _, member := range e.members(element.Terms[0], nil) {
				e.ranges[s.Name] = append(e.ranges[s.Name], member.in(nil))
			}
		}
	}
}

// theUniverse is the key of #universe among the ranges.
const theUniverse = ""

// closed quantifies the free variables of a formula.
func (e *evaluator) closed(l *flp.Literal) formula {
	var variables []*flp.Element
	l.WalkAllTerms(func(t *flp.Term) {
		isKnown := func(v *flp.Element) bool { return v.Terms[0].Name == t.Name }
		if t.Kind == flp.Variable && t.Name != "_" && !slices.ContainsFunc(variables, isKnown) && isFreeIn(t.Name, l) {
			variables = append(variables, &flp.Element{Terms: []*flp.Term{t}})
		}
	})
	return conjunction(e.instances(variables, l, binding{}, false))
}

// isFreeIn is false for a variable that only the braces of a set with a condition have.
func isFreeIn(name string, l *flp.Literal) bool {
	if l.Kind != flp.Compound {
		return slices.Contains(freeVariables(l, nil, nil), name) || slices.ContainsFunc(l.Elements, func(e *flp.Element) bool {
			return e.Condition == nil && isFreeIn(name, &flp.Literal{Term: e.Terms[0]})
		})
	}
	return !slices.ContainsFunc(l.Elements[1:], func(v *flp.Element) bool { return v.Terms[0].Name == name }) &&
		slices.ContainsFunc(l.Elements[0].Condition, func(operand *flp.Literal) bool { return isFreeIn(name, operand) })
}

func (e *evaluator) instances(variables []*flp.Element, body *flp.Literal, b binding, ruleHead bool) (all []formula) {
	if len(variables) == 0 {
		return []formula{e.formula(body, b, ruleHead)}
	}
	values := e.ranges[theUniverse]
	if sort := variables[0].Head; sort != nil {
		values = e.ranges[sort.Term.Name]
	} else if values == nil {
		values = universe
	}
	b = maps.Clone(b)
	for _, b[variables[0].Terms[0].Name] = range values {
		all = append(all, e.instances(variables[1:], body, b, ruleHead)...)
	}
	return all
}

// formula follows the table of the connectives. With ruleHead, l stands left of ":-".
func (e *evaluator) formula(l *flp.Literal, b binding, ruleHead bool) formula {
	if l.Kind != flp.Compound && ruleHead {
		return implication(allDefined(e.outermostArguments(l, b)), e.atomic(l, b))
	}
	if l.Kind != flp.Compound {
		return e.atomic(l, b)
	}
	operands := l.Elements[0].Condition
	switch l.Op {
	case flp.ForAll:
		return conjunction(e.instances(l.Elements[1:], operands[0], b, ruleHead))
	case flp.ForSome:
		return disjunction(e.instances(l.Elements[1:], operands[0], b, ruleHead))
	case flp.If:
		return implication(e.formula(operands[1], b, ruleHead), e.formula(operands[0], b, true))
	}
	var parts []formula
	for _, operand := range operands {
		parts = append(parts, e.formula(operand, b, ruleHead))
	}
	switch l.Op {
	case flp.And:
		return conjunction(parts)
	case flp.Or:
		return disjunction(parts)
	case flp.Negation:
		return negation(parts[0])
	case flp.Implies:
		return implication(parts[0], parts[1])
	}
	return conjunction([]formula{implication(parts[0], parts[1]), implication(parts[1], parts[0])})
}

func allDefined(terms []term) formula {
	return func(w, _ *state) bool {
		return !slices.ContainsFunc(terms, func(t term) bool { return t.in(w) == undefined })
	}
}

func (e *evaluator) isCell(t *flp.Term) bool {
	return t.Kind == flp.Function && e.functions[signature{t.Name, len(t.Args)}]
}

func (e *evaluator) outermostArguments(l *flp.Literal, b binding) (arguments []term) {
	if l.Kind == flp.Atom || l.Kind == flp.Assignment {
		_, args := atomName(l.Term)
		return e.terms(args, b)
	}
	var visit func(*flp.Term) *flp.Term
	visit = func(t *flp.Term) *flp.Term {
		if e.isCell(t) {
			arguments = append(arguments, e.terms(t.Args, b)...)
			return t
		}
		for _, arg := range t.Args {
			visit(arg)
		}
		return t
	}
	l.MapTerms(visit)
	return arguments
}

// atomic also lets a state have the literal's atom, and its cells any value of the universe or one that it names.
func (e *evaluator) atomic(l *flp.Literal, b binding) formula {
	l.WalkTerms(func(t *flp.Term) {
		if e.isCell(t) && (t != l.Term || l.Kind != flp.Atom) && !slices.ContainsFunc(t.Args, isAnonymous) {
			e.allowValues(t, b, e.ranges[theUniverse])
		}
	})
	switch {
	case l.Op == flp.In:
		return e.choiceInFormula(l, b)
	case l.Kind == flp.Assignment:
		assigned := implication(allDefined([]term{e.term(l.Value, b)}), e.derived(l, b))
		if l.Op == flp.Default {
			return implication(negation(e.comparison(l.Term, flp.Apart, l.Value, b)), assigned)
		}
		return assigned
	case l.Kind == flp.Atom && !slices.ContainsFunc(l.Term.Args, isAnonymous):
		return e.derived(l, b)
	case l.Kind == flp.Comparison && e.isCell(l.Term) && l.Guards[0].Op == flp.Equal && !isAnonymous(l.Guards[0].Term):
		e.allowValues(l.Term, b, e.term(l.Guards[0].Term, b).possible)
	}
	return e.literal(l, b)
}

func isAnonymous(t *flp.Term) bool { return t.Kind == flp.Variable && t.Name == "_" }

// choiceInFormula holds in a world only if it holds there too, which for a head the rule sees to.
func (e *evaluator) choiceInFormula(l *flp.Literal, b binding) formula {
	f := e.choiceOfValue(l, b)
	return func(w, there *state) bool { return f(w, there) && f(there, there) }
}
