package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/simplex"
)

// A cut is a row that integers keep, and the solution does not. Besides those of the
// families, they come from mixed-integer rounding (Marchand and Wolsey, 2001): of one row, which
// gives covers, or of the sum that isolates a fractional column, which gives Gomory's. All is done in integers.

type cutting struct {
	rounds, stalled, familiesStalled int
	shifted                          []shifted
	slacks                           []shifted
	rest                             int64 // the right side of the equation over those
	nodeCutsAt                       int64 // the work from which the families are asked again
}

// A shifted variable is the distance of a column, or of a row, from the bound that is nearer to the solution.
type shifted struct {
	index        int32
	sign         int64 // -1 from an upper bound
	from, factor int64
	value        float64
}

const (
	maxRounds, maxStalled = 30, 3
	cutsPerRound          = 20
	// minProgress is the part of the gap that a round must close.
	minProgress = 0.003
	minDepth    = 1e-3
	// A cut may have so many terms, and this part of the columns more, up to a limit.
	freeTerms, maxDensity, mostTerms = 30, 0.5, 400
)

// cutRoot adds rounds of cuts for as long as they move the bound: first those of the families, and then by rounding.
func (r *Relaxation) cutRoot(status simplex.Status) simplex.Status {
	if len(r.objective.terms) == 0 {
		r.isRootSolved = status == simplex.Optimal
		return status
	}
	for status == simplex.Optimal && r.hasTime() {
		before, stalled := r.cost(), &r.familiesStalled
		if r.familiesStalled >= 2*maxStalled || !r.separateFamilies() {
			r.isRootSolved, stalled = true, &r.stalled
			if r.rounds >= maxRounds || r.stalled >= maxStalled || !r.promises(before) || !r.roundRows() {
				break
			}
			r.rounds++
		}
		if status = r.solve(); status != simplex.Optimal {
			break
		}
		if r.cost()-before < minProgress*(min(float64(r.limit), 2*before-float64(r.trivial))-before) {
			*stalled++
		}
		r.retire(func(row *row) bool { return row.kind == cut })
	}
	return status
}

// cutNode asks the families once, and less often while they have nothing to say.
func (r *Relaxation) cutNode(status simplex.Status) simplex.Status {
	before := r.lp.Work
	if status != simplex.Optimal || len(r.objective.terms) == 0 || before < r.nodeCutsAt {
		return status
	}
	if r.separateFamilies() {
		return r.solve()
	}
	r.nodeCutsAt = r.lp.Work + 2*(r.lp.Work-before)
	return status
}

func (r *Relaxation) separateFamilies() bool {
	r.broken = r.broken[:0]
	for _, f := range r.source.Families {
		clauses, steps := f.Separate(r.share)
		r.lp.Work += int64(steps)
		for _, clause := range clauses {
			if r.terms < 2*maxTerms {
				for _, l := range clause {
					r.addLit(l, -1)
				}
				r.thin()
				r.offer(r.requireAtMost(-1, cut), epsilon)
			}
		}
	}
	return r.activateDeepest(2 * cutsPerRound)
}

// thin shortens the draft by each choice of one that it has most of. So the arcs into a set become the few inside it.
func (r *Relaxation) thin() {
	for _, i := range r.choices {
		row, common := &r.rows[i], 0
		for _, t := range row.terms {
			if r.factors[t.column] == -1 {
				common++
			}
		}
		if r.lp.Work += int64(len(row.terms)); 2*common > len(row.terms) {
			for _, t := range row.terms {
				r.addColumn(t.column, 1)
			}
			r.addConstant(-1, 1)
		}
	}
}

// offer notes a new row if the solution is far enough beyond it.
func (r *Relaxation) offer(i int32, least float64) {
	if i >= 0 {
		if depth := r.depth(&r.rows[i]); depth > least {
			r.broken = append(r.broken, breach{i, depth})
		}
	}
}

func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

// roundRows reports whether it has added cuts.
func (r *Relaxation) roundRows() bool {
	r.broken = r.broken[:0]
	first := len(r.rows)
	for i, row := range r.active {
		if r.rows[row].kind != cut && !r.lp.IsLoose(i) {
			r.roundOne(row)
		}
	}
	var open []int
	for j, x := range r.values {
		if fraction(x) > 0.02 {
			open = append(open, j)
		}
	}
	closeness := func(j int) float64 { return fraction(r.values[j]) / float64(r.columns[j].high-r.columns[j].low) }
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(closeness(b), closeness(a)) })
	for _, j := range open[:min(len(open), 2*cutsPerRound)] {
		const room = 1 << 50
		r.multipliers = r.lp.Isolate(j, r.multipliers[:0])
		if divisor := r.roundMultipliers(1, room); divisor >= 2 {
			r.shift()
			r.round(int64(divisor))
		}
	}
	added := r.activateDeepest(cutsPerRound)
	r.dropUnused(first)
	return added
}

// dropUnused forgets the latest rows that the simplex has not got.
func (p *program) dropUnused(first int) {
	kept := first
	for i := first; i < len(p.rows); i++ {
		if p.rows[i].isActive {
			p.active[slices.Index(p.active, int32(i))], p.rows[kept] = int32(kept), p.rows[i]
			kept++
		} else {
			p.terms -= len(p.rows[i].terms) + rowOverhead
		}
	}
	p.rows = p.rows[:kept]
}

