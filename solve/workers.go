package solve

import (
	"maps"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/complete"
)

const forever = math.MaxInt64

// A worker is one search of a portfolio. All number the program's variables alike.
type worker struct {
	*run
	*complete.Engine
	id       int
	send     func(*Model) bool
	reported cdcl.Stats
	choices  []cdcl.Lit // what cubes are made of
	guard    cdcl.Lit   // the condition of the clauses that hold for this search alone
}

// A task says what its workers must keep.
type task struct {
	threads   int
	enumerate bool
	needed    []program.Lit
	work      func(*worker)
}

// modelBuffer is the number of models by which workers may be ahead of the caller.
const modelBuffer = 256

// perform runs a task, and passes the models of its workers to the caller on the caller's goroutine.
func (r *run) perform(t task) {
	if r.kept != nil {
		t.work(r.kept)
		return
	}
	if t.threads < 2 {
		r.work(t, 0, nil, r.yield)
		return
	}
	models, pool := make(chan *Model, modelBuffer), &clausePool{}
	var workers errgroup.Group
	for id := range t.threads {
		workers.Go(func() (err error) {
			defer func() {
				if err != nil {
					r.stop.Store(true)
				}
			}()
			defer recoverLimit(&err)
			r.work(t, id, pool, func(m *Model) bool {
				models <- m
				return true
			})
			return nil
		})
	}
	var err error
	go func() {
		err = workers.Wait()
		close(models)
	}()
	completed := false
	defer func() { // also when the caller's loop panics
		if !completed {
			r.stop.Store(true)
			for range models {
			}
		}
	}()
	for m := range models {
		if !r.yield(m) {
			return
		}
	}
	if completed = true; err != nil {
		panic(err)
	}
}

func (r *run) work(t task, id int, pool *clausePool, send func(*Model) bool) {
	heuristics := !r.IgnoreHeuristics && len(r.source.Heuristics) > 0
	options := complete.Options{
		Config:    cdcl.Config{Seed: r.Seed + uint64(id)<<32, FirstMode: id, Stop: &r.stop, MaxConflicts: r.MaxConflicts, MaxRestarts: r.MaxRestarts},
		Needed:    slices.Concat(t.needed, slices.Collect(maps.Values(r.assumed)), r.templateConditions()),
		Enumerate: t.enumerate, Externals: r.externals, Objectives: r.OptMode != OptIgnore, Heuristics: heuristics, Supported: r.Supported,
	}
	w := &worker{run: r, Engine: complete.New(r.source, options), id: id, send: send}
	if w.Engine == nil {
		return
	}
	w.OnProgress = w.publish
	w.publish()
	defer w.publish()
	if r.Shards > 1 || t.threads > 1 && t.enumerate {
		w.choices = w.Choices()
	}
	shared := w.Vars()
	if r.Shards > 1 {
		w.keepToShard()
	}
	for _, name := range slices.Sorted(maps.Keys(r.assumed)) {
		w.AddClause(w.assumption(name))
	}
	if w.Costs != nil && r.MaxCosts != nil {
		bound := slices.Repeat([]int64{math.MaxInt64}, len(r.source.Objectives))
		copy(bound, r.MaxCosts)
		w.Costs.AtMost(bound)
	}
	if pool != nil {
		w.Exchange = &exchange{pool: pool, id: id, vars: shared}
	}
	t.work(w)
}

// assumption returns, at level 0, the literal that says that one of [Options.Assumptions] is met.
func (w *worker) assumption(name string) cdcl.Lit {
	l := w.or(append(w.instanceLits(name, true), w.Lit(w.assumed[name])))
	if w.Assumptions[name] {
		return l
	}
	return l.Not()
}

func (w *worker) publish() {
	now, before := w.Stats, w.reported
	w.reported = now
	w.Monitor.update(func(s *Summary) {
		s.Variables = max(s.Variables, w.Vars())
		if len(w.Found) >= len(s.Structure) && !maps.Equal(w.Found, s.Structure) {
			s.Structure = maps.Clone(w.Found)
		}
		s.Decisions += now.Decisions - before.Decisions
		s.Conflicts += now.Conflicts - before.Conflicts
		s.Restarts += now.Restarts - before.Restarts
		s.Propagations += now.Propagations - before.Propagations
	})
}

// model returns what the solver holds.
func (w *worker) model() *Model {
	w.Extend()
	m := w.table.snapshot(w.Holds)
	m.fill(w.instances())
	if w.Costs != nil {
		m.Costs = w.Costs.Current()
	}
	return m
}

// or returns a frozen literal for a disjunction, at level 0.
func (w *worker) or(lits []cdcl.Lit) cdcl.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	some := w.NewVar(false).Lit()
	w.Freeze(some.Var())
	for _, l := range lits {
		w.AddClause(some, l.Not())
	}
	w.AddClause(append(lits, some.Not())...)
	return some
}

// finish ends the request, and stops the other workers.
func (r *run) finish() {
	r.finished.Store(true)
	r.stop.Store(true)
}

// A clausePool is the latest clauses that the workers have learnt.
type clausePool struct {
	mutex   sync.Mutex
	clauses [poolSize]sharedClause
	count   int
}

const poolSize = 1 << 14

type sharedClause struct {
	from int
	lits []cdcl.Lit
}

// An exchange is one worker's view of the pool. Only the first vars variables mean the same to all.
type exchange struct {
	pool     *clausePool
	id, vars int
	read     int
}

func (x *exchange) Export(clause []cdcl.Lit) {
	if int(slices.Max(clause).Var()) >= x.vars {
		return
	}
	x.pool.mutex.Lock()
	defer x.pool.mutex.Unlock()
	x.pool.clauses[x.pool.count%poolSize] = sharedClause{x.id, slices.Clone(clause)}
	x.pool.count++
}

func (x *exchange) Import() (clauses [][]cdcl.Lit) {
	x.pool.mutex.Lock()
	defer x.pool.mutex.Unlock()
	for x.read = max(x.read, x.pool.count-poolSize); x.read < x.pool.count; x.read++ {
		if c := x.pool.clauses[x.read%poolSize]; c.from != x.id {
			clauses = append(clauses, c.lits)
		}
	}
	return clauses
}
