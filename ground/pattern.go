package ground

import (
	"github.com/fasp-solver/fasp/flp"
)

type patternKind uint8

const (
	patternBind     patternKind = iota // sets a register
	patternEqual                       // compares with a known value
	patternCompound                    // takes a term apart
	patternSolve                       // undoes an operator whose other operand is known
)

// A pattern matches a value against an expr with registers that are not yet bound.
type pattern struct {
	kind    patternKind
	expr    *expr
	unknown int // the operand to solve for
	parts   []pattern
}

func isKnown(e *expr, bound []bool) bool {
	if e.kind == exprRegister {
		return bound[e.reg]
	}
	for _, arg := range e.args {
		if !isKnown(arg, bound) {
			return false
		}
	}
	return true
}

// unknownOperand returns the operand of e that its value determines, or -1.
func unknownOperand(e *expr, bound []bool) int {
	if e.op == flp.Minus {
		return 0
	}
	for i := range e.args {
		other := e.args[len(e.args)-1-i]
		scales := e.op == flp.Multiply && other.kind == exprConstant && other.symbol != zero
		if scales || (e.op == flp.Add || e.op == flp.Subtract) && isKnown(other, bound) {
			return i
		}
	}
	return -1
}

const zero symbol = 1

func canMatch(e *expr, bound []bool) bool {
	if e.kind == exprOperator && !isKnown(e, bound) {
		i := unknownOperand(e, bound)
		return i >= 0 && canMatch(e.args[i], bound)
	}
	for _, arg := range e.args {
		if !canMatch(arg, bound) {
			return false
		}
	}
	return true
}

// newPattern takes an expr that can match, and calls bind for each register that it binds.
func newPattern(e *expr, bound []bool, bind func(reg int32)) pattern {
	switch {
	case e.kind == exprCompound:
		p := pattern{kind: patternCompound, expr: e}
		for _, arg := range e.args {
			p.parts = append(p.parts, newPattern(arg, bound, bind))
		}
		return p
	case isKnown(e, bound):
		return pattern{kind: patternEqual, expr: e}
	case e.kind == exprRegister:
		bind(e.reg)
		return pattern{kind: patternBind, expr: e}
	}
	i := unknownOperand(e, bound)
	return pattern{kind: patternSolve, expr: e, unknown: i, parts: []pattern{newPattern(e.args[i], bound, bind)}}
}

func (x *executor) match(p *pattern, s symbol) bool {
	switch p.kind {
	case patternBind:
		x.regs[p.expr.reg] = s
		return true
	case patternEqual:
		return x.value(p.expr) == s
	case patternCompound:
		args, ok := x.symbols.Match(s, p.expr.name, false, len(p.parts))
		for i := 0; ok && i < len(args); i++ {
			ok = x.match(&p.parts[i], args[i])
		}
		return ok
	}
	operand := x.solve(p, s)
	return operand != none && x.match(&p.parts[0], operand)
}

// solve returns the operand that makes the operator of p give s, or none.
func (x *executor) solve(p *pattern, s symbol) symbol {
	e := p.expr
	result, ok := x.symbols.Int(s)
	if !ok && e.op == flp.Minus {
		x.needMainThread()
		return x.symbols.Negate(s)
	}
	known := int64(0)
	if ok && e.op != flp.Minus {
		known, ok = x.operand(e, e.args[1-p.unknown])
	}
	inverse := flp.Subtract
	switch {
	case !ok, e.op == flp.Multiply && result%known != 0:
		return none
	case e.op == flp.Multiply:
		inverse = flp.Divide
	case e.op == flp.Subtract && p.unknown == 0:
		inverse = flp.Add
	case e.op != flp.Add:
		result, known = known, result
	}
	n, _, exact := inverse.Apply(result, known)
	if !exact {
		x.needMainThread()
		x.failOverflow(e.pos, "the value that solves this term")
	}
	return x.integerSymbol(n)
}
