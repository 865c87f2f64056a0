package cdcl

// Occurrences maps literals to lists. Most literals have none, and cost four bytes at most.
type Occurrences[T any] struct {
	index []int32
	lists [][]T
	spare []T // room for first items, since most lists never get a second
}

// Add appends an item to the list of l.
func (o *Occurrences[T]) Add(l Lit, item T) {
	if int(l) >= len(o.index) {
		o.index = WithRoom(o.index, int(l)+1-len(o.index))[:l+1]
	}
	if o.index[l] == 0 {
		if len(o.spare) == 0 {
			o.spare = make([]T, min(16+len(o.lists), 4096))
		}
		o.lists, o.spare = append(WithRoom(o.lists, 1), o.spare[:0:1]), o.spare[1:]
		o.index[l] = int32(len(o.lists))
	}
	list := &o.lists[o.index[l]-1]
	*list = append(*list, item)
}

// Of returns the list of l.
func (o *Occurrences[T]) Of(l Lit) []T {
	if int(l) >= len(o.index) || o.index[l] == 0 {
		return nil
	}
	return o.lists[o.index[l]-1]
}

// Clear empties the list of l, which must have one.
func (o *Occurrences[T]) Clear(l Lit) {
	list := &o.lists[o.index[l]-1]
	*list = (*list)[:0]
}
