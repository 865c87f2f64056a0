package flp

func (p *parser) sortNames(example string) []*Term {
	sorts := []*Term{p.nameTerm(example)}
	for p.accept(tokComma) {
		sorts = append(sorts, p.nameTerm(example))
	}
	return sorts
}

func (p *parser) function() {
	const example = "#function colour : node -> paint."
	if ahead := *p; !ahead.accept(tokName) || ahead.tok != tokColon {
		p.signatures(DeclareFunction)
		return
	}
	s := &Statement{Kind: DeclareFunction, Name: p.name(example)}
	p.next()
	s.Terms = p.sortNames(example)
	if len(s.Terms) > 1 || p.tok == tokArrow {
		p.expect(tokArrow, "'->'", "write it as "+example)
		s.Terms = append(s.Terms, p.nameTerm(example))
	}
	s.Arity = len(s.Terms) - 1
	p.fullStop()
	p.add(s)
}

func (p *parser) predicate() {
	const example = "#predicate arc : node, node."
	s := &Statement{Kind: DeclarePredicate, Name: p.name(example)}
	if p.accept(tokColon) {
		s.Terms = p.sortNames(example)
	}
	s.Arity = len(s.Terms)
	p.fullStop()
	p.add(s)
}

func (p *parser) sort() {
	name := p.nameTerm("#sort paint = {red, blue}.")
	s := &Statement{Kind: DeclareSort, Name: name.Name}
	if p.accept(tokEqual) {
		s.Head = &Literal{Kind: Assignment, Op: In, Pos: name.Pos, Partial: p.paper, Term: name, Elements: p.set()}
	}
	p.fullStop()
	p.add(s)
}

func (p *parser) variables() {
	const example = "#var X, Y : node."
	var list []*Statement
	for more := true; more; more = p.accept(tokComma) {
		if p.lexeme() == "_" {
			p.fail(p.pos(), "_ cannot have a sort", "write it as "+example)
		}
		list = append(list, &Statement{Kind: DeclareVariable, Name: p.expect(tokVariable, "a variable", "write it as "+example)})
	}
	p.expect(tokColon, "':'", "write it as "+example)
	sort := p.nameTerm(example)
	p.fullStop()
	for _, s := range list {
		s.Terms = []*Term{sort}
	}
	p.add(list...)
}
