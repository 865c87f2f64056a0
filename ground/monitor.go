package ground

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/report"
)

// A Monitor follows one call of [Program].
type Monitor struct {
	// Profile, set beforehand, asks for [Monitor.Costs].
	Profile bool

	inner report.Monitor
}

// A Cost is what grounding one statement took.
type Cost struct {
	Pos       flp.Pos
	Instances int64
	Time      time.Duration
}

// Rule returns the place of the rule being grounded. Any goroutine may call it at any time.
func (m *Monitor) Rule() flp.Pos { return m.inner.Rule() }

// Costs returns the statements by falling number of instances, once [Program] has returned, with an error or without.
func (m *Monitor) Costs() (costs []Cost) {
	for _, pos := range slices.Sorted(maps.Keys(m.inner.Costs)) {
		costs = append(costs, Cost(*m.inner.Costs[pos]))
	}
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Instances, a.Instances) })
	return costs
}
