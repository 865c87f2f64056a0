package table

import (
	"github.com/google/btree"

	"github.com/fasp-solver/fasp/ground/program"
)

// An Ordered index finds the rows that have a given key and, in one more
// column, a small integer within bounds.
type Ordered struct {
	Key    Key
	Column int
	keys   Set
	synced Row
	tree   *btree.BTreeG[entry]
}

type entry struct {
	bucket, value int32
	row           Row
}

func (a entry) less(b entry) bool {
	if a.bucket != b.bucket {
		return a.bucket < b.bucket
	}
	return a.value < b.value || a.value == b.value && a.row < b.row
}

const treeDegree = 32

// NewOrdered indexes set, whose column must hold only small integers.
func NewOrdered(symbols *program.Symbols, set *Set, key Key, column int) *Ordered {
	x := &Ordered{Key: key, Column: column, keys: Set{Width: len(key)}, tree: btree.NewG(treeDegree, entry.less)}
	x.Sync(symbols, set)
	return x
}

// Sync takes in the rows that set has got since.
func (x *Ordered) Sync(symbols *program.Symbols, set *Set) {
	values := make([]program.Symbol, len(x.Key))
	for ; x.synced < set.Len(); x.synced++ {
		if tuple := set.At(x.synced); x.Key.Extract(symbols, tuple, values) {
			bucket, _ := x.keys.Add(values)
			value, _ := tuple[x.Column].Small()
			x.tree.ReplaceOrInsert(entry{bucket, value, x.synced})
		}
	}
}

// Range visits the rows whose column lies in low..high, until visit returns false.
func (x *Ordered) Range(values []program.Symbol, low, high int32, visit func(Row) bool) {
	if bucket := x.keys.Find(values); bucket != NoRow && low <= high {
		x.tree.AscendRange(entry{bucket, low, 0}, entry{bucket, high, maxRows}, func(e entry) bool { return visit(e.row) })
	}
}
