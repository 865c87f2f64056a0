package oracle

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// A member is an instance of an aggregate's element.
type member struct {
	name      string
	tuple     []term
	condition formula
}

func (e *evaluator) aggregateMembers(l *flp.Literal, b binding) (members []member) {
	for _, element := range l.Elements {
		condition := element.Condition
		if element.Head != nil {
			condition = append(slices.Clip(condition), element.Head)
		}
		e.eachInstance(condition, b, func(b binding, condition formula) {
			m := member{tuple: e.terms(element.Terms, b), condition: condition}
			if head := element.Head; l.Op == flp.Set {
				name, args := atomName(head.Term)
				if m.name = name + strconv.Itoa(int(head.Sign)); head.Value != nil {
					m.name, args = name+"=", append(slices.Clip(args), head.Value)
				}
				m.tuple = e.terms(args, b)
			}
			members = append(members, m)
		})
	}
	return members
}

func evaluate(function flp.Op, members []member, w, there *state) value {
	var tuples []key
	for _, m := range members {
		if k, ok := keyIn(w, m.name, m.tuple); ok && m.condition(w, there) && !slices.Contains(tuples, k) {
			tuples = append(tuples, k)
		}
	}
	result := map[flp.Op]value{flp.Min: supremum, flp.Max: infimum}[function]
	for _, k := range tuples {
		switch weight := k.args[0]; {
		case function == flp.Count || function == flp.Set:
			result++
		case function == flp.Min:
			result = min(result, weight)
		case function == flp.Max:
			result = max(result, weight)
		case weight.isInteger() && (function == flp.Sum || weight > 0):
			result += weight
		}
	}
	return result
}

// aggregate follows Ferraris: it holds "here" if it does on the members that hold here, and on those that hold there.
func (e *evaluator) aggregate(l *flp.Literal, b binding) formula {
	members := e.aggregateMembers(l, b)
	var bounds []term
	for _, g := range l.Guards {
		bounds = append(bounds, e.term(g.Term, b))
	}
	within := func(w, there *state) bool {
		result := evaluate(l.Op, members, w, there)
		for i, bound := range bounds {
			if v := bound.in(w); v == undefined || !compares(l.Guards[i].Op, cmp.Compare(result, v)) {
				return false
			}
		}
		return true
	}
	return func(w, there *state) bool { return within(w, there) && (w == there || within(there, there)) }
}
