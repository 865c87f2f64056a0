package schedule

import "github.com/fasp-solver/fasp/solve/internal/integer"

// A pace lets a rule sit out more and more calls while it finds nothing.
type pace struct{ idle, rest int }

const (
	// patience is the number of idle runs for each call that a rule then sits out.
	patience = 16
	maxRest  = 64
	// dearRun is the ticks for which a rule sits out one call more, unless it has found a conflict.
	dearRun = 500
)

// isDue is always true near the root, where a conclusion lasts.
func (c *pace) isDue(p *integer.Bounds) bool {
	c.rest--
	return c.rest < 0 || p.DecisionLevel() <= 1 || isForced
}

// note takes in a run of so many ticks, and returns ok. A conflict counts for much more than a bound.
func (c *pace) note(ok bool, conclusions int, ticks int64) bool {
	switch {
	case !ok:
		c.idle /= 4
	case conclusions > 0:
		c.idle -= c.idle / 8
	default:
		c.idle = min(c.idle+1, patience*maxRest)
	}
	if c.rest = c.idle / patience; ok {
		c.rest += int(ticks / dearRun)
	}
	return ok
}
