package solve

import (
	"fmt"

	"github.com/fasp-solver/fasp/ground/program"
)

// A Term is a ground term of a program. Terms of one program can be compared with ==.
// The zero Term is no term: it has no name, no value and no text.
type Term struct {
	symbols *program.Symbols
	symbol  program.Symbol
	text    string // of a term that the program's table lacks, which is only read
}

// TermOf returns a symbol of a table as a term.
func TermOf(symbols *program.Symbols, s program.Symbol) Term {
	return Term{symbols: symbols, symbol: s}
}

// ParseTerm reads a ground term without operators, as [Term.String] prints it. The term belongs to no program.
func ParseTerm(text string) (Term, error) {
	symbols := program.NewSymbols()
	if s := symbols.Parse(text); s != program.None {
		return TermOf(symbols, s), nil
	}
	return Term{}, fmt.Errorf("%q is not a ground term", text)
}

func readTerm(symbols *program.Symbols, text string) Term {
	if text == "" {
		return Term{}
	}
	if s := symbols.Find(text); s != program.None {
		return Term{symbols: symbols, symbol: s}
	}
	return Term{symbols: symbols, text: text}
}

// inTable returns a table that has the term.
func (t Term) inTable() (*program.Symbols, program.Symbol) {
	if t.symbol != program.None {
		return t.symbols, t.symbol
	}
	own := program.NewSymbols()
	return own, own.Parse(t.text)
}

// Int returns the value of an integer.
func (t Term) Int() (n int64, ok bool) {
	symbols, s := t.inTable()
	return symbols.Int(s)
}

// Text returns the content of a string.
func (t Term) Text() (text string, ok bool) {
	if symbols, s := t.inTable(); symbols.Kind(s) == program.KindString {
		return symbols.Name(s), true
	}
	return "", false
}

// Name returns the name of a constant or compound term, after a "-" if it is negated, and "" for any other.
func (t Term) Name() string {
	switch symbols, s := t.inTable(); {
	case s == program.None || symbols.Kind(s) == program.KindString:
		return ""
	case symbols.Negated(s):
		return "-" + symbols.Name(s)
	default:
		return symbols.Name(s)
	}
}

// Args returns the arguments of a compound term or tuple.
func (t Term) Args() (args []Term) {
	symbols, s := t.inTable()
	for _, arg := range symbols.Args(s) {
		if symbols == t.symbols {
			args = append(args, Term{symbols: symbols, symbol: arg})
		} else {
			args = append(args, readTerm(t.symbols, symbols.Format(arg)))
		}
	}
	return args
}

// String returns the term as source text.
func (t Term) String() string {
	if t.symbol == program.None {
		return t.text
	}
	return t.symbols.Format(t.symbol)
}
