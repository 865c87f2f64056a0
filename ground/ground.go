// Package ground turns the rules of package translate into a ground program
// with the same stable models. Components are evaluated in dependency order,
// each semi-naively, and what is stratified becomes facts. Equal input gives
// equal output, with any number of threads. Grounding need not end, so
// [Program] stops when its context is done.
package ground

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/catalog"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/heads"
	"github.com/fasp-solver/fasp/ground/internal/join"
	"github.com/fasp-solver/fasp/ground/internal/order"
	"github.com/fasp-solver/fasp/ground/internal/output"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/sorts"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Options adjust [Program]. The zero value is a good default.
type Options struct {
	// Threads is the number of joins that may run at once. Below 2, there is one.
	Threads int
	// ShownOnly keeps no names for the atoms and values that #show hides, except
	// external ones. That saves time and memory, but a model cannot be asked for them.
	ShownOnly bool
	// Warn, if not nil, is called for each warning.
	Warn func(*flp.Diagnostic)
	// Monitor, if not nil, follows the work.
	Monitor *Monitor
	// Call, if not nil, supplies the external functions. It gets each distinct call once, as a term
	// whose name starts with "@", on the caller's goroutine. Any error but [ErrNoFunction] ends the grounding.
	Call func(symbols *program.Symbols, call program.Symbol) (results []program.Symbol, err error)
}

// ErrNoFunction says that [Options.Call] lacks a function. The call is then undefined, with a warning.
var ErrNoFunction = report.ErrNoFunction

// Program grounds rules. An overflow, an incoherent sort or a passed limit is
// a [flp.Diagnostics]. If ctx is done first, the error wraps its cause and
// names the rule that was being grounded.
func Program(ctx context.Context, rules *translate.Result, options Options) (p *program.Program, err error) {
	g := newGrounder(options)
	g.input, g.report.Source = rules, rules.Source
	err = g.guard(ctx, func() {
		g.orderRules()
		g.groundAll()
		g.store.ForbidContradictions()
		g.checkSorts()
		g.heads.AddObjectives()
		g.enc.Complete()
		g.writeOutputs(g.store.Relations, g.enc.Externals)
		p = g.enc.Finish()
	})
	return p, err
}

// guard does work until ctx is done, and turns what unwinds it into an error.
func (g *grounder) guard(ctx context.Context, work func()) (err error) {
	var stop atomic.Bool
	stop.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case report.Interrupted:
			err = fmt.Errorf("%w while grounding the rule at %s", context.Cause(ctx), g.report.Source.Place(g.Monitor.Rule()))
		case program.LimitError:
			err = flp.Diagnostics{g.report.Source.Diagnose(g.Monitor.Rule(), failure.Error(), "bound the values that this rule can derive")}
		case report.CallError:
			err = failure
		case flp.Diagnostics:
			err = failure
		default:
			panic(failure)
		}
	}()
	g.report.Stop = &stop
	g.report.Supply(g.Call)
	work()
	return nil
}

// A grounder has the parts, each of which sees only those below it.
type grounder struct {
	Options
	input     *translate.Result
	report    *report.Reporter
	enc       *encode.Encoder
	terms     *symbolic.Table
	store     *store.Store
	catalog   *catalog.Catalog
	rewriter  *rewrite.Rewriter
	planner   *plan.Planner
	heads     *heads.Writer
	onePass   *join.Executor
	schedule  *order.Schedule
	projected map[translate.Signature]bool

	tuple []program.Symbol // scratch, as is body
	body  []program.Lit
}

func newGrounder(options Options) *grounder {
	if options.Monitor == nil {
		options.Monitor = &Monitor{}
	}
	if options.Monitor.Profile && options.Monitor.inner.Costs == nil {
		options.Monitor.inner.Costs = map[flp.Pos]*report.Cost{}
	}
	g := &grounder{Options: options, enc: encode.New(), projected: map[translate.Signature]bool{}}
	g.report = &report.Reporter{Monitor: &options.Monitor.inner, Symbols: g.enc.Symbols, OnWarning: options.Warn, IsDoubtful: g.enc.IsDoubtful}
	g.terms = symbolic.New(value.Algebra{Enc: g.enc, Report: g.report})
	g.store = store.New(g.enc, g.report)
	g.catalog = catalog.New(g.store, g.terms)
	g.rewriter = &rewrite.Rewriter{Grounder: answers{g.catalog, g}}
	g.planner = plan.New(g.store, g.enc.Symbols)
	g.heads = heads.New(g.store, g.terms)
	g.onePass = join.New(g.store, g.terms, g.planner, cells.New(g.store, g.terms), g.heads)
	return g
}

func (g *grounder) orderRules() {
	g.loadPools()
	g.schedule = order.New(g.input, g.store, g.rewriter, g.report.Poll)
	for _, r := range g.store.Relations {
		use := g.schedule.Use(r)
		if unread := !r.Function && !use.Read && !use.Chosen && !use.Listed && !use.Sort; unread || g.store.Steps != nil {
			g.catalog.Entry(r).Unread = unread
		}
	}
}

// groundAll grounds the components from the bottom up, and then what derives nothing.
func (g *grounder) groundAll() {
	for _, s := range g.schedule.Last {
		if s.Kind == flp.Weak {
			g.heads.AllowCosts(s.Statement)
		}
	}
	for _, c := range g.schedule.Components {
		if g.store.Steps != nil {
			g.groundInStep(c)
		} else if !g.groundWithoutRows(c) {
			g.groundComponent(c)
		}
		g.constrainEarly(c.Constraints)
	}
	g.groundInOnePass(nil, slices.DeleteFunc(g.schedule.Last, func(s *order.Statement) bool { return s.Done }))
}

func (g *grounder) checkSorts() {
	evaluator := expr.Evaluator{Symbols: g.enc.Symbols, Report: g.report}
	sorts.Checker{Store: g.store, Catalog: g.catalog, Report: g.report, Evaluate: func(t *flp.Term) program.Symbol {
		return evaluator.Value(g.planner.Ground(t))
	}}.Check(g.input.Sorts)
}

func (g *grounder) writeOutputs(relations []*store.Relation, externals []program.External) {
	w := output.Writer{Store: g.store, Terms: g.terms, Catalog: g.catalog, Shows: g.input.Shows, ShownOnly: g.ShownOnly, Projected: g.projected}
	for _, s := range g.input.Rules {
		if s.Kind == flp.ProjectSignature {
			w.Projected[translate.Signature{Name: s.Name, Arity: s.Arity}] = true
			w.Projected[translate.Signature{Name: s.Name, Arity: s.Arity, Function: true}] = true
		}
	}
	w.Write(relations, externals, g.heads.Unlisted)
	g.heads.AddShownTerms()
	g.enc.Query = g.input.Query
}
