package complete

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// A ruleCount says how an atom can be derived.
type ruleCount uint8

const (
	noRule  ruleCount = iota
	oneBody           // by one normal or weight rule, so it is equivalent to that body
	several
	always // by a fact or a choice without a body, or it needs no rule: no support is asked of it
)

func (b *builder) count(atom program.Lit, how ruleCount) {
	if how == oneBody && b.rules[atom] != noRule {
		how = several
	}
	b.rules[atom] = max(b.rules[atom], how)
}

func (b *builder) countRules() {
	p := b.source
	b.rules, b.same = make([]ruleCount, p.Atoms+1), make([]program.Lit, p.Atoms+1)
	bodies, clauses, literals := 0, 0, 0
	for r := range b.eachRule {
		how := several
		switch {
		case len(r.Head) == 0:
			clauses, literals = clauses+1, literals+len(r.Body)
		case len(r.Body) == 0 && (r.Choice || len(r.Head) == 1):
			how = always
		case len(r.Head) == 1 && !r.Choice:
			if how = oneBody; len(r.Body) == 1 {
				b.same[r.Head[0]] = r.Body[0]
			}
		}
		if len(r.Head) > 0 && len(r.Body) > 1 {
			bodies, clauses, literals = bodies+1, clauses+1+len(r.Body), literals+3*len(r.Body)+1
		}
		if clauses, literals = clauses+len(r.Head), literals+4*len(r.Head); len(r.Head) > 1 {
			b.manyHeaded++
		}
		for _, atom := range r.Head {
			b.count(atom, how)
		}
	}
	b.Reserve(p.Atoms+bodies, clauses+p.Atoms, literals)
	b.bodies.pool, b.supports = make([]cdcl.Lit, 1, 1+literals/2), make([]support, 0, clauses/2)
	for _, r := range p.Sums {
		b.count(r.Head, oneBody)
	}
	for _, t := range p.Tests {
		b.count(t.Atom, always)
	}
	for i := range p.Cells {
		for c, j := &p.Cells[i], 0; c.Ranges != nil && j < len(c.Atoms); j++ {
			b.count(c.Atoms[j], always)
		}
	}
	b.count(program.True, always)
}

// mergeEquivalents follows each chain of rules "a :- b" and "a :- not b" to its
// end. In a cycle one atom stays itself. The loops of the program are found
// on its own atoms, so merging their literals loses nothing.
func (b *builder) mergeEquivalents() {
	const visiting = program.Lit(0)
	next := b.same
	b.same = make([]program.Lit, len(next))
	onPath := make([]bool, len(next))
	var path []program.Lit
	for start := range program.Lit(len(next)) {
		atom := start
		for ; b.same[atom] == visiting && !onPath[atom] && b.rules[atom] == oneBody && next[atom] != 0; atom = next[atom].Atom() {
			onPath[atom], path = true, append(path, atom)
		}
		if b.same[atom] == visiting {
			b.same[atom] = atom
		}
		for len(path) > 0 {
			atom, path = path[len(path)-1], path[:len(path)-1]
			if b.same[atom] == visiting {
				b.same[atom] = b.representative(next[atom])
			}
		}
	}
	b.lits = make([]cdcl.Lit, len(next))
	for atom := range b.lits {
		b.lits[atom] = cdcl.NoLit
	}
	b.lits[program.True] = cdcl.True
	b.setConstants()
}

func (b *builder) representative(l program.Lit) program.Lit {
	if l < 0 {
		return -b.same[-l]
	}
	return b.same[l]
}

// setConstants gives facts, atoms without rules and external atoms no variable, unless they are free.
func (b *builder) setConstants() {
	truth := map[program.Lit]program.Truth{}
	for _, x := range b.source.Externals {
		if value, set := b.options.Externals[x.Atom]; set && value {
			x.Truth = program.ExternalTrue
		} else if set {
			x.Truth = program.ExternalFalse
		}
		if b.rules[x.Atom] == noRule && truth[x.Atom] != program.ExternalReleased {
			truth[x.Atom] = x.Truth
		}
	}
	for atom, t := range truth {
		if t == program.ExternalTrue {
			b.lits[atom] = cdcl.True
		}
		if t == program.ExternalTrue || t == program.ExternalFree {
			b.rules[atom] = always
		}
	}
	for atom, how := range b.rules {
		if how == noRule {
			b.lits[atom] = cdcl.False
		}
	}
	for r := range b.eachRule {
		if len(r.Body) == 0 && len(r.Head) == 1 && !r.Choice {
			b.lits[r.Head[0]] = cdcl.True
		}
	}
}

// lit returns the solver's literal for l, which it makes if need be.
func (b *builder) lit(l program.Lit) cdcl.Lit {
	l = b.representative(l)
	if b.lits[l.Atom()] == cdcl.NoLit {
		b.lits[l.Atom()] = b.NewVar(false).Lit()
	}
	return b.Lit(l)
}
