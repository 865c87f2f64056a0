package encode

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// held is the rules of the component that is being grounded. They wait until
// it is complete, because only then can the truth of its atoms be propagated.
type held struct {
	rules                  program.Rules
	first                  Lit // the component's atoms are this one and the later ones
	sums, cells, externals int // the sizes of the program's lists at the start
	opaque                 []uint64
	definitions            map[Lit]definition // of auxiliary atoms, while a loop is encoded
	looping                bool
	*propagator
}

// Hold starts a component.
func (e *Encoder) Hold() {
	e.closeChoice()
	e.held = &held{first: Lit(e.Atoms + 1), sums: len(e.Sums), cells: len(e.Cells), externals: len(e.Externals)}
}

// Discard forgets the held rules, so that the component can be grounded in another way.
func (e *Encoder) Discard() {
	e.closeChoice()
	// A cell made since then has lost its rules, so it is undefined, and must not be used again.
	maps.DeleteFunc(e.sumCells, func(_ string, cell int) bool { return cell >= e.held.cells })
	e.Sums, e.Externals, e.held = e.Sums[:e.held.sums], e.Externals[:e.held.externals], nil
}

// Held returns the first atom of the component, and its rules so far. The sums come in runs that share their terms.
func (e *Encoder) Held() (first Lit, rules *program.Rules, sums [][]program.SumRule) {
	e.closeChoice()
	return e.held.first, &e.held.rules, sharedSums(e.Sums[e.held.sums:])
}

func (e *Encoder) isHeld(l Lit) bool { return e.held != nil && l >= e.held.first }

// MarkOpaque says that an atom may be true although no held rule derives it.
func (e *Encoder) MarkOpaque(atom Lit) Lit {
	if h := e.held; e.isHeld(atom) {
		i := int(atom - h.first)
		for len(h.opaque) <= i/64 {
			h.opaque = append(h.opaque, 0)
		}
		h.opaque[i/64] |= 1 << (i % 64)
	}
	return atom
}

func (h *held) isOpaque(atom Lit) bool {
	i := int(atom - h.first)
	return i/64 < len(h.opaque) && h.opaque[i/64]&(1<<(i%64)) != 0
}

// Release adds the held rules to the program without the atoms that propagation
// has settled. It first calls settle, which may still ask for the [Encoder.Value] of atoms.
func (e *Encoder) Release(settle func()) {
	e.closeChoice()
	settle()
	h := e.held
	e.held = nil
	var head, body []Lit
	for r := range h.rules.All() {
		head, body = head[:0], body[:0]
		for _, l := range r.Body {
			body = append(body, h.value(l))
		}
		for _, atom := range r.Head {
			if h.value(atom) != True {
				head = append(head, atom)
			}
		}
		switch {
		case r.Choice:
			for _, atom := range head {
				e.Choose(atom, body)
			}
		case len(head) == len(r.Head):
			e.Disjunction(head, body)
		}
	}
	e.releaseSums(h)
	keep := func(atom Lit) {
		if h.value(atom) == True {
			e.Rule(atom)
		}
	}
	for _, c := range e.Cells[h.cells:] {
		for _, atom := range c.Atoms {
			keep(atom)
		}
	}
	for _, x := range e.Externals[h.externals:] {
		keep(x.Atom)
	}
}

func (e *Encoder) releaseSums(h *held) {
	kept := slices.DeleteFunc(e.Sums[h.sums:], func(r program.SumRule) bool { return h.value(r.Head) != r.Head })
	e.Sums = e.Sums[:h.sums+len(kept)]
	for _, run := range sharedSums(kept) {
		for i, t := range run[0].Terms {
			run[0].Terms[i].Lit = h.value(t.Lit)
		}
	}
}
