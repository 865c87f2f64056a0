package plan

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Planner compiles and orders the rules of one program.
type Planner struct {
	store   *store.Store
	symbols *program.Symbols
	table   registerTable
}

// New returns a planner for the relations of a store.
func New(st *store.Store, symbols *program.Symbols) *Planner {
	return &Planner{store: st, symbols: symbols}
}

// A Plan is the goals of a conjunction in the order in which they are joined.
type Plan struct {
	Steps []*Step
	Cost  float64 // the estimated number of steps taken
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
	turnList // after the tests, which narrow what it lists
	turnOpen // what may suspend the join
	turns
	notReady turn = -1
)

// A request says what to plan.
type request struct {
	goals     []*Goal
	registers int
	bound     []int32 // at the start
	needed    []int32 // by whatever takes the matches
	delta     int     // the goal that takes only new rows, or -1
	repeats   bool    // the plan will run many times
	complete  bool    // no more rows can come
	crowded   bool    // many rules wait for the same new rows
}

type ordering struct {
	*Planner
	request
	*registerTable
	state      []goalState
	ready      [turns][]int32
	touched    []int32 // generators that share a bound register
	cursor     int     // no goal before it is left
	size       float64 // the estimated number of matches so far
	lastNeeded int     // the number of steps after which all needed registers are bound
	Plan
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

// Rule orders the body of a rule. delta is the goal that takes only new rows, or -1. crowded says that many rules wait for those.
func (pl *Planner) Rule(r *Rule, delta int, crowded bool) *Plan {
	return pl.plan(request{goals: r.Body, registers: r.Registers, needed: r.Head.regs, delta: delta, repeats: delta >= 0, crowded: crowded})
}

// Element returns the plan for the condition of an element of g. complete says that no more rows can come.
func (pl *Planner) Element(r *Rule, g *Goal, e *Element, complete bool) *Plan {
	if e.Plan == nil || e.Open && complete != e.plannedComplete {
		q := request{goals: e.Condition, registers: r.Registers, bound: g.Regs, needed: expr.Registers(e.Terms...), delta: -1, repeats: len(g.Regs) > 0, complete: complete}
		if e.Head != nil {
			q.needed = e.Head.Regs
		}
		e.Plan, e.plannedComplete = pl.plan(q), complete
	}
	return e.Plan
}

// maxStarts is the number of goals up to which each generator is tried as the first.
const maxStarts = 24

// plan orders greedily by estimated size, from the best of several starts.
func (pl *Planner) plan(q request) *Plan {
	best := pl.planFrom(q, q.delta)
	if q.delta < 0 && len(q.goals) <= maxStarts && best.Cost > 500 {
		for i, g := range q.goals {
			if g.Kind != GoalRow || g.Waits {
				continue
			}
			if p := pl.planFrom(q, i); p.Cost < 0.8*best.Cost {
				best = p
			}
		}
	}
	best.link()
	return &best.Plan
}

func (pl *Planner) planFrom(q request, start int) *ordering {
	p := &ordering{Planner: pl, request: q, size: 1, state: make([]goalState, len(q.goals)), registerTable: &pl.table}
	p.reserve(q.registers)
	defer p.blank()
	if q.repeats {
		p.size = 100
	}
	for _, reg := range q.bound {
		p.markBound(reg)
	}
	for i, g := range q.goals {
		for _, reg := range g.Regs {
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
			if i := slices.Index(p.state, goalWaiting); i >= 0 {
				panic(fmt.Sprintf("plan: nothing binds the variables of goal %d", i))
			}
			return p
		}
		p.add(next)
	}
}

func (p *ordering) pop(first, last turn) int32 {
	for t := first; t <= last; t++ {
		if queue := p.ready[t]; len(queue) > 0 {
			p.ready[t] = queue[1:]
			return queue[0]
		}
	}
	return -1
}

func (p *ordering) bind(reg int32) {
	p.markBound(reg)
	if slices.Contains(p.needed, reg) {
		p.lastNeeded = len(p.Steps) + 1
	}
	for _, i := range p.uses[reg] {
		p.consider(i)
	}
}

func (p *ordering) consider(i int32) {
	if p.state[i] != goalWaiting {
		return
	}
	if t := p.turnOf(p.goals[i]); t != notReady {
		p.state[i], p.ready[t] = goalQueued, append(p.ready[t], i)
	} else {
		p.touched = append(p.touched, i)
	}
}

func (p *ordering) known(exprs ...*expr.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e *expr.Expr) bool { return !expr.IsKnown(e, p.isBound) })
}

func (p *ordering) turnOf(g *Goal) turn {
	switch g.Kind {
	case GoalRow:
		return p.turnOfRow(g)
	case GoalCompare:
		left, right := p.known(g.Left), p.known(g.Right)
		if left && right {
			return turnFilter
		}
		if g.Op == flp.Equal && (left && expr.CanMatch(g.Right, p.isBound) || right && expr.CanMatch(g.Left, p.isBound)) {
			return turnAssign
		}
		return notReady
	case GoalList:
		if p.known(g.Right) {
			return turnList
		}
	case GoalName:
		if p.known(g.Right) {
			return turnTest
		}
	case GoalOwnCell:
		if p.known(g.Args...) {
			return turnTest
		}
	}
	switch {
	case slices.ContainsFunc(g.Regs, func(reg int32) bool { return !p.isBound[reg] }):
		return notReady
	case g.Kind == GoalNegated && !g.Rel.Open:
		return turnLookup
	case g.Kind == GoalNegated, g.Kind == GoalTest:
		return turnTest
	case g.Kind != GoalComposite:
		return turnFilter
	case g.Open:
		return turnOpen
	case g.sure:
		return turnEarly
	}
	return turnComposite
}

func (p *ordering) turnOfRow(g *Goal) turn {
	switch {
	case g.Waits && p.known(g.Args...):
		return turnOpen
	case p.known(g.Args...), g.Rel.Function && !g.Rel.Open && g.Rel.Certain && p.known(g.Args[:g.Rel.Arity]...):
		return turnLookup
	}
	return notReady
}

// candidateWindow keeps planning linear in a body of thousands of literals.
const candidateWindow = 32

func (p *ordering) cheapestGenerator() int32 {
	best, least := int32(-1), 0.0
	try := func(i int32) bool {
		g := p.goals[i]
		if p.state[i] != goalWaiting || g.Waits || g.Kind != GoalRow && (g.Kind != GoalRange || !p.known(g.Args...)) {
			return false
		}
		if len(p.goals) == 1 {
			best = i
			return true
		}
		matches := p.estimate(g)
		// A goal that shares no register multiplies the work of every join that follows.
		if len(p.Steps) > 0 && matches > 1 && !slices.ContainsFunc(g.Regs, func(reg int32) bool { return p.isBound[reg] }) {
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
func (p *ordering) link() {
	yield := &Step{Kind: StepYield, CutTo: NoCut}
	if slices.ContainsFunc(p.Steps[p.lastNeeded:], (*Step).Generates) {
		p.Steps = slices.Insert(p.Steps, p.lastNeeded, &Step{Kind: StepMark})
		yield.CutTo = p.lastNeeded
	}
	p.Steps = append(p.Steps, yield)
	for i, s := range p.Steps[:len(p.Steps)-1] {
		s.Depth, s.Next = i, p.Steps[i+1]
		switch s.Kind {
		case StepIndex:
			s.Index = s.Source.Index(p.symbols, s.Key)
		case StepOrdered:
			s.Ordered = s.Source.OrderedIndex(p.symbols, s.Key, s.Limits.column)
		}
	}
}
