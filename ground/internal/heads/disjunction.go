package heads

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/join"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A disjunct is an atom with a condition. It has no atom if that is a fact, or if its term is undefined.
type disjunct struct {
	rel       *store.Relation
	tuple     []symbol
	condition lit
}

func (w *Writer) emitDisjunction(x *join.Executor) {
	g := x.Rule.Head.Disjuncts
	if g.Open && !x.Complete {
		body := slices.Clone(x.Body)
		x.Postpone(func() {
			x.Body = append(x.Body, body...)
			w.emitDisjunction(x)
		})
		return
	}
	var disjuncts []disjunct
	for _, e := range g.Elements {
		if len(e.Condition) == 0 {
			disjuncts = append(disjuncts, disjunctOf(x, e))
		} else {
			disjuncts = append(disjuncts, w.conditionalDisjuncts(x, g, e)...)
		}
	}
	switch {
	case slices.ContainsFunc(disjuncts, func(d disjunct) bool { return d.rel == nil && d.condition == program.True }):
	case len(disjuncts) == 1 && disjuncts[0].condition == program.True:
		w.store.Derive(disjuncts[0].rel, disjuncts[0].tuple, x.Body)
	default:
		w.addDisjunction(x, disjuncts)
	}
}

func disjunctOf(x *join.Executor, e *plan.Element) disjunct {
	d := disjunct{e.Head.Rel, make([]symbol, len(e.Head.Args)), program.True}
	if !x.Values(e.Head.Args, d.tuple) {
		d.rel = nil
	} else if row := d.rel.Atoms.Find(d.tuple); row != table.NoRow && d.rel.Atoms.Lit(row) == program.True {
		d.rel = nil
	}
	return d
}

// conditionalDisjuncts gives one disjunct for each value of the variables in the atom of e, as clingo does.
// Taken apart, an instance whose condition rests on the atom would leave that atom without support.
func (w *Writer) conditionalDisjuncts(x *join.Executor, g *plan.Goal, e *plan.Element) (disjuncts []disjunct) {
	keys, key := table.Set{Width: len(e.Head.Regs)}, make([]symbol, len(e.Head.Regs))
	var conditions [][]lit
	x.EachMatch(g, e, func(condition []lit) {
		for i, reg := range e.Head.Regs {
			key[i] = x.Regs[reg]
		}
		row, fresh := keys.Add(key)
		if fresh {
			disjuncts, conditions = append(disjuncts, disjunctOf(x, e)), append(conditions, nil)
		}
		conditions[row] = append(conditions[row], w.enc.And(condition...))
	})
	for i, alternatives := range conditions {
		disjuncts[i].condition = w.enc.Or(alternatives...)
	}
	return disjuncts
}

// addDisjunction reads "a : c" as clingo does: c holds "there", and implies a.
func (w *Writer) addDisjunction(x *join.Executor, disjuncts []disjunct) {
	var atoms []lit
	for _, d := range disjuncts {
		if d.rel == nil {
			x.Push(w.enc.Not(d.condition))
			continue
		}
		atom := w.store.Possible(d.rel, d.tuple)
		if d.condition != program.True {
			chosen := w.enc.NewAtom()
			w.enc.Rule(atom, chosen, d.condition)
			w.enc.Rule(chosen, atom, w.enc.Signed(flp.NotNot, d.condition))
			w.enc.Forbid(chosen, -d.condition)
			atom = chosen
		}
		atoms = append(atoms, atom)
	}
	slices.Sort(atoms)
	w.enc.Disjunction(slices.Compact(atoms), x.Body)
}
