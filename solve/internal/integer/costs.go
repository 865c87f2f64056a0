package integer

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// Costs keeps variables, in lexicographic order, within a bound that only ever falls.
type Costs struct {
	*Bounds
	Vars []Var
}

// Current returns the costs of the model that the solver holds.
func (c Costs) Current() []int64 {
	costs := make([]int64, len(c.Vars))
	for i, x := range c.Vars {
		costs[i] = c.low[x]
	}
	return costs
}

// AtMost bounds the costs from now on. It returns the solver to level 0.
func (c Costs) AtMost(bound []int64) { c.limit(bound, false) }

// Below is AtMost for costs that are strictly better.
func (c Costs) Below(costs []int64) { c.limit(costs, true) }

func (c Costs) limit(bound []int64, strictly bool) {
	c.Backtrack(0)
	var better []Lit // at a higher priority
	for i, x := range c.Vars {
		below, within := c.Bounds.AtLeast(x, bound[i]).Not(), cdcl.False
		if bound[i] >= c.root[x] {
			within = c.Bounds.AtMost(x, bound[i])
		}
		if strictly && i+1 == len(c.Vars) {
			within = below
		}
		c.AddClause(append(better, within)...)
		better = append(better, below)
	}
}
