package oracle

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

func (e *evaluator) ground(s *flp.Statement) {
	if s.Kind == flp.Formula {
		f := e.closed(s.Body[0])
		e.rules = append(e.rules, func(w, there *state) bool { return holds(f, w, there) })
	}
	if s.Kind != flp.Rule && s.Kind != flp.Weak && s.Kind != flp.Edge && s.Kind != flp.External {
		return
	}
	e.eachInstance(s.Body, binding{}, func(b binding, body formula) {
		var head formula
		switch {
		case s.Kind == flp.Weak:
			e.costs = append(e.costs, cost{e.terms(s.Terms, b), body})
			return
		case s.Kind == flp.Edge:
			e.edges = append(e.edges, edge{e.term(s.Terms[0], b), e.term(s.Terms[1], b), body})
			return
		case s.Kind == flp.External && s.Terms[0].Name == "true":
			head = e.head(s.Head, b)
		case s.Kind == flp.External && s.Terms[0].Name == "free":
			head = e.chosen(s.Head, b)
		case s.Kind == flp.External:
			head = negation(e.derived(s.Head, b))
		case s.Head != nil:
			head = e.head(s.Head, b)
		}
		e.rules = append(e.rules, func(w, there *state) bool { return !body(w, there) || holds(head, w, there) })
	})
}

func requireUniverse(values ...value) {
	for _, v := range values {
		if !slices.Contains(universe, v) || v == -2 || v == 5 { // the ends are for solving X+1 and X-1
			panic(ErrTooLarge)
		}
	}
}

func (e *evaluator) allowAtoms(name string, args []term) {
	for _, k := range possibleKeys(name, args) {
		if _, known := e.atoms[k]; !known {
			if requireUniverse(k.args[:k.arity]...); len(e.atomKeys) > 24 {
				panic(ErrTooLarge)
			}
			e.atoms[k], e.atomKeys, e.grew = len(e.atomKeys), append(e.atomKeys, k), true
		}
	}
}

func (e *evaluator) allowValues(cell *flp.Term, b binding, values []value) {
	e.allowCells(possibleKeys(cell.Name, e.terms(cell.Args, b)), values)
}

func (e *evaluator) allowCells(cells []key, values []value) {
	for _, k := range cells {
		for _, v := range values {
			if _, known := e.cells[k]; !known {
				if requireUniverse(k.args[:k.arity]...); len(e.cellKeys) == maxCells {
					panic(ErrTooLarge)
				}
				e.cells[k], e.cellKeys, e.values = len(e.cellKeys), append(e.cellKeys, k), append(e.values, nil)
			}
			if i := e.cells[k]; !slices.Contains(e.values[i], v) {
				requireUniverse(v)
				e.values[i], e.grew = append(e.values[i], v), true
			}
		}
	}
}

// unlessUndefined makes a head hold trivially in a world where one of terms is undefined.
func unlessUndefined(terms []term, f formula) formula {
	return func(w, there *state) bool {
		return slices.ContainsFunc(terms, func(t term) bool { return t.in(w) == undefined }) || holds(f, w, there)
	}
}

// arguments returns the terms that must be defined for a simple head to say anything.
func (e *evaluator) arguments(l *flp.Literal, b binding) []term {
	switch l.Kind {
	case flp.Atom:
		_, args := atomName(l.Term)
		return e.terms(args, b)
	case flp.Assignment:
		args := e.terms(l.Term.Args, b)
		if l.Value != nil {
			args = append(args, e.term(l.Value, b))
		}
		return args
	case flp.Comparison:
		return e.terms([]*flp.Term{l.Term, l.Guards[0].Term}, b)
	}
	return nil
}

// derived reads a simple head, and notes what it can give.
func (e *evaluator) derived(l *flp.Literal, b binding) formula {
	if l.Kind == flp.Assignment {
		e.allowValues(l.Term, b, e.term(l.Value, b).possible)
	} else if l.Kind == flp.Atom && l.Sign == flp.Positive {
		name, args := atomName(l.Term)
		e.allowAtoms(name, e.terms(args, b))
	}
	return e.literal(l, b)
}

// chosen says that l holds if it does "there".
func (e *evaluator) chosen(l *flp.Literal, b binding) formula {
	f := e.derived(l, b)
	return unlessUndefined(e.arguments(l, b), disjunction([]formula{f, negation(f)}))
}

