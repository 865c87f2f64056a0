package relax

import "math"

// During detours the relaxation keeps no turns and no record: it leads a detour on request, and else rests.
type interrupted struct {
	isInterrupted bool
	adviceDue     int64
	merit         merit
}

// CanLead reports whether there is an objective whose relaxation has been solved.
func (r *Relaxation) CanLead() bool {
	return r.program != nil && r.lp != nil && r.isRootSolved && len(r.objective.terms) > 0 && r.openLevel() == r.objective.level
}

// BeginDetours ends the current turn.
func (r *Relaxation) BeginDetours() {
	if r.inTurn {
		r.endTurn()
	}
	if r.left.isInterrupted, r.left.adviceDue = true, r.AdviceDue; r.program != nil {
		r.left.merit = r.merit
	}
}

// Detour says, at level 0, for how many ticks the relaxation is to lead the next one.
func (r *Relaxation) Detour(ticks int64) {
	if r.leading, r.AdviceDue = false, math.MaxInt64; ticks > 0 && r.CanLead() {
		r.lead()
		r.AdviceDue, r.spent, r.budget = 0, 0, ticks
	}
}

// EndDetours goes back to the turns, which come later by so many ticks.
func (r *Relaxation) EndDetours(ticks int64) {
	r.leading, r.spent, r.left.isInterrupted = false, 0, false
	if r.AdviceDue = r.left.adviceDue + min(ticks, math.MaxInt64-r.left.adviceDue); r.program != nil {
		r.merit = r.left.merit
	}
}
