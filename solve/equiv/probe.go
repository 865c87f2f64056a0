package equiv

import (
	"context"
	"strconv"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// asAtom returns "f(a,b)" for "f(a)=b", and any other shown text as it is.
func asAtom(text string) string {
	for i, quoted := 0, false; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted || c != '=':
		case text[i-1] == ')':
			return text[:i-1] + "," + text[i+1:] + ")"
		default:
			return text[:i] + "(" + text[i+1:] + ")"
		}
	}
	return text
}

// A form is the set of ways in which a program shows the atoms of one name and arity.
type form uint8

const (
	asAtoms form = 1 << iota
	asValues
	asTerms
)

// anyTerm is a key for the shown terms with holes, which could be anything.
const anyTerm = ""

func formKey(symbols *program.Symbols, term program.Symbol, isValue bool) string {
	columns := len(symbols.Args(term))
	if isValue {
		columns++
	}
	return symbols.Name(term) + "/" + strconv.Itoa(columns) + strconv.FormatBool(symbols.Negated(term))
}

func formsOf(p *program.Program) map[string]form {
	forms := map[string]form{}
	add := func(o program.Output) {
		switch key := formKey(p.Symbols, o.Term, o.Value != program.None); {
		case o.Hidden:
		case o.Derived:
			forms[key] |= asTerms
		case o.Value != program.None:
			forms[key] |= asValues
		default:
			forms[key] |= asAtoms
		}
	}
	for _, o := range p.Outputs {
		add(o)
	}
	for _, t := range p.Templates {
		if add(t.Output); t.Derived {
			forms[anyTerm] = asTerms
		}
	}
	return forms
}

// assumptionsFor returns what a model of l must meet to show what m does, as far as assumptions can say it.
// It returns nil if m shows what l never does.
func (l *listing) assumptionsFor(m *solve.Model) map[string]bool {
	assumptions, p := map[string]bool{}, l.program
	for _, o := range p.Outputs {
		if f := l.forms[formKey(p.Symbols, o.Term, o.Value != program.None)]; !o.Hidden && (f == asAtoms || f == asValues) {
			assumptions[string(p.AppendOutput(nil, o))] = false
		}
	}
	symbols := program.NewSymbols()
	for text := range m.Shown() {
		s := symbols.Parse(asAtom(text))
		switch args := symbols.Args(s); l.forms[formKey(symbols, s, false)] {
		case 0:
			return nil
		case asAtoms:
			assumptions[symbols.Format(s)] = true
		case asValues:
			last := len(args) - 1
			value := symbols.Format(args[last])
			cell := symbols.Function(symbols.Intern(symbols.Name(s)), false, append([]program.Symbol(nil), args[:last]...)...)
			assumptions[symbols.Format(cell)+"="+value] = true
		}
	}
	return assumptions
}

// maxCandidates is how many models are tried where the assumptions leave a choice.
const maxCandidates = 64

// surelyLacks searches for one model of the other program, and may give up.
func (l *listing) surelyLacks(ctx context.Context, m *solve.Model, d digest) (bool, error) {
	if l.forms[anyTerm] != 0 {
		return false, nil
	}
	options, tried := l.Options, 0
	if options.Assumptions = l.assumptionsFor(m); options.Assumptions == nil {
		return true, nil
	}
	for candidate, err := range solve.Models(ctx, l.program, options) {
		if tried++; err != nil || l.digestOf(candidate) == d || tried == maxCandidates {
			return false, err
		}
	}
	return true, nil
}
