package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/simplex"
)

// A premise is a literal, or else a lower bound, that adds gain to the least value of a sum of rows, beyond level 0.
type premise struct {
	gain int64
	lit  Lit
	x    integer.Var
	low  int64
	rate int64 // the gain for each unit of x
}

// A proof is the premises with which a sum of rows comes within slack of its bound, or with a negative slack passes it.
type proof struct {
	trail, start, end int32
	slack             int64
	isSorted          bool
	witness
}

// An inference is a literal whose negation would add gain to a proof.
type inference struct {
	proof int32
	gain  int64
}

type proofs struct {
	premises   []premise
	made       []proof
	inferences []inference

	multipliers []simplex.Entry
	weights     []term // of the rows: here a column is the number of one
	needed      []integer.Premise
	clause      []Lit
}

// maxSum keeps each sum of rows, and each difference of two of its values, within 64 bits.
const maxSum = 1 << 60

// roundMultipliers scales them as far as sums allow, with something of a further magnitude at 1. It returns that scale.
func (r *Relaxation) roundMultipliers(further, room float64) float64 {
	for _, y := range r.multipliers {
		further += math.Abs(y.Value) * r.rows[r.active[y.Index]].magnitude
	}
	r.weights = r.weights[:0]
	if !(further > 0 && further < math.MaxFloat32) {
		return 0
	}
	scale := math.Ldexp(1, math.Ilogb(room/2/further)) // rounding at most doubles a multiplier
	for _, y := range r.multipliers {
		if weight := int64(math.Round(y.Value * scale)); weight != 0 {
			r.weights = append(r.weights, term{r.active[y.Index], weight})
		}
	}
	return scale
}

func (m *model) addRow(terms []term, times int64) {
	factors, touched := m.factors, m.touched
	for _, t := range terms {
		if factors[t.column] == 0 {
			touched = append(touched, t.column)
		}
		factors[t.column] += times * t.factor
	}
	m.touched = touched
}

// addUp returns the sum of the weighted rows, and of "the cost is at most the limit" times scale.
func (r *Relaxation) addUp(scale int64) (terms []term, bound int64) {
	for _, w := range r.weights {
		row := &r.rows[w.column]
		r.addRow(row.terms, w.factor)
		bound += max(w.factor*row.low, w.factor*row.high)
		r.lp.Work += int64(2 * len(row.terms))
	}
	if scale > 0 {
		r.addRow(r.objective.terms, scale)
		bound += scale * (r.limit - r.objective.constant)
	}
	terms, _, _ = r.finish()
	r.lp.Work += int64(8 * len(terms))
	return terms, bound
}

// mayFix reports whether some reduced cost seems to be more than the gap allows.
func (r *Relaxation) mayFix() bool {
	gap := float64(r.limit) - r.cost()
	r.lp.Work += int64(2 * len(r.columns))
	for j, low := range r.low {
		if low != r.high[j] && r.columns[j].x == noVar && math.Abs(r.lp.ReducedCost(j)) > gap {
			return true
		}
	}
	return false
}

// conclude draws exact conclusions from what the simplex proposes. It returns false after a conflict.
func (r *Relaxation) conclude(status simplex.Status) bool {
	isRoot, magnitude := r.DecisionLevel() == 0, r.objective.magnitude
	if status == simplex.Infeasible {
		magnitude = 0
	} else if magnitude == 0 || !isRoot && r.cost() < float64(r.limit) && !r.mayFix() {
		return true
	}
	r.multipliers = r.lp.Multipliers(r.multipliers[:0])
	scale := int64(0)
	if s := r.roundMultipliers(magnitude, maxSum); magnitude > 0 {
		if scale = int64(s); scale == 0 {
			return true
		}
	}
	terms, slack := r.addUp(scale)
	for _, t := range terms {
		slack -= min(t.factor*r.low[t.column], t.factor*r.high[t.column])
	}
	switch {
	case slack < 0:
		r.noteHelp(r.Conflicts + 1)
		r.prove(terms, slack, scale)
		r.clause = r.explain(inference{proof: int32(len(r.made) - 1)}, cdcl.False, r.clause[:0])
		return r.Conflict(r.clause)
	case isRoot:
		r.narrowRoot(terms, slack, scale)
	default:
		r.fixLiterals(terms, slack, scale)
	}
	return true
}

// cheaper returns the literal of a term that makes it least.
func (m *model) cheaper(t term) Lit {
	if t.factor > 0 {
		return m.columns[t.column].lit.Not()
	}
	return m.columns[t.column].lit
}

