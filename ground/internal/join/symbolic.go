package join

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/aggregate"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

// bindCell sets the symbolic variable of g to a cell, and returns the literal that says that it is defined.
func (x *Executor) bindCell(g *plan.Goal, at table.Row) lit {
	x.Regs[g.Left.Reg] = symbol(x.Cells.Term(g.Rel, at))
	if x.enc.Probing && g.Rel.Open && g.Rel.State[at].Fixed == none {
		return encode.Unknown
	}
	return x.store.DefinedLit(g.Rel, at)
}

// Term returns an expression with the terms of its symbolic variables in their place.
func (x *Executor) Term(e *expr.Expr) symbolic.Term {
	switch {
	case !e.Symbolic:
		return x.terms.Constant(x.Value(e))
	case e.Kind == expr.Register:
		return symbolic.Term(x.Regs[e.Reg])
	case e.Kind == expr.Argument:
		return x.terms.Argument(x.Term(e.Args[0]), e.Symbol, int(e.Reg))
	case e.Kind == expr.Compound:
		args, _ := x.Terms(e.Args)
		return x.terms.Compound(e.Symbol, args)
	case len(e.Args) == 1:
		return x.terms.Operator(e.Pos, e.Op, x.Term(e.Args[0]), x.terms.Constant(program.SmallInteger(0)))
	}
	return x.terms.Operator(e.Pos, e.Op, x.Term(e.Args[0]), x.Term(e.Args[1]))
}

// Terms is [Executor.Term] for several expressions. It reports false if one is surely undefined.
func (x *Executor) Terms(exprs []*expr.Expr) ([]symbolic.Term, bool) {
	terms := make([]symbolic.Term, len(exprs))
	for i, e := range exprs {
		terms[i] = x.Term(e)
	}
	return terms, !slices.Contains(terms, symbolic.None)
}

func (x *Executor) symbolicStep(s *plan.Step) lit {
	switch s.Kind {
	case plan.StepTest:
		return x.test(symbolic.Test{Left: x.Term(s.Left), Right: x.Term(s.Right), Op: s.Op})
	case plan.StepName:
		term := x.Term(s.Right)
		if x.Regs[s.Left.Reg] = symbol(term); s.Right.Kind == expr.Register {
			return program.True
		}
		return x.test(symbolic.Test{Left: term, Right: term, Op: flp.Equal})
	case plan.StepOwnCell:
		args := x.Scratch(len(s.Args))
		if !x.Values(s.Args, args) {
			return program.False
		}
		x.Regs[s.Left.Reg] = symbol(x.Cells.Term(s.Rel, x.store.CellRow(s.Rel, args)))
		return program.True
	}
	return x.symbolicAggregate(s.Goal)
}

// test returns a literal for a comparison that is right whenever its cells are defined.
func (x *Executor) test(t symbolic.Test) (l lit) {
	switch a, b := x.terms.Symbol(t.Left), x.terms.Symbol(t.Right); {
	case t.Left == symbolic.None || t.Right == symbolic.None:
		return program.False
	case a != none && b != none && t.Op.Holds(x.Symbols.Compare(a, b)):
		return program.True
	case a != none && b != none:
		return program.False
	case !x.terms.IsOpen(t.Left) && !x.terms.IsOpen(t.Right):
		l = x.settledTest(t)
	case x.enc.Probing:
		return encode.Unknown
	default:
		l = x.Cells.DeferTest(t, x.Rule.Pos)
	}
	if x.Rule.KeepsTests && l != program.True {
		x.Tests = append(x.Tests, t)
	}
	return l
}

func (x *Executor) settledTest(t symbolic.Test) lit {
	if !x.enc.Probing {
		return x.terms.Holds(t)
	}
	if may, _ := x.terms.Decide(t, nil); may {
		return encode.Unknown
	}
	return program.False
}

// list gives a variable each value of a term whose cells are settled.
func (x *Executor) list(s *plan.Step) {
	term, probing := x.Term(s.Right), x.enc.Probing
	x.enc.Probing = false // what a term comes to is remembered
	outcomes := x.terms.Outcomes(term, x.Tests)
	x.enc.Probing = probing
	n := len(x.Tests)
	for _, o := range outcomes {
		if x.Tests = x.Tests[:n]; o.Lit != program.True && x.Rule.Care > 0 {
			x.Tests = append(x.Tests, symbolic.Test{Left: term, Right: x.terms.Constant(o.Value), Op: flp.Equal})
		}
		if x.Match(&s.Target, o.Value) && !x.proceed(s, o.Lit) {
			return
		}
	}
}

// symbolicAggregate is never probed: if it reads what is still open, it is taken as possible.
func (x *Executor) symbolicAggregate(g *plan.Goal) lit {
	bounds, ok := x.Terms(g.Args)
	if !ok {
		return program.False
	}
	row, fresh := g.Cache.Add(x.cacheKey(g, none))
	if probing := x.enc.Probing; fresh {
		x.enc.Probing = false
		a := &cells.Aggregate{Aggregate: aggregate.Aggregate{Op: g.Op, Pos: g.Pos}, Rule: x.Rule.Pos, Looping: g.Looping, Binds: g.Left != nil}
		for i, bound := range bounds {
			a.Bounds = append(a.Bounds, symbolic.Test{Right: bound, Op: g.Ops[i]})
		}
		if g.Open || slices.ContainsFunc(g.Captured, func(reg int32) bool { return x.terms.IsOpen(symbolic.Term(x.Regs[reg])) }) {
			x.Cells.Defer(a)
			x.Postpone(func() {
				x.enc.SetLooping(g.Looping)
				a.Members = x.members(g)
				x.enc.SetLooping(false)
			})
		} else {
			a.Members = x.members(g)
			x.Cells.Evaluate(a)
		}
		g.Results, x.enc.Probing = append(g.Results, []value.Outcome{{Value: symbol(a.Result), Lit: a.Lit}}), probing
	}
	result := g.Results[row][0]
	if g.Left != nil {
		x.Regs[g.Left.Reg] = result.Value
	}
	return x.enc.Signed(g.Sign, result.Lit)
}

func (x *Executor) members(g *plan.Goal) (members []aggregate.Member) {
	for _, e := range g.Elements {
		x.EachMatch(g, e, func(condition []lit) {
			if tuple, ok := x.Terms(e.Terms); ok {
				members = append(members, aggregate.Member{Tuple: tuple, Lit: x.enc.And(condition...)})
			}
		})
	}
	return members
}
