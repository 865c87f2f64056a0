package solve

import (
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// searchBySteps optimises integer variables, one after the other. It asks for
// a model that is better by a step, which doubles on success and shrinks on
// failure, so that a range of d values takes about log d models.
// It reports whether this worker has shown that there is no better model.
func (o *optimizer) searchBySteps(costs integer.Costs) bool {
	for step := int64(1); !o.stop.Load() && !o.proven.Load(); {
		if o.Assume(nil); !o.settleBelowBest() {
			return true
		}
		goal, level := cdcl.True, 0
		if o.known != nil {
			var bounds []int64
			for level = range costs.Vars {
				if bounds = append(bounds, costs.Low(costs.Vars[level])); bounds[level] < o.known[level] {
					break
				}
			}
			o.publishBound(bounds)
			step = max(1, min(step, (o.known[level]-bounds[level]+1)/2))
			goal = costs.Bounds.AtMost(costs.Vars[level], o.known[level]-step)
			o.Assume([]cdcl.Lit{goal})
		}
		switch o.attempt(step) {
		case cdcl.Satisfiable:
			if o.known != nil {
				step = 2 * min(o.known[level]-costs.Low(costs.Vars[level]), forever/4)
			}
			o.improve()
		case cdcl.Unsatisfiable:
			o.Assume(nil)
			o.AddClause(goal.Not())
			step /= 2
		default:
			step /= 8
		}
	}
	return false
}

func (o *optimizer) settleBelowBest() bool {
	o.catchUp()
	return o.Settle()
}

// attempt searches until there is an answer or news from another worker. A long step gets only a share of the time so far.
func (o *optimizer) attempt(step int64) cdcl.Result {
	limit := int64(forever)
	if step > 1 {
		limit = o.Ticks() + firstTurn + o.Ticks()/4
	}
	for {
		result := o.Solve(min(limit, o.Ticks()+slice))
		if result != cdcl.Unknown || o.Ticks() >= limit || o.stop.Load() || o.proven.Load() || o.improved.Load() != o.seen {
			return result
		}
	}
}
