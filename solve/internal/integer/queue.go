package integer

// A queue holds small numbers, first in and first out, each at most once.
type queue struct {
	items []int32
	done  int // the items before it have left
	holds []bool
}

func (q *queue) widen() int32 {
	q.holds = append(q.holds, false)
	return int32(len(q.holds) - 1)
}

func (q *queue) isEmpty() bool { return q.done == len(q.items) }

func (q *queue) add(i int32) {
	if !q.holds[i] {
		q.holds[i], q.items = true, append(q.items, i)
	}
}

func (q *queue) take() int32 {
	i := q.items[q.done]
	q.done, q.holds[i] = q.done+1, false
	if q.isEmpty() || q.done > 1024 && 2*q.done > len(q.items) {
		q.items, q.done = q.items[:copy(q.items, q.items[q.done:])], 0
	}
	return i
}

func (q *queue) clear() {
	for _, i := range q.items[q.done:] {
		q.holds[i] = false
	}
	q.items, q.done = q.items[:0], 0
}
