package translate

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// readLiteral leaves only atoms, "\E" and single comparisons other than != and ===. Pools
// and intervals expand as in a rule: a head stands for all its copies, and a body for any.
func (f *formulaWriter) readLiteral(l *flp.Literal, at position) *node {
	if l.Sign != flp.Positive { // in the condition of a set
		return not(l.Pos, f.readLiteral(withSign(l, l.Sign-1), at.premise()))
	}
	f.warnOfForms(&flp.Statement{Head: l})
	// A variable that equals a pool or an interval is one of its members, wherever it stands.
	ranges := l.Kind == flp.Comparison && l.Term.Kind == flp.Variable && len(l.Guards) == 1 && l.Guards[0].Op == flp.Equal
	anyCopy := at.negative || ranges
	if at.both && !ranges && (mentions(l, isPool) || mentions(l, isMultiple) || l.Term != nil && isPool(l.Term)) {
		f.fail(l.Pos, "a pool or an interval cannot stand inside so many <->", "use a variable, as in forall X (X = 1..3 -> …)")
	}
	var copies []*node
	for _, plain := range f.alternatives(l) {
		if len(f.sorts) > 0 && !f.current.Unused {
			f.checkCoherence(&flp.Statement{Head: plain})
		}
		copies = append(copies, f.readIntervals(plain, at, anyCopy))
	}
	if anyCopy {
		return or(l.Pos, copies...)
	}
	return and(l.Pos, copies...)
}

// outsideSet is [flp.Literal.MapTerms] that leaves the members of a set alone.
func outsideSet(l *flp.Literal, replace func(*flp.Term) *flp.Term) *flp.Literal {
	outside := *l
	outside.Elements = nil
	mapped := outside.MapTerms(replace)
	mapped.Elements, mapped.Partial = l.Elements, true
	return mapped
}

// A spread is the variables that stand for intervals, with their ranges.
type spread struct {
	variables []*quantified
	ranges    []*node
}

func (f *formulaWriter) spreadOut(s *spread, t *flp.Term) *flp.Term {
	return t.Rewrite(func(sub *flp.Term) *flp.Term {
		if !isMultiple(sub) {
			return sub
		}
		v := f.made(sub.Pos, "")
		s.variables, s.ranges = append(s.variables, v), append(s.ranges, literalNode(compare(v.Term, flp.Equal, sub)))
		return v.Term
	})
}

func (f *formulaWriter) readIntervals(l *flp.Literal, at position, anyCopy bool) *node {
	var s spread
	keepsRange := isRange(l) && !isAnonymous(l.Term) && !slices.ContainsFunc(l.Guards[0].Term.Args, func(bound *flp.Term) bool { return contains(bound, isMultiple) })
	l = outsideSet(l, f.inScope)
	if keepsRange && l.Term.Kind != flp.Variable { // the variable stands for a cell
		return f.cellInInterval(l, at)
	} else if !keepsRange {
		l = outsideSet(l, func(t *flp.Term) *flp.Term { return f.spreadOut(&s, t) })
	}
	n := f.readAnonymous(l, at)
	switch {
	case s.variables == nil:
		return n
	case anyCopy:
		for _, v := range s.variables {
			v.demanded = at.demanded
		}
		return forSome(l.Pos, s.variables, and(l.Pos, append(s.ranges, n)...))
	}
	return forAll(l.Pos, s.variables, implies(l.Pos, and(l.Pos, s.ranges...), n))
}

// readAnonymous quantifies "_" where a rule could not have it.
func (f *formulaWriter) readAnonymous(l *flp.Literal, at position) *node {
	if isEquality(l) && len(l.Guards) == 1 && (isAnonymous(l.Guards[0].Term) || f.equatesCellWithItself(l)) {
		l = defined(l.Term)
	}
	var variables []*quantified
	if at.demanded || at.ruleHead || l.Kind == flp.Assignment || len(l.Guards) > 1 || hasEquivalence(l) {
		l = outsideSet(l, func(t *flp.Term) *flp.Term {
			return t.Rewrite(func(sub *flp.Term) *flp.Term {
				if !isAnonymous(sub) {
					return sub
				}
				v := f.made(sub.Pos, "_")
				v.demanded, variables = at.demanded, append(variables, v)
				return v.Term
			})
		})
	}
	n := f.spellOutLiteral(l, at)
	if at.ruleHead {
		n = f.ifDefined(f.argumentsOf(l), n)
	}
	return forSome(l.Pos, variables, n)
}

func (f *formulaWriter) spellOutLiteral(l *flp.Literal, at position) *node {
	switch {
	case l.Kind == flp.True:
		return and(l.Pos)
	case l.Kind == flp.False:
		return or(l.Pos)
	case l.Op == flp.Assign:
		return f.assigns(l.Term, l.Value)
	case l.Op == flp.Default:
		return implies(l.Pos, not(l.Pos, comparisonNode(l.Term, flp.Apart, l.Value)), f.assigns(l.Term, l.Value))
	case l.Op == flp.In:
		return f.readChoice(l, at)
	case l.Kind != flp.Comparison:
		return literalNode(l)
	}
	var links []*node
	left := l.Term
	for _, g := range l.Guards {
		switch g.Op {
		case flp.Unequal:
			links = append(links, not(l.Pos, comparisonNode(left, flp.Equal, g.Term)))
		case flp.Equivalent:
			links = append(links, f.assigns(left, g.Term), f.assigns(g.Term, left))
		default:
			links = append(links, comparisonNode(left, g.Op, g.Term))
		}
		left = g.Term
	}
	return and(l.Pos, links...)
}

func (f *formulaWriter) equatesCellWithItself(l *flp.Literal) bool {
	return f.isEvaluable(l.Term) && !mentions(l, isAnonymous) && l.Term.String() == l.Guards[0].Term.String()
}

func defined(t *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Defined, Pos: t.Pos, Partial: true, Term: t}
}

func comparisonNode(left *flp.Term, op flp.Op, right *flp.Term) *node {
	l := compare(left, op, right)
	l.Partial = true
	return literalNode(l)
}

// assigns is "\E value -> target = value". The Op of the equality says that it names the value.
func (f *formulaWriter) assigns(target, value *flp.Term) *node {
	n := comparisonNode(target, flp.Equal, value)
	n.guards[0].Op = flp.Assign
	return f.ifDefined([]*flp.Term{value}, n)
}

func (f *formulaWriter) isPartial(t *flp.Term) bool { return isArithmetic(t) || f.isEvaluable(t) }

func (f *formulaWriter) ifDefined(terms []*flp.Term, n *node) *node {
	var tests []*node
	for _, t := range terms {
		if contains(t, f.isPartial) {
			tests = append(tests, literalNode(defined(t)))
		}
	}
	if tests == nil {
		return n
	}
	return implies(n.pos, and(n.pos, tests...), n)
}

// argumentsOf returns those of an atom, or those of the outermost cells of any other literal.
func (f *formulaWriter) argumentsOf(l *flp.Literal) (arguments []*flp.Term) {
	var collect func(*flp.Term) *flp.Term
	collect = func(t *flp.Term) *flp.Term {
		switch {
		case l.Kind == flp.Atom || l.Kind == flp.Assignment:
			arguments = append(arguments, t)
		case f.isEvaluable(t):
			arguments = append(arguments, t.Args...)
		default:
			for _, arg := range t.Args {
				collect(arg)
			}
		}
		return t
	}
	bare := *l
	bare.Value = nil
	outsideSet(&bare, collect)
	return arguments
}
