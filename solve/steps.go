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
	// The levels before these have had their lower bound probed, and been tried at it: propagation often gets it right.
	probed, hoped := 0, 0
	o.OpenSchedule()
	if o.DecisionLevel() > 0 && o.attempt(1, firstTurn) == cdcl.Satisfiable {
		o.improve()
	}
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
			if level >= probed {
				probed = level + 1
				o.probeBound(costs.Bounds, costs.Vars[level])
				continue
			}
			o.publishBound(bounds)
			step = max(1, min(step, (o.known[level]-bounds[level]+1)/2))
			if level >= hoped {
				step, hoped = o.known[level]-bounds[level], level+1
			}
			goal = costs.Bounds.AtMost(costs.Vars[level], o.known[level]-step)
			o.Assume([]cdcl.Lit{goal})
		}
		seen := o.seen
		switch o.attempt(step, patience) {
		case cdcl.Satisfiable:
			if o.known != nil {
				step = 2 * min(o.known[level]-costs.Low(costs.Vars[level]), forever/4)
			}
			o.improve()
		case cdcl.Unsatisfiable:
			o.Assume(nil)
			o.AddClause(goal.Not())
			if step /= 2; o.Relaxation.Share() > 0.5 {
				step = 1 // each further failure would repeat much of one proof
			}
		default:
			if o.improved.Load() != seen {
				break
			}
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

// probeBound raises the lower bound of a cost past the values that propagation alone refutes.
func (o *optimizer) probeBound(p *integer.Bounds, cost integer.Var) {
	for high := p.Range(cost).High; o.Settle() && p.Low(cost) < high && !o.isOver(); {
		middle := p.Low(cost) + (high-p.Low(cost))/4
		goal := p.AtMost(cost, middle)
		ok := o.Probe(goal)
		if o.Retract(0); ok {
			high = middle
		} else {
			o.AddClause(goal.Not())
		}
	}
}

// attempt searches until there is an answer or a better model from elsewhere. The least step gets most of the time.
func (o *optimizer) attempt(step, patience int64) cdcl.Result {
	if step == 1 {
		patience *= 9
	}
	for seen := o.seen; ; o.searchNearby() {
		if o.isOver() || o.improved.Load() != seen || patience <= 0 {
			return cdcl.Unknown
		}
		start := o.Ticks()
		if result := o.Solve(start + min(patience, slice)); result != cdcl.Unknown {
			return result
		}
		patience -= o.Ticks() - start
	}
}
