package solve

import (
	"math"
	"sync"
	"sync/atomic"
)

// A Monitor follows one search at a time.
type Monitor struct {
	mutex   sync.Mutex
	summary Summary
	models  atomic.Int64
}

// A Summary is the state of a search.
type Summary struct {
	// Models counts the models so far, and Optimal those of [OptN] that came after the proof.
	Models, Optimal int64
	// Exhausted says that there is no further model, or no better one.
	Exhausted bool
	// Costs are the best so far, by falling priority, and Optimum says that they are proven.
	Costs   []int64
	Optimum bool
	// LowerBound holds for the optimum in lexicographic order, and may be shorter than Costs.
	LowerBound []int64

	// Structure counts what the solver has recognised in the program, such as "One at a time" for machines.
	Structure map[string]int

	Variables                                    int
	Decisions, Conflicts, Restarts, Propagations int64
}

// Gap returns by how many percent of its size the best cost may be above the optimum, at the
// highest priority that is not settled. It returns false if there is no cost or no bound for it.
func (s Summary) Gap() (percent float64, known bool) {
	for i, cost := range s.Costs {
		if s.Optimum {
			break
		}
		if i == len(s.LowerBound) {
			return 0, false
		}
		if bound := s.LowerBound[i]; bound < cost {
			return 100 * float64(uint64(cost-bound)) / max(1, math.Abs(float64(cost))), true
		}
	}
	return 0, s.Costs != nil
}

// Summary returns the current state. Any goroutine may call it at any time.
func (m *Monitor) Summary() Summary {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	s := m.summary
	s.Models += m.models.Load()
	return s
}

// update must replace the slices and maps of the summary, not change them.
func (m *Monitor) update(change func(*Summary)) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change(&m.summary)
}

func (m *Monitor) reset() {
	m.models.Store(0)
	m.update(func(s *Summary) { *s = Summary{} })
}
