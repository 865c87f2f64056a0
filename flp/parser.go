package flp

import (
	"fmt"
	"strings"
)

const (
	// maxNesting bounds the depth of a term in source text, so that no stage can overflow
	// its stack. A list written out as cons(…) may still have this many members.
	maxNesting = 20_000
	// maxIncludeDepth bounds the chain of files that include each other.
	maxIncludeDepth = 200
	// maxErrors ends the parse of a file that is not a program at all.
	maxErrors = 1000
)

type parser struct {
	scanner
	inclusion
	program *Program
	source  *source
	errs    *Diagnostics
	forced  Dialect // what included files are read as
	paper   bool    // whether this file is in the flp dialect
	notes   *notes  // nil except in [Scan]

	statementStart int
	nesting        int
	height         int // of the term that was parsed last
	factArgs       []FactArg
	lastFacts      *FactList
}

// A bailout unwinds the parser to the end of the statement.
type bailout struct{ resumeHere bool }

func (p *parser) pos() Pos { return p.source.base + Pos(p.start) }

func (p *parser) report(pos Pos, message, hint string) {
	*p.errs = append(*p.errs, p.program.Diagnose(pos, message, hint))
}

func (p *parser) fail(pos Pos, message, hint string) {
	if start, end, ok := p.decimalNearby(); ok {
		pos = p.source.base + Pos(start)
		message = p.text[start:end] + " is a decimal number, and only integers exist"
		hint = "scale it to an integer, such as cents in place of euros"
	}
	p.report(pos, message, hint)
	panic(bailout{})
}

// decimalNearby finds a number such as 2.75, whose point ends either this statement or the last.
func (p *parser) decimalNearby() (start, end int, ok bool) {
	for _, dot := range []int{p.start, p.statementStart - 1} {
		if dot < 1 || p.at(dot) != '.' || !isDigit(p.at(dot-1)) || !isDigit(p.at(dot+1)) {
			continue
		}
		for start = dot; start > 0 && isDigit(p.text[start-1]); start-- {
		}
		for end = dot + 1; isDigit(p.at(end)); end++ {
		}
		return start, end, true
	}
	return 0, 0, false
}

// unexpected fails at the current token, where want was needed.
func (p *parser) unexpected(want, hint string) {
	switch {
	case p.tok == tokIllegal:
		p.fail(p.pos(), p.problem, p.hint)
	case p.tok == tokEOF:
		p.fail(p.source.base+Pos(p.previousEnd), "expected "+want+", but the text ends here", hint)
	case p.tok == tokHash && isLower(p.at(p.end)):
		word := p.text[p.start:p.wordEnd(p.end)]
		hint = "the directives are listed in docs/language.md"
		if near := Nearest(word, keywords); near != "" {
			hint = "did you mean " + near + "?"
		}
		p.fail(p.pos(), "unknown directive "+word, hint)
	}
	found := p.lexeme()
	if len(found) > 40 {
		found = strings.ToValidUTF8(found[:40], "") + "…"
	}
	p.fail(p.pos(), fmt.Sprintf("expected %s, found '%s'", want, found), hint)
}

func (p *parser) accept(tok token) bool {
	if p.tok != tok {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(tok token, want, hint string) string {
	lexeme := p.lexeme()
	if !p.accept(tok) {
		p.unexpected(want, hint)
	}
	return lexeme
}

func (p *parser) isKeyword(word string) bool { return p.tok == tokKeyword && p.lexeme() == word }

func (p *parser) startsLine() bool {
	return strings.IndexByte(p.text[p.previousEnd:p.start], '\n') >= 0
}

// fullStop ends a statement. If the next line starts instead, it blames the line that lacks the stop.
func (p *parser) fullStop() {
	if p.accept(tokDot) {
		return
	}
	if p.tok == tokEOF || p.tok != tokIllegal && p.startsLine() {
		p.report(p.source.base+Pos(p.previousEnd), "missing full stop at the end of this statement",
			"end it with '.', or write ',' if the body goes on")
		panic(bailout{resumeHere: true})
	}
	p.unexpected("'.'", "separate the literals of a body with ',' and end each statement with '.'")
}

func (p *parser) statements() {
	for p.tok != tokEOF && !p.givesUp() {
		if p.tok != tokName || !p.plainFact() {
			p.statementOrRecover(p.statement)
		}
	}
}

func (p *parser) givesUp() bool {
	if len(*p.errs) < maxErrors {
		return false
	}
	p.report(p.pos(), "too many errors; the rest of the file is not read", "check that this file is a logic program")
	return true
}

func (p *parser) statementOrRecover(parse func()) {
	p.statementStart, p.nesting = p.start, 0
	first := len(p.program.Statements)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case bailout:
			p.program.Statements = p.program.Statements[:first]
			if !r.resumeHere || p.start == p.statementStart {
				p.skipStatement()
			}
		default:
			panic(r)
		}
	}()
	parse()
}

func (p *parser) skipStatement() {
	for p.tok != tokEOF && (p.tok != tokDot || isDigit(p.at(p.end))) {
		p.next()
	}
	p.accept(tokDot)
	if p.tok == tokOpenBracket {
		for p.tok != tokEOF && p.tok != tokDot && !p.accept(tokCloseBracket) {
			p.next()
		}
	}
}

// add appends statements that span from the start of the current one to the last token.
func (p *parser) add(statements ...*Statement) {
	for _, s := range statements {
		if s.Pos == 0 {
			s.Pos = p.source.base + Pos(p.statementStart)
		}
		if s.End == 0 {
			s.End = p.source.base + Pos(p.previousEnd)
		}
		s.Unused, s.Part = p.part != nil, p.part
		p.program.Statements = append(p.program.Statements, s)
	}
}

func (p *parser) statement() {
	switch {
	case p.tok == tokKeyword && p.directive():
	case p.accept(tokWeakIf):
		s := &Statement{Kind: Weak, Body: p.body()}
		p.expect(tokOpenBracket, "'['", "a weak constraint ends with its cost, as in :~ late(X). [1@0,X]")
		s.Terms = p.weightedTuple()
		p.expect(tokCloseBracket, "']'", "close the cost of the weak constraint")
		p.add(s)
	case p.accept(tokIf):
		p.add(&Statement{Body: p.body()})
	default:
		s := &Statement{Head: p.head()}
		if p.tok != tokQuestion {
			p.noteHead(s.Head)
		}
		switch {
		case s.Head.Kind == Atom && s.Head.Sign == Positive && p.acceptAs(tokQuestion, RolePunctuation):
			s.Kind = Query
			p.accept(tokDot)
		case p.accept(tokIf):
			s.Body = p.body()
		default:
			p.fullStop()
		}
		p.add(s)
	}
}

func (p *parser) weightedTuple() []*Term {
	terms := []*Term{p.term(), p.priority()}
	for p.accept(tokComma) {
		terms = append(terms, p.term())
	}
	return terms
}

func (p *parser) priority() *Term {
	if p.accept(tokAt) {
		return p.term()
	}
	return &Term{Pos: p.pos()}
}
