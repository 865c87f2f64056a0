//go:build faspcheck

package relax

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// forced divides the waits, and lets the relaxation lead whatever it has earned, so that small programs reach all of it.
const forced = 32

// allows is the definition of a row.
func (r *row) allows(value func(column int32) int64) bool {
	sum := int64(0)
	for _, t := range r.terms {
		sum += t.factor * value(t.column)
	}
	return r.low <= sum && sum <= r.high
}

// A witness is how a proof has added up the rows.
type witness struct {
	weights      []term
	scale, limit int64
}

func (r *Relaxation) witness(scale int64) witness {
	return witness{slices.Clone(r.weights), scale, r.limit}
}

// slackOf adds up the rows again without a limit on the size of numbers, and returns what the bounds leave of the sum.
func (r *Relaxation) slackOf(w witness, bounds func(c column) (low, high int64)) *big.Int {
	product := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	factors, slack := make([]big.Int, len(r.columns)), product(w.scale, w.limit-r.objective.constant)
	add := func(terms []term, times int64) {
		for _, t := range terms {
			factors[t.column].Add(&factors[t.column], product(t.factor, times))
		}
	}
	add(r.objective.terms, w.scale)
	for _, weight := range w.weights {
		row := r.rows[weight.column]
		if add(row.terms, weight.factor); weight.factor > 0 {
			slack.Add(slack, product(weight.factor, row.high))
		} else {
			slack.Add(slack, product(weight.factor, row.low))
		}
	}
	for j, c := range r.columns {
		cheaper, dearer := bounds(c)
		if factors[j].Sign() < 0 {
			cheaper = dearer
		}
		slack.Sub(slack, factors[j].Mul(&factors[j], big.NewInt(cheaper)))
	}
	return slack
}

// supposing returns the bounds of level 0, narrowed by some false literals and some premises.
func (r *Relaxation) supposing(lits []Lit, premises []integer.Premise) func(c column) (low, high int64) {
	lowOf := func(x integer.Var) int64 {
		n := r.source.Integers.Root(x)
		for _, p := range premises {
			if p.X == x {
				n = max(n, p.Low)
			}
		}
		return n
	}
	return func(c column) (low, high int64) {
		switch {
		case c.x != noVar:
			return lowOf(c.x), -lowOf(c.x.Neg())
		case r.RootValue(c.lit) == cdcl.IsFalse && !slices.Contains(lits, c.lit.Not()) || slices.Contains(lits, c.lit):
			return 0, 0
		case r.RootValue(c.lit) == cdcl.IsTrue || slices.Contains(lits, c.lit.Not()):
			return 1, 1
		}
		return 0, 1
	}
}

// checkExplanation verifies that the rows leave no solution with the premises, and without the implied literal.
func (r *Relaxation) checkExplanation(w witness, implied Lit, reason []Lit, premises []integer.Premise) {
	bounds := r.supposing(append(slices.Clone(reason), implied), premises)
	if o := r.objective; o.goal != noVar && w.scale > 0 {
		_, high := bounds(column{x: r.source.Goals[o.level]})
		w.limit = max(o.least-1, min(high, o.most))
	}
	for _, p := range premises {
		if r.source.Integers.Low(p.X) < p.Low {
			panic(fmt.Sprintf("relax: the premise %+v does not hold", p))
		}
	}
	if r.slackOf(w, bounds).Sign() >= 0 {
		panic(fmt.Sprintf("relax: %v and %+v do not explain %d", reason, premises, implied))
	}
}

func (r *Relaxation) checkRoot(slack, scale int64) {
	if want := r.slackOf(r.witness(scale), r.supposing(nil, nil)); want.Cmp(big.NewInt(slack)) != 0 {
		panic(fmt.Sprintf("relax: the slack is %v, not %d", want, slack))
	}
}

// maxTried is the number of points at which a cut is held against the rows that it comes from.
const maxTried = 2000

// checkCut verifies that the draft is at most bound wherever the weighted rows hold.
func (r *Relaxation) checkCut(bound int64) {
	var open []int32
	made := row{low: math.MinInt64, high: bound}
	for _, j := range r.touched {
		made.terms = append(made.terms, term{j, r.factors[j]})
	}
	for _, w := range r.weights {
		for _, t := range r.rows[w.column].terms {
			open = append(open, t.column)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	point := slices.Clone(r.low)
	value := func(j int32) int64 { return point[j] }
	for tried := 0; tried < maxTried; tried++ {
		if !made.allows(value) && !slices.ContainsFunc(r.weights, func(w term) bool { return !r.rows[w.column].allows(value) }) {
			panic(fmt.Sprintf("relax: the cut %+v takes away %v", made, point))
		}
		k := 0
		for ; k < len(open) && point[open[k]] == r.high[open[k]]; k++ {
			point[open[k]] = r.low[open[k]]
		}
		if k == len(open) {
			return
		}
		point[open[k]]++
	}
}

type modelCheck struct{ *Relaxation }

// checkModels makes the solver verify that each model keeps every row.
func (r *Relaxation) checkModels() { r.AddFinisher(modelCheck{r}) }

func (c modelCheck) Finish() bool {
	if c.program == nil {
		return true
	}
	value := func(j int32) int64 {
		if x := c.columns[j].x; x != noVar {
			return c.source.Integers.Low(x)
		}
		return int64(max(0, c.Value(c.columns[j].lit)))
	}
	for _, r := range c.rows {
		isEliminated := func(t term) bool {
			l := c.columns[t.column].lit
			return l != cdcl.NoLit && c.IsEliminated(l.Var())
		}
		if !slices.ContainsFunc(r.terms, isEliminated) && !r.allows(value) {
			panic(fmt.Sprintf("relax: a model breaks the row %+v of %+v", r, c.columns))
		}
	}
	return true
}
