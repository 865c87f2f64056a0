// Package solve finds the stable models of a ground program. It streams them
// and stores none, so memory does not grow with their number. With one thread
// and one seed, it gives the same models in the same order on every run.
//
// A program is only read: it may be solved again with other [Options], and by
// many goroutines at once.
package solve

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/nearby"
)

// An OptMode says what to do with the objectives of a program.
type OptMode uint8

// The modes are those of clingo's --opt-mode.
const (
	Opt       OptMode = iota // better and better models, up to an optimal one
	OptN                     // the same, and then all optimal models
	OptEnum                  // all models, with their costs
	OptIgnore                // all models
)

// An EnumMode says what to report of the models.
type EnumMode uint8

// With Brave or Cautious, each [Model] is an estimate and the last is the
// answer. With [Opt] or [OptN], only optimal models count. With #project, only facts and its atoms do.
const (
	Each     EnumMode = iota
	Brave             // what some model shows
	Cautious          // what every model shows
)

// Options adjust [Models]. The zero value asks for all models, or for an optimal one.
type Options struct {
	// Limit stops the search after so many models, with [OptN] optimal ones. 0 is no limit.
	Limit    int64
	OptMode  OptMode
	EnumMode EnumMode
	// MaxCosts, if not nil, leaves out the models whose costs are lexicographically higher.
	MaxCosts []int64
	// Gap, if not 0, ends an optimisation once [Summary.Gap] is at most so many percent. It needs [Opt] and [Each].
	Gap float64
	// Project gives one model for each set of #project atoms or, if there is no #project, of what is shown.
	Project bool
	// Assumptions keep the models in which each atom, such as "on(a)", or value, such as "next(1)=2", has the given truth.
	Assumptions map[string]bool
	// Externals sets atoms that #external declares.
	Externals map[string]bool
	// IgnoreHeuristics pays no heed to #heuristic.
	IgnoreHeuristics bool
	// RecordHeuristics, as clingo's domRec, lets each model rule out those that follow #heuristic no
	// better: on no atom with a positive level and a sign. Preferring atoms false so gives the subset-minimal models.
	RecordHeuristics bool
	// Supported asks for the supported models, in which atoms on a positive loop may hold each other up.
	Supported bool
	// MaxConflicts and MaxRestarts, if not 0, end the search when a thread has had so many. That is no error.
	MaxConflicts, MaxRestarts int64
	// Threads is the number of searches that run at once. Below 2, there is one.
	Threads int
	Seed    uint64
	// Shard, from 1 to Shards, takes one of so many disjoint parts of the models.
	// The parts depend on the program and on Shards alone.
	Shard, Shards int
	// CountOnly yields no model. The Monitor still counts them.
	CountOnly bool
	// Monitor, if not nil, follows the search.
	Monitor *Monitor
}

// MaxShards is the largest number of shards.
const MaxShards = 10_000

func (o *Options) validate(p *program.Program) error {
	switch {
	case o.Limit < 0:
		return errors.New("the number of models cannot be negative")
	case o.Gap < 0 || math.IsNaN(o.Gap):
		return errors.New("the gap is a percentage, from 0 up")
	case o.Gap > 0 && (o.OptMode != Opt || o.EnumMode != Each || p.Query):
		return errors.New("a gap ends the search for one good model: it does not go with another mode of optimisation, consequences or a query")
	case o.Shards == 0 && o.Shard == 0:
	case o.Shard < 1 || o.Shard > o.Shards || o.Shards > MaxShards:
		return fmt.Errorf("there is no shard %d/%d: shards count from 1, and there are at most %d", o.Shard, o.Shards, MaxShards)
	case o.Project:
		return errors.New("shards cannot be projected: two shards could hold the same projection")
	case o.EnumMode != Each || p.Query:
		return errors.New("shards cannot give consequences or answer a query: those depend on all models")
	}
	return nil
}

// Models yields the stable models of p as they are found. An error comes last,
// after all models that were found, and is the cause of ctx if that ended the search.
// When the loop ends, in whatever way, no goroutine is left.
func Models(ctx context.Context, p *program.Program, options Options) iter.Seq2[*Model, error] {
	return func(yield func(*Model, error) bool) {
		r := &run{Options: options, source: p, table: &outputTable{source: p}}
		r.stream(ctx, yield, r.search)
	}
}

