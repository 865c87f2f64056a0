package integer

// This is for a propagator outside this package, which has its own name on the trail.

// Behind appends false literals, from the first so many of the trail, whose negations give the premises.
// Those must have held at a fixpoint with that trail.
func (p *Bounds) Behind(premises []Premise, trail int, reason []Lit) []Lit {
	p.begin(reason, trail)
	for _, b := range premises {
		p.require(b.X, b.Low)
	}
	return p.finish()
}
