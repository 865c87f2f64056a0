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
	hoped := 0 // the levels before it have been tried at their lower bound, which propagation often gets right
	for step, patience := int64(1), int64(4*firstTurn); !o.isOver(); {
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
			if level >= hoped {
				step, hoped = o.known[level]-bounds[level], level+1
			}
			goal = costs.Bounds.AtMost(costs.Vars[level], o.known[level]-step)
			o.Assume([]cdcl.Lit{goal})
		}
		switch o.attempt(step, patience) {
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
			if patience += patience / 4; step == 1 {
				step = forever // where a small gain is hard to find, a large one may be easy
			} else {
				step = max(1, step/64)
			}
		}
	}
	return false
}

func (o *optimizer) settleBelowBest() bool {
	o.catchUp()
	return o.Settle()
}

// attempt searches until there is an answer or news from another worker. The least step gets most of the time.
func (o *optimizer) attempt(step, patience int64) cdcl.Result {
	limit := o.Ticks() + patience
	if step == 1 {
		limit += 8 * patience
	}
	for {
		result := o.Solve(min(limit, o.Ticks()+slice))
		if result != cdcl.Unknown || o.Ticks() >= limit || o.isOver() || o.improved.Load() != o.seen {
			return result
		}
	}
}
