package flp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// directive parses a statement that starts with a directive's word, if this is one.
func (p *parser) directive() bool {
	var parse func()
	switch p.lexeme() {
	case "#const":
		parse = p.constant
	case "#show":
		parse = p.show
	case "#showf":
		parse = func() { p.signatures(ShowFunction) }
	case "#defined":
		parse = func() { p.signatures(DeclareDefined) }
	case "#constructor":
		parse = func() { p.signatures(DeclareConstructor) }
	case "#function":
		parse = p.function
	case "#predicate":
		parse = p.predicate
	case "#sort":
		parse = p.sort
	case "#var":
		parse = p.variables
	case "#formula":
		parse = p.formula
	case "#universe":
		parse = p.universe
	case "#minimize", "#minimise":
		parse = func() { p.optimize(false) }
	case "#maximize", "#maximise":
		parse = func() { p.optimize(true) }
	case "#external":
		parse = p.external
	case "#project":
		parse = p.project
	case "#heuristic":
		parse = p.heuristic
	case "#edge":
		parse = p.edge
	case "#include":
		parse = p.include
	case "#program":
		parse = p.heading
	case "#script":
		p.script()
		return true
	case "#theory":
		parse = p.theoryDefinition
	default:
		return false
	}
	p.next()
	parse()
	return true
}

func (p *parser) name(example string) string {
	return p.expect(tokName, "a name", "write it as "+example)
}

func (p *parser) label(example string) string {
	if p.tok == tokName {
		p.note(p.pos(), RoleLabel)
	}
	return p.name(example)
}

func (p *parser) nameTerm(example string) *Term {
	return &Term{Kind: Function, Pos: p.pos(), Name: p.name(example)}
}

func (p *parser) oneOf(words ...string) string {
	word := p.lexeme()
	if p.tok != tokName || !slices.Contains(words, word) {
		p.unexpected("one of "+strings.Join(words, ", "), "")
	}
	p.acceptAs(tokName, RoleKeyword)
	return word
}

func (p *parser) binding() *Statement {
	name := p.nameTerm("n = 3")
	p.noteDeclared(name.Pos, RoleFunction, 0)
	s := &Statement{Kind: Const, Name: name.Name}
	p.expect(tokEqual, "'='", "write it as n = 3")
	s.Terms = []*Term{p.term()}
	return s
}

func (p *parser) constant() {
	s := p.binding()
	p.fullStop()
	if p.accept(tokOpenBracket) {
		if p.oneOf("default", "override") == "override" {
			s.Arity = 1
		}
		p.expect(tokCloseBracket, "']'", "close the bracket")
	}
	p.add(s)
}

func (p *parser) definition() {
	s := p.binding()
	s.Arity = 2
	p.expect(tokEOF, "the end of the definition", "write it as n=3")
	p.add(s)
}

// atSignature looks ahead for name/arity followed by a full stop or a comma.
func (p *parser) atSignature() bool {
	ahead := *p
	ahead.accept(tokMinus)
	return ahead.accept(tokName) && ahead.accept(tokSlash) && ahead.accept(tokNumber) &&
		(ahead.tok == tokDot || ahead.tok == tokComma || ahead.tok == tokEOF || ahead.tok != tokColon && ahead.startsLine())
}

func (p *parser) signatures(kind StatementKind) {
	declaresTerm := kind == DeclareFunction || kind == DeclareConstructor
	var list []*Statement
	for more := true; more; more = p.accept(tokComma) {
		s := &Statement{Kind: kind}
		if !declaresTerm && kind != ShowFunction && p.accept(tokMinus) {
			s.Name = "-"
		}
		name := p.nameTerm("name/2")
		s.Name += name.Name
		if !declaresTerm || p.tok == tokSlash {
			p.expect(tokSlash, "'/'", "give the number of arguments, as in name/2")
			pos := p.pos()
			arity, err := strconv.ParseInt(p.expect(tokNumber, "the number of arguments", "write it as name/2"), 0, 32)
			if err != nil {
				p.fail(pos, "this is no possible number of arguments", "write it as name/2")
			}
			s.Arity = int(arity)
		}
		p.noteSignature(name.Pos, s)
		list = append(list, s)
	}
	p.fullStop()
	p.add(list...)
}