func (r *Relaxation) fixLiterals(terms []term, slack, scale int64) {
	isProved := false
	for _, t := range terms {
		gain := max(t.factor, -t.factor)
		if gain <= slack || r.columns[t.column].x != noVar || r.Value(r.cheaper(t)) != cdcl.Unassigned {
			continue
		}
		if !isProved {
			r.prove(terms, slack, scale)
		}
		isProved, r.inferences = true, append(r.inferences, inference{int32(len(r.made) - 1), gain})
		r.Imply(r.cheaper(t), uint32(len(r.inferences)-1))
	}
}

// narrowRoot needs no explanations. A bound must move by a good part of its range to be worth a literal.
func (r *Relaxation) narrowRoot(terms []term, slack, scale int64) {
	r.checkRoot(slack, scale)
	p := r.source.Integers
	for _, t := range terms {
		c, width := &r.columns[t.column], r.high[t.column]-r.low[t.column]
		switch room := slack / max(t.factor, -t.factor); {
		case room >= width-width/8:
		case c.x == noVar && r.Value(c.lit) == cdcl.Unassigned:
			r.AddClause(r.cheaper(t))
		case c.x == noVar:
		case t.factor > 0:
			r.AddClause(p.AtMost(c.x, r.low[t.column]+room))
		default:
			r.AddClause(p.AtLeast(c.x, r.high[t.column]-room))
		}
	}
	if scale > 0 {
		r.raiseObjective(r.limit - slack/scale)
	}
}

// prove notes the premises of a sum.
func (r *Relaxation) prove(terms []term, slack, scale int64) {
	p := proof{trail: int32(len(r.Trail())), start: int32(len(r.premises)), slack: slack, witness: r.witness(scale)}
	for _, t := range terms {
		c, rate := &r.columns[t.column], max(t.factor, -t.factor)
		switch {
		case c.x != noVar && t.factor > 0:
			r.noteBound(c.x, r.low[t.column], rate)
		case c.x != noVar:
			r.noteBound(c.x.Neg(), -r.high[t.column], rate)
		case r.low[t.column] == r.high[t.column] && r.Value(r.cheaper(t)) == cdcl.IsFalse && r.Level(c.lit) > 0:
			r.premises = append(r.premises, premise{gain: rate, lit: r.cheaper(t).Not(), x: noVar})
		}
	}
	if o := &r.objective; scale > 0 && o.goal != noVar && r.limit < o.most {
		goal := r.source.Goals[o.level].Neg()
		if root := max(r.source.Integers.Root(goal), -o.most); root < -r.limit {
			r.premises = append(r.premises, premise{scale * (-r.limit - root), cdcl.NoLit, goal, -r.limit, scale})
		}
	}
	p.end = int32(len(r.premises))
	r.made = append(r.made, p)
}

func (r *Relaxation) noteBound(x integer.Var, low, rate int64) {
	if root := r.source.Integers.Root(x); low > root {
		r.premises = append(r.premises, premise{rate * (low - root), cdcl.NoLit, x, low, rate})
	}
}

// Explain implements [cdcl.Propagator].
func (r *Relaxation) Explain(l Lit, data uint32, reason []Lit) []Lit {
	r.noteHelp(r.Conflicts)
	return r.explain(r.inferences[data], l, reason)
}

// explain spends what the proof has to spare on leaving out the premises that gain least, and then on weaker bounds.
func (r *Relaxation) explain(why inference, implied Lit, reason []Lit) []Lit {
	p := &r.made[why.proof]
	premises, spare, start := r.premises[p.start:p.end], why.gain-p.slack-1, len(reason)
	if !p.isSorted {
		slices.SortFunc(premises, func(a, b premise) int { return cmp.Compare(a.gain, b.gain) })
		p.isSorted = true
	}
	r.needed = r.needed[:0]
	for _, b := range premises {
		switch {
		case b.gain <= spare:
			spare -= b.gain
		case b.x == noVar:
			reason = append(reason, b.lit.Not())
		default:
			r.needed, spare = append(r.needed, integer.Premise{X: b.x, Low: b.low - spare/b.rate}), spare%b.rate
		}
	}
	r.Charge(len(premises) / 4)
	r.checkExplanation(p.witness, implied, reason[start:], r.needed)
	if len(r.needed) == 0 {
		return reason
	}
	return r.source.Integers.Behind(r.needed, int(p.trail), reason)
}

// forget drops the proofs whose conclusions are no longer on the trail.
func (p *proofs) forget(trail int) {
	for last := len(p.made) - 1; last >= 0 && int(p.made[last].trail) >= trail; last-- {
		p.premises, p.made = p.premises[:p.made[last].start], p.made[:last]
	}
	for last := len(p.inferences) - 1; last >= 0 && int(p.inferences[last].proof) >= len(p.made); last-- {
		p.inferences = p.inferences[:last]
	}
}
