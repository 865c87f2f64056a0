package complete

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// Clause learning cannot count: "take 12 of 40, as cheaply as can be" needs a
// clause for each way to fail. So the objective is also bounded through one
// sum that surely holds, as in a fractional knapsack: adding the right multiple
// of that sum leaves an objective whose constant alone is the best bound that the sum gives.

// A row says that its terms, in the form of [theory.Normalize], reach bound.
type row struct {
	terms []theory.Weighted
	bound int64
}

// surrogateCosts passes each bound on the first objective on to its sum with a row.
type surrogateCosts struct {
	*theory.Costs
	// scale times the cost is at least constant plus the reduced costs.
	reduced         *theory.Costs
	scale, constant int64
}

// noteRows keeps the bounds of a sum that level 0 requires.
func (b *builder) noteRows(sum *pendingSum) {
	for _, t := range sum.thresholds {
		if b.Value(t.Lit) == cdcl.Unassigned || len(sum.terms) < minRow || !b.options.Objectives || len(b.source.Objectives) == 0 {
			continue
		}
		terms, bound := slices.Clone(sum.terms), t.Bound
		if b.Value(t.Lit) == cdcl.IsFalse {
			for i := range terms {
				terms[i].Weight = -terms[i].Weight
			}
			bound = 1 - bound
		}
		terms, offset := theory.Normalize(b.Solver, terms)
		b.rows = append(b.rows, row{terms, bound - offset})
	}
}

const (
	// minRow is the number of terms below which learning copes.
	minRow = max(2, 16/forced)
	// maxScaled keeps the weights of a surrogate far from overflow.
	maxScaled = 1 << 28
)

// price returns the cost for each unit of a row's weight at which taking the cheapest terms first fills it, and that total.
func (r row) price(costOf map[cdcl.Lit]int64) (last theory.Weighted, total *big.Rat) {
	terms, missing, total := slices.Clone(r.terms), r.bound, new(big.Rat)
	slices.SortStableFunc(terms, func(a, b theory.Weighted) int { return cmp.Compare(costOf[a.Lit]*b.Weight, costOf[b.Lit]*a.Weight) })
	for _, last = range terms {
		taken := min(missing, last.Weight)
		if missing -= taken; taken > 0 {
			total.Add(total, big.NewRat(costOf[last.Lit]*taken, last.Weight))
		}
		if missing <= 0 {
			break
		}
	}
	return last, total
}

// withSurrogate returns costs as they are unless a row covers most of the first objective and bounds it.
func (b *builder) withSurrogate(costs *theory.Costs) Costs {
	objective, costOf := costs.Objectives[0], map[cdcl.Lit]int64{}
	if len(objective.Terms) == 0 || objective.Terms[0].Weight > maxScaled || max(objective.Offset, -objective.Offset) > maxScaled*16 {
		return costs
	}
	for _, t := range objective.Terms {
		costOf[t.Lit] = t.Weight
	}
	var best row
	var pivot theory.Weighted
	most := new(big.Rat)
	for _, r := range b.rows {
		if 2*len(r.terms) < len(objective.Terms) || len(r.terms) == 0 || r.terms[0].Weight > maxScaled || r.bound > 16*maxScaled {
			continue
		}
		if last, total := r.price(costOf); total.Cmp(most) > 0 {
			best, pivot, most = r, last, total
		}
	}
	price := costOf[pivot.Lit]
	if most.Sign() == 0 || float64(len(objective.Terms)+len(best.terms))*float64(objective.Terms[0].Weight)*float64(best.terms[0].Weight) > 1<<60 {
		return costs
	}
	s := &surrogateCosts{Costs: costs, scale: pivot.Weight, constant: pivot.Weight*objective.Offset + price*best.bound}
	var terms []theory.Weighted
	for _, t := range objective.Terms {
		terms = append(terms, theory.Weighted{Lit: t.Lit, Weight: s.scale * t.Weight})
	}
	for _, t := range best.terms {
		terms = append(terms, theory.Weighted{Lit: t.Lit, Weight: -price * t.Weight})
	}
	s.reduced = theory.NewCosts(b.Solver, [][]theory.Weighted{terms})
	b.preferFalse(s.reduced.Objectives[0].Terms)
	return s
}

// AtMost implements [Costs].
func (s *surrogateCosts) AtMost(bound []int64) {
	s.Costs.AtMost(bound)
	s.limit(bound[0])
}

// Below implements [Costs].
func (s *surrogateCosts) Below(costs []int64) {
	if s.Costs.Below(costs); len(costs) == 1 {
		s.limit(costs[0] - 1)
	} else {
		s.limit(costs[0])
	}
}

func (s *surrogateCosts) limit(cost int64) {
	if magnitude := float64(cost) * float64(s.scale); max(magnitude, -magnitude) < 1<<61 {
		s.reduced.AtMost([]int64{s.scale*cost - s.constant})
	}
}
