package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// bindCell sets the symbolic variable of g to a cell, and returns the literal that says that it is defined.
func (x *executor) bindCell(g *goal, at table.Row) lit {
	x.regs[g.left.reg+1] = symbol(at)
	if x.enc.Probing && g.rel.open && g.rel.state[at].fixed == none {
		return encode.Unknown
	}
	return x.definedLit(g.rel, at)
}

func (x *executor) cellOf(v cellVariable) *cell { return &v.rel.state[x.regs[v.reg+1]] }

// A cellStatus sums up the cells of an expression, by the one that is least known.
type cellStatus uint8

const (
	allFixed    cellStatus = iota
	someSealed             // its values are known, but not which it has
	someEmpty              // it has no value
	someGrowing            // it may get more values
)

// loadCells puts the value of each fixed cell in its register.
func (x *executor) loadCells(cells []cellVariable) (status cellStatus) {
	for _, v := range cells {
		c := x.cellOf(v)
		switch x.regs[v.reg] = c.fixed; {
		case c.fixed != none:
		case c.sealed != 0:
			status = max(status, someSealed)
		case v.rel.open && !x.resolving:
			status = max(status, someGrowing)
		default:
			status = max(status, someEmpty)
		}
	}
	return status
}

// test returns a literal for a comparison that is right whenever its cells are defined.
func (x *executor) test(g *goal) lit {
	switch x.loadCells(g.cells) {
	case someEmpty:
		return program.False
	case someGrowing:
		if x.enc.Probing {
			return encode.Unknown
		}
		atom := x.enc.MarkOpaque(x.enc.NewAtom())
		x.tests = append(x.tests, x.deferral(g, atom))
		return atom
	case someSealed:
		if l, ok := x.nativeTest(g); ok {
			return l
		}
	}
	var cases []lit
	x.eachCombination(g.cells, nil, func(atoms []lit) {
		if x.compare(g.left, g.op, g.right) {
			cases = append(cases, x.enc.And(atoms...))
		}
	})
	return x.enc.Or(cases...)
}

func (x *executor) nativeTest(g *goal) (lit, bool) {
	var sum encode.Linear
	if x.addLinear(&sum, g.left, 1, g.cells) && x.addLinear(&sum, g.right, -1, g.cells) {
		if x.enc.Normalize(&sum) {
			return x.enc.Compare(sum, g.op), true
		}
		x.refuseIfLarge(g.cells, g.pos)
	}
	left, right := g.left, g.right
	if x.sealedCell(left, g.cells) < 0 {
		left, right = right, left
	}
	a, b := x.sealedCell(left, g.cells), x.sealedCell(right, g.cells)
	if g.op != flp.Equal && g.op != flp.Apart || a < 0 || b < 0 && right.symbolic && right.kind != exprRegister {
		return 0, false
	}
	var equal lit
	if b >= 0 {
		equal = x.enc.Same(a, b)
	} else if value := x.value(right); value != none {
		equal = x.enc.Is(a, value)
	} else {
		return program.False, true
	}
	if g.op == flp.Apart {
		return x.enc.Not(equal), true
	}
	return equal, true
}

// sealedCell returns the program's cell for which e stands, or -1.
func (x *executor) sealedCell(e *expr, cells []cellVariable) int {
	if e.kind != exprRegister || !e.symbolic {
		return -1
	}
	c := x.cellOf(cells[slices.IndexFunc(cells, func(v cellVariable) bool { return v.reg == e.reg })])
	return int(c.sealed) - 1
}

// addLinear adds factor*e to sum, and reports whether all values involved are integers.
func (x *executor) addLinear(sum *encode.Linear, e *expr, factor int64, cells []cellVariable) bool {
	if c := x.sealedCell(e, cells); c >= 0 {
		if x.enc.Integral(c) {
			x.enc.AddTerm(sum, c, factor)
		}
		return x.enc.Integral(c)
	}
	if !e.symbolic || e.kind == exprRegister {
		n, ok := x.symbols.Int(x.value(e))
		sum.AddConstant(sum.Times(factor, n))
		return ok
	}
	switch e.op {
	case flp.Minus:
		return x.addLinear(sum, e.args[0], sum.Times(factor, -1), cells)
	case flp.Add:
		return x.addLinear(sum, e.args[0], factor, cells) && x.addLinear(sum, e.args[1], factor, cells)
	case flp.Subtract:
		return x.addLinear(sum, e.args[0], factor, cells) && x.addLinear(sum, e.args[1], sum.Times(factor, -1), cells)
	}
	scaled, scale := e.args[0], e.args[1]
	if scale.symbolic {
		scaled, scale = scale, scaled
	}
	n, ok := x.symbols.Int(x.value(scale))
	return ok && x.addLinear(sum, scaled, sum.Times(factor, n), cells)
}

// maxNearOverflow is the number of combinations up to which a sum that comes near 64 bits is tried value by value.
const maxNearOverflow = 1e6

func (x *executor) refuseIfLarge(cells []cellVariable, pos flp.Pos) {
	combinations := 1.0
	for _, v := range cells {
		if c := x.cellOf(v); c.sealed != 0 {
			combinations *= float64(len(x.enc.Cells[c.sealed-1].Values))
		}
	}
	if combinations > maxNearOverflow {
		x.failOverflow(pos, "the range of this sum of cells")
	}
}

// eachCombination sets the registers to each combination of the cells' values, as the plain translation would.
func (x *executor) eachCombination(cells []cellVariable, atoms []lit, visit func(atoms []lit)) {
	if len(cells) == 0 {
		visit(atoms)
		return
	}
	c := x.cellOf(cells[0])
	if c.sealed == 0 {
		x.eachCombination(cells[1:], atoms, visit)
		return
	}
	known := x.enc.Cells[c.sealed-1]
	atoms = append(atoms, 0)
	for i, value := range known.Values {
		x.poll()
		x.regs[cells[0].reg], atoms[len(atoms)-1] = value, known.Atoms[i]
		x.eachCombination(cells[1:], atoms, visit)
	}
}

// linearSum returns e as a normalized sum, if it is one. The cells must be loaded.
func (x *executor) linearSum(e *expr, cells []cellVariable, pos flp.Pos) (sum encode.Linear, ok bool) {
	if !x.addLinear(&sum, e, 1, cells) {
		return sum, false
	}
	if !x.enc.Normalize(&sum) {
		x.refuseIfLarge(cells, pos)
		return sum, false
	}
	return sum, true
}

// sumOutcomes lists the values of e, with literals that are right whenever its cells are defined.
func (x *executor) sumOutcomes(e *expr, cells []cellVariable, pos flp.Pos) (outcomes []outcome) {
	if x.loadCells(cells) > someSealed {
		return nil
	}
	if sum, ok := x.linearSum(e, cells, pos); ok && len(sum.Terms) > 1 {
		values := x.enc.ValuesOf(sum, x.stop.Load)
		x.poll()
		atoms := x.enc.SumCell(sum, values)
		if atoms == nil {
			x.failOverflow(pos, "the range of this sum of cells")
		}
		for i, value := range values {
			outcomes = append(outcomes, outcome{value, atoms[i]})
		}
		return outcomes
	}
	x.eachCombination(cells, nil, func(atoms []lit) {
		if value := x.value(e); value != none {
			outcomes = append(outcomes, outcome{value, x.enc.And(atoms...)})
		}
	})
	return outcomes
}
