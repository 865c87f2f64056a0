package translate

import "github.com/fasp-solver/fasp/flp"

// requireIntegers adds, in place, what keeps clingo 5.4 right on neutral
// arithmetic. It reads X+0 and X*1 as X, even where X is no integer.
func requireIntegers(s *flp.Statement) {
	tests := func(terms []*flp.Term, literals ...*flp.Literal) (found []*flp.Literal) {
		visit := func(t *flp.Term) {
			if v := neutralOperand(t); v != nil {
				found = append(found, isInteger(v)...)
			}
		}
		for _, t := range terms {
			t.Walk(visit)
		}
		for _, l := range literals {
			if l != nil {
				l.WalkTerms(visit)
			}
		}
		return found
	}
	s.Walk(func(l *flp.Literal) {
		for _, e := range l.Elements {
			switch {
			case l.Kind == flp.Disjunction && len(e.Condition) == 0:
				s.Body = concat(s.Body, tests(nil, e.Head)...)
			case l.Kind == flp.Aggregate:
				e.Condition = concat(e.Condition, tests(e.Terms, concat(e.Condition, e.Head)...)...)
			default:
				e.Condition = concat(e.Condition, tests(nil, e.Condition...)...)
			}
		}
	})
	s.Body = concat(s.Body, tests(s.Terms, concat(s.Body, s.Head)...)...)
}

// neutralOperand returns the variable that t leaves as it is, or nil.
func neutralOperand(t *flp.Term) *flp.Term {
	sum := inequality{factors: map[string]int64{}}
	if t.Kind != flp.Binary || t.Args[0].Kind != flp.Number && t.Args[1].Kind != flp.Number || !sum.add(t, 1) || sum.constant != 0 {
		return nil
	}
	if variables := matchedVariables(t, nil); len(variables) == 1 && sum.factors[variables[0].Name] == 1 {
		return variables[0]
	}
	return nil
}

// isInteger uses that the integers are all that lies between #inf and the empty tuple.
func isInteger(t *flp.Term) []*flp.Literal {
	return []*flp.Literal{compare(t, flp.Greater, &flp.Term{Kind: flp.Infimum}), compare(t, flp.Less, apply(t.Pos, ""))}
}
