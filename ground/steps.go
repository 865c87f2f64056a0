package ground

import (
	"math"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
)

type stepKind uint8

const (
	stepCompare stepKind = iota
	stepMatch
	stepLookup
	stepNegated
	stepInRange
	stepTest
	stepClosed // a composite over finished relations
	stepFalse
	stepYield
	stepMark

	// The steps from here on can have several matches.
	stepScan
	stepIndex
	stepOrdered
	stepCellValues
	stepRange
	stepSumValues
	stepAggregateValues
	stepOpen // a composite over open relations
)

// A span is the rows of an open source that a step reads.
type span uint8

const (
	allRows span = iota
	oldRows
	newRows
)

// A step is a goal, compiled for the registers that are bound when its turn comes.
type step struct {
	kind stepKind
	span span
	next *step
	*goal
	depth int
	cutTo int // for a yield: the depth of the mark

	key     table.Key
	keyArgs []*expr
	index   *table.Index
	ordered *table.Ordered
	limits  limits
	binds   []columnRegister
	matches []columnPattern

	value  *expr
	target pattern
}

func (s *step) generates() bool { return s.kind >= stepScan }

type columnRegister struct {
	column int
	reg    int32
}

type columnPattern struct {
	column int
	pattern
}

// limits are the comparisons that narrow a column.
type limits struct {
	column    int
	low, high *expr
}

func (p *planner) add(i int32) {
	g := p.goals[i]
	p.state[i] = goalPlanned
	s, matches := &step{goal: g}, 0.5
	switch g.kind {
	case goalRow:
		matches = p.rowStep(s, int(i))
	case goalCompare:
		s.kind, matches = stepCompare, p.compareStep(s)
		if s.value != nil {
			s.kind = stepMatch
		}
	case goalRange:
		if s.kind = stepInRange; !p.known(g.left) {
			s.kind, matches = stepRange, p.estimate(g)
			p.bind(g.left.reg)
		}
	case goalNegated:
		s.kind, matches = stepNegated, 0.9
	case goalTest:
		s.kind, matches = stepTest, 1
	case goalFalse:
		s.kind = stepFalse
	case goalSumValues:
		s.kind, s.target = stepSumValues, newPattern(g.left, p.isBound, p.bind)
	case goalComposite:
		if s.kind, matches = stepClosed, 1; g.left != nil {
			s.kind, s.target = stepAggregateValues, newPattern(g.left, p.isBound, p.bind)
		}
		if g.open && !p.complete {
			s.kind = stepOpen
		}
	}
	p.cost += p.size * max(1, matches)
	p.size = min(p.size*matches, 1e30)
	p.steps = append(p.steps, s)
}

func (p *planner) compareStep(s *step) (matches float64) {
	known, other := s.left, s.right
	if !p.known(known) {
		known, other = other, known
	}
	switch {
	case !p.known(other):
		s.value, s.target = known, newPattern(other, p.isBound, p.bind)
		return 1
	case s.op == flp.Equal:
		return 0.1
	case s.op == flp.Apart:
		return 0.9
	}
	return 0.5
}

// keyOf returns the parts of a goal's tuple that are known, inside compound terms too.
func (p *planner) keyOf(g *goal) (key table.Key, args []*expr) {
	var visit func(e *expr, path table.Path)
	visit = func(e *expr, path table.Path) {
		if p.known(e) {
			key, args = append(key, path), append(args, e)
			return
		}
		for i, arg := range e.args {
			if len(path.Below) < maxKeyDepth {
				below := append(path.Below[:len(path.Below):len(path.Below)], table.Descent{Name: e.name, Arity: len(e.args), Argument: i})
				visit(arg, table.Path{Column: path.Column, Below: below})
			}
		}
	}
	for column, arg := range g.args {
		visit(arg, table.Path{Column: column})
	}
	return key, args
}

const maxKeyDepth = 8

