package flp

func (p *parser) startsAggregate() bool {
	return p.tok == tokOpenBrace || p.tok == tokKeyword && aggregateFunctions[p.lexeme()] != 0
}

func (p *parser) aggregate(l *Literal, where place, allowed bool) {
	if !allowed {
		p.fail(p.pos(), "an aggregate cannot stand here", "give it a rule of its own, and use that rule's head here")
	}
	l.Kind, l.Op = Aggregate, Set
	if p.tok == tokKeyword {
		l.Op = aggregateFunctions[p.lexeme()]
		p.next()
	}
	switch {
	case l.Op == Set && where == inHead:
		l.Elements = p.elements(func() *Element { return p.conditioned(p.literal(inChoice)) })
	case l.Op == Set:
		l.Elements = p.elements(func() *Element { return p.conditioned(p.literal(inCondition)) })
	case where == inHead:
		l.Elements = p.elements(p.headElement)
	default:
		l.Elements = p.elements(p.bodyElement)
	}
	switch {
	case p.atComparison():
		op := p.comparison()
		l.Guards = append(l.Guards, p.aggregateGuard(op, p.term()))
	case p.startsTerm():
		l.Guards = append(l.Guards, Guard{LessEqual, p.term()})
	}
}

func (p *parser) aggregateGuard(op Op, bound *Term) Guard {
	switch op {
	case Equivalent:
		p.fail(bound.Pos, "=== cannot compare an aggregate", "an aggregate always has a value, so write =")
	case Unequal:
		op = Apart
	}
	return Guard{op, bound}
}

func (p *parser) startsTerm() bool {
	switch p.tok {
	case tokName, tokVariable, tokNumber, tokString, tokMinus, tokTilde, tokOpenParen, tokBar, tokAt:
		return true
	}
	return p.isKeyword("#inf") || p.isKeyword("#sup") || p.isKeyword("#infimum") || p.isKeyword("#supremum")
}

func (p *parser) elements(one func() *Element) []*Element {
	p.expect(tokOpenBrace, "'{'", "the elements stand in braces")
	var elements []*Element
	for more := p.tok != tokCloseBrace; more; more = p.accept(tokSemicolon) {
		elements = append(elements, one())
	}
	p.expect(tokCloseBrace, "'}'", "separate elements with ';' and close the braces")
	return elements
}

func (p *parser) tupleTerms() []*Term {
	if p.tok == tokColon {
		return nil
	}
	return p.terms()
}

func (p *parser) bodyElement() *Element {
	terms := p.tupleTerms()
	e := p.conditioned(nil)
	e.Terms = terms
	return e
}

func (p *parser) headElement() *Element {
	terms := p.tupleTerms()
	p.expect(tokColon, "':'", "an element of a head aggregate is weight : atom : condition")
	e := p.conditioned(p.literal(inChoice))
	e.Terms = terms
	return e
}
