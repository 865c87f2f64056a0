package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// A position says where in its formula a subformula stands.
type position struct {
	demanded bool // left of no "->" and under no "not", so that the formula can make it true
	negative bool // in an odd number of such places
	both     bool // in an operand of "<->" that is read only once
	ruleHead bool // left of ":-"
}

func (p position) premise() position {
	p.demanded, p.negative = false, !p.negative
	return p
}

// closure reads a whole formula, whose free variables are universal.
func (f *formulaWriter) closure(l *flp.Literal) *node {
	var free variableSet
	bound := map[string]int{"_": 1}
	var visit func(*flp.Literal)
	visit = func(l *flp.Literal) {
		if l.Kind != flp.Compound {
			for _, v := range globalVariables(&flp.Statement{Head: l}).list {
				if bound[v.Name] == 0 {
					free.add(v)
				}
			}
			return
		}
		for _, e := range l.Elements[1:] {
			bound[e.Terms[0].Name]++
			defer func() { bound[e.Terms[0].Name]-- }()
		}
		for _, operand := range l.Elements[0].Condition {
			visit(operand)
		}
	}
	visit(l)
	all := &flp.Literal{Kind: flp.Compound, Op: flp.ForAll, Pos: l.Pos, Elements: []*flp.Element{{Condition: []*flp.Literal{l}}}}
	for _, v := range free.list {
		all.Elements = append(all.Elements, &flp.Element{Terms: []*flp.Term{v}})
	}
	return f.read(all, position{demanded: true})
}

func (f *formulaWriter) read(l *flp.Literal, at position) *node {
	if l.Kind != flp.Compound {
		return f.readLiteral(l, at)
	}
	operands := l.Elements[0].Condition
	switch l.Op {
	case flp.And:
		return and(l.Pos, f.readAll(operands, at)...)
	case flp.Or:
		return or(l.Pos, f.readAll(operands, at)...)
	case flp.Negation:
		return not(l.Pos, f.read(operands[0], at.premise()))
	case flp.Implies:
		return implies(l.Pos, f.read(operands[0], at.premise()), f.read(operands[1], at))
	case flp.If:
		premise := f.read(operands[1], at.premise())
		at.ruleHead = true
		return implies(l.Pos, premise, f.read(operands[0], at))
	case flp.Iff:
		return f.readEquivalence(l, at)
	}
	return f.readQuantifier(l, at)
}

func (f *formulaWriter) readAll(literals []*flp.Literal, at position) (nodes []*node) {
	for _, l := range literals {
		nodes = append(nodes, f.read(l, at))
	}
	return nodes
}

// maxCopiedLevels is the depth of a nest of "<->" that is read as pairs of implications, so that each side can
// be a guard. A level doubles the text, so of a deeper nest only the top is read so, and the other operands get labels.
const maxCopiedLevels = 3

func iffLevels(l *flp.Literal) (levels int) {
	if l.Kind != flp.Compound {
		return 0
	}
	for _, operand := range l.Elements[0].Condition {
		levels = max(levels, iffLevels(operand))
	}
	if l.Op == flp.Iff {
		levels++
	}
	return levels
}

func (f *formulaWriter) readEquivalence(whole *flp.Literal, at position) *node {
	pos, a, b := whole.Pos, whole.Elements[0].Condition[0], whole.Elements[0].Condition[1]
	isTop := !f.insideIff
	if isTop {
		f.insideIff, f.copiesIffs = true, iffLevels(whole) <= maxCopiedLevels
		defer func() { f.insideIff = false }()
	}
	if isTop || f.copiesIffs {
		return and(pos, implies(pos, f.read(a, at.premise()), f.read(b, at)), implies(pos, f.read(b, at.premise()), f.read(a, at)))
	}
	operand := func(l *flp.Literal, at position) *node {
		if l.Kind != flp.Compound {
			return f.read(l, at)
		}
		return &node{shape: labelled, pos: l.Pos, parts: []*node{f.read(l, position{demanded: true, both: true, ruleHead: at.ruleHead})}}
	}
	var ways [2][2]*node
	for i, l := range []*flp.Literal{a, b} {
		ways[i][0] = operand(l, at.premise())
		if ways[1-i][1] = ways[i][0]; l.Kind != flp.Compound {
			ways[1-i][1] = operand(l, at)
		}
	}
	// Inside a disjunction, no quantifier can part the two ways, and their labels have one reach.
	both := and(pos, implies(pos, ways[0][0], ways[0][1]), implies(pos, ways[1][0], ways[1][1]))
	return &node{shape: anyOf, pos: pos, parts: []*node{both}}
}

