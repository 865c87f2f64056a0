package output

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Package translate keeps the variables of theory atoms in one function, and lists those to show.
var (
	theoryVariables = translate.Signature{Name: "#integer", Arity: 1, Function: true}
	shownVariables  = translate.Signature{Name: "#integer shown", Arity: 1}
)

// variables shows each variable of a theory under its own name.
func (w *Writer) variables(r *store.Relation) {
	shown := w.Store.Relation(shownVariables)
	first := len(w.enc.Outputs)
	w.function(r, false, func(name []symbol, v symbol) program.Output {
		return program.Output{Term: name[0], Value: v, Hidden: shown.Atoms.Find(name) == table.NoRow}
	})
	named := slices.DeleteFunc(w.enc.Outputs[first:], func(o program.Output) bool { return o.Term == o.Value }) // the function has numbers too
	w.enc.Outputs = w.enc.Outputs[:first+len(named)]
}
