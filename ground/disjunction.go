package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// A disjunct is an atom with a condition. It has no atom if that is a fact, or if its term is undefined.
type disjunct struct {
	rel       *relation
	tuple     []symbol
	condition lit
}

func (x *executor) emitDisjunction() {
	g := x.rule.head.disjuncts
	if g.open && !x.complete {
		d := x.deferral(g, 0)
		d.body = slices.Clone(x.body)
		x.disjunctions = append(x.disjunctions, d)
		return
	}
	var disjuncts []disjunct
	for _, e := range g.elements {
		if len(e.condition) == 0 {
			disjuncts = append(disjuncts, x.disjunctOf(e))
		} else {
			disjuncts = append(disjuncts, x.conditionalDisjuncts(g, e)...)
		}
	}
	switch {
	case slices.ContainsFunc(disjuncts, func(d disjunct) bool { return d.rel == nil && d.condition == program.True }):
	case len(disjuncts) == 1 && disjuncts[0].condition == program.True:
		x.derive(disjuncts[0].rel, disjuncts[0].tuple, x.body)
	default:
		x.addDisjunction(disjuncts)
	}
}

func (x *executor) disjunctOf(e *element) disjunct {
	d := disjunct{e.head.rel, make([]symbol, len(e.head.args)), program.True}
	if !x.values(e.head.args, d.tuple) {
		d.rel = nil
	} else if row := d.rel.atoms.Find(d.tuple); row != table.NoRow && d.rel.atoms.lit(row) == program.True {
		d.rel = nil
	}
	return d
}

// conditionalDisjuncts gives one disjunct for each value of the variables in the atom of e, as clingo does.
// Taken apart, an instance whose condition rests on the atom would leave that atom without support.
func (x *executor) conditionalDisjuncts(g *goal, e *element) (disjuncts []disjunct) {
	keys, key := table.Set{Width: len(e.head.regs)}, make([]symbol, len(e.head.regs))
	var conditions [][]lit
	x.eachMatch(g, e, func(condition []lit) {
		for i, reg := range e.head.regs {
			key[i] = x.regs[reg]
		}
		row, fresh := keys.Add(key)
		if fresh {
			disjuncts, conditions = append(disjuncts, x.disjunctOf(e)), append(conditions, nil)
		}
		conditions[row] = append(conditions[row], x.enc.And(condition...))
	})
	for i, alternatives := range conditions {
		disjuncts[i].condition = x.enc.Or(alternatives...)
	}
	return disjuncts
}

// addDisjunction reads "a : c" as clingo does: c holds "there", and implies a.
func (x *executor) addDisjunction(disjuncts []disjunct) {
	var atoms []lit
	for _, d := range disjuncts {
		if d.rel == nil {
			x.push(x.enc.Not(d.condition))
			continue
		}
		atom := x.possible(d.rel, d.tuple)
		if d.condition != program.True {
			chosen := x.enc.NewAtom()
			x.enc.Rule(atom, chosen, d.condition)
			x.enc.Rule(chosen, atom, x.signed(flp.NotNot, d.condition))
			x.enc.Forbid(chosen, -d.condition)
			atom = chosen
		}
		atoms = append(atoms, atom)
	}
	slices.Sort(atoms)
	x.enc.Disjunction(slices.Compact(atoms), x.body)
}
