// Package plan compiles a rewritten rule to goals over registers, and orders the goals of a conjunction for a join.
package plan

import (
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/internal/value"
)

// A Rule is a statement over registers.
type Rule struct {
	Pos       flp.Pos
	Body      []*Goal
	Head      Head
	Registers int
	Cost      *report.Cost // may be nil
	// Care, if not 0, is the effort with which each match is checked for tests that contradict each other.
	Care int
	// KeepsTests says that something needs the tests of a match, and not just their literals.
	KeepsTests bool
}

// A GoalKind says which fields of a [Goal] are in use.
type GoalKind uint8

// The kinds of goal.
const (
	GoalRow     GoalKind = iota // a positive atom, a value, or a defined cell
	GoalNegated                 // an atom under "not"
	GoalCompare                 // Left Op Right
	GoalRange                   // Left = Args[0]..Args[1]
	GoalTest                    // a comparison with symbolic variables
	GoalList                    // Left takes each value of the symbolic Right
	GoalName                    // the symbolic variable Left stands for Right
	GoalOwnCell                 // the symbolic variable Left stands for the cell that the head chooses
	GoalComposite
	GoalFalse
)

// A Goal is a literal over registers.
type Goal struct {
	Kind GoalKind
	Sign flp.Sign
	// Op is In for a range whose bounds may both be one term that is no integer.
	Op flp.Op
	// Waits says that the join waits here for a row of an open relation, and is not run again for it.
	Waits       bool
	Pos         flp.Pos
	Regs        []int32 // those that it shares with its scope
	Rel         *store.Relation
	Source      *store.Source
	Args        []*expr.Expr
	Left, Right *expr.Expr // for a defined cell, Left is its symbolic variable
	*Composite

	length float64 // of a range, if a guess is known
}

// FindsCell reports whether the goal reads the cells of a function, and not its values.
func (g *Goal) FindsCell() bool { return g.Kind == GoalRow && g.Left != nil }

// A Composite is an Exists, a Conditional or an Aggregate. Its goal has the
// bounds in Args and Ops, or the variable that it binds in Left.
type Composite struct {
	Form     flp.LiteralKind
	Elements []*Element
	Ops      []flp.Op
	Width    int  // of the longest tuple
	Open     bool // it reads an open relation
	Looping  bool // it is on a positive loop with the head
	// Symbolic says that an aggregate has a symbolic tuple, bound or result.
	Symbolic bool
	Captured []int32 // the registers of the symbolic variables of its scope

	// Results are by row of Cache, which has the values of its registers.
	Cache   table.Set
	Results [][]value.Outcome
	// Inner, if the bounds have variables of their own, is the goal without those. Its cache has the rows of Aggregates.
	Inner      *Goal
	Aggregates []encode.Aggregate

	sure bool // it reads only facts
}

// An Element is one conjunction of a composite.
type Element struct {
	Terms     []*expr.Expr
	Condition []*Goal
	Head      *Goal // the consequent of a conditional literal, or a disjunct's atom
	Open      bool  // the condition reads an open relation
	Plan      *Plan // nil until it is first joined

	plannedComplete bool
}

// A HeadKind says what to make of each match of a rule's body.
type HeadKind uint8

// The kinds of head.
const (
	HeadConstraint HeadKind = iota
	HeadAtom
	HeadChoice
	HeadAssign
	HeadDefault
	HeadSpan // the choice of a value from an interval, whose bounds end Args
	HeadDisjunction
	HeadExclusive
	HeadDirective
)

// A Head is the head of a rule, or the terms of a directive.
type Head struct {
	Kind      HeadKind
	Directive flp.StatementKind
	Rel       *store.Relation
	Args      []*expr.Expr // the tuple of Rel, and then the terms of a directive
	Symbolic  bool         // one of Args is
	Interval  *flp.Term    // of a span
	Keys      int          // the number of Args that name an exclusive group
	Disjuncts *Goal

	regs []int32
}
