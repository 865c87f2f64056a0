package solve

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// An enumeration starts as a portfolio. The worker that finds the first model
// splits the space into cubes, which the workers then take one by one.
type enumeration struct {
	*run
	projected []program.Lit
	// reported has the projections so far, if two assignments of the holes can show the same.
	reported *sync.Map

	split     sync.Once
	isSplit   atomic.Bool
	cubes     [][]cdcl.Lit
	splitter  *worker
	next      atomic.Int64 // the last cube that was taken
	remaining atomic.Int64
}

const (
	cubesPerThread = 32
	// slice is the ticks after which a worker looks at what the others have done.
	slice = 200_000
)

func (r *run) enumerate() {
	e := &enumeration{run: r}
	if r.Project {
		if e.projected = r.source.Projection; e.projected == nil {
			if e.projected = r.shownConditions(); r.table.mayCoincide() {
				e.reported = &sync.Map{}
			}
		}
	}
	r.counted.Store(0)
	r.perform(task{threads: r.Threads, enumerate: r.Limit != 1 && !r.Project, needed: e.projected, work: e.work})
}

func (r *run) shownConditions() (lits []program.Lit) {
	for _, o := range r.source.Outputs {
		if !o.Hidden && o.Condition.Atom() != program.True {
			lits = append(lits, o.Condition)
		}
	}
	return lits
}

// projection returns the variables on which two models must differ.
func (e *enumeration) projection(w *worker) (vars []cdcl.Var) {
	var lits []cdcl.Lit
	if e.source.Projection == nil {
		lits = w.shownLits()
	}
	for _, l := range e.source.Projection {
		lits = append(lits, w.Lit(l))
	}
	for _, t := range e.source.Templates {
		if e.projects(t) {
			lits = append(lits, w.Lit(t.Condition))
		}
	}
	for _, l := range lits {
		vars = append(vars, l.Var())
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (e *enumeration) projects(t program.Template) bool {
	if e.source.Projection == nil {
		return !t.Hidden
	}
	return t.Projected
}

// projectedHoles returns a function that leads, literal by literal, to the numbers that the model shows.
func (e *enumeration) projectedHoles(w *worker) func() cdcl.Lit {
	var vars []integer.Var
	var values []int64
	for i, t := range e.source.Templates {
		if e.projects(t) && w.Holds(t.Condition) {
			for _, hole := range e.table.templates.holes[i] {
				vars, values = append(vars, w.Var(hole.Cell)), append(values, w.Integers.Low(w.Var(hole.Cell)))
			}
		}
	}
	return func() cdcl.Lit {
		for ; len(vars) > 0; vars, values = vars[1:], values[1:] {
			if l := w.Integers.Towards(vars[0], values[0]); l != cdcl.NoLit {
				return l
			}
		}
		return cdcl.NoLit
	}
}

func (e *enumeration) work(w *worker) {
	var projection []cdcl.Var
	var choices []cdcl.Lit
	if e.Project {
		e.table.prepare()
		projection = e.projection(w)
	}
	if e.Threads < 2 || e.Limit == 1 {
		if w.id == 0 {
			w.OpenSchedule()
		}
		if e.explore(w, projection) {
			e.exhaust()
			e.finish()
		}
		return
	}
	for _, v := range projection {
		choices = append(choices, v.Lit())
	}
	if !e.Project {
		choices = w.choices
	}
	if !e.awaitSplit(w, choices) {
		return
	}
	i := int64(0)
	if w != e.splitter {
		i = e.next.Add(1)
	}
	for ; i < int64(len(e.cubes)); i = e.next.Add(1) {
		if w.Assume(e.cubes[i]); !e.explore(w, projection) {
			return
		}
		if e.remaining.Add(-1) == 0 {
			e.exhaust()
		}
	}
}

// awaitSplit searches until some worker has a model, and reports whether there are cubes to explore.
func (e *enumeration) awaitSplit(w *worker, choices []cdcl.Lit) bool {
	for !e.isSplit.Load() {
		switch w.Solve(w.Ticks() + slice) {
		case cdcl.Unsatisfiable:
			e.exhaust()
			e.finish()
		case cdcl.Satisfiable:
			e.split.Do(func() { e.splitAround(w, choices) })
		}
		if e.stop.Load() {
			return false
		}
	}
	return true
}

// splitAround leaves the model that w holds as its phases, and its cube first, so that it comes again at once.
func (e *enumeration) splitAround(w *worker, choices []cdcl.Lit) {
	w.KeepModel()
	holds := map[cdcl.Lit]bool{}
	for _, l := range choices {
		holds[l], holds[l.Not()] = w.Value(l) == cdcl.IsTrue, w.Value(l) == cdcl.IsFalse
	}
	e.cubes = w.makeCubes(choices, cubesPerThread*e.Threads)
	own := slices.IndexFunc(e.cubes, func(cube []cdcl.Lit) bool {
		return !slices.ContainsFunc(cube, func(l cdcl.Lit) bool { return !holds[l] })
	})
	if own < 0 {
		return // stopped
	}
	e.cubes[0], e.cubes[own] = e.cubes[own], e.cubes[0]
	e.splitter = w
	e.remaining.Store(int64(len(e.cubes)))
	e.isSplit.Store(true)
}

// explore reports the models under the worker's assumptions, and whether it got through all of them.
func (e *enumeration) explore(w *worker, projection []cdcl.Var) bool {
	for more := true; more; {
		switch w.Solve(forever) {
		case cdcl.Unknown:
			return false
		case cdcl.Unsatisfiable:
			more = w.ExcludeRefuted()
			continue
		}
		wanted := e.report(w)
		if e.Project {
			more = w.ExcludeProjection(projection, e.projectedHoles(w))
		} else {
			more = w.ExcludeModel() || e.Limit == 1 && w.Eliminated > 0 // elimination merges models
		}
		if !wanted {
			return !more && e.Threads < 2
		}
	}
	return true
}

// report reports whether more models are wanted.
func (e *enumeration) report(w *worker) bool {
	if e.reported != nil {
		if _, again := e.reported.LoadOrStore(w.model().String(), nil); again {
			return true
		}
	}
	n := int64(0)
	if e.Limit > 0 {
		if n = e.counted.Add(1); n > e.Limit {
			return false
		}
	}
	optimal := e.best != nil
	e.Monitor.models.Add(1)
	if w.Costs != nil {
		costs := w.Costs.Current()
		e.Monitor.update(func(s *Summary) {
			if s.Costs == nil || slices.Compare(costs, s.Costs) < 0 {
				s.Costs = costs
			}
			if optimal {
				s.Optimal++
			}
		})
	}
	wanted := n == 0 || n < e.Limit
	if !e.CountOnly {
		m := w.model()
		m.Optimal = optimal
		wanted = w.send(m) && wanted
	}
	if !wanted {
		e.finish()
	}
	return wanted
}
