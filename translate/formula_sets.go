package translate

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// readChoice spells out "cell in set" as the paper does: the cell has a value of the set
// there, and for each member of the set, it either has that value or has not.
func (f *formulaWriter) readChoice(l *flp.Literal, at position) *node {
	choice := *l
	choice.Elements = nil
	n := &node{shape: inSet, pos: l.Pos, literal: &choice, fixed: true}
	var tests, decisions []*node
	for _, e := range l.Elements {
		f.withMember(e, func(member *flp.Term, variables []*quantified, condition []*flp.Literal) {
			written := &flp.Element{Terms: []*flp.Term{member}}
			for _, c := range condition {
				written.Condition = append(written.Condition, c.MapTerms(f.inScope))
				n.fixed = n.fixed && f.isFixed(written.Condition[len(written.Condition)-1])
			}
			for _, v := range variables {
				if v.sort != "" {
					written.Condition = append(written.Condition, atom(v.Pos, v.sort, v.Term))
				}
			}
			choice.Elements, n.fixed = append(choice.Elements, written), n.fixed && !contains(member, f.isEvaluable)
			tests = append(tests, forSome(l.Pos, variables, and(l.Pos, append(f.readCondition(condition), f.equalsMember(l.Term, member))...)))
		})
	}
	if n.fixed {
		n.parts = []*node{or(l.Pos, tests...)}
	} else {
		for _, e := range l.Elements {
			f.withMember(e, func(member *flp.Term, variables []*quantified, condition []*flp.Literal) {
				var s spread
				member = f.spreadOut(&s, member)
				premises := append(f.readCondition(condition), s.ranges...)
				has := comparisonNode(l.Term, flp.Equal, member)
				has.guards[0].Op = flp.Assign
				decided := f.ifDefined([]*flp.Term{member}, or(l.Pos, has, not(l.Pos, has)))
				decisions = append(decisions, forAll(l.Pos, append(variables, s.variables...), implies(l.Pos, and(l.Pos, premises...), decided)))
			})
		}
		n.parts = []*node{and(l.Pos, append(decisions, not(l.Pos, not(l.Pos, or(l.Pos, tests...))))...)}
	}
	if !at.demanded {
		return n.parts[0]
	}
	n.free = variablesIn([]*flp.Literal{defined(l.Term)}, n.parts)
	return n
}

func (f *formulaWriter) readCondition(condition []*flp.Literal) []*node {
	return f.readAll(condition, position{negative: true})
}

// withMember brings the variables of one element of a set into scope while it calls visit.
func (f *formulaWriter) withMember(e *flp.Element, visit func(member *flp.Term, variables []*quantified, condition []*flp.Literal)) {
	var all variableSet
	e.Terms[0].Walk(all.add)
	for _, c := range e.Condition {
		c.WalkTerms(all.add)
	}
	var variables []*quantified
	for _, v := range all.list {
		if !isAnonymous(v) && (f.names[v.Name] == nil || v == e.Terms[0] && len(e.Condition) > 0) {
			q, leave := f.declare(v, nil)
			defer leave()
			q.local, variables = true, append(variables, q)
		}
	}
	visit(f.inScope(e.Terms[0]), variables, e.Condition)
}

// member says that a cell equals a term, or one of the members of its intervals.
func (f *formulaWriter) equalsMember(cell, term *flp.Term) *node {
	var s spread
	equality := comparisonNode(cell, flp.Equal, f.spreadOut(&s, term))
	return forSome(cell.Pos, s.variables, and(cell.Pos, append([]*node{equality}, s.ranges...)...))
}

// cellInInterval reads "X = a..b", where X stands for a cell.
func (f *formulaWriter) cellInInterval(l *flp.Literal, at position) *node {
	inside := f.equalsMember(l.Term, l.Guards[0].Term)
	if !at.demanded {
		return inside
	}
	all := apply(l.Pos, "", concat(l.Guards[0].Term.Args, l.Term)...)
	return and(l.Pos, literalNode(defined(all)), not(l.Pos, not(l.Pos, inside)))
}

// cellInSort is "cell in {V | sort(V)}".
func (f *formulaWriter) cellInSort(cell *flp.Term, sort string) *node {
	v := f.made(cell.Pos, "")
	isMember := atom(cell.Pos, sort, v.Term)
	test := forSome(cell.Pos, []*quantified{v}, and(cell.Pos, comparisonNode(cell, flp.Equal, v.Term), literalNode(isMember)))
	members := []*flp.Element{{Terms: []*flp.Term{f.made(cell.Pos, "").Term}}}
	members[0].Condition = []*flp.Literal{atom(cell.Pos, sort, members[0].Terms[0])}
	choice := &flp.Literal{Kind: flp.Assignment, Op: flp.In, Pos: cell.Pos, Term: cell, Elements: members}
	return &node{shape: inSet, pos: cell.Pos, literal: choice, fixed: true, parts: []*node{test}}
}

// isFixed reports whether a literal has the same truth in every state.
func (f *formulaWriter) isFixed(l *flp.Literal) bool {
	if mentions(l, f.isEvaluable) {
		return false
	}
	if l.Kind != flp.Atom {
		return true
	}
	_, isSort := f.sorts[l.Term.Name]
	return isSort && len(l.Term.Args) == 1 && !slices.ContainsFunc(l.Term.Args, isPool)
}
