package relax

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/simplex"
)

// An objective is the first one that is not settled. It has no terms if there is none.
type objective struct {
	level       int
	terms       []term
	constant    int64
	least, most int64 // of the terms and the constant, by the bounds of the columns
	magnitude   float64
	goal        integer.Var // has its value, unless the costs are weights
	isCopy      bool        // goal is in no other constraint
	noise       float64     // the most by which the perturbed costs are off
}

func (m *model) addObjective(source *Source, level int) {
	o := &m.objective
	o.level, o.goal = level, noVar
	switch {
	case level < len(source.Goals):
		total := source.Totals[level]
		m.addTerms(total.Terms, 1)
		m.addConstant(total.Constant, 1)
		o.goal = source.Goals[level] &^ 1
		o.isCopy = !slices.ContainsFunc(total.Terms, func(t integer.Term) bool { return t.X&^1 == o.goal })
	case source.Costs != nil && level < len(source.Costs.Objectives):
		for i, costs := range source.Costs.Objectives[:level+1] {
			for _, t := range costs.Terms {
				m.addLit(t.Lit, t.Weight)
			}
			if m.addConstant(costs.Offset, 1); i < level {
				m.requireAtMost(source.Costs.Bound()[i], lazy)
			}
		}
	}
	magnitude := m.magnitude
	if terms, constant, fits := m.finish(); fits && len(terms) > 0 {
		least, most := m.span(terms)
		o.terms, o.constant, o.least, o.most, o.magnitude = slices.Clone(terms), constant, least+constant, most+constant, 2*magnitude
	}
}

// isNamedBy reports whether c is one half of the equation that gives the goal its value.
func (o *objective) isNamedBy(c integer.Inequality) bool {
	return o.isCopy && slices.ContainsFunc(c.Terms, func(t integer.Term) bool { return t.X&^1 == o.goal })
}

// price gives the columns their costs. A little noise keeps the simplex from stalling among equal ones.
func (o *objective) price(columns []simplex.Column) {
	for _, t := range o.terms {
		columns[t.column].Cost = float64(t.factor)
	}
	const total = 0.01
	random := rand.New(rand.NewPCG(1, 2))
	for j := range columns {
		c := &columns[j]
		c.Cost += total * (1 + random.Float64()) / 2 / float64(len(columns)) / max(1, c.High-c.Low, -c.Low, c.High)
	}
	o.noise = total
}

// cutoff returns the value of the simplex above which the cost surely passes limit.
func (o *objective) cutoff(limit int64) float64 {
	if len(o.terms) == 0 || limit >= o.most {
		return math.Inf(1)
	}
	return float64(limit-o.constant) + 4*o.noise + 1e-12*o.magnitude
}

// cost returns the bound that the simplex proposes.
func (r *Relaxation) cost() float64 { return r.lp.Objective() + float64(r.objective.constant) }

func (r *Relaxation) currentLimit() int64 { return r.limitBy((*integer.Bounds).Low) }
func (r *Relaxation) rootLimit() int64    { return r.limitBy((*integer.Bounds).Root) }

// limitBy returns the greatest cost that is still wanted, within about the range of the objective.
func (r *Relaxation) limitBy(low func(*integer.Bounds, integer.Var) int64) int64 {
	o := &r.objective
	limit := o.most
	switch {
	case len(o.terms) == 0:
	case o.goal != noVar:
		limit = -low(r.source.Integers, r.source.Goals[o.level].Neg())
	case r.source.Costs.Bound() != nil:
		limit = r.source.Costs.Bound()[o.level]
	}
	return max(o.least-1, min(limit, o.most))
}

// openLevel returns the number of objectives that have one value in all models that are still wanted.
func (r *Relaxation) openLevel() (level int) {
	for p := r.source.Integers; level+1 < len(r.source.Goals) && p.Root(r.source.Goals[level]) == -p.Root(r.source.Goals[level].Neg()); {
		level++
	}
	for c := r.source.Costs; c != nil && level < len(r.bounds) && level+1 < len(c.Bound()) && r.bounds[level] == c.Bound()[level]; {
		level++
	}
	return level
}

// LowerBound returns what is proved of weighted costs in lexicographic order, for the models that are still wanted.
func (r *Relaxation) LowerBound() []int64 { return slices.Clone(r.bounds) }

// HearBound takes in a [Relaxation.LowerBound] that another technique has proved.
func (r *Relaxation) HearBound(bounds []int64) {
	if slices.Compare(bounds, r.rival) > 0 {
		r.rival = slices.Clone(bounds)
	}
	r.raiseBounds(bounds)
}

func (r *Relaxation) raiseBounds(bounds []int64) {
	if slices.Compare(bounds, r.bounds) > 0 {
		r.bounds = slices.Clone(bounds)
	}
}

// raiseObjective keeps a bound for the objective, at level 0.
func (r *Relaxation) raiseObjective(least int64) {
	o, p := &r.objective, r.source.Integers
	if r.proved = max(r.proved, least); o.goal == noVar {
		r.raiseBounds(append(slices.Clone(r.bounds[:o.level]), least))
	} else {
		r.AddClause(p.AtLeast(r.source.Goals[o.level], least))
	}
}
