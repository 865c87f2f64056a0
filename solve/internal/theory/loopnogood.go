package theory

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// maxLearntLoop is the length up to which a loop nogood is kept as a clause. A longer one serves only as a reason.
const maxLearntLoop = 30

// falsify makes false a small unfounded set around an atom without a source.
func (p *Unfounded) falsify(atom int32) bool {
	p.growSet(atom)
	start := len(p.lits)
	p.collectExternal()
	for _, a := range p.set {
		p.atoms[a].inSet = false
	}
	data := p.store(start, p.Trail())
	if i := slices.IndexFunc(p.set, func(a int32) bool { return p.Value(p.atoms[a].lit) == cdcl.IsTrue }); i >= 0 {
		return p.Imply(p.atoms[p.set[i]].lit.Not(), data)
	}
	for i, a := range p.set {
		l := p.atoms[a].lit.Not()
		if n := len(p.lits) - start; i == 0 && n > 0 && n <= maxLearntLoop && p.Value(l) == cdcl.Unassigned {
			p.Learn(append([]Lit{l}, p.lits[start:]...))
		} else if !p.Imply(l, data) {
			return false
		}
	}
	return true
}

func (p *Unfounded) inSet(a int32) bool { return p.atoms[a].inSet }

// growSet adds atoms without a source until every support that is not false needs one of the set.
func (p *Unfounded) growSet(first int32) {
	p.set = p.set[:0]
	include := func(a int32) bool {
		if atom := &p.atoms[a]; atom.source >= 0 || atom.inSet || p.isFalse(atom.lit) {
			return false
		}
		p.atoms[a].inSet, p.set = true, append(p.set, a)
		return true
	}
	include(first)
	for next := 0; next < len(p.set); next++ {
		a := &p.atoms[p.set[next]]
		p.Charge(int(a.uses - a.supports))
		for _, i := range p.lists[a.supports:a.uses] {
			support := &p.loops.Supports[i]
			if p.isFalse(support.Lit) || support.Sum == nil && slices.ContainsFunc(support.Inner, p.inSet) {
				continue
			}
			for _, inner := range support.Inner {
				if include(inner) && support.Sum == nil {
					break
				}
			}
		}
	}
}

// collectExternal appends to p.lits the false literals that rule out all support from outside the set.
func (p *Unfounded) collectExternal() {
	start := len(p.lits)
	add := func(l Lit) {
		if p.isFalse(l) && p.Level(l) > 0 {
			p.lits = append(p.lits, l)
		}
	}
	for _, member := range p.set {
		a := &p.atoms[member]
		for _, i := range p.lists[a.supports:a.uses] {
			switch support := &p.loops.Supports[i]; {
			case support.Sum != nil && !p.isFalse(support.Lit):
				for _, inner := range support.Inner {
					add(p.atoms[inner].lit)
				}
				for _, t := range support.Sum.Outer {
					add(t.Lit)
				}
			case support.Sum != nil || !slices.ContainsFunc(support.Inner, p.inSet):
				add(support.Lit)
			}
		}
	}
	slices.Sort(p.lits[start:])
	p.lits = p.lits[:start+len(slices.Compact(p.lits[start:]))]
}