// stream runs a search until ctx is done, and yields its models and then its error.
func (r *run) stream(ctx context.Context, yield func(*Model, error) bool, search func() error) {
	if r.Monitor == nil {
		r.Monitor = &Monitor{}
	}
	r.Monitor.reset()
	r.yield = func(m *Model) bool {
		r.left = r.left || !yield(m, nil)
		return !r.left
	}
	r.stop.Store(ctx.Err() != nil)
	stopped := make(chan struct{})
	prevent := context.AfterFunc(ctx, func() {
		r.stop.Store(true)
		close(stopped)
	})
	defer func() {
		if !prevent() {
			<-stopped // a [Solver] uses r again
		}
	}()
	err := search()
	if err == nil && !r.finished.Load() {
		err = context.Cause(ctx)
	}
	if err != nil && !r.left {
		yield(nil, err)
	}
}

// A run is one call of Models.
type run struct {
	Options
	source *program.Program
	table  *outputTable
	yield  func(*Model) bool
	left   bool    // the caller has left its loop
	kept   *worker // if not nil, it performs every task

	assumed   map[string]program.Lit
	externals map[program.Lit]bool

	stop      atomic.Bool // workers must return
	finished  atomic.Bool // the request is carried out
	counted   atomic.Int64
	mutex     sync.Mutex // guards best, and orders the models of several workers
	best      []int64
	bestModel *nearby.Model
	improved  atomic.Int64 // the number of times that best has changed
	proven    atomic.Bool  // no model is better
}

func (r *run) search() (err error) {
	defer recoverLimit(&err)
	if err := r.validate(r.source); err != nil {
		return err
	}
	if err := r.resolveNames(r.table.literal); err != nil {
		return err
	}
	r.dispatch()
	return nil
}

// dispatch runs the searches that the options ask for.
func (r *run) dispatch() {
	if r.source.Query {
		r.EnumMode = Cautious
	}
	if len(r.source.Objectives) == 0 {
		r.OptMode = OptIgnore
	}
	if r.OptMode == Opt || r.OptMode == OptN {
		if r.optimize(); !r.proven.Load() {
			return
		}
		if r.best == nil || r.OptMode == Opt && r.EnumMode == Each {
			r.exhaust()
			return
		}
		r.MaxCosts = r.best
	}
	switch preferred := r.preferredLits(); {
	case r.EnumMode != Each:
		r.findConsequences()
	case len(preferred) > 0:
		r.recordPreferences(preferred)
	default:
		r.enumerate()
	}
}

func recoverLimit(err *error) {
	switch failure := recover().(type) {
	case nil:
	case cdcl.LimitError:
		*err = failure
	default:
		panic(failure)
	}
}

// exhaust records that the search has found all there is.
func (r *run) exhaust() {
	r.finished.Store(true)
	r.Monitor.update(func(s *Summary) { s.Exhausted, s.Optimum = true, s.Costs != nil })
}

// ErrNotExternal says that a truth is given for an atom that does not take it from outside.
var ErrNotExternal = errors.New("not declared by #external")

func (r *run) resolveNames(literal func(string) (program.Lit, error)) error {
	r.assumed = map[string]program.Lit{}
	for _, name := range slices.Sorted(maps.Keys(r.Assumptions)) {
		l, err := literal(name)
		if err != nil {
			return err
		}
		r.assumed[name] = l
	}
	if r.externals = map[program.Lit]bool{}; len(r.Externals) == 0 {
		return nil
	}
	declared := map[program.Lit]bool{}
	for _, x := range r.source.Externals {
		declared[x.Atom] = true
	}
	for _, name := range slices.Sorted(maps.Keys(r.Externals)) {
		l, err := literal(name)
		if err != nil || !declared[l] {
			return fmt.Errorf("%s is %w", name, ErrNotExternal)
		}
		r.externals[l] = r.Externals[name]
	}
	return nil
}
