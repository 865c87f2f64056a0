package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// A rule for an external atom makes it an ordinary one. As in clasp, a rule
// does not count if its own body keeps it from ever deriving that atom.

// withoutIdleHeads returns a rule without such atoms, and false if nothing is left of it.
func withoutIdleHeads(r program.Rule) (program.Rule, bool) {
	inBody := func(l program.Lit) bool { return slices.Contains(r.Body, l) }
	if slices.ContainsFunc(r.Body, func(l program.Lit) bool { return l == program.False || inBody(-l) }) || !r.Choice && slices.ContainsFunc(r.Head, inBody) {
		return r, false
	}
	r.Head = slices.DeleteFunc(slices.Clone(r.Head), func(atom program.Lit) bool { return inBody(atom) || inBody(-atom) })
	return r, true
}

func (b *builder) markExternals() {
	for _, x := range b.source.Externals {
		if b.isExternal == nil {
			b.isExternal = make([]bool, b.source.Atoms+1)
		}
		b.isExternal[x.Atom] = true
	}
}

func (b *builder) derivesExternal(r program.Rule) bool {
	return b.isExternal != nil && slices.ContainsFunc(r.Head, func(atom program.Lit) bool { return b.isExternal[atom] })
}
