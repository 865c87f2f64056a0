package report

import (
	"sync/atomic"
	"time"

	"github.com/fasp-solver/fasp/flp"
)

// A Monitor knows which rule is at work, and what each has cost.
type Monitor struct {
	// Costs is nil unless they are to be counted.
	Costs map[flp.Pos]*Cost

	rule atomic.Uint32
}

// A Cost is what grounding one statement took.
type Cost struct {
	Pos       flp.Pos
	Instances int64
	Time      time.Duration
}

// Rule returns the place of the rule at work. Any goroutine may call it at any time.
func (m *Monitor) Rule() flp.Pos { return flp.Pos(m.rule.Load()) }

// SetRule says which rule is at work.
func (m *Monitor) SetRule(pos flp.Pos) {
	if m.Rule() != pos {
		m.rule.Store(uint32(pos))
	}
}

// Watch runs work on behalf of a statement.
func (m *Monitor) Watch(pos flp.Pos, work func()) {
	if m.SetRule(pos); m.Costs != nil {
		defer m.charge(pos, time.Now())
	}
	work()
}

func (m *Monitor) charge(pos flp.Pos, since time.Time) { m.Cost(pos).Time += time.Since(since) }

// Cost returns where to count for a statement, or nil.
func (m *Monitor) Cost(pos flp.Pos) *Cost {
	if m.Costs != nil && m.Costs[pos] == nil {
		m.Costs[pos] = &Cost{Pos: pos}
	}
	return m.Costs[pos]
}