func (e *evaluator) head(l *flp.Literal, b binding) formula {
	switch {
	case l.Kind == flp.Aggregate:
		return e.choice(l, b)
	case l.Kind == flp.Disjunction:
		return e.disjunction(l, b)
	case l.Op == flp.In || l.Op == flp.Some:
		return unlessUndefined(e.arguments(l, b), e.choiceOfValue(l, b))
	case l.Kind == flp.Assignment && l.Value == nil:
		return unlessUndefined(e.arguments(l, b), e.assignedAggregate(l, b))
	case l.Op == flp.Default:
		assigned := e.derived(l, b)
		return unlessUndefined(e.arguments(l, b), implication(negation(e.comparison(l.Term, flp.Apart, l.Value, b)), assigned))
	}
	return unlessUndefined(e.arguments(l, b), e.derived(l, b))
}

func (e *evaluator) choice(l *flp.Literal, b binding) formula {
	var parts []formula
	for _, element := range l.Elements {
		e.eachInstance(element.Condition, b, func(b binding, condition formula) {
			parts = append(parts, unlessUndefined(e.terms(element.Terms, b), implication(condition, e.chosen(element.Head, b))))
		})
	}
	var bounds []term
	for _, g := range l.Guards {
		bounds = append(bounds, e.term(g.Term, b))
	}
	return unlessUndefined(bounds, conjunction(append(parts, negation(negation(e.aggregate(l, b))))))
}

// disjunction takes the instances of an element that agree on the variables of its head as one disjunct, as clingo does.
func (e *evaluator) disjunction(l *flp.Literal, b binding) formula {
	var parts []formula
	var evaluable []term
	for _, element := range l.Elements {
		variables, conditions, heads := freeVariables(element.Head, b, nil), map[key][]formula{}, map[key]formula{}
		e.eachInstance(element.Condition, b, func(b binding, condition formula) {
			var k key
			for i, name := range variables {
				k.args[i] = b[name]
			}
			own := e.arguments(element.Head, b)
			conditions[k], heads[k] = append(conditions[k], condition), unlessUndefined(own, e.derived(element.Head, b))
			for _, t := range own {
				if t.eval != nil { // an undefined cell voids the rule, but undefined arithmetic only where the condition holds
					evaluable = append(evaluable, t)
				}
			}
		})
		for k, head := range heads {
			condition := disjunction(conditions[k])
			parts = append(parts, conjunction([]formula{negation(negation(condition)), implication(condition, head)}))
		}
	}
	return unlessUndefined(evaluable, disjunction(parts))
}

// choiceOfValue: "there", the cell has a value of the set; and if that is in the set in w too, the cell is defined in w.
func (e *evaluator) choiceOfValue(l *flp.Literal, b binding) formula {
	var members []member
	for _, element := range l.Elements {
		local := binding{}
		for name, v := range b {
			if t := element.Terms[0]; l.Op != flp.In || len(element.Condition) == 0 || t.Kind != flp.Variable || t.Name != name {
				local[name] = v
			}
		}
		e.eachInstance(element.Condition, local, func(local binding, condition formula) {
			for _, t := range e.members(element.Terms[0], local) {
				e.allowValues(l.Term, b, t.possible)
				members = append(members, member{tuple: []term{t}, condition: condition})
			}
		})
	}
	cell := e.term(l.Term, b)
	offers := func(w, there *state, wanted func(value) bool) bool {
		return slices.ContainsFunc(members, func(m member) bool {
			v := m.tuple[0].in(w)
			return v != undefined && wanted(v) && m.condition(w, there)
		})
	}
	return func(w, there *state) bool {
		if l.Op == flp.Some && !offers(there, there, func(value) bool { return true }) {
			return true
		}
		isValue := func(v value) bool { return v == cell.in(there) }
		return offers(there, there, isValue) && (cell.in(w) != undefined || !offers(w, there, isValue))
	}
}

// assignedAggregate is "f := V :- V = aggregate".
func (e *evaluator) assignedAggregate(l *flp.Literal, b binding) formula {
	members := e.aggregateMembers(l, b)
	possible := []value{0}
	if l.Op == flp.Min || l.Op == flp.Max {
		possible[0] = evaluate(l.Op, nil, nil, nil)
	}
	for _, m := range members {
		for _, before := range possible {
			for _, weight := range m.tuple[0].possible {
				with := []member{{"a", []term{constant(before)}, always}, {"b", []term{constant(weight)}, always}}
				after := before + 1
				if l.Op != flp.Count {
					after = evaluate(l.Op, with, nil, nil)
				}
				if !slices.Contains(possible, after) {
					possible = append(possible, after)
				}
			}
		}
	}
	e.allowValues(l.Term, b, possible)
	cell := e.term(l.Term, b)
	return func(w, there *state) bool {
		result := evaluate(l.Op, members, w, there)
		return cell.in(w) == result || result != evaluate(l.Op, members, there, there)
	}
}
