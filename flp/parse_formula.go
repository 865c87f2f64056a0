package flp

import "fmt"

// A formulaParser reads one #formula. Only it takes and, or, forall and exists for keywords.
type formulaParser struct {
	*parser
	startsTerm map[int]bool // by the offset of each "(": whether it opens a term, not a formula
}

func (p *parser) formula() {
	f := formulaParser{p, p.classifyBrackets()}
	s := &Statement{Kind: Formula, Body: []*Literal{f.equivalence()}}
	p.noteHead(s.Body[0])
	if p.tok != tokDot && p.tok != tokEOF && !p.startsLine() {
		p.unexpected("a connective or '.'", connectivesHint)
	}
	p.fullStop()
	p.add(s)
}

const connectivesHint = "join formulas with and, or, ->, :- or <->"

func (p *parser) universe() {
	name := &Term{Kind: Function, Pos: p.pos(), Name: "#universe"}
	members := &Literal{Kind: Assignment, Op: In, Pos: name.Pos, Partial: p.paper, Term: name, Elements: p.set()}
	p.fullStop()
	p.add(&Statement{Kind: Universe, Head: members})
}

// classifyBrackets reads ahead to the full stop. Brackets hold a term just if an operator of terms follows them.
func (p *parser) classifyBrackets() map[int]bool {
	startsTerm := map[int]bool{}
	var open []int
	for ahead := *p; ahead.tok != tokDot && ahead.tok != tokEOF; {
		tok, start := ahead.tok, ahead.start
		switch ahead.next(); {
		case tok == tokOpenParen:
			open = append(open, start)
		case tok == tokCloseParen && len(open) > 0:
			startsTerm[open[len(open)-1]] = ahead.atComparison() || binaryOperators[ahead.tok] != 0 || ahead.atIn() ||
				ahead.tok == tokDots || ahead.tok == tokAssign || ahead.tok == tokDefault
			open = open[:len(open)-1]
		}
	}
	return startsTerm
}

func compound(pos Pos, op Op, operands ...*Literal) *Literal {
	return &Literal{Kind: Compound, Op: op, Pos: pos, Elements: []*Element{{Condition: operands}}}
}

func (p formulaParser) acceptWord(word string, sign token, role Role) bool {
	return p.acceptAs(sign, role) || p.lexeme() == word && p.acceptAs(tokName, role)
}

func (p formulaParser) deeper(parse func() *Literal) *Literal {
	if p.nesting++; p.nesting > maxNesting {
		p.fail(p.pos(), fmt.Sprintf("this formula is nested more than %d deep, which is the limit", maxNesting), "split it over several formulas")
	}
	l := parse()
	p.nesting--
	return l
}

func (p formulaParser) equivalence() *Literal {
	return p.toTheRight(p.rule(), tokIff, Iff, p.equivalence)
}

func (p formulaParser) rule() *Literal { return p.toTheRight(p.implication(), tokIf, If, p.rule) }

func (p formulaParser) implication() *Literal {
	return p.toTheRight(p.list(Or, "or", tokOr, p.conjunction), tokArrow, Implies, p.implication)
}

func (p formulaParser) conjunction() *Literal { return p.list(And, "and", tokComma, p.operand) }

func (p formulaParser) toTheRight(left *Literal, sign token, op Op, right func() *Literal) *Literal {
	if pos := p.pos(); p.acceptAs(sign, RoleConnective) {
		return compound(pos, op, left, p.deeper(right))
	}
	return left
}

func (p formulaParser) list(op Op, word string, sign token, operand func() *Literal) *Literal {
	operands := []*Literal{operand()}
	pos := p.pos()
	for p.acceptWord(word, sign, RoleConnective) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return compound(pos, op, operands...)
}

func (p formulaParser) operand() *Literal {
	switch pos := p.pos(); {
	case p.accept(tokNot):
		return compound(pos, Negation, p.deeper(p.operand))
	case p.acceptWord("forall", tokForAll, RoleKeyword):
		return p.quantified(pos, ForAll)
	case p.acceptWord("exists", tokForSome, RoleKeyword):
		return p.quantified(pos, ForSome)
	case p.accept(tokTrue):
		return &Literal{Kind: True, Pos: pos, Partial: p.paper}
	case p.tok == tokOpenParen && !p.startsTerm[p.start]:
		p.next()
		inner := p.deeper(p.equivalence)
		p.expect(tokCloseParen, "a connective or ')'", connectivesHint+", and close every bracket")
		return inner
	case p.tok == tokName && (p.lexeme() == "and" || p.lexeme() == "or"), p.tok == tokDot, p.tok == tokCloseParen:
		p.unexpected("a formula", "write a literal here; inside #formula, and, or, forall and exists are keywords")
	}
	return p.literal(inFormula)
}

// quantified gives a sort to all variables since the last one, as #var does.
func (p formulaParser) quantified(pos Pos, op Op) *Literal {
	example := "write it as " + op.String() + " X Y (p(X,Y)) or " + op.String() + " D : day (p(D))"
	var variables []*Element
	for unsorted, more := 0, true; more; more = p.accept(tokComma) || p.tok == tokVariable {
		v := &Term{Kind: Variable, Pos: p.pos(), Name: p.expect(tokVariable, "a variable", example)}
		if v.Name == "_" {
			p.fail(v.Pos, "_ cannot be quantified", example)
		}
		if variables = append(variables, &Element{Terms: []*Term{v}}); !p.accept(tokColon) {
			continue
		}
		sort := Term{Kind: Function, Pos: p.pos(), Name: p.expect(tokName, "a sort", example)}
		p.note(sort.Pos, RolePredicate, 1)
		for ; unsorted < len(variables); unsorted++ {
			member := sort
			member.Args = variables[unsorted].Terms
			variables[unsorted].Head = &Literal{Pos: sort.Pos, Partial: p.paper, Term: &member}
		}
	}
	l := compound(pos, op, p.deeper(p.operand))
	l.Elements = append(l.Elements, variables...)
	return l
}
