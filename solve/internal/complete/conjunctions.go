package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// conjunctions gives equal bodies one literal.
type conjunctions struct {
	slots []uint32   // open addressing: an offset into pool
	pool  []cdcl.Lit // each conjunction: its literal, its size, its sorted members
	count int
}

func hash(lits []cdcl.Lit) (h uint64) {
	for _, l := range lits {
		h = (h ^ h>>29 + uint64(l)) * 0x9E3779B97F4A7C15
	}
	return h >> 32
}

func (c *conjunctions) members(offset uint32) []cdcl.Lit {
	return c.pool[offset+2 : offset+2+uint32(c.pool[offset+1])]
}

func (c *conjunctions) slot(lits []cdcl.Lit) *uint32 {
	mask := uint64(len(c.slots) - 1)
	i := hash(lits) & mask
	for c.slots[i] != 0 && !slices.Equal(c.members(c.slots[i]), lits) {
		i = (i + 1) & mask
	}
	return &c.slots[i]
}

func (c *conjunctions) makeRoom() {
	if 2*c.count < len(c.slots) {
		return
	}
	c.slots = make([]uint32, max(64, 4*len(c.slots)))
	for offset := uint32(1); int(offset) < len(c.pool); offset += 2 + uint32(c.pool[offset+1]) {
		*c.slot(c.members(offset)) = offset
	}
}

// and returns a literal for the conjunction of lits, which it reorders. If that
// needs a new variable and name is not NoLit, name is made equivalent to it instead.
func (b *builder) and(lits []cdcl.Lit, name cdcl.Lit) cdcl.Lit {
	slices.Sort(lits)
	kept := lits[:0]
	for _, l := range lits {
		switch last := len(kept) - 1; {
		case b.Value(l) == cdcl.IsFalse, last >= 0 && kept[last] == l.Not():
			return cdcl.False
		case b.Value(l) == cdcl.Unassigned && (last < 0 || kept[last] != l):
			kept = append(kept, l)
		}
	}
	switch len(kept) {
	case 0:
		return cdcl.True
	case 1:
		return kept[0]
	}
	c := &b.bodies
	c.makeRoom()
	slot := c.slot(kept)
	if *slot != 0 {
		return c.pool[*slot]
	}
	if name == cdcl.NoLit {
		name = b.NewVar(true).Lit() // a true body decides more than a false one
	}
	*slot, c.count = uint32(len(c.pool)), c.count+1
	c.pool = append(append(c.pool, name, cdcl.Lit(len(kept))), kept...)
	for i, l := range kept {
		b.AddClause(name.Not(), l)
		kept[i] = l.Not()
	}
	b.AddClause(append(kept, name)...)
	return name
}
