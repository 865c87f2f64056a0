package plan

import (
	"cmp"
	"math"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/table"
)

// A StepKind says how a [Step] runs its goal.
type StepKind uint8

// The kinds of step. Those from StepScan on can have several matches.
const (
	StepCompare StepKind = iota
	StepMatch
	StepLookup
	StepNegated
	StepInRange
	StepTest
	StepName
	StepOwnCell
	StepClosed   // a composite over finished relations
	StepSymbolic // an aggregate with cells in its tuples, bounds or result
	StepFalse
	StepYield
	StepMark

	StepScan
	StepIndex
	StepOrdered
	StepCellValues
	StepRange
	StepList
	StepAggregateValues
	StepOpen // a composite over open relations
)

// A span is the rows of an open source that a step reads.
type span uint8

const (
	allRows span = iota
	oldRows
	newRows
)

// NoCut is the depth of no step.
const NoCut = math.MaxInt

// A Step is a goal, compiled for the registers that are bound when its turn comes.
type Step struct {
	Kind StepKind
	span span
	Next *Step
	*Goal
	Depth int
	CutTo int // for a yield: the depth of the mark

	Key     table.Key
	KeyArgs []*expr.Expr
	Index   *table.Index
	Ordered *table.Ordered
	Limits  Limits
	Binds   []ColumnRegister
	Matches []ColumnPattern

	Value  *expr.Expr
	Target expr.Pattern
}

// Generates reports whether the step can have several matches.
func (s *Step) Generates() bool { return s.Kind >= StepScan }

// Rows returns those of its source that the step reads.
func (s *Step) Rows() (from, to table.Row) {
	switch s.span {
	case oldRows:
		return 0, s.Source.Old
	case newRows:
		return s.Source.Old, s.Source.End
	}
	return 0, s.Source.End
}

// A ColumnRegister binds a register to a column.
type ColumnRegister struct {
	Column int
	Reg    int32
}

// A ColumnPattern matches a column.
type ColumnPattern struct {
	Column  int
	Pattern expr.Pattern
}

// Limits are the comparisons that narrow a column.
type Limits struct {
	column    int
	Low, High *expr.Expr
}

func (p *ordering) add(i int32) {
	g := p.goals[i]
	p.state[i] = goalPlanned
	s, matches := &Step{Goal: g}, 0.5
	switch g.Kind {
	case GoalRow:
		matches = p.rowStep(s, int(i))
	case GoalCompare:
		s.Kind, matches = StepCompare, p.compareStep(s)
		if s.Value != nil {
			s.Kind = StepMatch
		}
	case GoalRange:
		if s.Kind = StepInRange; !p.known(g.Left) {
			s.Kind, matches = StepRange, p.estimate(g)
			p.bind(g.Left.Reg)
		}
	case GoalNegated:
		s.Kind, matches = StepNegated, 0.9
	case GoalTest:
		s.Kind, matches = StepTest, 1
	case GoalName, GoalOwnCell:
		if s.Kind, matches = StepName, 1; g.Kind == GoalOwnCell {
			s.Kind = StepOwnCell
		}
		p.bind(g.Left.Reg)
	case GoalFalse:
		s.Kind = StepFalse
	case GoalList:
		s.Kind, s.Target = StepList, expr.NewPattern(g.Left, p.isBound, p.bind)
	case GoalComposite:
		if s.Kind, matches = StepClosed, 1; g.Left != nil {
			s.Kind, s.Target = StepAggregateValues, expr.NewPattern(g.Left, p.isBound, p.bind)
		}
		if g.Symbolic {
			s.Kind = StepSymbolic
		} else if g.Open && !p.complete {
			s.Kind = StepOpen
		}
	}
	p.Cost += p.size * max(1, matches)
	p.size = min(p.size*matches, 1e30)
	p.Steps = append(p.Steps, s)
}

func (p *ordering) compareStep(s *Step) (matches float64) {
	known, other := s.Left, s.Right
	if !p.known(known) {
		known, other = other, known
	}
	switch {
	case !p.known(other):
		s.Value, s.Target = known, expr.NewPattern(other, p.isBound, p.bind)
		return 1
	case s.Op == flp.Equal:
		return 0.1
	case s.Op == flp.Apart:
		return 0.9
	}
	return 0.5
}

// keyOf returns the parts of a goal's tuple that are known, inside compound terms too.
func (p *ordering) keyOf(g *Goal) (key table.Key, args []*expr.Expr) {
	var visit func(e *expr.Expr, path table.Path)
	visit = func(e *expr.Expr, path table.Path) {
		if p.known(e) {
			key, args = append(key, path), append(args, e)
			return
		}
		for i, arg := range e.Args {
			if len(path.Below) < maxKeyDepth {
				below := append(path.Below[:len(path.Below):len(path.Below)], table.Descent{Name: e.Name, Arity: len(e.Args), Argument: i})
				visit(arg, table.Path{Column: path.Column, Below: below})
			}
		}
	}
	for column, arg := range g.Args {
		visit(arg, table.Path{Column: column})
	}
	return key, args
}

