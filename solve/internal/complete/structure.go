package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
	"github.com/fasp-solver/fasp/solve/internal/structure"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// addStructure finds the global constraints that the program spells out, and adds their propagators.
func (b *builder) addStructure() {
	if b.Integers == nil || !b.Settle() {
		return
	}
	defined := map[integer.Var]cdcl.Lit{}
	for i, x := range b.vars {
		if l := b.lit(b.source.Cells[i].Defined); x != noVar && b.Value(l) != cdcl.IsTrue {
			defined[x] = l
		}
	}
	found := structure.Find(b.Integers, defined, b.upperBounds())
	for _, m := range slices.Concat(found.Machines, found.Distinct, found.Crowded) {
		m.Add(b.Integers)
	}
	for _, r := range slices.Concat(found.Resources, found.Axes) {
		r.Add(b.Integers)
		b.groups = append(b.groups, r.Tasks)
	}
	for _, m := range slices.Concat(found.Machines, found.Distinct) {
		b.groups = append(b.groups, m.Tasks)
	}
	b.precedences = found.Precedences
	b.noteFound("Differences", b.Integers.Differences())
	b.noteFound("One at a time", len(found.Machines))
	b.noteFound("All different", len(found.Distinct))
	b.noteFound("Shared capacities", len(found.Resources))
	b.noteFound("Sets of boxes", (len(found.Axes)+1)/2)
}

// upperBounds returns the sums that may be bounded from above.
func (b *builder) upperBounds() (rows []structure.Row) {
	for _, sum := range b.sums {
		terms, offset := theory.Normalize(b.Solver, sum.terms)
		total, negated := int64(0), slices.Clone(terms)
		for i, t := range terms {
			total, negated[i].Lit = total+t.Weight, t.Lit.Not()
		}
		for _, t := range sum.thresholds {
			if b.Value(t.Lit) != cdcl.IsTrue {
				rows = append(rows, structure.Row{Condition: t.Lit.Not(), Terms: terms, Limit: t.Bound - offset - 1})
			}
			if b.Value(t.Lit) != cdcl.IsFalse {
				rows = append(rows, structure.Row{Condition: t.Lit, Terms: negated, Limit: total + offset - t.Bound})
			}
		}
	}
	return rows
}

// HasTasks reports whether a machine or a resource was found.
func (e *Engine) HasTasks() bool { return e.groups != nil }

// openingTicks bounds the time for a first schedule that is built without search.
const openingTicks = 500_000_000

// OpenSchedule leaves the solver with decisions for the tasks that were found, if any. It must have followed its assumptions.
func (e *Engine) OpenSchedule() {
	var tasks []schedule.Task
	type key struct {
		start   integer.Var
		present cdcl.Lit
	}
	isListed := map[key]bool{}
	for _, t := range slices.Concat(e.groups...) {
		if k := (key{t.Start, t.Present}); !isListed[k] {
			isListed[k], tasks = true, append(tasks, t)
		}
	}
	if tasks != nil && e.Decider == nil && (e.DecisionLevel() > 0 || e.Settle()) {
		schedule.Open(e.Integers, tasks, e.Ticks()+openingTicks)
	}
}
