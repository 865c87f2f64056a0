package store

import (
	"hash/maphash"

	"github.com/fasp-solver/fasp/translate"
)

// A directory finds relations by signature. Unlike a map it holds no pointers
// and hashes no name again when it grows, which matters when there are millions.
type directory struct {
	seed  maphash.Seed
	slots []uint64 // open addressing: the hash above, the relation's number plus one below
}

func newDirectory() directory { return directory{maphash.MakeSeed(), make([]uint64, 64)} }

func (d *directory) hash(s translate.Signature) uint64 {
	return (maphash.String(d.seed, s.Name) + uint64(s.Arity)) << 32 >> 32
}

func (d *directory) find(relations []*Relation, s translate.Signature) *Relation {
	hash, mask := d.hash(s), uint64(len(d.slots)-1)
	for i := hash & mask; d.slots[i] != 0; i = (i + 1) & mask {
		if slot := d.slots[i]; slot>>32 == hash && relations[uint32(slot)-1].Signature == s {
			return relations[uint32(slot)-1]
		}
	}
	return nil
}

func (d *directory) add(r *Relation) {
	if old := d.slots; 4*r.Number >= 3*len(old) {
		d.slots = make([]uint64, 2*len(old))
		for _, slot := range old {
			if slot != 0 {
				d.place(slot)
			}
		}
	}
	d.place(d.hash(r.Signature)<<32 | uint64(r.Number+1))
}

func (d *directory) place(slot uint64) {
	mask := uint64(len(d.slots) - 1)
	i := slot >> 32 & mask
	for d.slots[i] != 0 {
		i = (i + 1) & mask
	}
	d.slots[i] = slot
}
