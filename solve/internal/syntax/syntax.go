// Package syntax turns ground terms back into the trees that rules are made of.
package syntax

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Of returns the tree of a symbol.
func Of(symbols *program.Symbols, s program.Symbol) *flp.Term {
	switch symbols.Kind(s) {
	case program.KindInteger:
		n, _ := symbols.Int(s)
		return &flp.Term{Int: n}
	case program.KindString:
		return &flp.Term{Kind: flp.String, Name: symbols.Name(s)}
	case program.KindInfimum:
		return &flp.Term{Kind: flp.Infimum}
	case program.KindSupremum:
		return &flp.Term{Kind: flp.Supremum}
	}
	t := &flp.Term{Kind: flp.Function, Name: symbols.Name(s)}
	for _, arg := range symbols.Args(s) {
		t.Args = append(t.Args, Of(symbols, arg))
	}
	if symbols.Negated(s) {
		return &flp.Term{Kind: flp.Unary, Op: flp.Minus, Args: []*flp.Term{t}}
	}
	return t
}
