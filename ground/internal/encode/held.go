package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// held is the rules of the component that is being grounded. They wait until
// it is complete, because only then can the truth of its atoms be propagated.
type held struct {
	rules                  program.Rules
	first                  Lit                // the component's atoms are this one and the later ones
	sums, cells, externals int                // the sizes of the program's lists at the start
	marks                  []mark             // by atom from first
	definitions            map[Lit]definition // of auxiliary atoms, while a loop is encoded
	looping                bool
	*propagator
}

// Hold starts a component.
func (e *Encoder) Hold() {
	e.closeChoice()
	e.held = &held{first: Lit(e.Atoms + 1), sums: len(e.Sums), cells: len(e.Cells), externals: len(e.Externals)}
}

// Held returns the first atom of the component, and its rules so far. The sums come in runs that share their terms.
func (e *Encoder) Held() (first Lit, rules *program.Rules, sums [][]program.SumRule) {
	e.closeChoice()
	return e.held.first, &e.held.rules, sharedSums(e.Sums[e.held.sums:])
}

func (e *Encoder) isHeld(l Lit) bool { return e.held != nil && l >= e.held.first }

// A mark is a set of what is known of a held atom.
type mark uint8

const (
	opaque    mark = 1 << iota // it may be true although no held rule derives it
	classical                  // it is true "here" if it is "there"
	pinned                     // it is kept outside the rules, so it needs a rule even if it is found to be a fact
)

func (e *Encoder) mark(atom Lit, m mark) Lit {
	if h := e.held; e.isHeld(atom) {
		i := int(atom - h.first)
		h.marks = append(h.marks, make([]mark, max(0, i+1-len(h.marks)))...)
		h.marks[i] |= m
	}
	return atom
}

func (h *held) is(atom Lit, m mark) bool {
	i := int(atom - h.first)
	return i < len(h.marks) && h.marks[i]&m != 0
}

// MarkOpaque says that rules for an atom may come after [Encoder.Propagate].
func (e *Encoder) MarkOpaque(atom Lit) Lit { return e.mark(atom, opaque) }

// MarkClassical says that an atom needs no foundation.
func (e *Encoder) MarkClassical(atom Lit) Lit { return e.mark(atom, opaque|classical) }

// Pin returns the [Encoder.Value] of l, which stays right after [Encoder.Release].
func (e *Encoder) Pin(l Lit) Lit {
	l = e.Value(l)
	e.mark(l.Atom(), pinned)
	return l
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
	for i, m := range h.marks {
		if m&pinned != 0 {
			keep(h.first + Lit(i))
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
