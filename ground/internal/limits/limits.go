// Package limits has the sizes at which the grounder changes its technique.
package limits

import "github.com/fasp-solver/fasp/ground/program"

const (
	// Tiny is the number of values up to which an interval is listed from the start.
	Tiny = max(1, 32/int64(Forced))
	// Combinations is the number of combinations of values up to which an operator is computed for each.
	Combinations = 2500 / Forced
	// NearOverflow is the number of combinations up to which a term that comes near 64 bits is computed for each.
	NearOverflow = 1e6
	// Listed is the number of values beyond which listing them is an error.
	Listed = program.MaxListed
)
