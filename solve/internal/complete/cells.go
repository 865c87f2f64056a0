package complete

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// noVar marks a cell that is never used as a number, so that the atoms of its values are all that it needs.
const noVar integer.Var = -1

// eachRule yields the program's rules and those that derive "defined" from each value of a listed cell.
func (b *builder) eachRule(yield func(program.Rule) bool) {
	for r := range b.source.Rules.All() {
		counts := true
		if b.derivesExternal(r) {
			r, counts = withoutIdleHeads(r)
		}
		if counts && !yield(r) {
			return
		}
	}
	head := make([]program.Lit, 1)
	for i := range b.source.Cells {
		c := &b.source.Cells[i]
		head[0] = c.Defined
		for j := 0; j < len(c.Atoms) && c.Ranges == nil; j++ {
			if !yield(program.Rule{Head: head, Body: c.Atoms[j : j+1]}) {
				return
			}
		}
	}
}

// numberCells says of each cell whether it needs an integer variable.
func (b *builder) numberCells() []bool {
	p := b.source
	isNumber := make([]bool, len(p.Cells))
	useTerms := func(terms []program.LinearTerm) {
		for _, t := range terms {
			isNumber[t.Cell] = true
		}
	}
	useOperands := func(operands []program.Operand) {
		for _, o := range operands {
			isNumber[o.Cell] = isNumber[o.Cell] || o.Factor != 0
		}
	}
	for i := range p.Cells {
		c := &p.Cells[i]
		isNumber[i] = c.Operation != program.Chosen || c.Ranges != nil && program.Count(c.Ranges) > int64(len(c.Values))
		useOperands(c.Operands)
	}
	for _, t := range p.Tests {
		useTerms(t.Terms)
	}
	for _, o := range p.Objectives {
		useTerms(o.Cells)
	}
	for _, t := range p.Templates {
		useOperands(p.Symbols.Holes(t.Output))
	}
	return isNumber
}

func (b *builder) addCells() {
	for _, group := range b.source.AtMostOne {
		b.AddAtMostOne(b.body(group))
	}
	for i, isNumber := range b.numberCells() {
		if i < len(b.knownVars) && b.knownVars[i] != noVar {
			b.vars = append(b.vars, b.knownVars[i])
			continue
		}
		c, x := &b.source.Cells[i], noVar
		if isNumber {
			x = b.addNumber(c)
		} else if c.Ranges != nil {
			b.requireOneValue(c)
		}
		if b.vars = append(b.vars, x); c.Ranges == nil || !isNumber {
			b.AddAtMostOne(b.body(c.Atoms))
		}
	}
}

func (b *builder) requireOneValue(c *program.Cell) {
	defined := []program.Lit{c.Defined}
	b.implies(defined, c.Atoms)
	for i := range c.Atoms {
		b.implies(c.Atoms[i:i+1], defined)
	}
}

func (b *builder) integers() *integer.Bounds {
	if b.Integers == nil {
		b.Integers = integer.New(b.Solver, b.options.Enumerate)
	}
	return b.Integers
}

// addNumber makes the variable of a cell, and ties each atom of a value to the two bounds that mean it.
func (b *builder) addNumber(c *program.Cell) integer.Var {
	ranges, p, defined := c.Domain(b.source.Symbols), b.integers(), b.lit(c.Defined)
	x := p.Add(ranges...)
	if b.Freeze(defined.Var()); defined != cdcl.True {
		b.AddClause(defined, p.AtMost(x, ranges[0].Low))
	}
	for i, value := range c.Values {
		n, _ := b.source.Symbols.Int(value)
		equal, atLeast, atMost := b.lit(c.Atoms[i]), p.AtLeast(x, n), p.AtMost(x, n)
		b.Freeze(equal.Var())
		b.AddClause(atLeast, atMost)
		b.AddClause(equal, atLeast.Not(), atMost.Not(), defined.Not())
		for _, l := range []cdcl.Lit{atLeast, atMost, defined} {
			b.AddClause(equal.Not(), l)
		}
	}
	if c.Operation != program.Chosen {
		b.compute(c, x)
	}
	return x
}

func (b *builder) compute(c *program.Cell, x integer.Var) {
	p := b.Integers
	sums, conditions := make([]integer.Sum, len(c.Operands)), make([]cdcl.Lit, len(c.Operands))
	for i, o := range c.Operands {
		if sums[i].Constant, conditions[i] = o.Offset, b.lit(o.Condition); o.Factor != 0 {
			sums[i].Terms = []integer.Term{{X: b.vars[o.Cell], Factor: o.Factor}}
		}
	}
	switch c.Operation {
	case program.Sum:
		total := integer.Of(x.Neg())
		for i, s := range sums {
			s = p.If(conditions[i], s)
			total.Terms, total.Constant = append(total.Terms, s.Terms...), total.Constant+s.Constant
		}
		p.RequireZero(cdcl.True, total)
	case program.Max:
		p.Max(x, sums, conditions)
	default:
		p.Operate(c.Operation, sums[0], sums[1], x)
	}
}

func (b *builder) linear(terms []program.LinearTerm) (s integer.Sum) {
	for _, t := range terms {
		s.Terms = append(s.Terms, integer.Term{X: b.vars[t.Cell], Factor: t.Factor})
	}
	return s
}

// Var returns the variable of a cell that stands in a hole.
func (e *Engine) Var(cell int) integer.Var { return e.vars[cell] }
