package flp

import (
	"fmt"
	"math"
	"strconv"
)

func (p *parser) term() *Term { return p.binary(p.unary(), intervalPrecedence) }

func (p *parser) terms() []*Term {
	terms := []*Term{p.term()}
	for p.accept(tokComma) {
		terms = append(terms, p.term())
	}
	return terms
}

func (p *parser) limitDepth(depth int) {
	if depth > maxNesting {
		p.fail(p.pos(), fmt.Sprintf("this term is nested more than %d deep, which is the limit", maxNesting),
			"split it over several facts, or build it with a recursive rule")
	}
}

// binary continues left with the operators that bind at least as tightly as least.
func (p *parser) binary(left *Term, least int) *Term {
	for {
		op, kind := binaryOperators[p.tok], Binary
		precedence := precedences[op]
		if p.tok == tokDots {
			kind, precedence = Interval, intervalPrecedence
		}
		if precedence < least {
			return left
		}
		if op != Power {
			precedence++
		}
		p.next()
		leftHeight := p.height
		p.nesting++
		right := p.binary(p.unary(), precedence)
		p.nesting--
		p.height = max(p.height, leftHeight) + 1
		p.limitDepth(p.height)
		left = &Term{Kind: kind, Op: op, Pos: left.Pos, Args: []*Term{left, right}}
	}
}

func (p *parser) unary() *Term {
	p.nesting++
	p.limitDepth(p.nesting)
	p.height = 0
	t := p.operand()
	p.height++
	p.nesting--
	return t
}

func (p *parser) operand() *Term {
	pos, lexeme := p.pos(), p.lexeme()
	switch {
	case p.tok == tokNumber:
		return p.integer(pos, false)
	case p.accept(tokName):
		t := p.application(pos, lexeme)
		p.noteName(t, RoleFunction)
		return t
	case p.accept(tokVariable):
		if p.tok == tokOpenParen && p.start == p.previousEnd {
			p.fail(pos, "the variable "+lexeme+" cannot take arguments", "names of predicates and functions start with a small letter")
		}
		return &Term{Kind: Variable, Pos: pos, Name: lexeme}
	case p.accept(tokString):
		return &Term{Kind: String, Pos: pos, Name: unquote(lexeme)}
	case p.accept(tokMinus):
		if p.tok == tokNumber {
			return p.integer(pos, true)
		}
		return negated(pos, p.unary())
	case p.accept(tokTilde):
		return &Term{Kind: Unary, Op: BitNot, Pos: pos, Args: []*Term{p.unary()}}
	case p.accept(tokOpenParen):
		return p.alternatives(pos, tokCloseParen, "')'", func() *Term { return p.tuple(pos) })
	case p.accept(tokBar):
		return &Term{Kind: Unary, Op: Absolute, Pos: pos, Args: []*Term{p.alternatives(pos, tokBar, "'|'", p.term)}}
	case p.isKeyword("#inf"), p.isKeyword("#infimum"):
		p.acceptAs(tokKeyword, RoleNumber)
		return &Term{Kind: Infimum, Pos: pos}
	case p.isKeyword("#sup"), p.isKeyword("#supremum"):
		p.acceptAs(tokKeyword, RoleNumber)
		return &Term{Kind: Supremum, Pos: pos}
	case p.accept(tokAt):
		return p.call(pos)
	case p.tok == tokAmpersand:
		p.fail(pos, "a theory atom cannot stand in a term", "write it as a head, or as a literal of a body")
	}
	p.unexpected("a term", "write a name, a variable, an integer or a string here")
	return nil
}

func negated(pos Pos, t *Term) *Term {
	if t.Kind == Number && t.Int != math.MinInt64 {
		return &Term{Pos: pos, Int: -t.Int}
	}
	return &Term{Kind: Unary, Op: Minus, Pos: pos, Args: []*Term{t}}
}

func (p *parser) integer(pos Pos, negative bool) *Term {
	text := p.lexeme()
	if len(text) > 1 && text[0] == '0' && isDigit(text[1]) {
		p.fail(pos, "the integer "+text+" starts with a zero", "leave out the zero, or write a string")
	}
	if negative {
		text = "-" + text
	}
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil {
		p.fail(pos, "integer overflow: this number does not fit in 64 bits", "integers range from -9223372036854775808 to 9223372036854775807")
	}
	p.next()
	return &Term{Pos: pos, Int: n}
}

// alternatives parses one(); one(); … up to closer, and gives a pool if there are several.
func (p *parser) alternatives(pos Pos, closer token, want string, one func() *Term) *Term {
	t := one()
	if p.tok == tokSemicolon {
		t = &Term{Kind: Pool, Pos: pos, Args: []*Term{t}}
		for p.accept(tokSemicolon) {
			height := p.height
			t.Args = append(t.Args, one())
			p.height = max(p.height, height)
		}
	}
	p.expect(closer, want, "separate arguments with ',' and close every bracket")
	return t
}

func (p *parser) atListEnd() bool { return p.tok == tokCloseParen || p.tok == tokSemicolon }

func (p *parser) appendTerm(args []*Term) []*Term {
	height := p.height
	args = append(args, p.term())
	p.height = max(p.height, height)
	return args
}

func (p *parser) application(pos Pos, name string) *Term {
	if !p.accept(tokOpenParen) {
		return &Term{Kind: Function, Pos: pos, Name: name}
	}
	return p.alternatives(pos, tokCloseParen, "')'", func() *Term {
		t := &Term{Kind: Function, Pos: pos, Name: name}
		for more := !p.atListEnd(); more; more = p.accept(tokComma) {
			t.Args, t.Evaluable = p.appendTerm(t.Args), p.paper
		}
		return t
	})
}

// tuple parses what stands in parentheses: (t) is t itself, and (t,) a tuple of one.
func (p *parser) tuple(pos Pos) *Term {
	t := &Term{Kind: Function, Pos: pos}
	if p.accept(tokComma) {
		return t
	}
	for !p.atListEnd() {
		t.Args = p.appendTerm(t.Args)
		if !p.accept(tokComma) {
			if len(t.Args) == 1 {
				return t.Args[0]
			}
			break
		}
	}
	return t
}
