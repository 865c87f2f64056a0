package theory

// storedReasons keeps reasons that are cheap to write down at once, for as long as what they explain is assigned.
type storedReasons struct {
	reasons []storedReason
	lits    []Lit
}

type storedReason struct{ trail, start, end int32 }

// store makes a reason of the literals appended since start, and returns the data for [cdcl.Handle.Imply].
func (r *storedReasons) store(start int, trail []Lit) uint32 {
	r.reasons = append(r.reasons, storedReason{int32(len(trail)), int32(start), int32(len(r.lits))})
	return uint32(len(r.reasons) - 1)
}

func (r *storedReasons) forget(trailSize int) {
	for last := len(r.reasons) - 1; last >= 0 && int(r.reasons[last].trail) >= trailSize; last-- {
		r.lits, r.reasons = r.lits[:r.reasons[last].start], r.reasons[:last]
	}
}

// Explain implements [cdcl.Propagator].
func (r *storedReasons) Explain(_ Lit, data uint32, reason []Lit) []Lit {
	return append(reason, r.lits[r.reasons[data].start:r.reasons[data].end]...)
}
