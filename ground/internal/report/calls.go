package report

import (
	"errors"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// ErrNoFunction says that nobody supplies an external function.
var ErrNoFunction = errors.New("there is no such external function")

// Calls are those of external functions, with their results.
type Calls struct {
	function func(*program.Symbols, program.Symbol) ([]program.Symbol, error)
	results  map[program.Symbol][]program.Symbol
}

// A CallError unwinds the grounder when an external function fails.
type CallError struct {
	flp.Diagnostics
	cause error
}

func (e CallError) Unwrap() []error { return []error{e.Diagnostics, e.cause} }

// Supply sets what answers the calls, which may be nil, and forgets the results so far.
func (c *Calls) Supply(function func(*program.Symbols, program.Symbol) ([]program.Symbol, error)) {
	*c = Calls{function, map[program.Symbol][]program.Symbol{}}
}

// Call returns the results of a call at pos.
func (r *Reporter) Call(pos flp.Pos, call program.Symbol) []program.Symbol {
	results, known := r.results[call]
	if known {
		return results
	}
	err := ErrNoFunction
	if r.function != nil {
		results, err = r.function(r.Symbols, call)
	}
	switch {
	case errors.Is(err, ErrNoFunction):
		results = nil
		r.Warn(Warning{pos, "call"}, func() (string, string) {
			return "nothing supplies the external function " + r.Symbols.Name(call) + ", so this call is undefined",
				"define it in a #script and pass --scripts, or compute it by rules, as in f(X) := X*X :- n(X)."
		})
	case err != nil:
		r.Poll()
		panic(CallError{flp.Diagnostics{r.Source.Diagnose(pos, "the call "+r.Brief(call)+" failed: "+err.Error(), "correct the function or its arguments")}, err})
	}
	r.results[call] = results
	return results
}