// roundOne divides a row by the factor of the fractional column that gives the deepest cut.
func (r *Relaxation) roundOne(i int32) {
	var divisors []int64
	for _, t := range r.rows[i].terms {
		if d := max(t.factor, -t.factor); d > 1 && fraction(r.values[t.column]) > 0.01 && len(divisors) < 8 {
			divisors = append(divisors, d)
		}
	}
	if divisors == nil {
		return
	}
	r.weights = append(r.weights[:0], term{i, 1})
	r.shift()
	r.round(slices.MaxFunc(divisors, func(a, b int64) int { return cmp.Compare(r.estimate(a), r.estimate(b)) }))
}

// shift writes the sum of the weighted rows as an equation over variables that are never negative.
func (r *Relaxation) shift() {
	r.shifted, r.slacks, r.rest = r.shifted[:0], r.slacks[:0], 0
	nearer := func(index int32, factor, low, high int64, x float64) shifted {
		s := shifted{index, 1, low, factor, x - float64(low)}
		if float64(high)-x < s.value {
			s = shifted{index, -1, high, -factor, float64(high) - x}
		}
		r.rest -= factor * s.from
		return s
	}
	for _, w := range r.weights {
		row := &r.rows[w.column]
		r.addRow(row.terms, w.factor)
		if s := nearer(w.column, -w.factor, row.low, row.high, r.activity(row.terms)); row.low < row.high {
			r.slacks = append(r.slacks, s)
		}
		r.lp.Work += int64(8 * len(row.terms))
	}
	terms, _, _ := r.finish()
	for _, t := range terms {
		if j := t.column; r.low[j] < r.high[j] {
			r.shifted = append(r.shifted, nearer(j, t.factor, r.low[j], r.high[j], r.values[j]))
		} else {
			r.rest -= t.factor * r.low[j]
		}
	}
	r.lp.Work += int64(40 * len(terms))
}

// rounding returns size times what a factor becomes in the cut for a divisor. With q and r
// for quotient and remainder, that is q(a) + max(0, r(a) - r(rest)) / (divisor - r(rest)).
func (c *cutting) rounding(a, divisor, size int64) int64 {
	quotient, least := floorDiv(a, divisor), c.rest-floorDiv(c.rest, divisor)*divisor
	beyond := a - quotient*divisor - least
	if beyond <= 0 {
		return quotient * size
	}
	high, low := bits.Mul64(uint64(beyond), uint64(size))
	part, _ := bits.Div64(high, low, uint64(divisor-least))
	return quotient*size + int64(part)
}

// estimate returns by how much the solution breaks the cut for a divisor.
func (c *cutting) estimate(divisor int64) float64 {
	const size = 256
	sum := -float64(floorDiv(c.rest, divisor) * size)
	for _, s := range c.shifted {
		sum += float64(c.rounding(s.factor, divisor, size)) * s.value
	}
	return sum
}

// round offers the cut for a divisor.
func (r *Relaxation) round(divisor int64) {
	magnitude := math.Abs(float64(r.rest))/float64(divisor) + 1
	for _, s := range r.shifted {
		magnitude += (math.Abs(float64(s.factor))/float64(divisor) + 1) * 2 * r.columns[s.index].magnitude()
	}
	for _, s := range r.slacks {
		magnitude += (math.Abs(float64(s.factor))/float64(divisor) + 1) * 2 * r.rows[s.index].magnitude
	}
	size := int64(maxSum / magnitude)
	if size == 0 {
		return
	}
	bound := floorDiv(r.rest, divisor) * size
	for _, s := range r.shifted {
		factor := s.sign * r.rounding(s.factor, divisor, size)
		r.addRow([]term{{s.index, 1}}, factor)
		bound += factor * s.from
	}
	for _, s := range r.slacks {
		factor := s.sign * r.rounding(s.factor, divisor, size)
		r.addRow(r.rows[s.index].terms, factor)
		bound += factor * s.from
	}
	terms, _, _ := r.finish()
	if bound, kept := r.coarsen(terms, bound); float64(kept) > freeTerms+min(maxDensity*float64(len(r.columns)), mostTerms) {
		r.finish()
	} else {
		r.checkCut(bound)
		r.offer(r.requireAtMost(bound, cut), minDepth)
	}
}

// coarsen writes "terms ≤ bound" into the draft with smaller factors, and without the terms that hardly count.
func (r *Relaxation) coarsen(terms []term, bound int64) (coarser int64, kept int) {
	reach := func(t term) float64 { return math.Abs(float64(t.factor)) * float64(r.high[t.column]-r.low[t.column]) }
	largest, widest := 0.0, int64(1)
	for _, t := range terms {
		largest, widest = max(largest, reach(t)), max(widest, r.high[t.column]-r.low[t.column])
	}
	const precision, negligible = 1 << 12, 1e-4
	divisor := max(1, int64(largest/precision/float64(min(widest, 1<<16))))
	for _, t := range terms {
		low, high := r.low[t.column], r.high[t.column]
		if reach(t) <= negligible*largest {
			bound -= min(t.factor*low, t.factor*high)
			continue
		}
		from, factor := low, floorDiv(t.factor, divisor)
		if 2*r.values[t.column] > float64(low+high) {
			from, factor = high, -floorDiv(-t.factor, divisor)
		}
		r.addColumn(t.column, factor)
		bound, coarser, kept = bound-t.factor*from, coarser+factor*from, kept+1
	}
	return coarser + floorDiv(bound, divisor), kept
}