func (p *parser) noteSignature(pos Pos, s *Statement) {
	switch {
	case s.Kind == DeclareFunction || s.Kind == DeclareConstructor:
		p.noteDeclared(pos, RoleFunction, s.Arity)
	case s.Kind == DeclareDefined:
		p.noteDeclared(pos, RolePredicate, s.Arity)
	case s.Kind == ShowFunction:
		p.note(pos, RoleFunction, s.Arity)
	case s.Name[0] == '-':
		p.note(pos, RolePredicate, s.Arity)
	default:
		p.note(pos, RoleShown, s.Arity)
	}
}

func (p *parser) optionalBody() []*Literal {
	if p.accept(tokColon) {
		return p.body()
	}
	p.fullStop()
	return nil
}

func (p *parser) atom() *Literal {
	return &Literal{Pos: p.pos(), Partial: p.paper, Term: p.asAtom(p.unary())}
}

func (p *parser) show() {
	switch {
	case p.accept(tokDot):
		p.add(&Statement{Kind: ShowNothing})
	case p.atSignature():
		p.signatures(ShowSignature)
	default:
		p.add(&Statement{Kind: ShowTerm, Terms: []*Term{p.term()}, Body: p.optionalBody()})
	}
}

func (p *parser) project() {
	if p.atSignature() {
		p.signatures(ProjectSignature)
		return
	}
	p.add(&Statement{Kind: Project, Head: p.atom(), Body: p.optionalBody()})
}

func (p *parser) external() {
	s := &Statement{Kind: External, Head: p.atom()}
	p.noteHead(s.Head)
	s.Body = p.optionalBody()
	s.Terms = []*Term{{Kind: Function, Pos: s.Head.Pos, Name: "false"}}
	if p.accept(tokOpenBracket) {
		s.Terms[0] = p.term()
		p.expect(tokCloseBracket, "']'", "write it as #external a. [true]")
	}
	p.add(s)
}

func (p *parser) heuristic() {
	const example = "write it as #heuristic a. [1@0,sign]"
	s := &Statement{Kind: Heuristic, Head: p.atom(), Body: p.optionalBody()}
	p.expect(tokOpenBracket, "'['", example)
	s.Terms = []*Term{p.term(), p.priority()}
	p.expect(tokComma, "','", example)
	s.Terms = append(s.Terms, p.term())
	p.expect(tokCloseBracket, "']'", example)
	p.add(s)
}

func (p *parser) edge() {
	const example = "write it as #edge (X,Y) : arc(X,Y)."
	p.expect(tokOpenParen, "'('", example)
	var edges []*Statement
	for more := true; more; more = p.accept(tokSemicolon) {
		from := p.term()
		p.expect(tokComma, "','", example)
		edges = append(edges, &Statement{Kind: Edge, Terms: []*Term{from, p.term()}})
	}
	p.expect(tokCloseParen, "')'", example)
	body := p.optionalBody()
	for _, s := range edges {
		s.Body = body
	}
	p.add(edges...)
}

func (p *parser) optimize(maximize bool) {
	elements := p.elements(func() *Element {
		terms := p.weightedTuple()
		return &Element{Terms: terms, Condition: p.conditioned(nil).Condition}
	})
	p.fullStop()
	for _, e := range elements {
		if maximize {
			e.Terms[0] = negated(e.Terms[0].Pos, e.Terms[0])
		}
		p.add(&Statement{Kind: Weak, Terms: e.Terms, Body: e.Condition})
	}
}

func (p *parser) include() {
	pos := p.pos()
	if p.acceptAs(tokLess, RoleOperator) {
		p.includeLibrary(pos)
		return
	}
	name := unquote(p.expect(tokString, "a file name in quotes", `write it as #include "graph.lp".`))
	if p.fullStop(); p.notes != nil {
		return
	}
	if p.depth >= maxIncludeDepth {
		p.report(pos, fmt.Sprintf("files include each other more than %d deep, which is the limit", maxIncludeDepth), "include them all from one file")
		return
	}
	if err := p.program.parseFile(findInclude(name, p.source.name), p.forced, inclusion{p.depth + 1, p.part}, p.errs); err != nil {
		p.report(pos, "cannot include "+name+": "+err.Error(), "the path is looked up in the working folder, then beside the including file")
		return
	}
	p.part = nil // as in clingo, the base part goes on after an included file
}
