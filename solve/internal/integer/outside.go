package integer

// These methods are for a propagator outside this package, which has its own name on the trail.

// A Premise says that X is at least Low.
type Premise struct {
	X   Var
	Low int64
}

// Behind appends false literals, from the first so many of the trail, whose negations give the premises.
// Those must have held at a fixpoint with that trail.
func (p *Bounds) Behind(premises []Premise, trail int, reason []Lit) []Lit {
	p.begin(reason, trail)
	for _, b := range premises {
		p.require(b.X, b.Low)
	}
	return p.finish()
}

// Guess returns a literal for the next decision, that x is at least n. The bounds must leave that open.
func (p *Bounds) Guess(x Var, n int64) Lit { return p.guessAtLeast(x, n) }
