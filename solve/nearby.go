package solve

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/nearby"
)

// Neighbourhood search takes turns with the complete search, in the same solver.
// Its share of the time doubles with each turn that finds a better model, and halves
// with each that does not. With threads, it has the last one to itself while it pays.
type nearbySearch struct {
	picker     *nearby.Picker
	steered    *nearby.Model
	share      float64 // its ticks for each of the complete search
	leastShare float64
	due        int64 // in ticks
	setUp      int64 // the most ticks that assumptions have taken
	idleTurns  int64
}

const (
	nearbyTurn          = 4 * firstTurn
	plainDelay          = 16 * nearbyTurn // for a sum of literals without tasks, where the cores often settle it sooner
	leastShare          = 1.0 / 32
	mostShare           = 16
	leastNeighbourhoods = 8 // in a turn
	// A neighbourhood gets so many conflicts, and more as the turns stay idle.
	nearbyConflicts = 100
	// A neighbourhood that fails at once is widened so often by what it failed on.
	maxWidenings = 4
)

func (o *optimizer) planNearby() {
	n := &o.nearby
	n.share, n.leastShare, n.due = 0.5, leastShare, o.Ticks()+nearbyTurn
	switch {
	case o.Threads < 2 && o.Weights != nil && !o.HasTasks():
		n.share, n.due = 4*leastShare, o.Ticks()+plainDelay
	case o.Threads < 2:
	case o.id+1 < o.Threads:
		n.due = forever
	case o.Threads == 2:
		n.share, n.leastShare = mostShare, 0.25
	default:
		n.share, n.leastShare = mostShare, mostShare
	}
}

// searchNearby takes a turn if one is due. It leaves the assumptions as they were.
func (o *optimizer) searchNearby() {
	n := &o.nearby
	if o.known == nil || o.Ticks() < n.due {
		return
	}
	start, improved := o.Ticks(), false
	if n.picker == nil {
		if n.picker = o.Neighbourhoods(o.Seed + uint64(o.id)); n.picker == nil {
			n.due = forever
			return
		}
	}
	o.BeginDetours()
	if o.Relaxation.BeginDetours(); o.Relaxation.CanLead() {
		n.picker.AllowRelaxing()
	}
	for i := 0; (i < leastNeighbourhoods || o.Ticks() < start+nearbyTurn) && !o.isOver() && o.settleBelowBest(); i++ {
		improved = o.searchNeighbourhood() || improved
	}
	o.EndDetours()
	o.Relaxation.EndDetours(o.Ticks() - start)
	if improved {
		n.share, n.idleTurns = min(o.mostShare(), max(1, 2*n.share)), n.idleTurns/2
	} else {
		n.share, n.idleTurns = max(n.leastShare, min(o.mostShare(), n.share)/2), n.idleTurns+1
	}
	n.due = o.Ticks() + int64(float64(o.Ticks()-start)/n.share)
}

// mostShare starts low for a program with few parts, which the complete search is likely to settle.
func (o *optimizer) mostShare() float64 {
	const manyParts, longRun = 100, 64 * nearbyTurn
	if o.Threads > 1 {
		return mostShare
	}
	return min(mostShare, float64(o.nearby.picker.Size())/manyParts*(1+float64(o.Ticks())/longRun))
}

// searchNeighbourhood reports whether it has found a better model.
func (o *optimizer) searchNeighbourhood() bool {
	n := &o.nearby
	if n.steered != o.knownModel {
		o.Steer(o.knownModel)
		n.steered = o.knownModel
	}
	start, before, widenings := o.Ticks(), o.known, 0
	limit := o.Conflicts + nearbyConflicts*(4+n.idleTurns)/4
	o.Detour(n.picker.Pick(o.knownModel))
	ticks := max(nearbyTurn, 8*n.setUp)
	if o.Relaxation.Detour(0); n.picker.Manner() == nearby.Relaxing {
		o.Relaxation.Detour(ticks)
	}
	result, found := cdcl.Unknown, before
	for result != cdcl.Unsatisfiable && o.Conflicts < limit && o.Ticks() < start+ticks && !o.isOver() {
		decisions := o.Decisions
		switch result = o.searchOn(); {
		case result == cdcl.Satisfiable:
			found = o.Costs.Current()
			o.improve()
			o.catchUp()
			n.steered = o.knownModel
			limit-- // or small steps could go on without a conflict
		case result == cdcl.Unsatisfiable && o.Decisions == decisions && widenings < maxWidenings && slices.Equal(found, before):
			if lits, ok := n.picker.Widen(o.Core()); ok {
				o.Detour(lits)
				result, widenings = cdcl.Unknown, widenings+1
			}
		}
	}
	gain := gainOf(before, found)
	n.picker.Report(gain, o.Ticks()-start, result == cdcl.Unsatisfiable)
	return gain > 0
}

// searchOn takes a short step in a neighbourhood, of which the first is to follow its assumptions.
func (o *optimizer) searchOn() (result cdcl.Result) {
	if o.DecisionLevel() > 0 {
		return o.Solve(o.Ticks() + nearbyTurn/256 + 1)
	}
	start := o.Ticks()
	for o.DecisionLevel() == 0 && result == cdcl.Unknown && !o.IsStopped() {
		result = o.Solve(o.Ticks() + 1)
	}
	if o.nearby.setUp = max(o.nearby.setUp, o.Ticks()-start); result == cdcl.Unknown && o.nearby.picker.Manner() == nearby.Dispatching {
		o.OpenSchedule()
	}
	return result
}

func gainOf(before, after []int64) float64 {
	for i := range before {
		if after[i] != before[i] {
			return float64(uint64(before[i] - after[i]))
		}
	}
	return 0
}
