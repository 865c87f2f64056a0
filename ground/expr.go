package ground

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

type exprKind uint8

const (
	exprRegister exprKind = iota
	exprConstant
	exprCompound
	exprOperator
)

// An expr is a term over registers.
type expr struct {
	kind exprKind
	op   flp.Op
	// symbolic says that it has a symbolic variable. Such a variable has its
	// value, if known, in its register, and the row of its cell in the next.
	symbolic bool
	reg      int32
	symbol   symbol
	name     program.Name
	pos      flp.Pos
	args     []*expr
}

func (g *grounder) atomicSymbol(t *flp.Term) symbol {
	switch t.Kind {
	case flp.Number:
		return g.symbols.Integer(t.Int)
	case flp.String:
		return g.symbols.String(t.Name)
	case flp.Infimum:
		return program.Infimum
	case flp.Supremum:
		return program.Supremum
	}
	return g.symbols.Function(g.symbols.Intern(t.Name), false)
}

func (e *expr) appendRegisters(regs []int32) []int32 {
	if e.kind == exprRegister {
		return append(regs, e.reg)
	}
	for _, arg := range e.args {
		regs = arg.appendRegisters(regs)
	}
	return regs
}

func registersOf(exprs ...*expr) (regs []int32) {
	for _, e := range exprs {
		if e != nil {
			regs = e.appendRegisters(regs)
		}
	}
	slices.Sort(regs)
	return slices.Compact(regs)
}

// value returns none if e is undefined.
func (x *executor) value(e *expr) symbol {
	if e.kind == exprRegister {
		return x.regs[e.reg]
	}
	return x.compute(e)
}

func (x *executor) compute(e *expr) symbol {
	switch {
	case e.kind == exprConstant:
		return e.symbol
	case e.kind == exprCompound:
		return x.compound(e, true)
	case e.op == flp.Minus:
		return x.negate(e, x.value(e.args[0]))
	}
	n, ok := x.integer(e)
	if !ok {
		return none
	}
	return x.integerSymbol(n)
}

func (x *executor) integerSymbol(n int64) symbol {
	if s := program.SmallInteger(n); s != none {
		return s
	}
	x.needMainThread()
	return x.symbols.Integer(n)
}

// compound returns none for a term that is undefined or, without create, has never been made.
func (x *executor) compound(e *expr, create bool) symbol {
	var space [8]symbol
	args := space[:0]
	for _, arg := range e.args {
		var s symbol
		if arg.kind == exprCompound {
			s = x.compound(arg, create)
		} else {
			s = x.value(arg)
		}
		if s == none {
			return none
		}
		args = append(args, s)
	}
	if create && x.batch == nil {
		return x.symbols.Function(e.name, false, args...)
	}
	s := x.symbols.FindFunction(e.name, false, args...)
	if s == none && create {
		x.needMainThread()
	}
	return s
}

// negate computes the minus e of an operand, which may be a name as well as an integer.
func (x *executor) negate(e *expr, operand symbol) symbol {
	if operand == none {
		return none
	}
	if n, ok := x.symbols.Int(operand); ok {
		n, _ = x.apply(e, n, 0)
		return x.integerSymbol(n)
	}
	x.needMainThread()
	s := x.symbols.Negate(operand)
	if s == none {
		x.warnUndefined(e, operand)
	}
	return s
}

// integer computes an operator without making symbols for the steps in between.
func (x *executor) integer(e *expr) (int64, bool) {
	a, ok := x.operand(e, e.args[0])
	b := int64(0)
	if ok && len(e.args) == 2 {
		b, ok = x.operand(e, e.args[1])
	}
	if !ok {
		return 0, false
	}
	return x.apply(e, a, b)
}

func (x *executor) operand(parent, e *expr) (int64, bool) {
	if e.kind == exprOperator {
		return x.integer(e)
	}
	s := e.symbol
	if e.kind != exprConstant {
		s = x.value(e)
	}
	n, ok := x.symbols.Int(s)
	if !ok && s != none {
		x.warnUndefined(parent, s)
	}
	return n, ok
}

func (x *executor) apply(e *expr, a, b int64) (int64, bool) {
	n, defined, exact := e.op.Apply(a, b)
	if !defined {
		x.warnUndefined(e, none)
	} else if !exact {
		x.needMainThread()
		if len(e.args) == 1 {
			x.failOverflow(e.pos, fmt.Sprint("the opposite of ", a))
		}
		x.failOverflow(e.pos, fmt.Sprint(a, " ", e.op, " ", b))
	}
	return n, defined
}

// warnUndefined takes the operand that is no integer, or none for a division by zero.
func (x *executor) warnUndefined(e *expr, operand symbol) {
	w := warning{e.pos, "undefined"}
	if x.Warn == nil || x.warned[w] {
		return
	}
	x.needMainThread()
	x.warn(w, func() (string, string) {
		if operand == none {
			return "undefined arithmetic: this divides by zero", "exclude that case, as with Y != 0, unless it should be left out"
		}
		return fmt.Sprintf("undefined arithmetic: %s is applied to %s, which is no integer", cmp.Or(e.op.String(), ".."), x.brief(operand)),
			"check the term for a missing #const, or exclude that case, unless it should be left out"
	})
}

// values writes the values of exprs to tuple, and reports whether all are defined.
func (x *executor) values(exprs []*expr, tuple []symbol) bool {
	for i, e := range exprs {
		if tuple[i] = x.value(e); tuple[i] == none {
			return false
		}
	}
	return true
}

func (x *executor) compare(left *expr, op flp.Op, right *expr) bool {
	a, b := x.value(left), x.value(right)
	switch {
	case a == none || b == none:
		return false
	case op == flp.Equal:
		return a == b
	case op == flp.Apart:
		return a != b
	case a&b&1 != 0 && op == flp.Less:
		return int32(a) < int32(b)
	}
	return op.Holds(x.symbols.Compare(a, b))
}
