package relax

import "math"

// The relaxation works in turns. In most programs it only watches: it looks at the top of
// the tree, and leaves the search as it is unless it finds a conflict. Once its bound has closed a
// good part of the gap it leads, which is to say that it bounds every node and guides the decisions.

type effort struct {
	surveyed        bool
	inTurn, leading bool
	resting         bool  // on request
	vain            int   // the turns in a row that it has only watched
	nextTurn        int64 // in ticks, as are the next ones
	turnStart       int64
	budget, spent   int64 // of the current turn
	counted         int64 // the work of the simplex that spent includes

	trivial, proved int64   // bounds for the objective: without the relaxation, and by it
	rival           []int64 // what the cores have proved
}

const (
	workPerTick = 16
	// firstDelay is the ticks for each unit of the solver's size that the search takes alone, or fewer with an objective.
	firstDelay = 100
	// tinySize is the size up to which the cost of building does not matter.
	tinySize  = 30_000
	firstTurn = 200_000 / forced / forced
	// watchShare is the part of the time that watching takes.
	watchShare = 0.02
	// watchDepth is the number of decisions up to which a node is watched.
	watchDepth = 3
)

func (r *Relaxation) planFirstVisit() {
	delay := firstDelay * r.Size()
	if r.source.Costs != nil || r.source.Goals != nil {
		delay = delay/8 + max(0, r.Size()-tinySize)*firstDelay/4
	}
	r.nextTurn = r.Ticks() + (delay+firstTurn/8)/forced/forced/forced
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
	if r.program != nil && r.lp != nil {
		r.spend(r.lp.Work - r.counted + r.work)
		r.counted, r.work = r.lp.Work, 0
	}
	if r.leading {
		return r.spent + r.Ticks() - r.turnStart
	}
	return r.spent
}

func (r *Relaxation) hasTime() bool { return r.used() < r.budget && !r.source.Stop.Load() }

// closed returns the part of the gap that a bound closes, beyond what is known without the relaxation.
func (r *Relaxation) closed(bound float64) float64 {
	known, limit := float64(r.trivial), float64(r.currentLimit())
	if level := r.objective.level; level < len(r.rival) {
		known = max(known, float64(r.rival[level]))
	}
	return (bound - known) / max(1, limit+1-known)
}

// promises reports whether a bound is worth cutting for.
func (r *Relaxation) promises(bound float64) bool { return forced > 1 || r.closed(bound) > 0.01 }

// Share returns the part of the time that the relaxation has earned.
func (r *Relaxation) Share() float64 {
	if r.program == nil || r.lp == nil || len(r.objective.terms) == 0 {
		return watchShare
	}
	switch closed := r.closed(float64(r.proved)); {
	case closed > 0.7:
		return 0.9
	case closed > 0.4:
		return 0.5
	case closed > 0.01:
		return 0.15
	}
	return watchShare
}

// turnShare is less for each turn of watching.
func (r *Relaxation) turnShare() float64 {
	if share := r.Share(); share > watchShare {
		return share
	}
	return watchShare / float64(max(1, r.vain))
}

// Rest keeps the relaxation out of the search until it is called with false.
func (r *Relaxation) Rest(resting bool) {
	if r.resting = resting; resting && r.inTurn {
		r.endTurn()
	}
}

// Advise implements [cdcl.Advisor].
func (r *Relaxation) Advise() bool {
	switch {
	case r.inTurn && !r.hasTime():
		r.endTurn()
		return true
	case r.inTurn:
	case r.Ticks() < r.nextTurn || r.FreeLevels() > 0 || r.resting:
		return true
	default:
		if size := r.startTurn(); !r.inTurn || r.Inconsistent() || size < len(r.Trail()) {
			return true
		}
	}
	if r.DecisionLevel() == 0 && r.openLevel() != r.objective.level {
		r.endTurn()
		r.nextTurn = r.Ticks()
		return r.Advise()
	}
	if !r.leading && r.FreeLevels() > watchDepth {
		return true
	}
	ok := r.examine()
	if !r.leading && (r.Share() > watchShare || forced > 1) {
		r.lead()
	}
	return ok
}

func (r *Relaxation) lead() {
	r.used()
	r.leading, r.turnStart = true, r.Ticks()
	for _, c := range r.columns {
		if c.x == noVar {
			r.Freeze(c.lit.Var())
		}
	}
}

func (r *Relaxation) startTurn() int {
	r.Backtrack(0)
	if !r.surveyed || r.program != nil && r.openLevel() != r.objective.level {
		r.build()
	}
	if r.program == nil {
		r.nextTurn = math.MaxInt64
		return 0
	}
	if r.lp == nil {
		r.start()
		r.counted, r.trivial = 0, r.objective.least
		if r.objective.goal != noVar {
			r.trivial = r.source.Integers.Root(r.source.Goals[r.objective.level])
		}
		r.proved = r.trivial
	}
	r.inTurn, r.budget = true, r.spent+max(firstTurn, int64(r.turnShare()*float64(r.Ticks())))
	return len(r.Trail())
}

func (r *Relaxation) endTurn() {
	if r.vain++; r.leading {
		r.vain = 0
	}
	used, share := r.used(), r.turnShare()
	if forced > 1 {
		share = 0.75
	}
	r.inTurn, r.leading, r.spent, r.nextTurn = false, false, 0, r.Ticks()+int64(float64(used)*(1-share)/share)
}
