package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A plan is the goals of a conjunction in the order in which they are joined.
type plan struct {
	first *step
	cost  float64 // the estimated number of steps taken
	steps []*step
}

// A turn says how soon a goal that is ready should run. Generators, which
// multiply the matches, come between turnEarly and turnTest.
type turn int

const (
	turnFilter turn = iota
	turnLookup
	turnAssign
	turnEarly // composites over facts, which prune and add nothing to the program
	turnTest
	turnComposite
	turnOpen // what may suspend the join
	turns
	notReady turn = -1
)

// A request says what to plan.
type request struct {
	goals     []*goal
	registers int
	bound     []int32 // at the start
	needed    []int32 // by whatever takes the matches
	delta     int     // the goal that takes only new rows, or -1
	repeats   bool    // the plan will run many times
}

type planner struct {
	*component
	request
	*registerTable
	state      []goalState
	ready      [turns][]int32
	touched    []int32 // generators that share a bound register
	cursor     int     // no goal before it is left
	size       float64 // the estimated number of matches so far
	lastNeeded int     // the number of steps after which all needed registers are bound
	plan
}

// A registerTable is shared by all plans and blank between them, so that
// planning an element costs nothing for the registers of its many siblings.
type registerTable struct {
	isBound []bool
	uses    [][]int32 // the goals of each register
	dirty   []int32
}

func (t *registerTable) reserve(registers int) {
	if registers > len(t.isBound) {
		t.isBound, t.uses = make([]bool, 2*registers), make([][]int32, 2*registers)
	}
}

func (t *registerTable) markBound(reg int32) { t.isBound[reg], t.dirty = true, append(t.dirty, reg) }

func (t *registerTable) addUse(reg, goal int32) {
	t.uses[reg], t.dirty = append(t.uses[reg], goal), append(t.dirty, reg)
}

func (t *registerTable) blank() {
	for _, reg := range t.dirty {
		t.isBound[reg], t.uses[reg] = false, t.uses[reg][:0]
	}
	t.dirty = t.dirty[:0]
}

type goalState uint8

const (
	goalWaiting goalState = iota
	goalQueued
	goalPlanned
)

func (c *component) planRule(r *rule, delta int) *plan {
	return c.plan(request{goals: r.body, registers: r.registers, needed: r.head.regs, delta: delta, repeats: delta >= 0})
}

// maxStarts is the number of goals up to which each generator is tried as the first.
const maxStarts = 24

// plan orders greedily by estimated size, from the best of several starts.
func (c *component) plan(q request) *plan {
	best := c.planFrom(q, q.delta)
	if q.delta < 0 && len(q.goals) <= maxStarts && best.cost > 500 {
		for i, g := range q.goals {
			if g.kind != goalRow || g.waits {
				continue
			}
			if p := c.planFrom(q, i); p.cost < 0.8*best.cost {
				best = p
			}
		}
	}
	best.link()
	return &best.plan
}

func (c *component) planFrom(q request, start int) *planner {
	p := &planner{component: c, request: q, size: 1, state: make([]goalState, len(q.goals)), registerTable: &c.planning}
	p.reserve(q.registers)
	defer p.blank()
	if q.repeats {
		p.size = 100
	}
	for _, reg := range q.bound {
		p.markBound(reg)
	}
	for i, g := range q.goals {
		for _, reg := range g.regs {
			p.addUse(reg, int32(i))
		}
		if i != start {
			p.consider(int32(i))
		}
	}
	if start >= 0 {
		p.state[start] = goalQueued
	}
	for {
		next := p.pop(turnFilter, turnEarly)
		if next < 0 {
			next, start = int32(start), -1
		}
		if next < 0 {
			next = p.cheapestGenerator()
		}
		if next < 0 {
			next = p.pop(turnTest, turnOpen)
		}
		if next < 0 {
			return p
		}
		p.add(next)
	}
}

func (p *planner) pop(first, last turn) int32 {
	for t := first; t <= last; t++ {
		if queue := p.ready[t]; len(queue) > 0 {
			p.ready[t] = queue[1:]
			return queue[0]
		}
	}
	return -1
}

