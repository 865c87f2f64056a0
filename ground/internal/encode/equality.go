package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// An equality of two cells says that a.Factor*a + b.Factor*b = constant. Its
// atom gets its rules last: if a constraint forbids it, it is an edge in the
// graph of disequalities, and needs none.
type equality struct {
	atom      Lit
	a, b      program.LinearTerm
	constant  int64
	forbidden bool
}

type equalities struct {
	list   []equality
	byAtom map[Lit]int
}

// Same returns a literal that says that two cells, of any values, have the same one.
func (e *Encoder) Same(a, b int) Lit {
	if a == b {
		return True
	}
	return e.equality([]program.LinearTerm{{Cell: min(a, b), Factor: 1}, {Cell: max(a, b), Factor: -1}}, 0)
}

func (e *Encoder) equality(terms []program.LinearTerm, constant int64) Lit {
	atom, fresh := e.testAtom('=', terms, constant)
	if fresh {
		if e.equal.byAtom == nil {
			e.equal.byAtom = map[Lit]int{}
		}
		e.equal.byAtom[atom] = len(e.equal.list)
		e.equal.list = append(e.equal.list, equality{atom: atom, a: terms[0], b: terms[1], constant: constant})
	}
	return atom
}

// forbidEquality takes a constraint that says no more than that two cells differ.
func (e *Encoder) forbidEquality(body []Lit) bool {
	if len(e.equal.list) == 0 {
		return false
	}
	for _, l := range body {
		i, ok := e.equal.byAtom[l]
		if !ok {
			continue
		}
		q := &e.equal.list[i]
		other := func(l Lit) bool {
			return l != q.atom && l != e.Cells[q.a.Cell].Defined && l != e.Cells[q.b.Cell].Defined
		}
		if !slices.ContainsFunc(body, other) {
			q.forbidden = true
			return true
		}
	}
	return false
}

// partner returns the atom of the value that the cell of to needs if that of from has its i-th.
func (e *Encoder) partner(q equality, from, to program.LinearTerm, i int) Lit {
	if q.constant == 0 && from.Factor == -to.Factor {
		return e.Is(to.Cell, e.Cells[from.Cell].Values[i])
	}
	rest := q.constant - from.Factor*e.intValue(from.Cell, i)
	if rest%to.Factor != 0 {
		return False
	}
	return e.Is(to.Cell, e.Symbols.Integer(rest/to.Factor))
}

func (e *Encoder) defineEqualities() {
	list := e.equal.list
	e.equal = equalities{}
	var edges []edge
	for _, q := range list {
		if a, b := e.cells.facts[q.a.Cell], e.cells.facts[q.b.Cell]; !q.forbidden && (!a.full || !b.full) {
			e.Rule(q.atom, e.between([]program.LinearTerm{q.a, q.b}, q.constant)...)
			continue
		}
		e.fill(q.a.Cell)
		e.fill(q.b.Cell)
		switch {
		case !q.forbidden:
			e.define(q)
		case q.a.Factor == 1 && q.b.Factor == -1:
			edges = append(edges, edge{int32(q.a.Cell), int32(q.b.Cell), q.constant})
		default:
			for i, atom := range e.Cells[q.a.Cell].Atoms {
				e.Forbid(atom, e.partner(q, q.a, q.b, i))
			}
		}
	}
	e.coverWithCliques(edges)
}

// define lets the atom be chosen, and ties it to the values by constraints, so that it joins no loop.
func (e *Encoder) define(q equality) {
	e.Choose(q.atom, nil)
	for side, terms := range [][2]program.LinearTerm{{q.a, q.b}, {q.b, q.a}} {
		e.Forbid(q.atom, -e.Defined(terms[0].Cell))
		for i, atom := range e.Cells[terms[0].Cell].Atoms {
			partner := e.partner(q, terms[0], terms[1], i)
			e.Forbid(q.atom, atom, -partner)
			if side == 0 {
				e.Forbid(-q.atom, atom, partner)
			}
		}
	}
}
