package flp

// body parses the literals of a body, and the full stop.
func (p *parser) body() []*Literal {
	var body []*Literal
	for more := p.tok != tokDot; more; more = p.accept(tokComma) || p.accept(tokSemicolon) {
		l := p.literal(inBody)
		if l.Kind != Aggregate && l.Kind != Theory && p.accept(tokColon) {
			l = &Literal{Kind: Conditional, Pos: l.Pos, Partial: p.paper, Elements: []*Element{{Head: l, Condition: p.condition()}}}
		}
		body = append(body, l)
	}
	p.fullStop()
	return body
}

func (p *parser) condition() []*Literal {
	var condition []*Literal
	switch p.tok {
	case tokDot, tokSemicolon, tokCloseBrace, tokIf:
		return nil
	}
	for more := true; more; more = p.accept(tokComma) {
		condition = append(condition, p.literal(inCondition))
	}
	return condition
}

// A place says which forms of literal may stand there.
type place uint8

const (
	inCondition place = iota
	inBody            // also aggregates
	inChoice          // also assignments
	inHead            // also both
	inFormula         // also assignments of terms and sets
)

func (p *parser) head() *Literal {
	first := p.literal(inHead)
	if first.Kind == Aggregate || first.Kind == Assignment || first.Kind == Theory || p.tok == tokIf || p.tok == tokDot {
		return first
	}
	head := &Literal{Kind: Disjunction, Pos: first.Pos, Partial: p.paper}
	for l := first; ; l = p.literal(inCondition) {
		head.Elements = append(head.Elements, p.conditioned(l))
		if !p.accept(tokSemicolon) && !p.acceptAs(tokBar, RolePunctuation) && !p.accept(tokComma) {
			break
		}
	}
	if len(head.Elements) == 1 && len(head.Elements[0].Condition) == 0 {
		return first
	}
	return head
}

func (p *parser) conditioned(head *Literal) *Element {
	e := &Element{Head: head}
	if p.accept(tokColon) {
		e.Condition = p.condition()
	}
	return e
}

func (p *parser) literal(where place) *Literal {
	l := &Literal{Pos: p.pos(), Partial: p.paper}
	for l.Sign < NotNot && p.accept(tokNot) {
		l.Sign++
	}
	aggregates := where == inBody || where == inHead && l.Sign == Positive
	switch {
	case p.accept(tokFalse):
		l.Kind = False
	case p.isKeyword("#true"):
		p.next()
		l.Kind = True
	case p.tok == tokBackslash && p.at(p.end) == 'E':
		p.end++
		p.noteSpan(p.start, p.end, RoleKeyword)
		p.next()
		l.Kind, l.Term = Defined, p.term()
	case p.tok == tokAmpersand:
		p.theoryAtom(l, where)
	case p.startsAggregate():
		p.aggregate(l, where, aggregates)
	default:
		p.termLiteral(l, where, aggregates)
	}
	return l
}

// termLiteral parses the literals that start with a term.
func (p *parser) termLiteral(l *Literal, where place, aggregates bool) {
	first := p.unary()
	if where != inHead || !p.endsQuery(first) {
		first = p.binary(first, intervalPrecedence)
	}
	for p.atComparison() {
		op := p.comparison()
		if len(l.Guards) == 0 && p.startsAggregate() {
			l.Guards = []Guard{p.aggregateGuard(op.Mirror(), first)}
			p.aggregate(l, where, aggregates)
			return
		}
		l.Guards = append(l.Guards, Guard{op, p.term()})
	}
	switch {
	case len(l.Guards) > 0:
		l.Kind, l.Term = Comparison, first
	case p.startsAggregate():
		l.Guards = []Guard{{GreaterEqual, first}}
		p.aggregate(l, where, aggregates)
	case p.tok == tokAssign, p.tok == tokDefault, p.atIn() && where >= inChoice:
		p.assignment(l, first, where)
	case p.atIn() && !p.startsLine():
		p.fail(p.pos(), "'in' chooses a value, so it can only stand in a head", "to test a value, compare it: 1 <= f <= 9")
	default:
		l.Term = p.asAtom(first)
	}
}

// endsQuery tells the "?" of a query from a bitwise or.
func (p *parser) endsQuery(t *Term) bool {
	if p.tok != tokQuestion || !isAtom(t) {
		return false
	}
	ahead := *p
	ahead.next()
	return len(t.Args) > 0 && t.Kind == Function && !t.Evaluable || ahead.tok == tokEOF || ahead.tok == tokDot || ahead.startsLine()
}

