package join

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// Semi-naive evaluation goes in rounds, each of which joins the rows that the
// last one added. Whatever reads an open relation waits for the rows that it
// could match, so a round costs what it changes, however many rules there are.

// A waiter is work to do when certain rows arrive: a rule to join with them, or a suspended join.
type waiter struct {
	rule   *plan.Rule
	queued bool

	delta     int // the goal that takes the new rows
	plan      *plan.Plan
	plannedAt int

	*suspension
}

// A suspension is a join that stopped at a step which may yet succeed.
type suspension struct {
	step   *plan.Step
	regs   []symbol
	body   []lit
	tests  []symbolic.Test
	done   bool
	reads  map[read]bool   // what it is known to wait for
	values map[symbol]bool // those that a binding aggregate has given
}

// An agenda is the work for the next round. A composite is probed anew as a
// whole, so it waits while there is other work, for up to an eighth of the rounds so far.
type agenda struct {
	watches         map[*store.Source]*watchList
	watching        int    // the number of rules that wait for rows
	reads           []read // of open sources, while probing
	woken, probes   []*waiter
	rounds, probeAt int
}

// A watchList finds the waiters for a row by the hash of its key. A collision only wakes one in vain.
type watchList struct {
	keys    []table.Key
	waiters map[uint64][]*waiter
}

// A read is a request for the rows of a source with a key.
type read struct {
	list *watchList
	hash uint64
}

func (a *agenda) read(s *store.Source, key table.Key, values []symbol) read {
	list := a.watches[s]
	if list == nil {
		if list = (&watchList{waiters: map[uint64][]*waiter{}}); a.watches == nil {
			a.watches = map[*store.Source]*watchList{}
		}
		a.watches[s] = list
	}
	i := slices.IndexFunc(list.keys, key.Equal)
	if i < 0 {
		i, list.keys = len(list.keys), append(list.keys, key)
	}
	return read{list, keyHash(i, values)}
}

func keyHash(key int, values []symbol) uint64 { return program.Hash(uint64(key+1)<<32, values) }

func (r read) wakes(w *waiter) { r.list.waiters[r.hash] = append(r.list.waiters[r.hash], w) }

// maxDeltaGoals is the number of recursive goals above which a rule would have too many plans.
const maxDeltaGoals = 16

// Watch makes r run whenever a relation that it joins grows, and reports whether there is one.
// A goal without variables of its own needs no plan: the join waits there for its one row.
func (x *Executor) Watch(r *plan.Rule) (recursive bool) {
	isRecursive := func(g *plan.Goal) bool { return g.Kind == plan.GoalRow && g.Rel.Open }
	count := 0
	for _, g := range r.Body {
		if isRecursive(g) {
			count++
		}
	}
	bound := make([]bool, r.Registers)
	for i, g := range r.Body {
		if isRecursive(g) {
			g.Waits = (count > maxDeltaGoals || r.Registers == 0) && !g.FindsCell() && !slices.ContainsFunc(g.Regs, func(reg int32) bool { return !bound[reg] })
		}
		if isRecursive(g) && !g.Waits {
			var key table.Key
			var values []symbol
			for column, arg := range g.Args {
				if arg.Kind == expr.Constant {
					key, values = append(key, table.Path{Column: column}), append(values, arg.Symbol)
				}
			}
			x.read(g.Source, key, values).wakes(&waiter{rule: r, delta: i})
			recursive = true
		}
		for _, reg := range g.Regs {
			bound[reg] = bound[reg] || g.Kind == plan.GoalRow
		}
	}
	if recursive {
		x.watching++
	}
	return recursive
}

// Round joins the rows that the last one added, and reports whether there was anything to do.
func (x *Executor) Round() bool {
	grown := x.store.Grown
	x.store.Grown = nil
	for _, s := range grown {
		s.Reveal(x.Symbols)
		x.wake(s)
	}
	if x.rounds++; x.rounds >= x.probeAt || len(x.woken) == 0 {
		x.woken, x.probes, x.probeAt = append(x.woken, x.probes...), x.probes[:0], x.rounds+x.rounds*int(limits.Forced)/8
	}
	busy := len(grown)+len(x.woken) > 0
	for _, w := range x.woken {
		x.Report.Poll()
		w.queued = false
		if w.suspension == nil {
			p := x.deltaPlan(w)
			x.enter(w.rule, func() { x.run(p.Steps[0]) })
		} else {
			x.enter(w.rule, func() { x.resume(w) })
		}
	}
	x.woken = x.woken[:0]
	for _, s := range grown {
		s.Old = s.End
	}
	return busy
}

func (x *Executor) wake(s *store.Source) {
	list := x.watches[s]
	if list == nil {
		return
	}
	for i, key := range list.keys {
		values := x.Scratch(len(key))
		for row := s.Old; row < s.End && (row == s.Old || len(key) > 0); row++ {
			if key.Extract(x.Symbols, s.At(row), values) {
				x.wakeAll(list, keyHash(i, values))
			}
		}
	}
}

func (x *Executor) wakeAll(list *watchList, hash uint64) {
	waiters := list.waiters[hash]
	alive := slices.DeleteFunc(waiters, func(w *waiter) bool { return w.suspension != nil && w.done })
	if len(alive) < len(waiters) {
		list.waiters[hash] = alive
	}
	for _, w := range alive {
		switch {
		case w.queued:
		case w.suspension != nil && w.step.Kind == plan.StepOpen:
			w.queued, x.probes = true, append(x.probes, w)
		default:
			w.queued, x.woken = true, append(x.woken, w)
		}
	}
}

// crowd is the number of recursive rules from which they cannot each read all new rows.
const crowd = 64

// replanGrowth is the factor by which a rule's open relations may grow before its join order is thought over.
const replanGrowth = 8

func (x *Executor) deltaPlan(w *waiter) *plan.Plan {
	size := 16
	for i, g := range w.rule.Body {
		if i != w.delta && g.Kind == plan.GoalRow && g.Rel.Open {
			size += int(g.Source.End)
		}
	}
	if w.plan == nil || size > replanGrowth*w.plannedAt {
		w.plan, w.plannedAt = x.planner.Rule(w.rule, w.delta, x.watching >= crowd), size
	}
	return w.plan
}

// maxSavedBody is the length from which a suspended join saves one atom for its
// body. A rule that waits at each of n literals would otherwise copy n² of them.
const maxSavedBody = max(2, 64/int(limits.Forced))

// suspend saves the join at s, to go on when what it has read changes.
func (x *Executor) suspend(s *plan.Step) *waiter {
	body := slices.Clone(x.Body)
	if len(body) >= maxSavedBody {
		body = []lit{x.enc.And(body...)}
	}
	return &waiter{rule: x.Rule, suspension: &suspension{step: s, regs: slices.Clone(x.Regs), body: body, tests: slices.Clone(x.Tests)}}
}

func (x *Executor) resume(w *waiter) {
	if w.done {
		return
	}
	copy(x.Regs, w.regs)
	x.Body, x.Tests = append(x.Body, w.body...), append(x.Tests, w.tests...)
	if w.step.Kind == plan.StepOpen {
		x.joinOpen(w.step, w)
		return
	}
	w.done, w.regs, w.body = true, nil, nil
	x.run(w.step)
}
