package rewrite

import "github.com/fasp-solver/fasp/flp"

// closure returns outer and what the literals of body that pass usable can bind.
// A literal is tried again only when one of its variables gets bound, so their order costs nothing.
func closure(outer names, body []*flp.Literal, usable func(*flp.Literal) bool) names {
	bound, visible := clone(outer), scopeVariables(outer, body)
	var queue []*flp.Literal
	for _, l := range body {
		if l.Sign == flp.Positive && usable(l) {
			queue = append(queue, l)
		}
	}
	waiting, isWaiting := map[string][]*flp.Literal{}, map[*flp.Literal]bool{}
	for untried := len(queue); len(queue) > 0; untried, queue = untried-1, queue[1:] {
		l := queue[0]
		for size := -1; size != len(bound); { // p(X+Y,Y) takes two goes
			size = len(bound)
			bindWith(l, bound, visible)
		}
		l.WalkAllTerms(eachVariable(func(name string) {
			if !bound[name] {
				if isWaiting[l] = true; untried > 0 {
					waiting[name] = append(waiting[name], l)
				}
				return
			}
			for _, other := range waiting[name] {
				if isWaiting[other] {
					isWaiting[other], queue = false, append(queue, other)
				}
			}
			delete(waiting, name)
		}))
	}
	return bound
}

// bindWith adds the variables that a positive literal binds, given those in bound.
func bindWith(l *flp.Literal, bound, visible names) {
	switch {
	case IsRelational(l):
		if matched(l.Term, bound); l.Value != nil {
			matched(l.Value, bound)
		}
	case l.Kind == flp.Aggregate && l.Value != nil:
		ready := true
		l.WalkAllTerms(eachVariable(func(name string) {
			ready = ready && (bound[name] || !visible[name] || name == l.Value.Name)
		}))
		if ready {
			bound[l.Value.Name] = true
		}
	case l.Kind == flp.Comparison && l.Guards[0].Op == flp.Equal:
		if left, _, right := sides(l); within(right, bound) {
			matched(left, bound)
		} else if within(left, bound) {
			matched(right, bound)
		}
	}
}

// matched adds the variables whose values follow from that of t, given those in bound.
func matched(t *flp.Term, bound names) {
	switch {
	case isVariable(t):
		bound[t.Name] = true
	case t.Kind == flp.Function, t.Op == flp.Minus:
		for _, arg := range t.Args {
			matched(arg, bound)
		}
	case t.Op == flp.Add, t.Op == flp.Subtract, t.Op == flp.Multiply:
		for i, arg := range t.Args {
			if other := t.Args[1-i]; other.Kind == flp.Number && other.Int != 0 || t.Op != flp.Multiply && within(other, bound) {
				matched(arg, bound)
				return
			}
		}
	}
}
