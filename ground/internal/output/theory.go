package output

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Package translate keeps the variables of theory atoms in one function.
var theoryVariables = translate.Signature{Name: "#integer", Arity: 1, Function: true}

// isListedToShow looks up what &show has: anything at all, a name, or a signature.
func (w *Writer) isListedToShow(tuple ...symbol) bool {
	r := w.Store.Find(translate.Signature{Name: "#integer shown", Arity: len(tuple)})
	return r != nil && r.Atoms.Find(tuple) != table.NoRow
}

func (w *Writer) showsVariable(name symbol) bool {
	if !w.isListedToShow() || w.isListedToShow(name) {
		return true
	}
	symbols := w.enc.Symbols
	return symbols.Kind(name) != program.KindString && !symbols.Negated(name) &&
		w.isListedToShow(symbols.Function(symbols.Intern(symbols.Name(name)), false), symbols.Integer(int64(len(symbols.Args(name)))))
}

// variables shows each variable of a theory under its own name.
func (w *Writer) variables(r *store.Relation) {
	first := len(w.enc.Outputs)
	w.function(r, false, func(name []symbol, v symbol) program.Output {
		return program.Output{Term: name[0], Value: v, Hidden: !w.showsVariable(name[0])}
	})
	named := slices.DeleteFunc(w.enc.Outputs[first:], func(o program.Output) bool { return o.Term == o.Value }) // the function has numbers too
	w.enc.Outputs = w.enc.Outputs[:first+len(named)]
}
