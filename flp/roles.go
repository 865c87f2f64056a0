package flp

import (
	"slices"
	"sort"
	"strings"
)

// A Role is what a [Token] does in its statement.
type Role uint8

// The roles.
const (
	RoleUnknown     Role = iota // an illegal character, or a name that an error has kept the parser from
	RoleComment                 // without its line end
	RoleVerbatim                // a whole #script or #theory, whose language is another
	RoleKeyword                 // a word with #, or not, \E, a quantifier, or the like
	RoleNumber                  // also #inf and #sup
	RoleString                  // with its quotes
	RoleVariable                // also _
	RolePredicate               // also a sort
	RoleFunction                // the name of a term: evaluable, a constructor or a constant
	RoleShown                   // the f of "#show f/1.", which names both a predicate and a function
	RoleLabel                   // the name of a part, a library, a theory atom or an external function
	RoleOperator                // a sign that belongs to a term or a name
	RoleRelation                // a comparison, an assignment, or the arrow of a rank
	RoleConnective              // between two formulas
	RolePunctuation             // a bracket, or what separates or ends the parts of a statement
)

// A Token is a word, a sign or a comment, as the user spelt it.
type Token struct {
	Role Role
	// Defines marks a name that is declared, assigned or derived here.
	Defines bool
	Offset  int // in bytes
	Text    string
	// Arities has the number of arguments of a predicate or a function. A pool can give it several.
	Arities []int
}

// Scan parses one text, as [Decode] returns it, for a tool that needs every token. It calls visit with
// each statement, faulty or not, and the comments before it, and last with any comments that are left.
// The slice is valid only during the call. Scan opens no included file. A non-nil error is a [Diagnostics].
func Scan(name, text string, dialect Dialect, visit func([]Token)) error {
	var errs Diagnostics
	program := &Program{OnScript: func(Script) {}}
	p := program.parserOf(name, text, dialect, &errs)
	if p == nil {
		return errs
	}
	p.notes = &notes{lexer: scanner{text: text}}
	for p.tok != tokEOF && !p.givesUp() {
		p.statementOrRecover(p.statement)
		program.Statements = program.Statements[:0]
		visit(p.notes.tokens(p.previousEnd))
	}
	if rest := p.notes.tokens(len(text)); len(rest) > 0 {
		visit(rest)
	}
	return errs.orNil()
}

// Keywords returns the words that start with #, in order.
func Keywords() []string { return slices.Clone(keywords) }

// notes holds what the parser knows of a statement's tokens, and the scanner cannot.
type notes struct {
	lexer scanner
	spans []Token // that are not split as the scanner would, in order
	roles []Token // without Text; a later one corrects an earlier
	list  []Token
}

func (p *parser) note(pos Pos, role Role, arities ...int) {
	if p.notes != nil {
		p.notes.roles = append(p.notes.roles, Token{Role: role, Offset: int(pos - p.source.base), Arities: slices.Clone(arities)})
	}
}

// noteDefinition adds to an earlier note.
func (p *parser) noteDefinition(pos Pos) {
	if p.notes != nil {
		p.notes.roles = append(p.notes.roles, Token{Defines: true, Offset: int(pos - p.source.base)})
	}
}

func (p *parser) noteDeclared(pos Pos, role Role, arity int) {
	p.note(pos, role, arity)
	p.noteDefinition(pos)
}

func (p *parser) noteSpan(start, end int, role Role) {
	if p.notes != nil {
		p.notes.spans = append(p.notes.spans, Token{Role: role, Offset: start, Text: p.text[start:end]})
	}
}

// acceptAs is accept for a token whose role depends on its place.
func (p *parser) acceptAs(tok token, role Role) bool {
	if p.tok == tok {
		p.note(p.pos(), role)
	}
	return p.accept(tok)
}

// noteName takes a function, or a pool of its arguments.
func (p *parser) noteName(t *Term, role Role) {
	if p.notes == nil {
		return
	}
	alternatives := []*Term{t}
	if t.Kind == Pool {
		alternatives = t.Args
	}
	for _, f := range alternatives {
		p.note(f.Pos, role, len(f.Args))
	}
}

// noteHead marks what a head, or a formula, can derive or assign.
func (p *parser) noteHead(l *Literal) {
	if p.notes == nil || l == nil || l.Sign != Positive {
		return
	}
	switch l.Kind {
	case Atom, Assignment, Comparison:
		t := l.Term
		if l.Kind == Comparison && (t.Kind != Function || l.Guards[0].Op != Equal) {
			return
		}
		for t.Kind == Unary || t.Kind == Pool {
			t = t.Args[0]
		}
		p.noteDefinition(t.Pos)
	case Aggregate, Disjunction:
		for _, e := range l.Elements {
			p.noteHead(e.Head)
		}
	case Compound:
		for i, operand := range l.Elements[0].Condition {
			if isPremise := l.Op == Negation || l.Op == Implies && i == 0 || l.Op == If && i == 1; !isPremise {
				p.noteHead(operand)
			}
		}
	}
}

// tokens returns all from the last call up to end, and forgets the notes.
func (n *notes) tokens(end int) []Token {
	n.list = n.list[:0]
	for s := &n.lexer; s.end < end; {
		s.next()
		n.addComments(s.previousEnd, s.start)
		t := Token{Role: lexicalRole(s), Offset: s.start, Text: s.lexeme()}
		if len(n.spans) > 0 && n.spans[0].Offset == s.start {
			t, n.spans = n.spans[0], n.spans[1:]
			s.end = s.start + len(t.Text)
		}
		if s.tok != tokEOF {
			n.list = append(n.list, t)
		}
	}
	for _, note := range n.roles {
		i := sort.Search(len(n.list), func(i int) bool { return n.list[i].Offset >= note.Offset })
		if i < len(n.list) && n.list[i].Offset == note.Offset {
			n.list[i].learn(note)
		}
	}
	n.roles, n.spans = n.roles[:0], nil
	return n.list
}

func (t *Token) learn(note Token) {
	switch {
	case note.Defines:
		t.Defines = t.Arities != nil
	case note.Role != t.Role || note.Arities == nil:
		t.Role, t.Arities = note.Role, note.Arities
	case !slices.Contains(t.Arities, note.Arities[0]):
		t.Arities = append(t.Arities, note.Arities[0])
	}
}

// addComments takes the room between two tokens.
func (n *notes) addComments(from, to int) {
	s := &n.lexer
	for {
		skipped := strings.IndexAny(s.text[from:to], "%#")
		if skipped < 0 {
			return
		}
		start := from + skipped
		if strings.HasPrefix(s.text[start:], "%*") {
			from = s.blockCommentEnd(start)
		} else {
			from = s.lineEnd(start)
		}
		n.list = append(n.list, Token{Role: RoleComment, Offset: start, Text: s.text[start:from]})
	}
}

func lexicalRole(s *scanner) Role {
	switch s.tok {
	case tokIllegal, tokName:
		return RoleUnknown
	case tokVariable:
		return RoleVariable
	case tokNumber:
		return RoleNumber
	case tokString:
		return RoleString
	case tokKeyword, tokNot, tokFalse, tokTrue, tokForAll, tokForSome:
		return RoleKeyword
	case tokDots, tokBar, tokAt, tokTilde:
		return RoleOperator
	case tokIn, tokAssign, tokDefault, tokArrow:
		return RoleRelation
	}
	switch {
	case comparisons[s.tok] != 0:
		return RoleRelation
	case binaryOperators[s.tok] != 0:
		return RoleOperator
	}
	return RolePunctuation
}
