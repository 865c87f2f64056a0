// Package relax bounds a search by the linear relaxation of its constraints: the
// counts, sums and clauses, the inequalities over integers, and the objective.
//
// Floats only propose. The multipliers of the simplex are rounded to integers, the
// original rows are added up exactly, and all that is concluded follows from that one
// inequality, as in CP-SAT. So a numerical error costs time, and never a model.
//
// The relaxation is built once the search has cost more than that will, and from then
// on gets a share of the ticks that depends on how much of the gap it has closed.
package relax

import (
	"iter"
	"math"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/simplex"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// Lit is a literal of the solver.
type Lit = cdcl.Lit

// A Source is what there is to relax, beside the clauses and groups of the solver. Only Sums must be set.
type Source struct {
	Sums     *theory.Sums
	Integers *integer.Bounds
	// Listed yields the variables that have a literal for each value.
	Listed iter.Seq[Listing]
	// The objectives are either Costs, or Totals that the variables Goals name.
	Costs  *theory.Costs
	Totals []integer.Sum
	Goals  []integer.Var

	Families []Family
	// OnBuilt hears of the number of rows.
	OnBuilt func(rows int)
}

// A Listing says that just one of Values holds if Defined does, and X is its weight. Otherwise none does, and X is Least.
type Listing struct {
	X       integer.Var
	Least   int64
	Defined Lit
	Values  []theory.Weighted
}

// A Family is clauses that follow from the constraints, and are too many to list.
type Family interface {
	// Lits yields all that the clauses are made of.
	Lits() iter.Seq[Lit]
	// Separate returns some whose shares add up to less than 1, and the steps that this took.
	Separate(share func(Lit) float64) (clauses [][]Lit, steps int)
}

// A Relaxation is the [cdcl.Advisor] of one solver.
type Relaxation struct {
	cdcl.Handle // without a name of its own until the first model is built
	source      Source
	vars        int  // those that are made later are the search's own, and get no column
	joined      bool // it is a propagator of the solver

	*program // nil while there is none
	effort
	left interrupted
	proofs
	// These hold for the objectives in lexicographic order: by any means, and by the cores.
	bounds, rival []int64
}

// A program is a model in the hands of the simplex.
type program struct {
	*model
	lp        *simplex.Problem
	low, high []int64 // by column: the bounds now
	shrunkAt  int     // the head when the settled columns were last counted
	head      int     // on the trail
	// isCurrent says that the last solution is still optimal, and limit is the greatest cost that it was held against.
	isCurrent   bool
	limit       int64
	limitAtRoot int64 // the limit of the last solve at level 0
	pool
	cutting
	guide
	merit
}

// Add makes a relaxation the advisor of a solver that has all its constraints.
func Add(s *cdcl.Solver, source Source) *Relaxation {
	r := &Relaxation{Handle: cdcl.Handle{Solver: s}, source: source, vars: s.Vars()}
	s.Advisor = r
	r.planFirstTurn()
	return r
}

// Renew starts afresh, at level 0, after the solver has got more constraints. It must have no integers,
// whose search makes variables that change their meaning.
func (r *Relaxation) Renew() {
	r.program, r.effort, r.vars = nil, effort{}, r.Vars()
	r.planFirstTurn()
}

// Survey implements [cdcl.Advisor].
func (r *Relaxation) Survey() {
	if !r.surveyed && r.Size() <= tinySize {
		r.build()
	}
}

func (r *Relaxation) build() {
	r.surveyed, r.program = true, nil
	m := newModel(r.Solver, &r.source, r.vars, r.openLevel())
	r.spend(m.work)
	if m.work = 0; len(m.rows) == 0 && len(r.source.Families) == 0 {
		return
	}
	if !r.joined {
		r.Handle, r.joined = r.AddPropagator(r), true
		r.checkModels()
	}
	r.program = &program{model: m, limit: math.MaxInt64}
}

// start completes the model, at level 0.
func (r *Relaxation) start() {
	r.addCases()
	if r.Settle() {
		r.addCharges()
	}
	r.startMerit()
	r.load()
	if r.source.OnBuilt != nil {
		r.source.OnBuilt(len(r.rows))
	}
}

// load hands the model to a new simplex.
func (r *Relaxation) load() {
	columns := make([]simplex.Column, len(r.columns))
	for j, c := range r.columns {
		columns[j] = simplex.Column{Low: float64(c.low), High: float64(c.high)}
		r.low, r.high = append(r.low, c.low), append(r.high, c.high)
	}
	r.objective.price(columns)
	r.lp, r.counted = simplex.New(columns), 0
	r.activateEager()
}

// Propagate implements [cdcl.Propagator].
func (*Relaxation) Propagate() bool { return true }

// Undo implements [cdcl.Propagator].
func (r *Relaxation) Undo(size, level int) {
	r.forget(size)
	if r.program == nil || r.lp == nil {
		return
	}
	for trail := r.Trail(); r.head > size; r.head-- {
		if j := r.columnOfLit(trail[r.head-1]); j >= 0 {
			r.setBounds(j, 0, 1)
		}
	}
	r.isCurrent = r.isCurrent && level >= r.solvedAt
	r.cursors = cursors{}
}

// catchUp takes in the bounds of the search.
func (r *Relaxation) catchUp() {
	for trail := r.Trail(); r.head < len(trail); r.head++ {
		if j, n := r.columnOfLit(trail[r.head]), int64(1-trail[r.head]&1); j >= 0 {
			r.setBounds(j, n, n)
		}
	}
	for _, j := range r.integers {
		if b := r.source.Integers.Range(r.columns[j].x); b.Low != r.low[j] || b.High != r.high[j] {
			r.setBounds(j, b.Low, b.High)
		}
	}
	r.lp.Work += int64(2 * len(r.integers))
}

func (r *Relaxation) setBounds(j int32, low, high int64) {
	r.low[j], r.high[j] = low, high
	if r.columns[j].x == r.objective.goal && r.objective.goal != noVar {
		return // at a bound that the relaxation itself has proved, it would hide all reduced costs
	}
	r.lp.SetBounds(int(j), float64(low), float64(high))
	if x := r.lp.Value(int(j)); x < float64(low)-epsilon || x > float64(high)+epsilon {
		r.isCurrent = false
	}
}

// epsilon is the distance up to which a value counts as an integer, or as within a bound.
const epsilon = 1e-6

// solve finds the optimum over all rows, as far as the turn allows.
func (r *Relaxation) solve() simplex.Status {
	const stretch = 1 << 22 // of work between two looks at the clock
	for {
		status := r.lp.Solve(r.objective.cutoff(r.limit), r.lp.Work+stretch)
		if status == simplex.Optimal && r.activateViolated() {
			status = simplex.Unfinished
		}
		if status != simplex.Unfinished || !r.hasTime() {
			return status
		}
	}
}

// examine bounds the current node. It returns false after a conflict.
func (r *Relaxation) examine() bool {
	if r.catchUp(); r.DecisionLevel() == 0 {
		r.shrink()
	}
	limit := r.currentLimit()
	if r.isCurrent && limit == r.limit || r.FreeLevels() < 0 && (r.DecisionLevel() > 0 || r.isRootSolved && limit == r.limitAtRoot) {
		return true
	}
	r.limit = limit
	status := r.solve()
	if r.DecisionLevel() == 0 {
		status, r.limitAtRoot = r.cutRoot(status), limit
	} else if r.leading {
		status = r.cutNode(status)
	}
	r.isCurrent, r.solvedAt, r.cursors = status == simplex.Optimal, r.DecisionLevel(), cursors{}
	ok := r.conclude(status)
	r.retireIdle()
	return ok
}
