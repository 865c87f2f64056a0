package relax

import "math"

// The relaxation works in turns. In most programs it only watches: it looks at the top of the
// tree, and leaves the search as it is unless it finds a conflict. Where it has earned more
// it leads, which is to say that it bounds every node and guides the decisions.

type effort struct {
	surveyed        bool
	inTurn, leading bool
	resting         bool  // on request
	turnStart       int64 // in ticks, as are the next ones
	budget, spent   int64 // of the current turn
	counted         int64 // the work of the simplex that spent includes
}

const (
	workPerTick = 16
	// firstDelay is the ticks for each unit of the solver's size that the search takes alone, or fewer with an objective.
	firstDelay = 100
	// tinySize is the size up to which the cost of building does not matter.
	tinySize  = 30_000
	firstTurn = 200_000 / forced / forced
	// watchDepth is the level beyond which a turn of watching ends.
	watchDepth = 4
)

func (r *Relaxation) planFirstTurn() {
	delay := firstDelay * r.Size()
	if r.source.Costs != nil || r.source.Goals != nil {
		delay = delay/8 + max(0, r.Size()-tinySize)*firstDelay/4
	}
	r.AdviceDue = r.Ticks() + (delay+firstTurn/8)/forced/forced/forced
}

// spend books work. That of watching stays off the solver's clock, so that the search takes the same steps.
func (r *Relaxation) spend(work int64) {
	if r.leading {
		r.Charge(int(work / workPerTick))
	} else {
		r.spent += work / workPerTick
	}
}

func (r *Relaxation) used() int64 {
	if work := r.lp.Work - r.counted + r.work; work >= workPerTick {
		r.spend(work)
		r.counted, r.work = r.lp.Work, 0
	}
	if r.leading {
		return r.spent + r.Ticks() - r.turnStart
	}
	return r.spent
}

func (r *Relaxation) hasTime() bool { return r.used() < r.budget && !r.IsStopped() }

// Rest keeps the relaxation out of the search until it is called with false.
func (r *Relaxation) Rest(resting bool) {
	if r.resting = resting; resting && r.inTurn {
		r.endTurn()
	}
}

// Advise implements [cdcl.Advisor].
func (r *Relaxation) Advise() bool {
	if r.left.isInterrupted {
		return !r.leading || r.DecisionLevel() == 0 || !r.hasTime() || r.examine()
	}
	if r.inTurn && (!r.hasTime() || r.DecisionLevel() == 0 && r.openLevel() != r.objective.level) {
		r.endTurn()
	}
	if !r.inTurn && (r.Ticks() < r.AdviceDue || r.FreeLevels() > 0 || r.resting || !r.startTurn()) {
		return true
	}
	if !r.leading && r.DecisionLevel() > watchDepth {
		r.endTurn()
		return true
	}
	ok := r.examine()
	if !r.leading && (r.wantsToLead() || forced > 1) {
		r.lead()
	}
	return ok
}

func (r *Relaxation) lead() {
	r.used()
	r.leading, r.turnStart = true, r.Ticks()
	r.openRecord()
	for _, c := range r.columns {
		if c.x == noVar {
			r.Freeze(c.lit.Var())
		}
	}
}

// startTurn reports whether there is something to examine, at a fixpoint of level 0.
func (r *Relaxation) startTurn() bool {
	r.Backtrack(0)
	if !r.surveyed || r.program != nil && r.openLevel() != r.objective.level {
		r.build()
	}
	if r.program == nil {
		r.AdviceDue = math.MaxInt64
		return false
	}
	if r.lp == nil {
		r.start()
	}
	r.inTurn, r.budget = true, r.spent+max(firstTurn, int64(r.turnShare()*float64(r.Ticks())))
	return !r.Inconsistent()
}

// turnShare makes both the turns and the pauses grow with the search, which each turn restarts.
func (r *Relaxation) turnShare() float64 {
	if forced > 1 {
		return 0.6
	}
	return r.Share()
}

func (r *Relaxation) endTurn() {
	used := max(r.used(), firstTurn/4)
	r.closeRecord()
	share := r.turnShare()
	r.inTurn, r.leading, r.spent, r.AdviceDue = false, false, 0, r.Ticks()+int64(float64(used)*(1-share)/share)
}
