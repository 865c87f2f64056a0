package solve

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/nearby"
)

// Optimisation takes turns between two searches in one solver. The
// model-guided one asks for any better model, and the core-guided one for a
// model at the lower bound, which each failure raises. Each wins by orders of
// magnitude on some problems. Both only ever look at models better than the best.

// firstTurn is the ticks of the first turn of each search. Later ones are longer.
const firstTurn = 1_000_000 / forced

func (r *run) optimize() {
	r.perform(task{threads: r.Threads, work: func(w *worker) {
		if o := (&optimizer{worker: w}); o.search() {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			r.Monitor.update(func(s *Summary) { s.Optimum, s.LowerBound = r.best != nil, r.best })
			r.proven.Store(true)
		}
	}})
}

type optimizer struct {
	*worker
	known      []int64 // the best costs that the solver has been told of
	knownModel *nearby.Model
	seen       int64 // the number of improvements by then
	cores      coreSearch
	nearby     nearbySearch
}

// search reports whether this worker has shown that there is no better model.
func (o *optimizer) search() bool {
	o.planNearby()
	if costs, ok := o.Costs.(integer.Costs); ok {
		return o.searchBySteps(costs)
	}
	byCores := false
	for turn := int64(2); ; turn++ {
		length := firstTurn * turn * turn / 4
		if byCores {
			length = int64(float64(length) * (1 - o.Relaxation.Share()))
		}
		limit := o.Ticks() + length
		for o.Ticks() < limit || o.known == nil {
			if o.isOver() {
				return false
			}
			before := o.Ticks()
			o.catchUp()
			o.searchNearby()
			o.catchUp()
			limit += o.Ticks() - before
			var result cdcl.Result
			if until := min(o.Ticks()+slice, max(limit, o.Ticks()+min(length, firstTurn))); byCores {
				result = o.searchByCores(until)
			} else {
				result = o.Solve(until)
				o.publishBound(o.Relaxation.LowerBound())
			}
			if result == cdcl.Unsatisfiable {
				return true
			}
			if result == cdcl.Satisfiable {
				if o.improve(); o.id%2 == 1 && turn == 2 {
					break // every other worker starts with cores
				}
			}
		}
		byCores = !byCores
		o.Assume(nil)
		o.cores.assumed = false
	}
}

// isOver reports whether the worker should leave the search, which it ends for all once the gap is small enough.
func (o *optimizer) isOver() bool {
	if o.Gap > 0 {
		if gap, known := o.Monitor.Summary().Gap(); known && 0 < gap && gap <= o.Gap {
			o.finish()
		}
	}
	return o.stop.Load() || o.proven.Load()
}

// catchUp bounds the solver by the best model of any worker.
func (o *optimizer) catchUp() {
	if o.improved.Load() == o.seen {
		return
	}
	o.mutex.Lock()
	o.known, o.knownModel, o.seen = o.best, o.bestModel, o.improved.Load()
	o.mutex.Unlock()
	o.Costs.Below(o.known)
	o.cores.assumed = false
}

func (o *optimizer) improve() {
	costs := o.Costs.Current()
	o.KeepModel()
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.best != nil && slices.Compare(costs, o.best) >= 0 || o.finished.Load() {
		return
	}
	o.best, o.bestModel = costs, o.Snapshot()
	n := o.improved.Add(1)
	o.Monitor.update(func(s *Summary) { s.Costs = costs })
	if o.EnumMode != Each {
		return
	}
	o.Monitor.models.Add(1)
	if !o.CountOnly && !o.send(o.model()) || o.OptMode == Opt && n == o.Limit {
		o.finish()
	}
}
