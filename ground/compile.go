package ground

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/table"
)

// A rule is a statement over registers.
type rule struct {
	pos       flp.Pos
	body      []*goal
	head      head
	registers int
	cost      *Cost
}

type goalKind uint8

const (
	goalRow       goalKind = iota // a positive atom, a value, or a defined cell
	goalNegated                   // an atom under "not"
	goalCompare                   // left op right
	goalRange                     // left = args[0]..args[1]
	goalTest                      // a comparison with symbolic variables
	goalSumValues                 // left takes each value of the symbolic right
	goalComposite
	goalFalse
)

// A goal is a literal over registers.
type goal struct {
	kind        goalKind
	sign        flp.Sign
	op          flp.Op
	waits       bool
	pos         flp.Pos
	regs        []int32 // those that it shares with its scope
	rel         *relation
	source      *source
	args        []*expr
	left, right *expr // for a defined cell, left is its symbolic variable
	cells       []cellVariable
	*composite
}

func (g *goal) findsCell() bool { return g.kind == goalRow && g.left != nil }

// A cellVariable is a symbolic variable.
type cellVariable struct {
	reg int32
	rel *relation
}

// A composite is an Exists, a Conditional or an Aggregate. Its goal has the
// bounds in args and ops, or the variable that it binds in left.
type composite struct {
	form     flp.LiteralKind
	elements []*element
	ops      []flp.Op
	width    int  // of the longest tuple
	open     bool // it reads an open relation
	looping  bool // it is on a positive loop with the head
	sure     bool // it reads only facts
	cache    table.Set
	results  [][]outcome // by row of the cache
	// inner, if the bounds have variables of their own, is the goal without those. Its cache has the rows of aggregates.
	inner      *goal
	aggregates []encode.Aggregate
}

type element struct {
	terms           []*expr
	condition       []*goal
	head            *goal // the consequent of a conditional literal, or a disjunct's atom
	open            bool  // the condition reads an open relation
	plan            *plan
	plannedComplete bool // the plan was made after the fixpoint
}

type compiler struct {
	*component
	rule      *rule
	loop      int32
	registers map[variableKey]int32
	functions map[int32]*relation // of each symbolic variable in scope
}

// A variableKey tells apart a name that is symbolic in one element from the same name in another.
type variableKey struct {
	name     string
	symbolic bool
}

func (c *component) compile(s rewritten) *rule {
	k := &compiler{component: c, rule: &rule{pos: s.Pos, cost: c.Monitor.cost(s.Pos)}, loop: s.loop}
	var visible map[int32]bool
	k.rule.body, visible = k.conjunction(s.Body, nil)
	k.rule.head = k.head(s.Rule, visible)
	return k.rule
}

func (k *compiler) newRegister() int32 {
	k.rule.registers++
	return int32(k.rule.registers - 1)
}

func (k *compiler) register(v *flp.Term) int32 {
	key := variableKey{v.Name, v.Evaluable}
	reg, ok := k.registers[key]
	if !ok {
		if reg = k.newRegister(); v.Evaluable {
			k.newRegister()
		}
		if k.registers == nil {
			k.registers, k.functions = map[variableKey]int32{}, map[int32]*relation{}
		}
		k.registers[key] = reg
	}
	return reg
}

func (k *compiler) expr(t *flp.Term) *expr {
	if t.Kind == flp.Variable {
		return &expr{reg: k.register(t), symbolic: t.Evaluable}
	}
	if len(t.Args) == 0 {
		return &expr{kind: exprConstant, symbol: k.atomicSymbol(t)}
	}
	e := &expr{kind: exprOperator, op: t.Op, pos: t.Pos, args: k.exprs(t.Args)}
	e.symbolic = slices.ContainsFunc(e.args, func(arg *expr) bool { return arg.symbolic })
	if t.Kind != flp.Function {
		return e
	}
	e.kind, e.name = exprCompound, k.symbols.Intern(t.Name)
	if !slices.ContainsFunc(e.args, func(arg *expr) bool { return arg.kind != exprConstant }) {
		*e = expr{kind: exprConstant, symbol: k.x.compound(e, true)}
	}
	return e
}

func (k *compiler) exprs(terms []*flp.Term) []*expr {
	exprs := make([]*expr, len(terms))
	for i, t := range terms {
		exprs[i] = k.expr(t)
	}
	return exprs
}

// tuple returns the arguments of an atom or cell, and then any value.
func (k *compiler) tuple(l *flp.Literal) []*expr {
	if l.Value == nil || l.Kind == flp.Defined {
		return k.exprs(l.Term.Args)
	}
	return append(k.exprs(l.Term.Args), k.expr(l.Value))
}