const maxKeyDepth = 8

// estimate guesses the number of matches of a generator for one binding of the known registers.
func (p *ordering) estimate(g *Goal) float64 {
	if g.Kind == GoalRange {
		low, lowKnown := p.symbols.Int(g.Args[0].Symbol)
		high, highKnown := p.symbols.Int(g.Args[1].Symbol)
		if lowKnown && highKnown {
			return max(1, float64(high)-float64(low)+1)
		}
		return cmp.Or(g.length, 30)
	}
	key, _ := p.keyOf(g)
	rows, width := float64(g.Source.Len()), float64(len(g.Args))
	switch {
	case g.Rel.Open && rows < 64: // too young to tell
		return math.Pow(1000, 1-float64(len(key))/max(1, width))
	case len(key) == 0:
		return rows
	}
	if x := g.Source.FindIndex(key); x != nil && x.Keys() > 0 {
		return rows / float64(x.Keys())
	}
	for _, path := range key {
		distinct := g.Source.Column(path.Column).Distinct
		if len(path.Below) > 0 {
			distinct = math.Sqrt(distinct)
		}
		rows /= distinct
	}
	if p.known(g.Args...) {
		return max(0.05, min(rows, 1))
	}
	return max(rows, 1) // columns are seldom independent
}

func (p *ordering) rowStep(s *Step, i int) (matches float64) {
	g := s.Goal
	if matches = 1; len(p.goals) > 1 && p.registers > 0 {
		matches = p.estimate(g)
	}
	if g.Rel.Open && !g.Waits && i <= p.delta {
		s.span = oldRows
	}
	if i == p.delta {
		s.span, matches = newRows, 1
	}
	s.Key, s.KeyArgs = p.keyOf(g)
	switch {
	case p.known(g.Args...):
		s.Kind = StepLookup
	case g.Rel.Function && !g.FindsCell() && p.known(g.Args[:g.Rel.Arity]...):
		s.Kind, s.Key, s.KeyArgs = StepCellValues, s.Key[:g.Rel.Arity], s.KeyArgs[:g.Rel.Arity]
	case p.useOrdered(s, matches):
		s.Kind = StepOrdered
	case len(s.Key) == 0 || s.span == newRows && len(s.Key) < 2 && !p.crowded:
		s.Kind, s.Key, s.KeyArgs = StepScan, nil, nil // a few rules can each read all new rows
	default:
		if s.Kind = StepIndex; g.Source.FindIndex(s.Key) == nil {
			p.Cost += 3 * float64(g.Source.Len())
		}
	}
	keyed := make([]bool, len(g.Args))
	for _, path := range s.Key {
		keyed[path.Column] = len(path.Below) == 0
	}
	for column, arg := range g.Args {
		if arg.Kind == expr.Register && !p.isBound[arg.Reg] {
			s.Binds, keyed[column] = append(s.Binds, ColumnRegister{column, arg.Reg}), true
			p.bind(arg.Reg)
		}
	}
	for column, arg := range g.Args {
		if !keyed[column] {
			s.Matches = append(s.Matches, ColumnPattern{column, expr.NewPattern(arg, p.isBound, p.bind)})
		}
	}
	if g.FindsCell() {
		p.bind(g.Left.Reg)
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
func (p *ordering) useOrdered(s *Step, matches float64) bool {
	if s.Rel.Open || matches < minRowsBetween/limits.Forced || p.size < 8/limits.Forced {
		return false
	}
	for column, arg := range s.Args {
		if arg.Kind != expr.Register || p.isBound[arg.Reg] {
			continue
		}
		l := Limits{column: column}
		for _, i := range p.uses[arg.Reg] {
			l.narrow(p.goals[i], arg.Reg, p.isBound)
		}
		both, either := l.Low != nil && l.High != nil, l.Low != nil || l.High != nil
		if (both || either && matches >= minRowsBeyond/limits.Forced) && s.Source.Column(column).AllSmall {
			s.Limits = l
			return true
		}
	}
	return false
}

func (l *Limits) narrow(g *Goal, reg int32, bound []bool) {
	isColumn := func(e *expr.Expr) bool { return e.Kind == expr.Register && e.Reg == reg }
	if g.Kind == GoalRange && isColumn(g.Left) && expr.IsKnown(g.Args[0], bound) && expr.IsKnown(g.Args[1], bound) {
		l.Low, l.High = g.Args[0], g.Args[1]
	}
	if g.Kind != GoalCompare {
		return
	}
	left, op, right := g.Left, g.Op, g.Right
	if isColumn(right) {
		left, op, right = right, op.Mirror(), left
	}
	switch {
	case !isColumn(left) || !expr.IsKnown(right, bound):
	case op == flp.Less, op == flp.LessEqual:
		l.High = right
	case op == flp.Greater, op == flp.GreaterEqual:
		l.Low = right
	}
}
