package solve

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// shownLits returns a literal for each entry of the table, and False for a hidden one.
func (w *worker) shownLits() []cdcl.Lit {
	w.table.prepare()
	lits := make([]cdcl.Lit, len(w.table.entries))
	for i, o := range w.table.entries {
		if lits[i] = cdcl.False; o.Hidden {
			continue
		}
		var ways []cdcl.Lit
		for _, condition := range w.table.conditions(i) {
			ways = append(ways, w.Lit(condition))
		}
		if w.table.mayBeInstance(o) {
			ways = append(ways, w.instanceLits(string(w.source.AppendOutput(nil, o)), false)...)
		}
		lits[i] = w.or(ways)
	}
	return lits
}

func (r *run) projectsConsequences() bool { return r.source.Projection != nil && !r.source.Query }

// dropUnprojected takes each entry for false that is neither a fact nor named by #project.
func (r *run) dropUnprojected(lits []cdcl.Lit) {
	if !r.projectsConsequences() {
		return
	}
	counts := map[program.Lit]bool{program.True: true}
	for _, l := range r.source.Projection {
		counts[l] = true
	}
	for i := range lits {
		if !slices.ContainsFunc(r.table.conditions(i), func(l program.Lit) bool { return counts[l] }) {
			lits[i] = cdcl.False
		}
	}
}

// findConsequences asks again and again for a model that changes the estimate,
// so it takes at most one model more than there are shown atoms.
func (r *run) findConsequences() {
	r.perform(task{threads: 1, needed: r.shownConditions(), work: func(w *worker) {
		changes := w.shownLits() // for each entry, the literal that would change the estimate
		w.dropUnprojected(changes)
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
		filled := &instanceEstimate{worker: w}
		for n := int64(1); ; n++ {
			if result := w.Solve(forever); result == cdcl.Unknown {
				return
			} else if result == cdcl.Unsatisfiable {
				break
			}
			open = slices.DeleteFunc(open, func(i int) bool { return w.Value(changes[i]) == cdcl.IsTrue })
			last = w.estimate(open)
			if last.fill(filled.takeModel()); !r.source.Query && !w.announce(last, n) {
				return
			}
			w.Backtrack(0)
			clause := make([]cdcl.Lit, len(open))
			for j, i := range open {
				clause[j] = changes[i]
				w.SetPhase(changes[i].Var(), changes[i]&1 == 0)
			}
			w.AddClause(append(append(clause, w.guard.Not()), filled.changes()...)...)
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
		m.set(i)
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

// An instanceEstimate is the instances of templates that some model so far has shown, or that all have.
type instanceEstimate struct {
	*worker
	kept    []instance
	lits    map[string]cdcl.Lit // of cautious consequences
	novel   []cdcl.Lit          // of brave ones, by template: it has an instance that is not yet kept
	settled int                 // the instances before it have their literals or clauses
}

func (e *instanceEstimate) counts(t program.Template) bool {
	return !t.Hidden && (t.Projected || !e.projectsConsequences())
}

// takeModel returns the new estimate.
func (e *instanceEstimate) takeModel() []instance {
	if e.EnumMode == Cautious && e.lits != nil {
		e.kept = slices.DeleteFunc(e.kept, func(in instance) bool { return e.Value(e.lits[in.text()]) != cdcl.IsTrue })
		return slices.Clone(e.kept)
	}
	if e.Extend(); e.lits == nil {
		e.lits = map[string]cdcl.Lit{}
	}
	for _, in := range e.instances() {
		if _, known := e.lits[in.text()]; !known && e.counts(in.Template) {
			e.kept, e.lits[in.text()] = append(e.kept, in), cdcl.NoLit
		}
	}
	return slices.Clone(e.kept)
}

// changes returns, at level 0, the literals of which one would change the estimate.
func (e *instanceEstimate) changes() (lits []cdcl.Lit) {
	if e.EnumMode == Cautious {
		for _, in := range e.kept {
			if e.lits[in.text()] == cdcl.NoLit {
				e.lits[in.text()] = e.or(e.instanceLits(in.text(), false))
			}
			lits = append(lits, e.lits[in.text()].Not())
		}
		return lits
	}
	for _, t := range e.source.Templates[len(e.novel):] {
		novel := cdcl.False
		if e.counts(t) {
			novel = e.NewVar(true).Lit()
			e.Freeze(novel.Var())
			e.AddClause(novel.Not(), e.Lit(t.Condition))
		}
		e.novel = append(e.novel, novel)
	}
	for ; e.settled < len(e.kept); e.settled++ {
		e.eachWayTo(e.kept[e.settled].text(), func(template int, l cdcl.Lit) { e.AddClause(e.novel[template].Not(), l.Not()) })
	}
	return e.novel
}
