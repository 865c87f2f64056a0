package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// hoistAll takes the symbolic terms out of the places that need values, and solves equalities for the variables that only they bind.
func (a *analysis) hoistAll(s *flp.Statement) (*flp.Statement, map[*flp.Literal]binding) {
	solved := names{}
	for {
		bound, bindings := a.bind(s)
		next, changed := a.hoist(s)
		if !changed {
			next, changed = a.solveOne(s, bound, solved)
		}
		if !changed {
			return s, bindings
		}
		s = next
	}
}

// lift replaces the symbolic parts of t by variables that are needed by value, and adds their equalities to body.
func (a *analysis) lift(t *flp.Term, n need, body *[]*flp.Literal) *flp.Term {
	switch {
	case !a.has(t):
		return t
	case t.Kind == flp.Function || !isVariable(t) && n == eachVariant:
		return mapArgs(t, func(arg *flp.Term) *flp.Term { return a.lift(arg, n, body) })
	}
	key := t.String()
	if a.hoisted[key] == nil {
		v := a.freshVariable(t.Pos)
		a.hoisted[key], a.needed[v.Name], *body = v, true, append(*body, compare(v, flp.Equal, t))
	}
	return a.hoisted[key]
}

func (a *analysis) hoist(s *flp.Statement) (_ *flp.Statement, changed bool) {
	c := *s
	c.Body = nil
	for _, l := range s.Body {
		if l.Sign != flp.Positive && IsRelational(l) && (a.has(l.Term) || l.Value != nil && a.has(l.Value)) {
			c.Body, changed = append(c.Body, a.asExists(l)...), true
		} else {
			c.Body = append(c.Body, l)
		}
	}
	var equalities []*flp.Literal
	s = a.mapUses(&c, a.parent, true, func(t *flp.Term, n need) *flp.Term {
		if !a.has(t) || stays(a.originOf(t), n) {
			return t
		}
		changed = true
		return a.lift(t, n, &equalities)
	})
	s.Body = append(s.Body, equalities...)
	return s, changed
}

// solveOne takes one step towards binding the variables of a comparison that is stuck.
func (a *analysis) solveOne(s *flp.Statement, bound, solved names) (*flp.Statement, bool) {
	for i, l := range s.Body {
		if !a.isStuck(l, bound) {
			continue
		}
		pattern, _, known := sides(l)
		if !within(known, bound) {
			pattern, known = known, pattern
		}
		key := pattern.String() + "=" + known.String()
		if !within(known, bound) || solved[key] || pattern.Kind == flp.Interval {
			continue
		}
		var replacement []*flp.Literal
		switch {
		case known.Kind == flp.Interval:
			bounds := mapArgs(known, func(t *flp.Term) *flp.Term { return a.lift(t, value, &replacement) })
			replacement = append(replacement, compare(pattern, flp.Equal, bounds))
		case pattern.Kind == flp.Function && !a.has(known):
			lifted := mapArgs(pattern, func(t *flp.Term) *flp.Term { return a.liftPart(t, &replacement) })
			replacement = append(replacement, compare(lifted, flp.Equal, known))
		case pattern.Kind == flp.Function:
			for j, arg := range pattern.Args {
				replacement = append(replacement, compare(arg, flp.Equal, argument(known, pattern, j)))
			}
		default:
			inverse := invert(pattern, known, bound)
			if inverse == nil {
				continue
			}
			replacement = []*flp.Literal{l, inverse}
		}
		c := *s
		c.Body, solved[key] = slices.Concat(s.Body[:i], replacement, s.Body[i+1:]), true
		return &c, true
	}
	return s, false
}

// liftPart gives a symbolic argument of a pattern a variable of its own, which the match binds.
func (a *analysis) liftPart(t *flp.Term, body *[]*flp.Literal) *flp.Term {
	if !a.has(t) {
		return t
	}
	v := a.freshVariable(t.Pos)
	*body = append(*body, compare(v, flp.Equal, t))
	return v
}

// invert returns an equality for the operand of t that its result determines, or nil. The original must still be tested.
func invert(t, result *flp.Term, bound names) *flp.Literal {
	if t.Op == flp.Minus {
		return compare(t.Args[0], flp.Equal, &flp.Term{Kind: flp.Unary, Op: flp.Minus, Pos: t.Pos, Args: []*flp.Term{result}})
	}
	for i := 0; t.Kind == flp.Binary && i < 2; i++ {
		switch operand, other := t.Args[i], t.Args[1-i]; {
		case !within(other, bound):
		case t.Op == flp.Add:
			return compare(operand, flp.Equal, binary(result, flp.Subtract, other))
		case t.Op == flp.Subtract && i == 0:
			return compare(operand, flp.Equal, binary(result, flp.Add, other))
		case t.Op == flp.Subtract:
			return compare(operand, flp.Equal, binary(other, flp.Subtract, result))
		case t.Op == flp.Multiply && other.Kind == flp.Number && other.Int != 0:
			return compare(operand, flp.Equal, binary(result, flp.Divide, other))
		}
	}
	return nil
}

// argumentName marks the second operand of the terms that [ArgumentOf] reads. Their operator is one that binds nothing.
const argumentName = "#argument"

func argument(t, pattern *flp.Term, i int) *flp.Term {
	shape := []*flp.Term{{Kind: flp.String, Name: pattern.Name}, {Int: int64(len(pattern.Args))}, {Int: int64(i)}}
	return &flp.Term{Kind: flp.Binary, Op: flp.BitXor, Pos: pattern.Pos, Args: []*flp.Term{t, {Kind: flp.Function, Name: argumentName, Args: shape}}}
}

// ArgumentOf reports whether t stands for the i-th argument of its first operand, if that has a name and an arity.
func ArgumentOf(t *flp.Term) (name string, arity, i int, ok bool) {
	if t.Op != flp.BitXor || t.Args[1].Name != argumentName {
		return "", 0, 0, false
	}
	shape := t.Args[1].Args
	return shape[0].Name, int(shape[1].Int), int(shape[2].Int), true
}