// estimate guesses the number of matches of a generator for one binding of the known registers.
func (p *planner) estimate(g *goal) float64 {
	if g.kind == goalRange {
		low, lowKnown := p.symbols.Int(g.args[0].symbol)
		high, highKnown := p.symbols.Int(g.args[1].symbol)
		if lowKnown && highKnown {
			return max(1, float64(high)-float64(low)+1)
		}
		return 30
	}
	key, _ := p.keyOf(g)
	rows, width := float64(g.source.Len()), float64(len(g.args))
	switch {
	case g.rel.open && rows < 64: // too young to tell
		return math.Pow(1000, 1-float64(len(key))/max(1, width))
	case len(key) == 0:
		return rows
	}
	if x := g.source.findIndex(key); x != nil && x.Keys() > 0 {
		return rows / float64(x.Keys())
	}
	for _, path := range key {
		distinct := g.source.column(path.Column).Distinct
		if len(path.Below) > 0 {
			distinct = math.Sqrt(distinct)
		}
		rows /= distinct
	}
	if p.known(g.args...) {
		return max(0.05, min(rows, 1))
	}
	return max(rows, 1) // columns are seldom independent
}

func (p *planner) rowStep(s *step, i int) (matches float64) {
	g := s.goal
	if matches = 1; len(p.goals) > 1 && p.registers > 0 {
		matches = p.estimate(g)
	}
	if g.rel.open && !g.waits && i <= p.delta {
		s.span = oldRows
	}
	if i == p.delta {
		s.span, matches = newRows, 1
	}
	s.key, s.keyArgs = p.keyOf(g)
	switch {
	case p.known(g.args...):
		s.kind = stepLookup
	case g.rel.Function && !g.findsCell() && p.known(g.args[:g.rel.Arity]...):
		s.kind, s.key, s.keyArgs = stepCellValues, s.key[:g.rel.Arity], s.keyArgs[:g.rel.Arity]
	case p.useOrdered(s, matches):
		s.kind = stepOrdered
	case len(s.key) == 0 || s.span == newRows && len(s.key) < 2 && len(p.statements) < batchSize:
		s.kind, s.key, s.keyArgs = stepScan, nil, nil // a few rules can each read all new rows
	default:
		if s.kind = stepIndex; g.source.findIndex(s.key) == nil {
			p.cost += 3 * float64(g.source.Len())
		}
	}
	keyed := make([]bool, len(g.args))
	for _, path := range s.key {
		keyed[path.Column] = len(path.Below) == 0
	}
	for column, arg := range g.args {
		if arg.kind == exprRegister && !p.isBound[arg.reg] {
			s.binds, keyed[column] = append(s.binds, columnRegister{column, arg.reg}), true
			p.bind(arg.reg)
		}
	}
	for column, arg := range g.args {
		if !keyed[column] {
			s.matches = append(s.matches, columnPattern{column, newPattern(arg, p.isBound, p.bind)})
		}
	}
	if g.findsCell() {
		p.bind(g.left.reg)
	}
	return matches
}

// An ordered index pays from these numbers of rows for a key, with bounds on two sides or on one.
const (
	minRowsBetween = 32
	minRowsBeyond  = 2048
)

// useOrdered looks for comparisons that bound an integer column of a large, finished source.
// They still run afterwards, so the limits may be loose.
func (p *planner) useOrdered(s *step, matches float64) bool {
	if s.rel.open || matches < minRowsBetween/forced || p.size < 8/forced {
		return false
	}
	for column, arg := range s.args {
		if arg.kind != exprRegister || p.isBound[arg.reg] {
			continue
		}
		l := limits{column: column}
		for _, i := range p.uses[arg.reg] {
			l.narrow(p.goals[i], arg.reg, p.isBound)
		}
		both, either := l.low != nil && l.high != nil, l.low != nil || l.high != nil
		if (both || either && matches >= minRowsBeyond/forced) && s.source.column(column).AllSmall {
			s.limits = l
			return true
		}
	}
	return false
}

func (l *limits) narrow(g *goal, reg int32, bound []bool) {
	isColumn := func(e *expr) bool { return e.kind == exprRegister && e.reg == reg }
	if g.kind == goalRange && isColumn(g.left) && isKnown(g.args[0], bound) && isKnown(g.args[1], bound) {
		l.low, l.high = g.args[0], g.args[1]
	}
	if g.kind != goalCompare {
		return
	}
	left, op, right := g.left, g.op, g.right
	if isColumn(right) {
		left, op, right = right, op.Mirror(), left
	}
	switch {
	case !isColumn(left) || !isKnown(right, bound):
	case op == flp.Less, op == flp.LessEqual:
		l.high = right
	case op == flp.Greater, op == flp.GreaterEqual:
		l.low = right
	}
}