func (p *planner) bind(reg int32) {
	p.markBound(reg)
	if slices.Contains(p.needed, reg) {
		p.lastNeeded = len(p.steps) + 1
	}
	for _, i := range p.uses[reg] {
		p.consider(i)
	}
}

func (p *planner) consider(i int32) {
	if p.state[i] != goalWaiting {
		return
	}
	if t := p.turnOf(p.goals[i]); t != notReady {
		p.state[i], p.ready[t] = goalQueued, append(p.ready[t], i)
	} else {
		p.touched = append(p.touched, i)
	}
}

func (p *planner) known(exprs ...*expr) bool {
	return !slices.ContainsFunc(exprs, func(e *expr) bool { return !isKnown(e, p.isBound) })
}

func (p *planner) turnOf(g *goal) turn {
	switch g.kind {
	case goalRow:
		return p.turnOfRow(g)
	case goalCompare:
		left, right := p.known(g.left), p.known(g.right)
		if left && right {
			return turnFilter
		}
		if g.op == flp.Equal && (left && canMatch(g.right, p.isBound) || right && canMatch(g.left, p.isBound)) {
			return turnAssign
		}
		return notReady
	case goalSumValues:
		if p.known(g.right) {
			return turnComposite
		}
	}
	switch {
	case slices.ContainsFunc(g.regs, func(reg int32) bool { return !p.isBound[reg] }):
		return notReady
	case g.kind == goalNegated && !g.rel.open:
		return turnLookup
	case g.kind == goalNegated, g.kind == goalTest:
		return turnTest
	case g.kind != goalComposite:
		return turnFilter
	case g.open:
		return turnOpen
	case g.sure:
		return turnEarly
	}
	return turnComposite
}

func (p *planner) turnOfRow(g *goal) turn {
	switch {
	case g.waits && p.known(g.args...):
		return turnOpen
	case p.known(g.args...), g.rel.Function && !g.rel.open && g.rel.certain && p.known(g.args[:g.rel.Arity]...):
		return turnLookup
	}
	return notReady
}

// candidateWindow keeps planning linear in a body of thousands of literals.
const candidateWindow = 32

func (p *planner) cheapestGenerator() int32 {
	best, least := int32(-1), 0.0
	try := func(i int32) bool {
		g := p.goals[i]
		if p.state[i] != goalWaiting || g.waits || g.kind != goalRow && (g.kind != goalRange || !p.known(g.args...)) {
			return false
		}
		if len(p.goals) == 1 {
			best = i
			return true
		}
		matches := p.estimate(g)
		// A goal that shares no register multiplies the work of every join that follows.
		if len(p.steps) > 0 && matches > 1 && !slices.ContainsFunc(g.regs, func(reg int32) bool { return p.isBound[reg] }) {
			matches *= 4
		}
		if best < 0 || matches < least {
			best, least = i, matches
		}
		return true
	}
	for p.cursor < len(p.goals) && p.state[p.cursor] != goalWaiting {
		p.cursor++
	}
	for i, tried := p.cursor, 0; i < len(p.goals) && tried < candidateWindow; i++ {
		if try(int32(i)) {
			tried++
		}
	}
	if len(p.goals) > candidateWindow {
		for _, i := range p.touched[max(0, len(p.touched)-candidateWindow):] {
			try(i)
		}
	}
	return best
}

// link builds the indexes, chains the steps, and ends them with one that yields.
// Once the needed registers are bound, one match with only facts is enough.
func (p *planner) link() {
	yield := &step{kind: stepYield, cutTo: noCut}
	if slices.ContainsFunc(p.steps[p.lastNeeded:], (*step).generates) {
		p.steps = slices.Insert(p.steps, p.lastNeeded, &step{kind: stepMark})
		yield.cutTo = p.lastNeeded
	}
	p.steps = append(p.steps, yield)
	for i, s := range p.steps[:len(p.steps)-1] {
		s.depth, s.next = i, p.steps[i+1]
		switch s.kind {
		case stepIndex:
			s.index = s.source.index(p.symbols, s.key)
		case stepOrdered:
			s.ordered = s.source.orderedIndex(p.symbols, s.key, s.limits.column)
		}
	}
	p.first = p.steps[0]
}
