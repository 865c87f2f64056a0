package ground

import (
	"cmp"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/fasp-solver/fasp/flp"
)

// A Monitor follows one call of [Program].
type Monitor struct {
	// Profile, set beforehand, asks for [Monitor.Costs].
	Profile bool

	rule  atomic.Uint32
	costs map[flp.Pos]*Cost
}

// A Cost is what grounding one statement took.
type Cost struct {
	Pos       flp.Pos
	Instances int64
	Time      time.Duration
}

// Rule returns the place of the rule being grounded. Any goroutine may call it at any time.
func (m *Monitor) Rule() flp.Pos { return flp.Pos(m.rule.Load()) }

// Costs returns the statements by falling number of instances, once [Program] has returned, with an error or without.
func (m *Monitor) Costs() (costs []Cost) {
	for _, pos := range slices.Sorted(maps.Keys(m.costs)) {
		costs = append(costs, *m.costs[pos])
	}
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Instances, a.Instances) })
	return costs
}

// watch runs work on behalf of a statement.
func (m *Monitor) watch(pos flp.Pos, work func()) {
	if m.Rule() != pos {
		m.rule.Store(uint32(pos))
	}
	if m.Profile {
		defer m.charge(pos, time.Now())
	}
	work()
}

func (m *Monitor) charge(pos flp.Pos, since time.Time) { m.cost(pos).Time += time.Since(since) }

// cost returns where to count for a statement.
func (m *Monitor) cost(pos flp.Pos) *Cost {
	if !m.Profile {
		return nil
	}
	if m.costs[pos] == nil {
		if m.costs == nil {
			m.costs = map[flp.Pos]*Cost{}
		}
		m.costs[pos] = &Cost{Pos: pos}
	}
	return m.costs[pos]
}