// declare brings a variable into scope, until the function that it returns is called.
func (f *formulaWriter) declare(v *flp.Term, sort *flp.Term) (q *quantified, leave func()) {
	name, outer, outerSort := v.Name, f.names[v.Name], f.variables[v.Name]
	if f.uses[v.Name]++; f.uses[v.Name] > 1 {
		name += "#q" + strconv.Itoa(f.uses[v.Name])
	}
	q = &quantified{Term: variable(v.Pos, name)}
	if sort == nil {
		sort = f.declaredSorts[v.Name]
	}
	if sort != nil {
		q.sort = sort.Name
	}
	f.names[v.Name], f.variables[v.Name] = q.Term, sort
	return q, func() { f.names[v.Name], f.variables[v.Name] = outer, outerSort }
}

// made returns a variable that stands for "_" or for a member of an interval.
func (f *formulaWriter) made(pos flp.Pos, base string) *quantified {
	f.uses[""]++
	return &quantified{Term: variable(pos, base+"#q"+strconv.Itoa(f.uses[""])), local: true}
}

func (f *formulaWriter) readQuantifier(l *flp.Literal, at position) *node {
	var variables []*quantified
	for _, e := range l.Elements[1:] {
		var sort *flp.Term
		if e.Head != nil && f.sortsAreDeclared([]*flp.Term{e.Head.Term}) {
			sort = e.Head.Term
		}
		v, leave := f.declare(e.Terms[0], sort)
		defer leave()
		v.demanded = at.demanded && l.Op == flp.ForSome
		variables = append(variables, v)
	}
	body := l.Elements[0].Condition[0]
	var ranges []*node
	if !at.ruleHead { // there an equality may hold without its cell
		ranges = f.replaceValues(l.Op, variables, body)
	}
	if l.Op == flp.ForSome {
		return forSome(l.Pos, variables, and(l.Pos, append(ranges, f.read(body, at))...))
	}
	if ranges != nil {
		return forAll(l.Pos, variables, implies(l.Pos, and(l.Pos, ranges...), f.read(body, at)))
	}
	return forAll(l.Pos, variables, f.read(body, at))
}

// replaceValues lets a variable that a guard equates with a cell stand for that cell, since as the
// argument of a label its values would be listed. It returns the formulas that keep the cells in range.
func (f *formulaWriter) replaceValues(quantifier flp.Op, variables []*quantified, body *flp.Literal) (ranges []*node) {
	guard := body
	switch {
	case quantifier == flp.ForSome:
	case body.Op == flp.Implies:
		guard = body.Elements[0].Condition[0]
	case body.Op == flp.If:
		guard = body.Elements[0].Condition[1]
	default:
		return nil
	}
	conjuncts := []*flp.Literal{guard}
	if guard.Op == flp.And {
		conjuncts = guard.Elements[0].Condition
	}
	var needed variableSet // by the cells so far
	for _, l := range conjuncts {
		if !isEquality(l) || len(l.Guards) > 1 {
			continue
		}
		name, cell := l.Term, l.Guards[0].Term
		if name.Kind != flp.Variable {
			name, cell = cell, name
		}
		i := slices.IndexFunc(variables, func(v *quantified) bool { return name.Kind == flp.Variable && f.names[name.Name] == v.Term })
		if i < 0 || !f.isEvaluable(cell) {
			continue
		}
		v := variables[i]
		cell = f.inScope(cell)
		cell.Walk(needed.add)
		if needed.has(v.Name) || !isShort(cell) || v.demanded && f.rangeOf(v) == "" || !v.demanded && isRuleLike(body, true) {
			continue
		}
		f.names[name.Name] = cell
		if sort := f.rangeOf(v); sort != "" {
			ranges = append(ranges, f.cellInSort(cell, sort))
		}
	}
	return ranges
}

// isShort keeps the copies of a term within a constant factor, and each with one meaning.
func isShort(t *flp.Term) bool {
	size := 0
	return !contains(t, func(sub *flp.Term) bool {
		size++
		return size > 12 || isAnonymous(sub) || isPool(sub) || isMultiple(sub)
	})
}

// isRuleLike reports whether a formula needs no label.
func isRuleLike(l *flp.Literal, outermost bool) bool {
	if l.Kind != flp.Compound {
		return true
	}
	operands := l.Elements[0].Condition
	return l.Op == flp.Negation && operands[0].Kind != flp.Compound || (l.Op == flp.And || outermost && (l.Op == flp.Implies || l.Op == flp.If)) &&
		!slices.ContainsFunc(operands, func(operand *flp.Literal) bool { return !isRuleLike(operand, false) })
}

// inScope gives the variables of a term what they stand for.
func (f *formulaWriter) inScope(t *flp.Term) *flp.Term {
	return t.Rewrite(func(sub *flp.Term) *flp.Term {
		if meant := f.names[sub.Name]; sub.Kind == flp.Variable && meant != nil {
			c := *meant
			c.Pos = sub.Pos
			return &c
		}
		return sub
	})
}
