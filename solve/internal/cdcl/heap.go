package cdcl

// The heap has four children for each node, with their scores side by side.

func (s *Solver) insert(v Var) {
	s.heap = append(s.heap, heapEntry{})
	s.siftUp(int32(len(s.heap)-1), heapEntry{s.scores[v], v})
}

func (s *Solver) siftUp(i int32, e heapEntry) {
	heap := s.heap
	for i > 0 {
		parent := (i - 1) >> 2
		if heap[parent].score >= e.score {
			break
		}
		heap[i], s.place[heap[parent].v] = heap[parent], i
		i = parent
	}
	heap[i], s.place[e.v] = e, i
}

func (s *Solver) popBest() {
	n := int32(len(s.heap) - 1)
	last, heap := s.heap[n], s.heap[:n]
	s.place[s.heap[0].v], s.heap = -1, heap
	if n == 0 {
		return
	}
	i := int32(0)
	for first := int32(1); first < n; first = 4*i + 1 {
		best := first
		for child := first + 1; child < min(first+4, n); child++ {
			if heap[child].score > heap[best].score {
				best = child
			}
		}
		if heap[best].score <= last.score {
			break
		}
		heap[i], s.place[heap[best].v] = heap[best], i
		i = best
	}
	heap[i], s.place[last.v] = last, i
}
