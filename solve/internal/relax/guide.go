package relax

import (
	"math"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// While the relaxation leads, the search splits the fractional column that has been in the most
// conflicts, which did better than pseudo-costs. If there is none, it decides as the solution does, which needs no new solve.

type guide struct {
	solvedAt int // the level
	cursors
	// Integers are set to their values only from a number of conflicts on, which recedes while that fails.
	trustFrom, distrust, trustedLimit int64
}

// cursors have passed the columns that are assigned, or of no interest, for the current solution.
type cursors struct {
	isIntegral    bool
	ones, numbers int
}

// share returns the value of a literal in the solution.
func (r *Relaxation) share(l Lit) float64 {
	if j := r.columnOfLit(l); j >= 0 {
		return math.Abs(float64(l&1) - r.values[j])
	}
	if value := r.RootValue(l); value != cdcl.Unassigned {
		return float64(max(0, value))
	}
	v, sum := r.known[l.Var()], 0.0
	if v == nil {
		return 0.5
	}
	for _, leaf := range v.leaves {
		sum += r.share(leaf)
	}
	return math.Abs(float64((l^v.lit)&1) - sum)
}

// Suggest implements [cdcl.Advisor].
func (r *Relaxation) Suggest(proposed Lit) Lit {
	if !r.leading || !r.isCurrent || len(r.objective.terms) == 0 {
		return proposed
	}
	if !r.isIntegral {
		if j := r.mostPromising(); j >= 0 {
			return r.splitOn(j)
		}
		r.isIntegral = true
	}
	for ; r.ones < len(r.columns); r.ones++ {
		if l := r.columns[r.ones].lit; l != cdcl.NoLit && r.values[r.ones] > 0.5 && r.Value(l) == cdcl.Unassigned && !r.IsPassive(l.Var()) {
			return l
		}
	}
	switch {
	case proposed == cdcl.NoLit:
		return r.followIntegers()
	case r.share(proposed) < 0.5:
		return proposed.Not()
	}
	return proposed
}

// mostPromising prefers literals to integers, and narrow integers to wide ones. It returns -1 if nothing is fractional.
func (r *Relaxation) mostPromising() int {
	best, bestScore := -1, math.Inf(-1)
	for j, x := range r.values {
		if fraction(x) < 10*epsilon || x < float64(r.low[j]) || x > float64(r.high[j]) {
			continue
		}
		score := math.Inf(-1)
		switch c := &r.columns[j]; {
		case c.x == noVar && r.Value(c.lit) == cdcl.Unassigned && !r.IsPassive(c.lit.Var()):
			score = r.Score(c.lit.Var())
		case c.x != noVar && c.x != r.objective.goal:
			score = fraction(x) - float64(c.high-c.low)
		}
		if score > bestScore {
			best, bestScore = j, score
		}
	}
	r.lp.Work += int64(3 * len(r.values))
	return best
}

// splitOn takes the nearer side first.
func (r *Relaxation) splitOn(j int) Lit {
	c, nearest := &r.columns[j], math.Round(r.values[j])
	switch isUp := nearest > r.values[j]; {
	case c.x == noVar && isUp:
		return c.lit
	case c.x == noVar:
		return c.lit.Not()
	case isUp:
		return r.source.Integers.Guess(c.x, int64(nearest))
	}
	return r.source.Integers.Guess(c.x.Neg(), -int64(nearest))
}

// followIntegers returns NoLit once it is done, or while the values are not trusted: what the
// relaxation does not see may refute one after the other, where the brancher would take strides.
func (r *Relaxation) followIntegers() Lit {
	if r.limit != r.trustedLimit {
		r.trustFrom, r.distrust, r.trustedLimit = 0, 0, r.limit
	}
	if r.Conflicts < r.trustFrom && r.Conflicts != r.trustFrom-r.distrust {
		return cdcl.NoLit
	}
	if r.Conflicts >= r.trustFrom {
		r.distrust += 1 + r.distrust/4
		r.trustFrom = r.Conflicts + r.distrust
	}
	for ; r.numbers < len(r.integers); r.numbers++ {
		j := r.integers[r.numbers]
		low, high, x := r.low[j], r.high[j], r.columns[j].x
		switch n := max(low, min(int64(math.Round(r.values[j])), high)); {
		case low == high || x == r.objective.goal:
		case n > low:
			return r.source.Integers.Guess(x, n)
		default:
			return r.source.Integers.Guess(x.Neg(), -n)
		}
	}
	return cdcl.NoLit
}