// withoutOperators gives each operator in e a register, and an equation that
// the planner can use in either direction. What is left of e always matches.
func (k *compiler) withoutOperators(e *expr, goals *[]*goal) *expr {
	if e.kind == exprOperator {
		result := &expr{reg: k.newRegister()}
		*goals = append(*goals, &goal{kind: goalCompare, op: flp.Equal, left: result, right: e, regs: registersOf(result, e)})
		return result
	}
	for i, arg := range e.args {
		e.args[i] = k.withoutOperators(arg, goals)
	}
	return e
}

// conjunction also returns the registers that are bound inside it.
func (k *compiler) conjunction(literals []*flp.Literal, outer map[int32]bool) (goals []*goal, visible map[int32]bool) {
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
		if l.Kind == flp.Defined {
			k.functions[k.register(l.Value)] = k.relationOf(l)
		}
	}
	for _, l := range literals {
		g := k.goal(l, visible, &goals)
		goals = append(goals, g)
	}
	return goals, visible
}

func (k *compiler) goal(l *flp.Literal, visible map[int32]bool, equations *[]*goal) *goal {
	g := &goal{sign: l.Sign, op: l.Op, pos: l.Pos}
	switch l.Kind {
	case flp.False:
		g.kind = goalFalse
	case flp.Comparison:
		k.comparison(g, l, equations)
	case flp.Atom, flp.Holds, flp.Defined:
		g.rel, g.args = k.relationOf(l), k.tuple(l)
		if g.source = &g.rel.atoms; l.Kind == flp.Defined {
			g.source, g.left = &g.rel.cells, k.expr(l.Value)
		}
		if l.Sign != flp.Positive {
			g.kind = goalNegated
			break
		}
		for i, arg := range g.args {
			g.args[i] = k.withoutOperators(arg, equations)
		}
	default:
		k.compositeGoal(g, l, visible)
		return g
	}
	g.regs = registersOf(append(slices.Clip(g.args), g.left, g.right)...)
	return g
}

func (k *compiler) comparison(g *goal, l *flp.Literal, equations *[]*goal) {
	right := l.Guards[0].Term
	g.kind, g.op, g.left = goalCompare, l.Guards[0].Op, k.expr(l.Term)
	if right.Kind == flp.Interval {
		g.kind, g.args, g.pos = goalRange, k.exprs(right.Args), right.Pos
		return
	}
	g.right = k.expr(right)
	switch g.cells = k.cellVariables(g.left, g.right); {
	case g.op == flp.Assign:
		g.kind = goalSumValues
	case len(g.cells) > 0:
		g.kind = goalTest
	case g.op == flp.Equal:
		for _, side := range []*expr{g.left, g.right} {
			if side.kind == exprCompound {
				k.withoutOperators(side, equations)
			}
		}
	}
}

func (k *compiler) cellVariables(exprs ...*expr) (cells []cellVariable) {
	if !slices.ContainsFunc(exprs, func(e *expr) bool { return e.symbolic }) {
		return nil
	}
	for _, reg := range registersOf(exprs...) {
		if r := k.functions[reg]; r != nil {
			cells = append(cells, cellVariable{reg, r})
		}
	}
	return cells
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

func (k *compiler) compositeGoal(g *goal, l *flp.Literal, visible map[int32]bool) {
	g.kind, g.regs = goalComposite, k.shared(l, visible)
	g.composite = &composite{form: l.Kind, looping: k.onLoop(l, k.loop), sure: true}
	for _, reg := range g.regs {
		if r := k.functions[reg]; r != nil {
			g.cells, g.sure = append(g.cells, cellVariable{reg, r}), false
		}
	}
	eachRead(l, false, func(l *flp.Literal, _ bool) {
		r := k.relationOf(l)
		g.open, g.sure = g.open || r.open, g.sure && !r.open && r.certain
	})
	if l.Value != nil {
		g.left = k.expr(l.Value)
	}
	if regs := k.shared(&flp.Literal{Elements: l.Elements}, visible); len(regs) < len(g.regs) {
		g.inner = &goal{regs: regs, cells: g.cells, composite: &composite{}}
	}
	for _, guard := range l.Guards {
		g.ops, g.args = append(g.ops, guard.Op), append(g.args, k.expr(guard.Term))
	}
	for _, e := range l.Elements {
		g.elements, g.width = append(g.elements, k.element(e, visible)), max(g.width, len(e.Terms))
	}
}

func (k *compiler) element(e *flp.Element, outer map[int32]bool) *element {
	condition, visible := k.conjunction(e.Condition, outer)
	compiled := &element{condition: condition, terms: k.exprs(e.Terms)}
	for _, l := range e.Condition {
		eachRead(l, false, func(l *flp.Literal, _ bool) { compiled.open = compiled.open || k.relationOf(l).open })
	}
	switch {
	case e.Head == nil:
	case e.Head.Kind == flp.Atom:
		compiled.head = &goal{rel: k.relationOf(e.Head), args: k.tuple(e.Head)}
		compiled.head.regs = registersOf(compiled.head.args...)
	default:
		compiled.head = k.goal(e.Head, visible, nil)
	}
	return compiled
}
