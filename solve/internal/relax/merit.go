package relax

// A merit is the record by which the relaxation earns its time. A bound at level 0 counts by the part of the gap
// that it closes. Over integers, where there are no cores to do better, so does its part in the conflicts.
type merit struct {
	trivial, proved int64 // bounds for the objective: without the relaxation, and by it
	isRootSolved    bool
	vain            int // the turns in a row that have earned nothing

	// These are of the latest turns that it has led.
	conflicts, helped float64
	hasImproved       bool

	firstConflict, lastHelped, firstLimit int64
}

const (
	watchShare = 0.02
	// fewConflicts are too few to judge by.
	fewConflicts = 30
	// dearSolve is the work for each node from which the tree is too slow to search.
	dearSolve = 2_000_000
)

func (r *Relaxation) startMerit() {
	r.trivial = r.objective.least
	if r.objective.goal != noVar {
		r.trivial = r.source.Integers.Root(r.source.Goals[r.objective.level])
	}
	r.proved = r.trivial
}

func (r *Relaxation) openRecord() {
	r.conflicts, r.helped, r.firstConflict, r.firstLimit = r.conflicts/2, r.helped/2, r.Conflicts, r.rootLimit()
}

// noteHelp says that the conflict with a number rests on the relaxation.
func (r *Relaxation) noteHelp(conflict int64) {
	if r.leading && conflict != r.lastHelped {
		r.helped, r.lastHelped = r.helped+1, conflict
	}
}

func (r *Relaxation) closeRecord() {
	if r.leading {
		r.conflicts, r.hasImproved = r.conflicts+float64(r.Conflicts-r.firstConflict), r.rootLimit() < r.firstLimit
	}
	if r.vain++; r.Share() > watchShare {
		r.vain = 0
	}
}

// closed returns the part of the gap that a bound closes, beyond what is known without the relaxation.
func (r *Relaxation) closed(bound float64) float64 {
	known := float64(r.trivial)
	if level := r.objective.level; level < len(r.rival) {
		known = max(known, float64(r.rival[level]))
	}
	return (bound - known) / max(1, float64(r.rootLimit())+1-known)
}

// promises reports whether a bound is worth cutting for.
func (r *Relaxation) promises(bound float64) bool { return forced > 1 || r.closed(bound) > 0.01 }

func (r *Relaxation) wantsToLead() bool {
	return len(r.objective.terms) > 0 && r.isRootSolved && (r.objective.goal != noVar || r.Share() > watchShare)
}

// Share returns the part of the time that the relaxation has earned.
func (r *Relaxation) Share() float64 {
	if r.program == nil || r.lp == nil {
		return watchShare
	}
	closed, help := r.closed(float64(r.proved)), r.helped/max(fewConflicts, r.conflicts)
	switch {
	case len(r.objective.terms) == 0:
	case !r.isRootSolved && r.proved > r.trivial && closed <= 0.7:
		return 0.3
	case r.conflicts >= fewConflicts && help < 0.05 && closed < 1:
	case r.lp.Work > dearSolve*int64(r.solves+fewConflicts) && closed > 0.01:
		return 0.2
	case closed > 0.7:
		return 0.9
	case closed > 0.4 || closed > 0.01 && r.hasImproved || r.objective.goal != noVar && help > 0.3:
		return 0.6
	case closed > 0.01 || r.objective.goal != noVar && help > 0.1:
		return 0.2
	}
	return watchShare / float64(max(1, r.vain))
}
