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
	last := s.heap[n]
	if s.place[s.heap[0].v], s.heap = -1, s.heap[:n]; n > 0 {
		s.siftDown(0, last)
	}
}

// purge takes out, in linear time, every variable that is not to be kept.
func (s *Solver) purge(keep func(Var) bool) {
	kept := s.heap[:0]
	for _, e := range s.heap {
		if s.place[e.v] = -1; keep(e.v) {
			kept = append(kept, e)
		}
	}
	s.heap = kept
	for i := len(kept) - 1; i >= 0; i-- {
		s.siftDown(int32(i), kept[i])
	}
}

func (s *Solver) siftDown(i int32, e heapEntry) {
	heap, n := s.heap, len(s.heap)
	for first := 4*int(i) + 1; first < n; first = 4*int(i) + 1 {
		best := first
		for child := first + 1; child < min(first+4, n); child++ {
			if heap[child].score > heap[best].score {
				best = child
			}
		}
		if heap[best].score <= e.score {
			break
		}
		heap[i], s.place[heap[best].v] = heap[best], i
		i = int32(best)
	}
	heap[i], s.place[e.v] = e, i
}
