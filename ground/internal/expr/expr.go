// Package expr has terms over registers, and computes and matches them on symbols.
package expr

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/program"
)

type symbol = program.Symbol

const none = program.None

// A Kind says which fields of an [Expr] are in use.
type Kind uint8

// The kinds.
const (
	Register Kind = iota
	Constant
	Compound
	Operator
	Argument // the first of Args has the head Symbol, and this is its argument number Reg
)

// An Expr is a term over registers.
type Expr struct {
	Kind Kind
	Op   flp.Op
	// Symbolic says that it has a symbolic variable, whose register holds a term with cells, not a symbol.
	Symbolic bool
	Reg      int32
	Symbol   symbol
	Name     program.Name
	Pos      flp.Pos
	Args     []*Expr
}

// An Evaluator computes expressions that are not symbolic.
type Evaluator struct {
	Regs    []symbol
	Symbols *program.Symbols
	Report  *report.Reporter
	// IsWorker says that it must change nothing that is shared.
	IsWorker bool
}

// MainThreadOnly unwinds a worker that would have to change shared state.
type MainThreadOnly struct{}

// NeedMainThread unwinds a worker.
func (x *Evaluator) NeedMainThread() {
	if x.IsWorker {
		panic(MainThreadOnly{})
	}
}

// Atomic returns the symbol of a term without arguments.
func Atomic(symbols *program.Symbols, t *flp.Term) symbol {
	switch t.Kind {
	case flp.Number:
		return symbols.Integer(t.Int)
	case flp.String:
		return symbols.String(t.Name)
	case flp.Infimum:
		return program.Infimum
	case flp.Supremum:
		return program.Supremum
	}
	return symbols.Function(symbols.Intern(t.Name), false)
}

func (e *Expr) appendRegisters(regs []int32) []int32 {
	if e.Kind == Register {
		return append(regs, e.Reg)
	}
	for _, arg := range e.Args {
		regs = arg.appendRegisters(regs)
	}
	return regs
}

// Registers returns, in order, those that occur in expressions, of which some may be nil.
func Registers(exprs ...*Expr) (regs []int32) {
	for _, e := range exprs {
		if e != nil {
			regs = e.appendRegisters(regs)
		}
	}
	slices.Sort(regs)
	return slices.Compact(regs)
}

// Value returns none if e is undefined.
func (x *Evaluator) Value(e *Expr) symbol {
	if e.Kind == Register {
		return x.Regs[e.Reg]
	}
	return x.compute(e)
}

func (x *Evaluator) compute(e *Expr) symbol {
	switch {
	case e.Kind == Constant:
		return e.Symbol
	case e.Kind == Compound:
		return x.Compound(e, true)
	case e.Kind == Argument:
		if args, ok := x.Symbols.Match(x.Value(e.Args[0]), e.Name, false, len(x.Symbols.Args(e.Symbol))); ok {
			return args[e.Reg]
		}
		return none
	case e.Op == flp.Minus:
		return x.negate(e, x.Value(e.Args[0]))
	case e.Op == flp.Result:
		return x.result(e)
	}
	n, ok := x.integer(e)
	if !ok {
		return none
	}
	return x.Integer(n)
}

// Integer returns the symbol of n.
func (x *Evaluator) Integer(n int64) symbol {
	if s := program.SmallInteger(n); s != none {
		return s
	}
	x.NeedMainThread()
	return x.Symbols.Integer(n)
}

// Compound returns none for a term that is undefined or, without create, has never been made.
func (x *Evaluator) Compound(e *Expr, create bool) symbol {
	var space [8]symbol
	args := space[:0]
	for _, arg := range e.Args {
		var s symbol
		if arg.Kind == Compound {
			s = x.Compound(arg, create)
		} else {
			s = x.Value(arg)
		}
		if s == none {
			return none
		}
		args = append(args, s)
	}
	if create && !x.IsWorker {
		return x.Symbols.Function(e.Name, false, args...)
	}
	s := x.Symbols.FindFunction(e.Name, false, args...)
	if s == none && create {
		x.NeedMainThread()
	}
	return s
}

// result computes a [flp.Result].
func (x *Evaluator) result(e *Expr) symbol {
	x.NeedMainThread()
	call := x.Value(e.Args[0])
	n, isInteger := x.Symbols.Int(x.Value(e.Args[1]))
	if call == none || !isInteger {
		return none
	}
	switch results := x.Report.Call(e.Pos, call); {
	case n == 0:
		return x.Integer(int64(len(results)))
	case n > 0 && n <= int64(len(results)):
		return results[n-1]
	}
	return none
}

// negate computes the minus e of an operand, which may be a name as well as an integer.
func (x *Evaluator) negate(e *Expr, operand symbol) symbol {
	if operand == none {
		return none
	}
	if n, ok := x.Symbols.Int(operand); ok {
		n, _ = x.apply(e, n, 0)
		return x.Integer(n)
	}
	x.NeedMainThread()
	s := x.Symbols.Negate(operand)
	if s == none {
		x.warnUndefined(e, operand)
	}
	return s
}

// integer computes an operator without making symbols for the steps in between.
func (x *Evaluator) integer(e *Expr) (int64, bool) {
	a, ok := x.operand(e, e.Args[0])
	b := int64(0)
	if ok && len(e.Args) == 2 {
		b, ok = x.operand(e, e.Args[1])
	}
	if !ok {
		return 0, false
	}
	return x.apply(e, a, b)
}

func (x *Evaluator) operand(parent, e *Expr) (int64, bool) {
	if e.Kind == Operator && e.Op != flp.Result {
		return x.integer(e)
	}
	s := e.Symbol
	if e.Kind != Constant {
		s = x.Value(e)
	}
	n, ok := x.Symbols.Int(s)
	if !ok && s != none {
		x.warnUndefined(parent, s)
	}
	return n, ok
}

func (x *Evaluator) apply(e *Expr, a, b int64) (int64, bool) {
	n, defined, exact := e.Op.Apply(a, b)
	if !defined {
		x.warnUndefined(e, none)
	} else if !exact {
		x.NeedMainThread()
		x.Report.OperatorOverflow(e.Pos, e.Op, a, b)
	}
	return n, defined
}

// warnUndefined takes the operand that is no integer, or none for a division by zero.
func (x *Evaluator) warnUndefined(e *Expr, operand symbol) {
	if x.Report.Wants(report.Undefined(e.Pos)) {
		x.NeedMainThread()
		x.Report.WarnUndefined(e.Pos, cmp.Or(e.Op.String(), ".."), operand)
	}
}

// Bounds returns those of an interval at pos, or an empty range if one is no integer.
func (x *Evaluator) Bounds(pos flp.Pos, from, to *Expr) (low, high int64) {
	interval := Expr{Pos: pos}
	low, lowOK := x.operand(&interval, from)
	high, highOK := x.operand(&interval, to)
	if !lowOK || !highOK {
		return 1, 0
	}
	return low, high
}

// Values writes the values of exprs to tuple, and reports whether all are defined.
func (x *Evaluator) Values(exprs []*Expr, tuple []symbol) bool {
	for i, e := range exprs {
		if tuple[i] = x.Value(e); tuple[i] == none {
			return false
		}
	}
	return true
}

// Compare reports whether both sides are defined, and compare as op says.
func (x *Evaluator) Compare(left *Expr, op flp.Op, right *Expr) bool {
	a, b := x.Value(left), x.Value(right)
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
	return op.Holds(x.Symbols.Compare(a, b))
}
