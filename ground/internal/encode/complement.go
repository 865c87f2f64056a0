package encode

import "slices"

// On a positive loop, a formula that is not monotone needs to know that an atom
// is false "here", which default negation cannot say. The encoding is by
// saturation, after Alviano, Faber and Gebser, "Rewriting recursive aggregates
// in answer set programming: back to monotonicity" (2015): while the formula's
// atom is true, each atom under it has a twin, and one of the two must hold.

type connective uint8

const (
	conjunction connective = iota
	disjunction
	implication // of two literals
)

type definition struct {
	connective
	lits []Lit
}

// SetLooping says whether the formulas to come are on a positive loop with their rule's head.
func (e *Encoder) SetLooping(looping bool) { e.held.looping = looping }

func (e *Encoder) tracksDefinitions() bool { return e.held != nil && e.held.looping }

func (e *Encoder) remember(atom Lit, c connective, lits ...Lit) {
	if !e.tracksDefinitions() {
		return
	}
	if e.held.definitions == nil {
		e.held.definitions = map[Lit]definition{}
	}
	e.held.definitions[atom] = definition{c, slices.Clone(lits)}
}

// onLoop reports whether l can be true "there" and false "here".
func (e *Encoder) onLoop(l Lit) bool {
	if e.Probing || !e.tracksDefinitions() || !e.isHeld(l) {
		return false
	}
	d, auxiliary := e.held.definitions[l]
	if auxiliary {
		return slices.ContainsFunc(d.lits, e.onLoop)
	}
	return !e.held.is(l, classical)
}

// isMonotone reports whether l, once true, stays true as more atoms come true "here".
func (e *Encoder) isMonotone(l Lit) bool {
	d := e.held.definitions[l]
	return d.connective != implication && !slices.ContainsFunc(d.lits, func(l Lit) bool { return !e.isMonotone(l) })
}

// A saturation makes complements for the formula that atom stands for.
type saturation struct {
	*Encoder
	atom, assumed Lit
	twins         map[Lit]Lit
}

func (e *Encoder) saturate() *saturation {
	atom := e.NewAtom()
	return &saturation{e, atom, e.Not(-atom), map[Lit]Lit{}}
}

// complement returns a literal that holds where l does not, and wherever the formula's atom does.
func (s *saturation) complement(l Lit) Lit {
	if !s.onLoop(l) {
		return s.Not(l)
	}
	if twin, ok := s.twins[l]; ok {
		return twin
	}
	var twin Lit
	switch d, auxiliary := s.held.definitions[l]; {
	case !auxiliary:
		twin = s.NewAtom()
		s.Rule(twin, -l)
		s.Rule(twin, s.atom)
		s.Disjunction([]Lit{l, twin}, []Lit{s.assumed})
	case d.connective == implication:
		twin = s.Or(-l, s.And(d.lits[0], s.complement(d.lits[1])))
	default:
		parts := make([]Lit, len(d.lits))
		for i, part := range d.lits {
			parts[i] = s.complement(part)
		}
		if d.connective == conjunction {
			twin = s.Or(parts...)
		} else {
			twin = s.And(parts...)
		}
	}
	s.twins[l] = twin
	return twin
}

// Implies returns a literal for one instance of a conditional literal.
func (e *Encoder) Implies(condition, consequent Lit) Lit {
	if !e.onLoop(condition) || !e.onLoop(consequent) {
		return e.Or(consequent, e.Not(condition))
	}
	s := e.saturate()
	e.Rule(s.atom, consequent)
	e.Rule(s.atom, s.complement(condition))
	e.remember(s.atom, implication, condition, consequent)
	return s.atom
}
