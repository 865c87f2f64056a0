package store

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/program"
)

// LoadFacts adds the plain facts of a relation.
func (st *Store) LoadFacts(r *Relation, lists []*flp.FactList) {
	tuple := make([]symbol, r.Atoms.Width)
	for _, list := range lists {
		st.report.Watch(list.Pos[0], func() {
			if !r.Function {
				r.Atoms.Reserve(int(r.Atoms.Len()) + len(list.Pos))
			}
			for i, pos := range list.Pos {
				st.report.Poll()
				for j, arg := range list.Args[i*len(tuple) : (i+1)*len(tuple)] {
					tuple[j] = st.FactArgument(arg)
				}
				if st.Place = pos; r.Function {
					st.Assign(r, st.CellRow(r, tuple[:r.Arity]), tuple[r.Arity], nil)
				} else {
					st.Derive(r, tuple, nil)
				}
			}
		})
		if cost := st.report.Cost(list.Pos[0]); cost != nil {
			cost.Instances = int64(len(list.Pos))
		}
	}
}

// FactArgument returns the symbol for an argument of a plain fact.
func (st *Store) FactArgument(arg flp.FactArg) symbol {
	if arg&1 == 0 {
		return st.enc.Symbols.Integer(int64(arg >> 1))
	}
	if st.constants == nil {
		st.constants = make([]symbol, len(st.report.Source.Constants))
	}
	if st.constants[arg>>1] == program.None {
		st.constants[arg>>1] = expr.Atomic(st.enc.Symbols, st.report.Source.Constants[arg>>1])
	}
	return st.constants[arg>>1]
}
