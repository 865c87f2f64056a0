package control

import (
	"fmt"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/internal/syntax"
)

// Functions gives the results of each call @name(args): one term, or several as a pool does.
// For a name that it lacks it returns [ground.ErrNoFunction], and any other error ends the grounding.
// It is called once for each distinct call of one [Control.Ground], on the goroutine of that.
type Functions func(name string, args []solve.Term) (results []any, err error)

// Call is f as a [ground.Options.Call].
func (f Functions) Call(symbols *program.Symbols, call program.Symbol) ([]program.Symbol, error) {
	if f == nil {
		return nil, ground.ErrNoFunction
	}
	values, err := f(strings.TrimPrefix(symbols.Name(call), "@"), solve.TermOf(symbols, call).Args())
	if err != nil {
		return nil, err
	}
	terms, err := syntaxOf(values)
	results := make([]program.Symbol, len(terms))
	for i, t := range terms {
		results[i] = evaluate(symbols, t)
	}
	return results, err
}

// Const returns the value of a #const, or of a constant from [Control.Define], if it has one value.
func (c *Control) Const(name string) (solve.Term, bool) {
	if t := c.translator.Const(name); t != nil {
		symbols := program.NewSymbols()
		if s := evaluate(symbols, t); s != program.None {
			return solve.TermOf(symbols, s), true
		}
	}
	return solve.Term{}, false
}

// evaluate takes a term in which arithmetic on numbers is done. It returns None if the term has no single value.
func evaluate(symbols *program.Symbols, t *flp.Term) program.Symbol {
	args := make([]program.Symbol, len(t.Args))
	for i, arg := range t.Args {
		if args[i] = evaluate(symbols, arg); args[i] == program.None {
			return program.None
		}
	}
	switch {
	case t.Kind == flp.Number:
		return symbols.Integer(t.Int)
	case t.Kind == flp.String:
		return symbols.String(t.Name)
	case t.Kind == flp.Infimum:
		return program.Infimum
	case t.Kind == flp.Supremum:
		return program.Supremum
	case t.Kind == flp.Function && !t.IsCall():
		return symbols.Function(symbols.Intern(t.Name), false, args...)
	case t.Op == flp.Minus:
		return symbols.Negate(args[0])
	}
	return program.None
}

// maxDepth ends a tuple that contains itself.
const maxDepth = 20_000

func syntaxOf(values []any) ([]*flp.Term, error) { return syntaxAt(values, 0) }

func syntaxAt(values []any, depth int) (terms []*flp.Term, err error) {
	if depth > maxDepth {
		return nil, fmt.Errorf("a tuple is nested more than %d deep", maxDepth)
	}
	terms = make([]*flp.Term, len(values))
	for i, value := range values {
		switch v := value.(type) {
		case []any:
			terms[i] = &flp.Term{Kind: flp.Function}
			terms[i].Args, err = syntaxAt(v, depth+1)
		case solve.Term:
			symbols := program.NewSymbols()
			if s := symbols.Parse(v.String()); s != program.None {
				terms[i] = syntax.Of(symbols, s)
			} else {
				err = fmt.Errorf("%q is no term", v)
			}
		default:
			var scratch flp.Program
			if err = scratch.AddFact("term", value); err == nil {
				terms[i] = scratch.Statements[0].Head.Term.Args[0]
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return terms, nil
}
