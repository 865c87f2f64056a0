package table

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// A Path leads to a part of a tuple: a column, then down through compound terms.
type Path struct {
	Column int
	Below  []Descent
}

// A Descent goes to one argument of a term that must have a certain shape.
type Descent struct {
	Name            program.Name
	Arity, Argument int
}

// A Key is the parts of a tuple by which rows are found.
type Key []Path

// Equal reports whether two keys have the same paths.
func (k Key) Equal(other Key) bool {
	return slices.EqualFunc(k, other, func(a, b Path) bool { return a.Column == b.Column && slices.Equal(a.Below, b.Below) })
}

// Extract writes the key of tuple to values, and reports whether the tuple has the shape for it.
func (k Key) Extract(symbols *program.Symbols, tuple, values []program.Symbol) bool {
	for i, path := range k {
		s := tuple[path.Column]
		for _, d := range path.Below {
			args, ok := symbols.Match(s, d.Name, false, d.Arity)
			if !ok {
				return false
			}
			s = args[d.Argument]
		}
		values[i] = s
	}
	return true
}

// An Index finds the rows of a set that have a given key, in rising order.
type Index struct {
	Key     Key
	keys    Set
	buckets []bucket
	pool    []Row
	synced  Row
}

type bucket struct{ start, size, room int32 }

// NewIndex returns an index that has seen no row.
func NewIndex(key Key) *Index { return &Index{Key: key, keys: Set{Width: len(key)}} }

// Keys returns the number of distinct keys.
func (x *Index) Keys() int { return len(x.buckets) }

// Rows returns the rows with the given key. The slice is valid until the next Sync.
func (x *Index) Rows(values []program.Symbol) []Row {
	i := x.keys.Find(values)
	if i == NoRow {
		return nil
	}
	b := x.buckets[i]
	return x.pool[b.start : b.start+b.size]
}

// Sync takes in the rows of set below end.
func (x *Index) Sync(symbols *program.Symbols, set *Set, end Row) {
	if x.synced >= end {
		return
	}
	var space [8]program.Symbol
	values := slices.Grow(space[:0], len(x.Key))[:len(x.Key)]
	bucketOf := func(row Row) Row {
		if !x.Key.Extract(symbols, set.At(row), values) {
			return NoRow
		}
		i, fresh := x.keys.Add(values)
		if fresh {
			x.buckets = append(program.Grow(x.buckets, 1), bucket{})
		}
		return i
	}
	if x.synced == 0 {
		x.build(end, bucketOf)
	}
	for ; x.synced < end; x.synced++ {
		if i := bucketOf(x.synced); i != NoRow {
			x.insert(&x.buckets[i], x.synced)
		}
	}
}

// build counts first, so that the buckets lie side by side with no room to spare.
func (x *Index) build(end Row, bucketOf func(Row) Row) {
	homes := make([]Row, end)
	for row := range end {
		if homes[row] = bucketOf(row); homes[row] != NoRow {
			x.buckets[homes[row]].room++
		}
	}
	total := int32(0)
	for i := range x.buckets {
		x.buckets[i].start = total
		total += x.buckets[i].room
	}
	x.pool = make([]Row, total)
	for row, home := range homes {
		if home != NoRow {
			x.insert(&x.buckets[home], Row(row))
		}
	}
	x.synced = end
}

func (x *Index) insert(b *bucket, row Row) {
	if b.size == b.room {
		start, room := len(x.pool), 2*int(b.room)+1
		if start+room >= 1<<31 {
			panic(program.LimitError("an index passes the limit of 8 GiB"))
		}
		x.pool = program.Grow(x.pool, room)[:start+room]
		copy(x.pool[start:], x.pool[b.start:b.start+b.size])
		b.start, b.room = int32(start), int32(room)
	}
	x.pool[b.start+b.size] = row
	b.size++
}