func (p *parser) atIn() bool {
	if p.tok == tokName && p.lexeme() == "in" {
		// "in(…" at the start of a line is the next statement, after a missing full stop.
		return p.at(p.end) != '(' || !p.startsLine()
	}
	return p.tok == tokIn
}

// atComparison is false for a "#word" that starts a line: that is a misspelt directive.
func (p *parser) atComparison() bool {
	return comparisons[p.tok] != 0 && (p.tok != tokHash || !isLower(p.at(p.end)) || !p.startsLine())
}

func (p *parser) comparison() Op {
	op := comparisons[p.tok]
	if p.tok == tokHash && isLower(p.at(p.end)) && p.at(p.wordEnd(p.end)) == '{' {
		p.unexpected("an aggregate", "")
	}
	p.next()
	if op == Unequal && !p.paper {
		return Apart
	}
	return op
}

func isAtom(t *Term) bool {
	if t.Kind == Unary && t.Op == Minus {
		t = t.Args[0]
	}
	return t.Kind == Function && t.Name != "" && !t.IsCall() || isArgumentPool(t) && !t.Args[0].IsCall()
}

// isArgumentPool reports whether t can be written f(…;…).
func isArgumentPool(t *Term) bool {
	if t.Kind != Pool {
		return false
	}
	for _, alternative := range t.Args {
		if alternative.Kind != Function || alternative.Name == "" || alternative.Name != t.Args[0].Name {
			return false
		}
	}
	return true
}

func (p *parser) asAtom(t *Term) *Term {
	if !isAtom(t) {
		if p.tok == tokIllegal {
			p.unexpected("", "")
		}
		p.fail(t.Pos, "expected an atom or a comparison, found only a term", "an atom starts with a small letter, as in p(X); a comparison has two sides, as in X < 3")
	}
	inner := t
	if t.Kind == Unary {
		inner = t.Args[0]
	}
	inner.Evaluable = false
	p.noteName(inner, RolePredicate)
	if inner.Kind == Pool {
		for _, alternative := range inner.Args {
			alternative.Evaluable = false
		}
	}
	return t
}

func (p *parser) assignment(l *Literal, cell *Term, where place) {
	switch {
	case where < inChoice || l.Sign != Positive:
		p.fail(p.pos(), "an assignment can only be a head, or an element of a choice", "to test a value, write = in place of "+p.lexeme())
	case cell.Kind == Unary || !isAtom(cell):
		p.fail(cell.Pos, "cannot assign to "+describeTerm(cell), "the left side must be a function's name, with any arguments: f(X) := 1")
	case where == inChoice && p.tok != tokAssign:
		p.fail(p.pos(), "'"+p.lexeme()+"' cannot stand in a choice", "write the element as f := t")
	}
	l.Kind, l.Term = Assignment, cell
	switch {
	case p.accept(tokDefault):
		l.Op, l.Value = Default, p.term()
	case !p.accept(tokAssign):
		p.acceptAs(p.tok, RoleRelation)
		l.Op, l.Elements = In, p.set()
	case where == inHead && p.isKeyword("#some"):
		p.next()
		l.Op, l.Elements = Some, p.elements(func() *Element {
			e := &Element{Terms: []*Term{p.term()}}
			e.Condition = p.conditioned(nil).Condition
			return e
		})
	case where == inHead && p.tok == tokKeyword && p.startsAggregate():
		l.Op = aggregateFunctions[p.lexeme()]
		p.next()
		l.Elements = p.elements(p.bodyElement)
	default:
		l.Op, l.Value = Assign, p.term()
	}
}

func describeTerm(t *Term) string {
	switch t.Kind {
	case Number:
		return "a number"
	case Variable:
		return "the variable " + t.Name
	case Function:
		if t.IsCall() {
			return "an external function"
		}
		return "a tuple"
	case String:
		return "a string"
	}
	return "this expression"
}

// set parses a..b, {t1, …, tn} or {t | C}.
func (p *parser) set() []*Element {
	const forms = "write a set as 1..9, {a, b} or {X | p(X)}"
	if !p.accept(tokOpenBrace) {
		t := p.term()
		if t.Kind != Interval {
			p.fail(t.Pos, "expected a set or an interval", forms)
		}
		return []*Element{{Terms: []*Term{t}}}
	}
	var members []*Element
	if p.tok != tokCloseBrace {
		for _, t := range p.terms() {
			members = append(members, &Element{Terms: []*Term{t}})
		}
	}
	if len(members) == 1 && p.acceptAs(tokBar, RolePunctuation) {
		if members[0].Condition = p.condition(); members[0].Condition == nil {
			p.unexpected("a condition", forms)
		}
	}
	p.expect(tokCloseBrace, "'}'", forms)
	return members
}
