package flp

func (p *parser) sortName(example string) *Term {
	sort := p.nameTerm(example)
	p.note(sort.Pos, RolePredicate, 1)
	return sort
}

func (p *parser) sortNames(example string) []*Term {
	sorts := []*Term{p.sortName(example)}
	for p.accept(tokComma) {
		sorts = append(sorts, p.sortName(example))
	}
	return sorts
}

func (p *parser) function() {
	const example = "#function colour : node -> paint."
	if ahead := *p; !ahead.accept(tokName) || ahead.tok != tokColon {
		p.signatures(DeclareFunction)
		return
	}
	pos := p.pos()
	s := &Statement{Kind: DeclareFunction, Name: p.name(example)}
	p.next()
	s.Terms = p.sortNames(example)
	if len(s.Terms) > 1 || p.tok == tokArrow {
		p.expect(tokArrow, "'->'", "write it as "+example)
		s.Terms = append(s.Terms, p.sortName(example))
	}
	s.Arity = len(s.Terms) - 1
	p.noteDeclared(pos, RoleFunction, s.Arity)
	p.fullStop()
	p.add(s)
}

func (p *parser) predicate() {
	const example = "#predicate arc : node, node."
	pos := p.pos()
	s := &Statement{Kind: DeclarePredicate, Name: p.name(example)}
	if p.accept(tokColon) {
		s.Terms = p.sortNames(example)
	}
	s.Arity = len(s.Terms)
	p.noteDeclared(pos, RolePredicate, s.Arity)
	p.fullStop()
	p.add(s)
}

func (p *parser) sort() {
	name := p.nameTerm("#sort paint = {red, blue}.")
	p.noteDeclared(name.Pos, RolePredicate, 1)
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
	sort := p.sortName(example)
	p.fullStop()
	for _, s := range list {
		s.Terms = []*Term{sort}
	}
	p.add(list...)
}
