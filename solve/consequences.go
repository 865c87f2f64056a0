package solve

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// shownLits returns a literal for each entry of the table, and False for a hidden one.
func (w *worker) shownLits() []cdcl.Lit {
	w.table.prepare()
	lits := make([]cdcl.Lit, len(w.table.entries))
	for i, o := range w.table.entries {
		switch {
		case o.Hidden:
			lits[i] = cdcl.False
		case len(w.table.others[i]) == 0:
			lits[i] = w.Lit(o.Condition)
		default:
			lits[i] = w.NewVar(false).Lit()
			w.Freeze(lits[i].Var())
			clause := []cdcl.Lit{lits[i].Not()}
			for _, condition := range w.table.conditions(i) {
				w.AddClause(lits[i], w.Lit(condition).Not())
				clause = append(clause, w.Lit(condition))
			}
			w.AddClause(clause...)
		}
	}
	return lits
}

// findConsequences asks again and again for a model that changes the estimate,
// so it takes at most one model more than there are shown atoms.
func (r *run) findConsequences() {
	r.perform(task{threads: 1, needed: r.shownConditions(), work: func(w *worker) {
		changes := w.shownLits() // for each entry, the literal that would change the estimate
		if r.EnumMode == Cautious {
			for i, l := range changes {
				changes[i] = l.Not()
			}
		}
		open := make([]int, len(changes))
		for i := range open {
			open[i] = i
		}
		var last *Model
		for n := int64(1); ; n++ {
			if result := w.Solve(forever); result == cdcl.Unknown {
				return
			} else if result == cdcl.Unsatisfiable {
				break
			}
			open = slices.DeleteFunc(open, func(i int) bool { return w.Value(changes[i]) == cdcl.IsTrue })
			if last = w.estimate(open); !r.source.Query && !w.announce(last, n) {
				return
			}
			w.Backtrack(0)
			clause := make([]cdcl.Lit, len(open))
			for j, i := range open {
				clause[j] = changes[i]
				w.SetPhase(changes[i].Var(), changes[i]&1 == 0)
			}
			w.AddClause(clause...)
		}
		if r.exhaust(); r.source.Query && last != nil {
			w.announce(last, 0)
		}
	}})
}

// estimate takes the entries that no model has changed yet.
func (w *worker) estimate(open []int) *Model {
	m := &Model{table: w.table, holds: make([]uint64, (len(w.table.entries)+63)/64), Costs: w.best, Optimal: w.best != nil}
	for i := 0; w.EnumMode == Brave && i < len(w.table.entries); i++ {
		m.holds[i>>6] |= 1 << (i & 63)
	}
	for _, i := range open {
		m.holds[i>>6] ^= 1 << (i & 63)
	}
	return m
}

// announce reports the n-th estimate, and whether more are wanted.
func (w *worker) announce(m *Model, n int64) bool {
	w.Monitor.models.Add(1)
	if !w.CountOnly && !w.send(m) || n == w.Limit {
		w.finish()
		return false
	}
	return true
}
