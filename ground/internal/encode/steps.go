package encode

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// steps is what an encoder keeps if its program is handed over bit by bit.
type steps struct {
	// mayGetRules reports whether an atom of an earlier grounding can still be derived.
	mayGetRules func(atom Lit) bool
	handed      []program.Cell // as the solver has them
	late        []lateValue
}

// A lateValue is an atom that a ranged cell has got after it was handed over.
type lateValue struct {
	cell  int
	value int64
	atom  Lit
}

// InSteps prepares for [Encoder.EndStep] in place of [Encoder.Finish].
func (e *Encoder) InSteps(mayGetRules func(atom Lit) bool) {
	e.steps = &steps{mayGetRules: mayGetRules}
}

func (e *Encoder) isHandedOver(cell int) bool { return e.steps != nil && cell < len(e.steps.handed) }

// valueAtom makes the atom for a value of a ranged cell.
func (e *Encoder) valueAtom(cell int, value int64) Lit {
	atom := e.MarkClassical(e.NewAtom())
	if e.isHandedOver(cell) {
		e.steps.late = append(e.steps.late, lateValue{cell, value, atom})
	}
	return atom
}

// derivesEarlierAtom adds a rule for an atom from before the held component, and reports whether r is one.
// Propagation does not see it, so its atoms must stay as they are.
func (e *Encoder) derivesEarlierAtom(r program.Rule) bool {
	if !slices.ContainsFunc(r.Head, func(atom Lit) bool { return !e.isHeld(atom) }) {
		return false
	}
	for _, atom := range r.Head {
		e.mark(atom, opaque|pinned)
	}
	for _, l := range r.Body {
		e.mark(l.Atom(), pinned)
	}
	e.Rules.Add(r)
	return true
}

// Flush returns a snapshot of the rules so far.
func (e *Encoder) Flush() *program.Program {
	e.closeChoice()
	return e.Snapshot()
}

// EndStep returns the program so far. It keeps the atoms that nothing uses yet, since a later step may.
func (e *Encoder) EndStep() *program.Program {
	e.Complete()
	s := e.steps
	for _, v := range s.late {
		terms := []program.LinearTerm{{Cell: v.cell, Factor: 1}}
		e.Rule(v.atom, append(e.between(terms, v.value), e.Cells[v.cell].Defined)...)
	}
	s.late = s.late[:0]
	for i := len(s.handed); i < len(e.Cells); i++ {
		s.handed = append(s.handed, e.withValues(i))
	}
	p := e.Flush()
	p.Cells = slices.Clip(s.handed)
	return p
}

// withValues returns a cell with those of its atoms that are in its range.
func (e *Encoder) withValues(cell int) program.Cell {
	c, mentioned := e.Cells[cell], e.cells.facts[cell].mentioned
	if c.Ranges == nil {
		return c
	}
	c.Values, c.Atoms = nil, nil
	add := func(n int64, atom Lit) {
		if e.CellDomain(cell).HasInteger(n) {
			c.Values, c.Atoms = append(c.Values, e.Symbols.Integer(n)), append(c.Atoms, atom)
		}
	}
	for i, atom := range e.Cells[cell].Atoms {
		add(e.intValue(cell, i), atom)
	}
	for _, n := range slices.Sorted(maps.Keys(mentioned)) {
		add(n, mentioned[n])
	}
	return c
}
