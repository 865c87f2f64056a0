package expr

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

// A Pattern matches a value against an expression with registers that are not yet bound.
type Pattern struct {
	kind    patternKind
	expr    *Expr
	unknown int // the operand to solve for
	parts   []Pattern
}

// IsKnown reports whether all registers of e are bound.
func IsKnown(e *Expr, bound []bool) bool {
	if e.Kind == Register {
		return bound[e.Reg]
	}
	for _, arg := range e.Args {
		if !IsKnown(arg, bound) {
			return false
		}
	}
	return true
}

// unknownOperand returns the operand of e that its value determines, or -1.
func unknownOperand(e *Expr, bound []bool) int {
	if e.Op == flp.Minus {
		return 0
	}
	for i := range e.Args {
		other := e.Args[len(e.Args)-1-i]
		scales := e.Op == flp.Multiply && other.Kind == Constant && other.Symbol != zero
		if scales || (e.Op == flp.Add || e.Op == flp.Subtract) && IsKnown(other, bound) {
			return i
		}
	}
	return -1
}

const zero symbol = 1

// CanMatch reports whether the value of e gives those of its other registers.
func CanMatch(e *Expr, bound []bool) bool {
	if e.Kind >= Operator && !IsKnown(e, bound) {
		i := unknownOperand(e, bound)
		return i >= 0 && CanMatch(e.Args[i], bound)
	}
	for _, arg := range e.Args {
		if !CanMatch(arg, bound) {
			return false
		}
	}
	return true
}

// NewPattern takes an expression that can match, and calls bind for each register that it binds.
func NewPattern(e *Expr, bound []bool, bind func(reg int32)) Pattern {
	switch {
	case e.Kind == Compound:
		p := Pattern{kind: patternCompound, expr: e}
		for _, arg := range e.Args {
			p.parts = append(p.parts, NewPattern(arg, bound, bind))
		}
		return p
	case IsKnown(e, bound):
		return Pattern{kind: patternEqual, expr: e}
	case e.Kind == Register:
		bind(e.Reg)
		return Pattern{kind: patternBind, expr: e}
	}
	i := unknownOperand(e, bound)
	return Pattern{kind: patternSolve, expr: e, unknown: i, parts: []Pattern{NewPattern(e.Args[i], bound, bind)}}
}

// Match binds the registers of p, and reports whether s fits.
func (x *Evaluator) Match(p *Pattern, s symbol) bool {
	switch p.kind {
	case patternBind:
		x.Regs[p.expr.Reg] = s
		return true
	case patternEqual:
		return x.Value(p.expr) == s
	case patternCompound:
		args, ok := x.Symbols.Match(s, p.expr.Name, false, len(p.parts))
		for i := 0; ok && i < len(args); i++ {
			ok = x.Match(&p.parts[i], args[i])
		}
		return ok
	}
	operand := x.solve(p, s)
	return operand != none && x.Match(&p.parts[0], operand)
}

// solve returns the operand that makes the operator of p give s, or none.
func (x *Evaluator) solve(p *Pattern, s symbol) symbol {
	e := p.expr
	result, ok := x.Symbols.Int(s)
	if !ok && e.Op == flp.Minus {
		x.NeedMainThread()
		return x.Symbols.Negate(s)
	}
	known := int64(0)
	if ok && e.Op != flp.Minus {
		known, ok = x.operand(e, e.Args[1-p.unknown])
	}
	inverse := flp.Subtract
	switch {
	case !ok, e.Op == flp.Multiply && result%known != 0:
		return none
	case e.Op == flp.Multiply:
		inverse = flp.Divide
	case e.Op == flp.Subtract && p.unknown == 0:
		inverse = flp.Add
	case e.Op != flp.Add:
		result, known = known, result
	}
	n, _, exact := inverse.Apply(result, known)
	if !exact {
		x.NeedMainThread()
		x.Report.Overflow(e.Pos, "the value that solves this term")
	}
	return x.Integer(n)
}
