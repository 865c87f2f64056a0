// Package join runs plans over relations, and hands each match of a rule's body to a [Sink].
package join

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

const none = program.None

// A Sink takes the matches of rules.
type Sink interface {
	// Emit takes the match that the executor holds.
	Emit(x *Executor)
	// Flush follows the last match of the rules that are joined once, whose matches come rule by rule.
	Flush()
}

// An Executor joins the rules of one component, depth first.
type Executor struct {
	expr.Evaluator
	Rule *plan.Rule
	// Body has the literals of the match that are not facts, and Tests those of its tests, if the rule keeps them.
	Body  []lit
	Tests []symbolic.Test
	// Complete says that no more atoms or cells can come.
	Complete bool
	Cells    *cells.Resolver

	enc     *encode.Encoder
	store   *store.Store
	terms   *symbolic.Table
	planner *plan.Planner
	sink    Sink

	tuple []symbol
	yield func() // takes the matches of an element; nil for those of the rule
	outer int    // the number of Tests from outside that element
	mark  int    // the length of Body when the needed registers were bound
	cut   int    // the steps from this depth on have nothing more to find
	batch *batch // not nil in a worker
	slice stretch

	tuples tupleScratch
	agenda
	deferred []deferral
}

// New returns an executor for a component.
func New(st *store.Store, terms *symbolic.Table, planner *plan.Planner, resolver *cells.Resolver, sink Sink) *Executor {
	return &Executor{
		Evaluator: expr.Evaluator{Symbols: terms.Enc.Symbols, Report: terms.Report},
		Cells:     resolver, enc: terms.Enc, store: st, terms: terms, planner: planner, sink: sink, cut: plan.NoCut,
	}
}

// A stretch narrows the first generator of a plan to some of its rows or numbers.
type stretch struct {
	step     *plan.Step
	from, to int64
}

func (x *Executor) begin(r *plan.Rule) {
	x.Rule, x.Regs = r, slices.Grow(x.Regs[:0], r.Registers)[:r.Registers]
	x.Body, x.Tests, x.mark, x.cut = x.Body[:0], x.Tests[:0], -1, plan.NoCut
}

// enter does work for a rule, with an empty body and room for its registers.
func (x *Executor) enter(r *plan.Rule, work func()) {
	x.store.Place = r.Pos
	x.begin(r)
	x.Report.Watch(r.Pos, work)
}

// Scratch returns room that lasts until the next step.
func (x *Executor) Scratch(n int) []symbol {
	if n > len(x.tuple) {
		x.tuple = make([]symbol, n)
	}
	return x.tuple[:n]
}

// Push adds a literal to the body, and reports whether that can still hold.
func (x *Executor) Push(l lit) bool {
	if l != program.True {
		x.Body = append(x.Body, l)
	}
	return l != program.False
}

// run goes on from s. The caller restores the lengths of Body and Tests.
func (x *Executor) run(s *plan.Step) {
	for ok := true; ok; s = s.Next {
		switch s.Kind {
		case plan.StepCompare:
			ok = x.Compare(s.Left, s.Op, s.Right)
		case plan.StepMatch:
			value := x.Value(s.Value)
			ok = value != none && x.Match(&s.Target, value)
		case plan.StepLookup:
			ok = x.lookup(s)
		case plan.StepNegated:
			ok = x.Push(x.negated(s.Goal))
		case plan.StepInRange:
			ok = x.inRange(s.Goal)
		case plan.StepTest, plan.StepName, plan.StepOwnCell, plan.StepSymbolic:
			ok = x.Push(x.symbolicStep(s))
		case plan.StepClosed:
			ok = x.Push(x.enc.Signed(s.Sign, x.outcomes(s.Goal)[0].Lit))
		case plan.StepFalse:
			return
		case plan.StepYield:
			x.finishMatch(s)
			return
		default:
			x.generate(s)
			return
		}
	}
}

func (x *Executor) finishMatch(s *plan.Step) {
	if len(x.Tests) > x.outer && x.Rule.Care > 0 && !x.terms.Feasible(x.Tests[x.outer:], x.Rule.Care) {
		return
	}
	factsOnly := len(x.Body) == x.mark
	switch {
	case x.yield != nil:
		x.yield()
	case x.batch != nil:
		x.batch.record(x)
	default:
		x.sink.Emit(x)
	}
	if factsOnly {
		x.cut = min(x.cut, s.CutTo)
	}
}

func (x *Executor) generate(s *plan.Step) {
	switch s.Kind {
	case plan.StepMark:
		outer := x.mark
		x.mark = len(x.Body)
		x.run(s.Next)
		x.mark = outer
	case plan.StepScan:
		x.scan(s)
	case plan.StepIndex:
		x.scanIndex(s)
	case plan.StepOrdered:
		x.scanOrdered(s)
	case plan.StepCellValues:
		x.scanCell(s)
	case plan.StepRange:
		x.count(s)
	case plan.StepList:
		x.list(s)
	case plan.StepAggregateValues:
		for _, o := range x.outcomes(s.Goal) {
			if x.Match(&s.Target, o.Value) && !x.proceed(s, o.Lit) {
				return
			}
		}
	case plan.StepOpen:
		x.joinOpen(s, nil)
	}
}

// proceed runs the steps after s for one match, and reports whether s should look for more.
func (x *Executor) proceed(s *plan.Step, l lit) bool {
	x.Report.Poll()
	n, tests := len(x.Body), len(x.Tests)
	if x.Push(l) {
		x.run(s.Next)
	}
	x.Body, x.Tests = x.Body[:n], x.Tests[:tests]
	if x.cut <= s.Depth {
		return false
	}
	x.cut = plan.NoCut
	return true
}

// EachMatch calls visit with the literals of each match of an element's condition.
func (x *Executor) EachMatch(g *plan.Goal, e *plan.Element, visit func(condition []lit)) {
	p := x.planner.Element(x.Rule, g, e, x.Complete)
	yield, mark, outer, start := x.yield, x.mark, x.outer, len(x.Body)
	x.yield, x.mark, x.outer = func() { visit(x.Body[start:]) }, -1, len(x.Tests)
	x.run(p.Steps[0])
	x.yield, x.mark, x.outer, x.cut, x.Body, x.Tests = yield, mark, outer, plan.NoCut, x.Body[:start], x.Tests[:x.outer]
}

type tupleScratch struct {
	table.Set
	members []encode.Member
	sure    []bool // by tuple: it is a member in every model
}
