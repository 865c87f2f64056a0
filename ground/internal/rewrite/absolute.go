package rewrite

import (
	"github.com/fasp-solver/fasp/flp"
)

// uncertainValues returns the variables of body that are the value of a function with open choices.
func (r *Rewriter) uncertainValues(body []*flp.Literal) names {
	values := names{}
	for _, l := range body {
		if l.Kind == flp.Holds && isVariable(l.Value) && !r.Facts(SignatureOf(l)).Certain {
			values[l.Value.Name] = true
		}
	}
	return values
}

// expandAbsolute spells out a comparison of |e|, where e has cells, by linear
// comparisons of e and -e. A disjunction becomes an Exists whose Op is Absolute.
func (r *Rewriter) expandAbsolute(body []*flp.Literal, outer names) (expanded []*flp.Literal) {
	var values, bound names
	for _, l := range body {
		if l.Kind != flp.Comparison || l.Term.Op != flp.Absolute && l.Guards[0].Term.Op != flp.Absolute {
			expanded = append(expanded, l)
			continue
		}
		if values == nil {
			values = r.uncertainValues(body)
			bound = closure(outer, body, func(l *flp.Literal) bool {
				return l.Kind != flp.Comparison || l.Term.Op != flp.Absolute && l.Guards[0].Term.Op != flp.Absolute
			})
		}
		left, op, right := sides(l)
		if left.Op != flp.Absolute || !mentions(left, values) {
			left, op, right = right, op.Mirror(), left
		}
		if left.Op != flp.Absolute || !mentions(left, values) || !within(left, bound) || !within(right, bound) {
			expanded = append(expanded, l)
			continue
		}
		expanded = append(expanded, linearCases(left.Args[0], op, right)...)
	}
	return expanded
}

func linearCases(e *flp.Term, op flp.Op, t *flp.Term) []*flp.Literal {
	zero := &flp.Term{Pos: e.Pos}
	plus, minus := binary(zero, flp.Add, e), binary(zero, flp.Subtract, e) // both need e to be an integer, as |e| does
	either := func(first, second []*flp.Literal) *flp.Literal {
		return &flp.Literal{Kind: flp.Exists, Op: flp.Absolute, Pos: e.Pos, Elements: []*flp.Element{{Condition: first}, {Condition: second}}}
	}
	if op == flp.Equal && t.Op == flp.Absolute {
		return []*flp.Literal{either([]*flp.Literal{compare(plus, op, t.Args[0])}, []*flp.Literal{compare(minus, op, t.Args[0])})}
	}
	both := []*flp.Literal{compare(plus, op, t), compare(minus, op, t)}
	switch op {
	case flp.Less, flp.LessEqual:
		return both
	case flp.Equal:
		return []*flp.Literal{compare(t, flp.GreaterEqual, zero), either(both[:1:1], both[1:])}
	case flp.Apart:
		return []*flp.Literal{either(both, []*flp.Literal{compare(t, flp.Less, zero), compare(plus, flp.Equal, plus)})}
	}
	return []*flp.Literal{either(both[:1:1], both[1:])}
}
