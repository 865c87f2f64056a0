package plan

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/program"
)

type compiler struct {
	*Planner
	rule       *Rule
	onLoop     func(*flp.Literal) bool
	registers  map[variableKey]int32
	isSymbolic map[int32]bool
}

// A variableKey tells apart a name that is symbolic in one element from the same name in another.
type variableKey struct {
	name     string
	symbolic bool
}

// Compile gives a rule its registers.
func (p *Planner) Compile(s rewrite.Rule) *Rule {
	k := &compiler{Planner: p, rule: &Rule{Pos: s.Pos, Care: s.Care, KeepsTests: s.Care > 0}, onLoop: s.OnLoop}
	var visible map[int32]bool
	k.rule.Body, visible = k.conjunction(s.Body, nil)
	k.rule.Head = k.head(s, visible)
	k.rule.KeepsTests = k.rule.KeepsTests || k.rule.Head.Symbolic
	return k.rule
}

// Ground compiles a term without variables.
func (p *Planner) Ground(t *flp.Term) *expr.Expr { return (&compiler{Planner: p}).expr(t) }

func (k *compiler) relationOf(l *flp.Literal) *store.Relation {
	return k.store.Relation(rewrite.SignatureOf(l))
}

func (k *compiler) newRegister() int32 {
	k.rule.Registers++
	return int32(k.rule.Registers - 1)
}

func (k *compiler) register(v *flp.Term) int32 {
	key := variableKey{v.Name, v.Evaluable}
	reg, ok := k.registers[key]
	if !ok {
		if k.registers == nil {
			k.registers, k.isSymbolic = map[variableKey]int32{}, map[int32]bool{}
		}
		reg = k.newRegister()
		if k.registers[key] = reg; v.Evaluable {
			k.isSymbolic[reg] = true
		}
	}
	return reg
}

func isSymbolic(e *expr.Expr) bool { return e.Symbolic }

func (k *compiler) expr(t *flp.Term) *expr.Expr {
	if t.Kind == flp.Variable {
		return &expr.Expr{Reg: k.register(t), Symbolic: t.Evaluable}
	}
	if len(t.Args) == 0 {
		return &expr.Expr{Kind: expr.Constant, Symbol: expr.Atomic(k.symbols, t)}
	}
	e := &expr.Expr{Kind: expr.Operator, Op: t.Op, Pos: t.Pos, Args: k.exprs(t.Args)}
	e.Symbolic = slices.ContainsFunc(e.Args, isSymbolic)
	if name, arity, i, ok := rewrite.ArgumentOf(t); ok {
		e.Kind, e.Name, e.Reg = expr.Argument, k.symbols.Intern(name), int32(i)
		e.Symbol = domain.Head(k.symbols, e.Name, false, arity)
	}
	if t.Kind != flp.Function {
		return e
	}
	if e.Kind, e.Name = expr.Compound, k.symbols.Intern(t.Name); e.Symbolic {
		e.Symbol = domain.Head(k.symbols, e.Name, false, len(e.Args))
	}
	if slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return arg.Kind != expr.Constant }) {
		return e
	}
	args := make([]program.Symbol, len(e.Args))
	for i, arg := range e.Args {
		args[i] = arg.Symbol
	}
	return &expr.Expr{Kind: expr.Constant, Symbol: k.symbols.Function(e.Name, false, args...)}
}

func (k *compiler) exprs(terms []*flp.Term) []*expr.Expr {
	exprs := make([]*expr.Expr, len(terms))
	for i, t := range terms {
		exprs[i] = k.expr(t)
	}
	return exprs
}

// tuple returns the arguments of an atom or cell, and then any value, or its two bounds.
func (k *compiler) tuple(l *flp.Literal) []*expr.Expr {
	switch {
	case l.Value == nil || l.Kind == flp.Defined:
		return k.exprs(l.Term.Args)
	case l.Value.Kind == flp.Interval:
		return k.exprs(slices.Concat(l.Term.Args, l.Value.Args))
	}
	return append(k.exprs(l.Term.Args), k.expr(l.Value))
}

