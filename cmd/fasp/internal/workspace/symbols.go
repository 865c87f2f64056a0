package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// A Symbol is a predicate, with its classical negation, or the name of a term.
type Symbol struct {
	Name   string
	Arity  int
	IsTerm bool
}

func (s Symbol) String() string { return fmt.Sprintf("%s/%d", s.Name, s.Arity) }

// A Kind is what a program makes of a symbol.
type Kind uint8

// The kinds.
const (
	Predicate Kind = iota
	Sort
	Evaluable
	Constructor
	Constant // of #const
	Parameter
)

func (k Kind) String() string {
	return [...]string{"predicate", "sort", "evaluable function", "constructor", "constant", "parameter of a part"}[k]
}

type symbolTable struct {
	byName       map[string][]Symbol
	kinds        map[Symbol]Kind // all but plain predicates and constructors
	declarations map[Symbol][]*flp.Statement
}

func (p *Program) readSymbols() *symbolTable {
	table := &symbolTable{map[string][]Symbol{}, map[Symbol]Kind{}, map[Symbol][]*flp.Statement{}}
	for _, f := range p.files {
		table.readNames(f)
	}
	for _, f := range translate.Functions(&p.source) {
		table.kinds[Symbol{f.Name, f.Arity, true}] = Evaluable
	}
	for _, s := range p.source.Statements {
		table.readDeclaration(s)
	}
	return table
}

func (table *symbolTable) readNames(f *File) {
	tokens := f.Tokens()
	var cell *flp.Token // the last function that a head defines
	for i, t := range tokens {
		switch {
		case t.Role == flp.RolePredicate || t.Role == flp.RoleFunction:
			for _, arity := range t.Arities {
				if s := (Symbol{t.Text, arity, t.Role == flp.RoleFunction}); !slices.Contains(table.byName[t.Text], s) {
					table.byName[t.Text] = append(table.byName[t.Text], s)
				}
			}
			if t.Defines && t.Role == flp.RoleFunction {
				cell = &tokens[i]
			}
		case t.Text == ".":
			cell = nil
		case cell != nil && t.Role == flp.RoleRelation && slices.Contains([]string{":=", "^=", "in", "∈"}, t.Text):
			// The tree lacks a rule whose body is being typed.
			table.kinds[Symbol{cell.Text, cell.Arities[0], true}], cell = Evaluable, nil
		}
	}
}

func (table *symbolTable) readDeclaration(s *flp.Statement) {
	if s.Part != nil {
		for _, name := range s.Part.Parameters {
			table.kinds[Symbol{name, 0, true}] = Parameter
		}
	}
	symbol := Symbol{s.Name, s.Arity, true}
	switch s.Kind {
	case flp.Const:
		symbol.Arity = 0
		table.kinds[symbol] = Constant
	case flp.DeclareSort:
		symbol = Symbol{s.Name, 1, false}
		table.kinds[symbol] = Sort
	case flp.DeclarePredicate:
		symbol.IsTerm = false
	case flp.DeclareFunction, flp.DeclareConstructor:
	default:
		return
	}
	table.declarations[symbol] = append(table.declarations[symbol], s)
}

// KindOf returns what a symbol is in this program.
func (p *Program) KindOf(s Symbol) Kind {
	if kind, ok := p.symbols().kinds[s]; ok || !s.IsTerm {
		return kind
	}
	return Constructor
}

// SymbolsOf returns what a token names. That is several symbols in a pool with several arities, in a
// #show of both a predicate and a function, and after a syntax error, where only the name is known.
func (p *Program) SymbolsOf(t flp.Token) (symbols []Symbol) {
	if t.Role == flp.RoleUnknown {
		return p.symbols().byName[t.Text]
	}
	for _, arity := range t.Arities {
		s := Symbol{t.Text, arity, t.Role == flp.RoleFunction}
		if f := (Symbol{t.Text, arity, true}); t.Role == flp.RoleShown && p.KindOf(f) == Evaluable {
			if symbols = append(symbols, f); !slices.Contains(p.symbols().byName[t.Text], s) {
				continue
			}
		}
		symbols = append(symbols, s)
	}
	return symbols
}

func (p *Program) allSymbols() (symbols []Symbol) {
	for _, named := range p.symbols().byName {
		symbols = append(symbols, named...)
	}
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Or(strings.Compare(a.Name, b.Name), a.Arity-b.Arity) })
	return symbols
}

// Describe returns Markdown on the name at offset, or "".
func (p *Program) Describe(f *File, offset int) (string, Span) {
	t, ok := f.nameAt(offset)
	if !ok {
		return "", Span{}
	}
	var parts []string
	for _, s := range p.SymbolsOf(t) {
		parts = append(parts, p.describe(s))
	}
	return strings.Join(parts, "\n\n"), f.spanOf(t)
}

// maxQuoted cuts off the members of a large sort.
const maxQuoted = 300

func (p *Program) describe(s Symbol) string {
	kind, declarations := p.KindOf(s), p.symbols().declarations[s]
	text := fmt.Sprintf("`%v`: %v", s, kind)
	hasRank := slices.ContainsFunc(declarations, func(d *flp.Statement) bool { return len(d.Terms) > 0 })
	switch {
	case kind == Evaluable && hasRank:
		text += ", total on its rank"
	case kind == Evaluable:
		text += " without a rank, so it may be undefined"
	case kind == Constructor:
		text += ", which stands for itself"
	}
	for _, d := range declarations {
		quoted := d.Format(flp.FLP)
		if len(quoted) > maxQuoted {
			quoted = strings.ToValidUTF8(quoted[:maxQuoted], "") + "…"
		}
		text += "\n\n```fasp\n" + quoted + "\n```"
	}
	return text
}

// An Entry of an outline is the first statement of a file that defines a symbol.
type Entry struct {
	Symbol
	Kind            Kind
	Name, Statement Span
}

// Outline returns the symbols that f defines, in its order.
func (p *Program) Outline(f *File) (entries []Entry) {
	seen := map[Symbol]bool{}
	for _, t := range f.Tokens() {
		if !t.Defines {
			continue
		}
		for _, s := range p.SymbolsOf(t) {
			if !seen[s] {
				seen[s] = true
				statement := f.statementAt(t.Offset)
				entries = append(entries, Entry{s, p.KindOf(s), f.spanOf(t), Span{f, statement[0].Offset, f.spanOf(statement[len(statement)-1]).End}})
			}
		}
	}
	return entries
}
