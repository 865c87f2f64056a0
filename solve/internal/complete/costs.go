package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// Costs keeps the costs, in lexicographic order, within a bound that only ever falls.
// It is an [integer.Costs] if an objective has cells.
type Costs interface {
	Current() []int64
	AtMost(bound []int64)
	Below(costs []int64)
}

func (b *builder) addCosts() {
	if !b.options.Objectives || len(b.source.Objectives) == 0 {
		return
	}
	var objectives [][]theory.Weighted
	for _, o := range b.source.Objectives {
		objectives = append(objectives, b.weighted(o.Terms))
	}
	if slices.ContainsFunc(b.source.Objectives, func(o program.Objective) bool { return len(o.Cells) > 0 }) {
		b.addIntegerCosts(objectives)
		return
	}
	costs := theory.NewCosts(b.Solver, objectives)
	for _, o := range costs.Objectives {
		b.preferFalse(o.Terms)
	}
	b.Costs, b.Weights, b.relaxed.Costs = costs, costs.Objectives, costs
}

func (b *builder) preferFalse(terms []theory.Weighted) {
	for _, t := range terms {
		b.SetPhase(t.Lit.Var(), t.Lit&1 != 0)
	}
}

func (b *builder) addIntegerCosts(objectives [][]theory.Weighted) {
	p := b.integers()
	costs := integer.Costs{Bounds: p, Vars: make([]integer.Var, len(objectives))}
	b.relaxed.Goals, b.relaxed.Totals = costs.Vars, make([]integer.Sum, len(objectives))
	for i, terms := range slices.Backward(objectives) { // the higher priority has the last word on preferences
		s := b.linear(b.source.Objectives[i].Cells)
		terms, s.Constant = theory.Normalize(b.Solver, terms)
		b.preferFalse(terms)
		for _, t := range s.Terms {
			if t.Factor < 0 {
				t.X = t.X.Neg()
			}
			p.PreferLow(t.X)
		}
		for _, t := range terms {
			s.Terms = append(s.Terms, integer.Term{X: p.Indicator(t.Lit), Factor: t.Weight})
		}
		costs.Vars[i], b.relaxed.Totals[i] = p.Name(s), s
	}
	b.Costs = costs
}

func (b *builder) weighted(terms []program.Weighted) []theory.Weighted {
	weighted := make([]theory.Weighted, len(terms))
	for i, t := range terms {
		weighted[i] = theory.Weighted{Lit: b.lit(t.Lit), Weight: t.Weight}
	}
	return weighted
}