// withoutOperators gives each operator in e a register, and an equation that
// the planner can use in either direction. What is left of e always matches.
func (k *compiler) withoutOperators(e *expr.Expr, goals *[]*Goal) *expr.Expr {
	if e.Kind == expr.Operator {
		result := &expr.Expr{Reg: k.newRegister()}
		*goals = append(*goals, &Goal{Kind: GoalCompare, Op: flp.Equal, Left: result, Right: e, Regs: expr.Registers(result, e)})
		return result
	}
	for i, arg := range e.Args {
		e.Args[i] = k.withoutOperators(arg, goals)
	}
	return e
}

// conjunction also returns the registers that are bound inside it.
func (k *compiler) conjunction(literals []*flp.Literal, outer map[int32]bool) (goals []*Goal, visible map[int32]bool) {
	visible = maps.Clone(outer)
	for _, l := range literals {
		l.WalkTerms(func(t *flp.Term) {
			if t.Kind == flp.Variable {
				if visible == nil {
					visible = map[int32]bool{}
				}
				visible[k.register(t)] = true
			}
		})
	}
	for _, l := range literals {
		g := k.goal(l, visible, &goals)
		goals = append(goals, g)
	}
	return goals, visible
}

func (k *compiler) goal(l *flp.Literal, visible map[int32]bool, equations *[]*Goal) *Goal {
	g := &Goal{Sign: l.Sign, Op: l.Op, Pos: l.Pos}
	switch l.Kind {
	case flp.False:
		g.Kind = GoalFalse
	case flp.Comparison:
		k.comparison(g, l, equations)
	case flp.Atom, flp.Holds, flp.Defined:
		g.Rel, g.Args = k.relationOf(l), k.tuple(l)
		if g.Source = &g.Rel.Atoms; l.Kind == flp.Defined {
			g.Source, g.Left = &g.Rel.Cells, k.expr(l.Value)
		}
		if l.Sign != flp.Positive {
			if g.Kind = GoalNegated; l.Kind == flp.Defined {
				g.Kind, k.rule.KeepsTests = GoalOwnCell, true
			}
			break
		}
		for i, arg := range g.Args {
			g.Args[i] = k.withoutOperators(arg, equations)
		}
	default:
		k.compositeGoal(g, l, visible)
		return g
	}
	g.Regs = expr.Registers(append(slices.Clip(g.Args), g.Left, g.Right)...)
	return g
}

func (k *compiler) comparison(g *Goal, l *flp.Literal, equations *[]*Goal) {
	right := l.Guards[0].Term
	g.Kind, g.Op, g.Left = GoalCompare, l.Guards[0].Op, k.expr(l.Term)
	if right.Kind == flp.Interval {
		g.Kind, g.Op, g.Args, g.Pos, g.length = GoalRange, right.Op, k.exprs(right.Args), right.Pos, float64(right.Int)
		return
	}
	switch g.Right = k.expr(right); {
	case g.Op == rewrite.Lists:
		g.Kind, k.rule.KeepsTests = GoalList, true
	case g.Op == rewrite.Names:
		g.Kind = GoalName
	case g.Left.Symbolic || g.Right.Symbolic:
		g.Kind = GoalTest
	case g.Op == flp.Equal:
		for _, side := range []*expr.Expr{g.Left, g.Right} {
			if side.Kind == expr.Compound {
				k.withoutOperators(side, equations)
			}
		}
	}
}

// shared returns the registers that the elements of l take from their surroundings.
func (k *compiler) shared(l *flp.Literal, visible map[int32]bool) (regs []int32) {
	inside := *l
	inside.Value = nil
	inside.WalkAllTerms(func(t *flp.Term) {
		if t.Kind == flp.Variable && visible[k.register(t)] {
			regs = append(regs, k.register(t))
		}
	})
	slices.Sort(regs)
	return slices.Compact(regs)
}

