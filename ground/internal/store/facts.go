package store

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/program"
)

// factsPerBatch is about the number of loads that a processor can have under way.
const factsPerBatch = 32

// LoadFacts adds the plain facts of a relation.
func (st *Store) LoadFacts(r *Relation, lists []*flp.FactList) {
	for _, list := range lists {
		st.report.Watch(list.Pos[0], func() { st.loadList(r, list) })
		if cost := st.report.Cost(list.Pos[0]); cost != nil {
			cost.Instances = int64(len(list.Pos))
		}
	}
}

func (st *Store) loadList(r *Relation, list *flp.FactList) {
	if !r.Function {
		r.Atoms.Reserve(int(r.Atoms.Len()) + len(list.Pos))
	}
	width, args := r.Atoms.Width, list.Args
	var tuples []symbol
	for places := range slices.Chunk(list.Pos, factsPerBatch) {
		st.report.Poll()
		tuples = tuples[:0]
		for _, arg := range args[:len(places)*width] {
			tuples = append(tuples, st.FactArgument(arg))
		}
		args = args[len(tuples):]
		r.Atoms.Prefetch(tuples)
		for i, pos := range places {
			tuple := tuples[i*width : (i+1)*width]
			if st.Place = pos; !r.Function {
				st.Derive(r, tuple, nil)
			} else if at := st.CellRow(r, tuple[:r.Arity]); at < r.Cells.Earlier {
				st.RedefineCell(r, at, true, tuple[r.Arity])
			} else {
				st.Assign(r, at, tuple[r.Arity], nil)
			}
		}
	}
}

// FactArgument returns the symbol for an argument of a plain fact.
func (st *Store) FactArgument(arg flp.FactArg) symbol {
	if arg&1 == 0 {
		return st.enc.Symbols.Integer(int64(arg >> 1))
	}
	if int(arg>>1) >= len(st.constants) {
		st.constants = append(st.constants, make([]symbol, len(st.report.Source.Constants)-len(st.constants))...)
	}
	if st.constants[arg>>1] == program.None {
		st.constants[arg>>1] = expr.Atomic(st.enc.Symbols, st.report.Source.Constants[arg>>1])
	}
	return st.constants[arg>>1]
}
