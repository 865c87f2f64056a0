package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// Semi-naive evaluation goes in rounds, each of which joins the rows that the
// last one added. Whatever reads an open relation waits for the rows that it
// could match, so a round costs what it changes, however many rules there are.

// A waiter is work to do when certain rows arrive: a rule to join with them, or a suspended join.
type waiter struct {
	rule   *rule
	queued bool

	delta     int // the goal that takes the new rows
	plan      *plan
	plannedAt int

	*suspension
}

// A suspension is a join that stopped at a step which may yet succeed.
type suspension struct {
	step   *step
	regs   []symbol
	body   []lit
	done   bool
	reads  map[read]bool   // what it is known to wait for
	values map[symbol]bool // those that a binding aggregate has given
}

// An agenda is the work for the next round. A composite is probed anew as a
// whole, so it waits while there is other work, for up to an eighth of the rounds so far.
type agenda struct {
	grown           []*source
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
	source *source
	hash   uint64
}

func (s *source) read(key table.Key, values []symbol) read {
	if s.watches == nil {
		s.watches = &watchList{waiters: map[uint64][]*waiter{}}
	}
	i := slices.IndexFunc(s.watches.keys, key.Equal)
	if i < 0 {
		i, s.watches.keys = len(s.watches.keys), append(s.watches.keys, key)
	}
	return read{s, keyHash(i, values)}
}

func keyHash(key int, values []symbol) uint64 { return program.Hash(uint64(key+1)<<32, values) }

func (r read) wakes(w *waiter) {
	r.source.watches.waiters[r.hash] = append(r.source.watches.waiters[r.hash], w)
}

// maxDeltaGoals is the number of recursive goals above which a rule would have too many plans.
const maxDeltaGoals = 16

// watchForRows makes r run whenever a relation that it joins grows, and reports whether there is one.
// A goal without variables of its own needs no plan: the join waits there for its one row.
func (c *component) watchForRows(r *rule) (recursive bool) {
	isRecursive := func(g *goal) bool { return g.kind == goalRow && g.rel.open }
	count := 0
	for _, g := range r.body {
		if isRecursive(g) {
			count++
		}
	}
	bound := make([]bool, r.registers)
	for i, g := range r.body {
		if isRecursive(g) {
			g.waits = (count > maxDeltaGoals || r.registers == 0) && !g.findsCell() && !slices.ContainsFunc(g.regs, func(reg int32) bool { return !bound[reg] })
		}
		if isRecursive(g) && !g.waits {
			var key table.Key
			var values []symbol
			for column, arg := range g.args {
				if arg.kind == exprConstant {
					key, values = append(key, table.Path{Column: column}), append(values, arg.symbol)
				}
			}
			g.source.read(key, values).wakes(&waiter{rule: r, delta: i})
			recursive = true
		}
		for _, reg := range g.regs {
			bound[reg] = bound[reg] || g.kind == goalRow
		}
	}
	return recursive
}

// round reports whether there was anything to do.
func (c *component) round() bool {
	grown := c.grown
	c.grown = nil
	for _, s := range grown {
		s.reveal(c.symbols)
		c.wake(s)
	}
	if c.rounds++; c.rounds >= c.probeAt || len(c.woken) == 0 {
		c.woken, c.probes, c.probeAt = append(c.woken, c.probes...), c.probes[:0], c.rounds+c.rounds*int(forced)/8
	}
	busy := len(grown)+len(c.woken) > 0
	for _, w := range c.woken {
		c.poll()
		w.queued = false
		if w.suspension == nil {
			c.run(w.rule, c.deltaPlan(w))
		} else {
			c.enter(w.rule, func() { c.x.resume(w) })
		}
	}
	c.woken = c.woken[:0]
	for _, s := range grown {
		s.old = s.end
	}
	return busy
}

func (c *component) wake(s *source) {
	if s.watches == nil {
		return
	}
	for i, key := range s.watches.keys {
		values := c.x.scratch(len(key))
		for row := s.old; row < s.end && (row == s.old || len(key) > 0); row++ {
			if key.Extract(c.symbols, s.At(row), values) {
				c.wakeAll(s.watches, keyHash(i, values))
			}
		}
	}
}

func (c *component) wakeAll(list *watchList, hash uint64) {
	waiters := list.waiters[hash]
	alive := slices.DeleteFunc(waiters, func(w *waiter) bool { return w.suspension != nil && w.done })
	if len(alive) < len(waiters) {
		list.waiters[hash] = alive
	}
	for _, w := range alive {
		switch {
		case w.queued:
		case w.suspension != nil && w.step.kind == stepOpen:
			w.queued, c.probes = true, append(c.probes, w)
		default:
			w.queued, c.woken = true, append(c.woken, w)
		}
	}
}

// replanGrowth is the factor by which a rule's open relations may grow before its join order is thought over.
const replanGrowth = 8

func (c *component) deltaPlan(w *waiter) *plan {
	size := 16
	for i, g := range w.rule.body {
		if i != w.delta && g.kind == goalRow && g.rel.open {
			size += int(g.source.end)
		}
	}
	if w.plan == nil || size > replanGrowth*w.plannedAt {
		w.plan, w.plannedAt = c.planRule(w.rule, w.delta), size
	}
	return w.plan
}

// enter does work for a rule, with an empty body and room for its registers.
func (c *component) enter(r *rule, work func()) {
	c.place = r.pos
	c.x.begin(r)
	c.Monitor.watch(r.pos, work)
}

func (c *component) run(r *rule, p *plan) { c.enter(r, func() { c.x.run(p.first) }) }

// maxSavedBody is the length from which a suspended join saves one atom for its
// body. A rule that waits at each of n literals would otherwise copy n² of them.
const maxSavedBody = max(2, 64/int(forced))

// suspend saves the join at s, to go on when what it has read changes.
func (x *executor) suspend(s *step) *waiter {
	body := slices.Clone(x.body)
	if len(body) >= maxSavedBody {
		body = []lit{x.enc.And(body...)}
	}
	return &waiter{rule: x.rule, suspension: &suspension{step: s, regs: slices.Clone(x.regs), body: body}}
}

func (x *executor) resume(w *waiter) {
	if w.done {
		return
	}
	copy(x.regs, w.regs)
	x.body = append(x.body, w.body...)
	if w.step.kind == stepOpen {
		x.joinOpen(w.step, w)
		return
	}
	w.done, w.regs, w.body = true, nil, nil
	x.run(w.step)
}