func (k *compiler) compositeGoal(g *Goal, l *flp.Literal, visible map[int32]bool) {
	g.Kind, g.Regs = GoalComposite, k.shared(l, visible)
	g.Composite = &Composite{Form: l.Kind, Looping: k.onLoop(l), sure: true}
	for _, reg := range g.Regs {
		if k.isSymbolic[reg] {
			g.Captured, g.sure = append(g.Captured, reg), false
		}
	}
	rewrite.EachRead(l, func(l *flp.Literal, _ bool) {
		r := k.relationOf(l)
		g.Open, g.sure = g.Open || r.Open, g.sure && !r.Open && r.Certain
	})
	if l.Value != nil {
		g.Left = k.expr(l.Value)
		g.Symbolic = g.Left.Symbolic
	}
	if regs := k.shared(&flp.Literal{Elements: l.Elements}, visible); len(regs) < len(g.Regs) {
		g.Inner = &Goal{Regs: regs, Composite: &Composite{}}
	}
	for _, guard := range l.Guards {
		g.Ops, g.Args = append(g.Ops, guard.Op), append(g.Args, k.expr(guard.Term))
	}
	g.Symbolic = g.Symbolic || slices.ContainsFunc(g.Args, isSymbolic)
	for _, e := range l.Elements {
		compiled := k.element(e, visible)
		g.Elements, g.Width = append(g.Elements, compiled), max(g.Width, len(e.Terms))
		g.Symbolic = g.Symbolic || slices.ContainsFunc(compiled.Terms, isSymbolic)
	}
}

func (k *compiler) element(e *flp.Element, outer map[int32]bool) *Element {
	condition, visible := k.conjunction(e.Condition, outer)
	compiled := &Element{Condition: condition, Terms: k.exprs(e.Terms)}
	for _, l := range e.Condition {
		rewrite.EachRead(l, func(l *flp.Literal, _ bool) { compiled.Open = compiled.Open || k.relationOf(l).Open })
	}
	switch {
	case e.Head == nil:
	case e.Head.Kind == flp.Atom:
		compiled.Head = &Goal{Rel: k.relationOf(e.Head), Args: k.tuple(e.Head)}
		compiled.Head.Regs = expr.Registers(compiled.Head.Args...)
	default:
		compiled.Head = k.goal(e.Head, visible, nil)
	}
	return compiled
}

func (k *compiler) head(s rewrite.Rule, visible map[int32]bool) (h Head) {
	l := s.Head
	switch {
	case s.Exclusive != nil:
		h.Kind, h.Args, h.Keys = HeadExclusive, k.exprs(slices.Concat(s.Exclusive.Key, s.Exclusive.Member)), len(s.Exclusive.Key)
	case s.Kind != flp.Rule:
		h.Kind, h.Directive = HeadDirective, s.Kind
	case l == nil:
	case l.Kind == flp.Disjunction:
		h.Kind, h.Disjuncts = HeadDisjunction, &Goal{Regs: k.shared(l, visible), Composite: &Composite{Form: flp.Disjunction}}
		for _, e := range l.Elements {
			compiled := k.element(e, visible)
			h.Disjuncts.Elements, h.Disjuncts.Open = append(h.Disjuncts.Elements, compiled), h.Disjuncts.Open || compiled.Open
		}
		h.regs = h.Disjuncts.Regs
		return h
	case l.Kind == flp.Aggregate:
		if h.Kind, l = HeadChoice, l.Elements[0].Head; l.Value != nil && l.Value.Kind == flp.Interval {
			h.Kind, h.Interval = HeadSpan, l.Value
		}
	case l.Kind == flp.Assignment:
		h.Kind = HeadDefault
	case l.Kind == flp.Holds:
		h.Kind = HeadAssign
	default:
		h.Kind = HeadAtom
	}
	if l != nil {
		h.Rel, h.Args = k.relationOf(l), k.tuple(l)
	}
	h.Args = append(h.Args, k.exprs(s.Terms)...)
	h.regs, h.Symbolic = expr.Registers(h.Args...), slices.ContainsFunc(h.Args, isSymbolic)
	return h
}
