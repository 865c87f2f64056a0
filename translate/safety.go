package translate

import (
	"fmt"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A variable belongs to the outermost scope in which it stands outside elements.
// It is safe if the literals of that scope bind it.

// outerVariables adds the variables that l contributes to the scope in which it stands.
// A variable that the user wrote under "not" or beside === is not local to what that became.
func outerVariables(l *flp.Literal, set *variableSet) {
	l.WalkTerms(set.add)
	if l.Op == flp.Equivalent {
		l.WalkAllTerms(variablesOnly(func(v *flp.Term) {
			if isNamedByUser(v.Name) {
				set.add(v)
			}
		}))
	}
	for _, e := range l.Elements {
		switch {
		case l.Kind == flp.Exists && l.Sign != flp.Positive:
			var inside variableSet
			for _, c := range e.Condition {
				outerVariables(c, &inside)
			}
			for _, v := range inside.list {
				if isNamedByUser(v.Name) {
					set.add(v)
				}
			}
		case l.Kind == flp.Disjunction && len(e.Condition) == 0:
			e.Head.WalkTerms(set.add)
		case l.Op == flp.In && len(e.Condition) == 0:
			e.Terms[0].Walk(set.add)
		}
	}
}

func globalVariables(s *flp.Statement) *variableSet {
	set := &variableSet{}
	if s.Head != nil {
		outerVariables(s.Head, set)
	}
	for _, term := range s.Terms {
		term.Walk(set.add)
	}
	for _, l := range s.Body {
		outerVariables(l, set)
	}
	return set
}

// A safetyScope tracks which variables of a conjunction are bound.
type safetyScope struct {
	outer   *safetyScope
	own     *variableSet
	bound   map[string]bool
	waiting map[string][]*binder
	ranges  map[string]interval // what the comparisons imply, once asked
	body    []*flp.Literal
}

// A binder binds some variables once those that it needs are bound.
type binder struct {
	missing  int
	provides []*flp.Term
}

// checkSafety reports the unsafe variables of s. It also spells out, in place,
// how aggregates and pairs of bounds bind variables.
func (t *translator) checkSafety(s *flp.Statement) {
	if len(s.Body) == 0 && s.Head != nil && len(s.Head.Elements) == 0 && len(globalVariables(s).list) == 0 {
		return
	}
	body := s.Body
	if s.Kind == flp.Project || s.Kind == flp.Heuristic { // their atom binds its variables
		body = concat([]*flp.Literal{s.Head}, body...)
	}
	rule := t.checkScope(nil, globalVariables(s), body)
	s.Body = rule.body[len(body)-len(s.Body):]
	if s.Head != nil {
		s.Head = t.checkElements(rule, s.Head, true)
	}
}

func (t *translator) checkScope(outer *safetyScope, own *variableSet, body []*flp.Literal) *safetyScope {
	s := &safetyScope{outer: outer, own: own, body: append([]*flp.Literal(nil), body...)}
	if len(own.list) > 0 {
		s.bound, s.waiting = map[string]bool{}, map[string][]*binder{}
		for _, l := range body {
			s.addBinders(l)
		}
		for !s.complete() && (t.bindByAggregate(s) || s.bindByBounds()) {
		}
		t.reportUnsafe(s)
	}
	for i, l := range s.body {
		s.body[i] = t.checkElements(s, l, false)
	}
	return s
}

func (t *translator) checkElements(outer *safetyScope, l *flp.Literal, isHead bool) *flp.Literal {
	if len(l.Elements) == 0 {
		return l
	}
	c := *l
	c.Elements = nil
	for _, e := range l.Elements {
		own := &variableSet{}
		for _, term := range e.Terms {
			term.Walk(own.add)
		}
		condition := e.Condition
		counted := l.Op == flp.Set && e.Head.Sign == flp.Positive && !isHead
		if counted {
			condition = concat(condition, e.Head)
		} else if e.Head != nil {
			e.Head.WalkTerms(own.add)
		}
		for _, member := range condition {
			outerVariables(member, own)
		}
		inside := t.checkScope(outer, own, condition)
		checked := &flp.Element{Terms: e.Terms, Condition: inside.body}
		if counted {
			n := len(e.Condition)
			checked.Condition = concat(inside.body[:n], inside.body[n+1:]...)
		}
		if e.Head != nil {
			checked.Head = t.checkElements(inside, e.Head, false)
		}
		c.Elements = append(c.Elements, checked)
	}
	return &c
}

// isBound takes the variables of outer scopes for bound; if not, they were reported there.
func (s *safetyScope) isBound(name string) bool {
	for outer := s.outer; outer != nil; outer = outer.outer {
		if outer.own.has(name) {
			return true
		}
	}
	return s.bound[name]
}

func (s *safetyScope) complete() bool {
	for _, v := range s.own.list {
		if !s.isBound(v.Name) {
			return false
		}
	}
	return true
}

func (s *safetyScope) addBinders(l *flp.Literal) {
	switch {
	case l.Sign != flp.Positive:
	case l.Kind == flp.Atom:
		s.bind(matchedVariables(l.Term, nil))
	case l.Kind == flp.Holds:
		s.bind(matchedVariables(l.Value, matchedVariables(l.Term, nil)))
	case l.Kind == flp.Comparison && l.Guards[0].Op == flp.Equal:
		s.bindOnceKnown(l.Term, l.Guards[0].Term)
		s.bindOnceKnown(l.Guards[0].Term, l.Term)
	}
}

func (s *safetyScope) bindOnceKnown(pattern, value *flp.Term) {
	b := &binder{provides: matchedVariables(pattern, nil)}
	value.Walk(variablesOnly(func(v *flp.Term) {
		if !s.isBound(v.Name) {
			b.missing++
			s.waiting[v.Name] = append(s.waiting[v.Name], b)
		}
	}))
	if b.missing == 0 {
		s.bind(b.provides)
	}
}

func (s *safetyScope) bind(queue []*flp.Term) {
	for len(queue) > 0 {
		name := queue[len(queue)-1].Name
		queue = queue[:len(queue)-1]
		s.bound[name] = true
		for _, b := range s.waiting[name] {
			if b.missing--; b.missing == 0 {
				queue = append(queue, b.provides...)
			}
		}
		delete(s.waiting, name)
	}
}

// matchedVariables appends the variables whose values follow from the value of t.
func matchedVariables(t *flp.Term, found []*flp.Term) []*flp.Term {
	switch {
	case t.Kind == flp.Variable:
		return append(found, t)
	case t.Kind == flp.Function, t.Op == flp.Minus:
		for _, arg := range t.Args {
			found = matchedVariables(arg, found)
		}
	case t.Op == flp.Add, t.Op == flp.Subtract, t.Op == flp.Multiply:
		for i, arg := range t.Args {
			if other := t.Args[1-i]; other.Kind == flp.Number && (other.Int != 0 || t.Op != flp.Multiply) && arg.Kind != flp.Function {
				return matchedVariables(arg, found)
			}
		}
	}
	return found
}

// bindByAggregate finds an aggregate that must bind a variable, and gives it a Value.
func (t *translator) bindByAggregate(s *safetyScope) bool {
	for i, l := range s.body {
		if l.Kind != flp.Aggregate || l.Sign != flp.Positive || l.Value != nil || !s.wouldBind(l) {
			continue
		}
		binding := *l
		binding.Value, binding.Guards = t.freshVariable(l.Pos, ""), nil
		s.body[i] = &binding
		s.own.add(binding.Value)
		s.bind([]*flp.Term{binding.Value})
		for _, g := range l.Guards {
			comparison := compare(binding.Value, g.Op, g.Term)
			s.body = append(s.body, comparison)
			s.addBinders(comparison)
		}
		return true
	}
	return false
}

// elementsAreBound reports whether the variables that the elements of l share with this scope are bound.
func (s *safetyScope) elementsAreBound(l *flp.Literal) bool {
	ready := true
	elements := flp.Literal{Kind: flp.Aggregate, Elements: l.Elements}
	elements.WalkAllTerms(variablesOnly(func(v *flp.Term) { ready = ready && (s.isBound(v.Name) || !s.own.has(v.Name)) }))
	return ready
}

func (s *safetyScope) wouldBind(l *flp.Literal) bool {
	useful := false
	for _, g := range l.Guards {
		for _, v := range matchedVariables(g.Term, nil) {
			useful = useful || g.Op == flp.Equal && !s.isBound(v.Name)
		}
	}
	return useful && s.elementsAreBound(l)
}

func (t *translator) reportUnsafe(s *safetyScope) {
	var names []string
	var first *flp.Term
	for _, v := range s.own.list {
		if name := userName(v.Name); name != "" && !s.isBound(v.Name) {
			if names = append(names, name); first == nil {
				first = v
			}
		}
	}
	if first == nil {
		return
	}
	where := "the body"
	if s.outer != nil {
		where = "its condition"
	}
	message := fmt.Sprintf("variable %s is unsafe: nothing in %s gives it a value", names[0], where)
	if len(names) > 1 {
		message = fmt.Sprintf("variables %s are unsafe: nothing in %s gives them values", strings.Join(names, ", "), where)
	}
	hint := fmt.Sprintf("add a positive literal that lists its values, such as domain(%s) or %[1]s = 1..9", names[0])
	if near := flp.Nearest(names[0], s.boundNames()); near != "" {
		hint = "did you mean " + near + "? If not, " + hint
	}
	if names[0] == "_" {
		hint = "_ can only stand in a body literal; give the variable a name, and bind it there"
	}
	t.fail(first.Pos, message, hint)
}

func (s *safetyScope) boundNames() (names []string) {
	for _, v := range s.own.list {
		if s.isBound(v.Name) && isNamedByUser(v.Name) {
			names = append(names, userName(v.Name))
		}
	}
	return names
}
