// Package symbolic has ground terms in which cells stand for their values.
// Equal terms are one handle. A term can be made before its cells have values, and evaluated once they are settled.
package symbolic

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

type symbol = program.Symbol

// A Term is a small integer as in a symbol, or else an index above a tag. It fits in a register.
type Term uint32

// None is the term that is surely undefined.
const None Term = 0

const (
	tagMask = 3
	cellTag = 2 // a node has the tag 0
)

type kind uint8

const (
	constant kind = iota // a symbol
	operator             // one operand or two
	compound             // a head, and a list
	list                 // a term, and a list or None
	argument             // a term, and a head; the index stands in place of the operator
)

// A Table holds the terms of one program.
type Table struct {
	value.Algebra
	nodes    table.Set // the kind and the operator, and two words
	details  []detail  // by node
	cells    []cell
	owners   []Owner
	meanings []*Meaning
	values   map[Term]value.Value // of deep terms
	// firstOpen is the first cell that may not be settled.
	firstOpen Term
	feasible  map[string]bool
}

type detail struct {
	pos    flp.Pos // where it first stood
	latest Term    // the last of its cells
	size   int32   // as a tree, up to maxTree
}

// maxTree is the size from which a term may share so many parts that a walk must remember them.
const maxTree = 32

type cell struct {
	owner   int32
	row     table.Row
	listed  int32  // one more than the cell of the program that it is
	fixed   symbol // the value that it surely has
	meaning int32  // in meanings, whose first is that of an undefined cell; -1 if there is none yet
}

// An Owner names its cells.
type Owner interface{ CellName(table.Row) string }

// A Meaning is what a settled cell stands for.
type Meaning struct {
	Value value.Value
	// Domain has its values, and may have fewer than Value, which is free where the cell is undefined.
	Domain domain.Set
	// Natural is the number of values that the program itself lists for it.
	Natural float64
	// Refine, if not nil, takes more time to find a domain, for a rule that must list it.
	Refine func() domain.Set
}

// New returns an empty table.
func New(al value.Algebra) *Table {
	t := &Table{Algebra: al, nodes: table.Set{Width: 3}, values: map[Term]value.Value{}, feasible: map[string]bool{}}
	t.node(list, 0, 0, 0, detail{}) // so that no term is None
	t.meanings = []*Meaning{{Value: value.Undefined}}
	t.Close()
	return t
}

func (t *Table) node(k kind, op, a, b uint32, d detail) Term {
	row, fresh := t.nodes.Add([]symbol{symbol(op<<8 | uint32(k)), symbol(a), symbol(b)})
	if fresh {
		t.details = append(program.Grow(t.details, 1), d)
	}
	return Term(row) << 2
}

func (t *Table) parts(n Term) (k kind, op uint32, a, b Term) {
	words := t.nodes.At(table.Row(n >> 2))
	return kind(words[0]), uint32(words[0] >> 8), Term(words[1]), Term(words[2])
}

func (t *Table) detailOf(n Term) detail {
	switch n & tagMask {
	case 0:
		return t.details[n>>2]
	case cellTag:
		return detail{latest: n}
	}
	return detail{}
}

func (t *Table) above(pos flp.Pos, a, b Term) detail {
	x, y := t.detailOf(a), t.detailOf(b)
	return detail{pos, max(x.latest, y.latest), min(maxTree, 1+x.size+y.size)}
}

// Constant returns the term for a symbol.
func (t *Table) Constant(s symbol) Term {
	if s&1 != 0 || s == program.None {
		return Term(s)
	}
	return t.node(constant, 0, uint32(s), 0, detail{})
}

// Symbol returns the symbol of a term that [Table.Constant] made, and else None.
func (t *Table) Symbol(n Term) symbol {
	if n&1 != 0 {
		return symbol(n)
	}
	if n&tagMask == 0 {
		if k, _, s, _ := t.parts(n); k == constant {
			return symbol(s)
		}
	}
	return program.None
}

// Operator returns a op b. A unary operator takes any integer as b.
func (t *Table) Operator(pos flp.Pos, op flp.Op, a, b Term) Term {
	if a == None || b == None {
		return None
	}
	return t.node(operator, uint32(op), uint32(a), uint32(b), t.above(pos, a, b))
}

// Compound returns the term with the head of a shape, and arguments.
func (t *Table) Compound(head symbol, args []Term) Term {
	rest := None
	for _, arg := range slices.Backward(args) {
		if arg == None {
			return None
		}
		rest = t.node(list, 0, uint32(arg), uint32(rest), t.above(0, arg, rest))
	}
	return t.node(compound, 0, uint32(head), uint32(rest), t.above(0, rest, None))
}

func (t *Table) members(rest Term) (args []Term) {
	for rest != None {
		var arg Term
		_, _, arg, rest = t.parts(rest)
		args = append(args, arg)
	}
	return args
}

// Argument returns the i-th argument of n, which is undefined unless n has the given head.
func (t *Table) Argument(n Term, head symbol, i int) Term {
	if n == None {
		return None
	}
	return t.node(argument, uint32(i), uint32(n), uint32(head), t.above(0, n, None))
}

// NewCell returns the term for a cell that is not yet settled.
func (t *Table) NewCell(owner Owner, row table.Row) Term {
	if len(t.owners) == 0 || t.owners[len(t.owners)-1] != owner {
		t.owners = append(t.owners, owner)
	}
	t.cells = append(program.Grow(t.cells, 1), cell{owner: int32(len(t.owners) - 1), row: row, meaning: -1})
	return Term(len(t.cells)-1)<<2 | cellTag
}

// Index returns the number of a cell among those since [Table.Open], or a negative one for an earlier cell.
func (t *Table) Index(cell Term) int32 { return int32(cell>>2) - int32(t.firstOpen>>2) }

// CellAt undoes [Table.Index].
func (t *Table) CellAt(index int32) Term { return t.firstOpen + Term(index)<<2 }

// Open starts a component, whose cells are settled only at its end.
func (t *Table) Open() { t.firstOpen = Term(len(t.cells))<<2 | cellTag }

// Close says that all cells are settled.
func (t *Table) Close() { t.firstOpen = ^Term(0) >> 1 }

// IsOpen reports whether n may have a cell that is not settled.
func (t *Table) IsOpen(n Term) bool {
	if t.detailOf(n).latest < t.firstOpen {
		return false
	}
	open := false
	t.EachCell(func(cell Term) { open = open || !t.IsSettled(cell) }, n)
	return open
}

// IsSettled reports whether a cell has its meaning.
func (t *Table) IsSettled(n Term) bool {
	c := &t.cells[n>>2]
	return c.listed != 0 || c.fixed != program.None || c.meaning >= 0
}

// Settle gives a cell its meaning, which is nil if it has no value.
func (t *Table) Settle(cell Term, m *Meaning) {
	if t.cells[cell>>2].meaning = 0; m != nil {
		t.cells[cell>>2].meaning, t.meanings = int32(len(t.meanings)), append(t.meanings, m)
	}
}

// SettleListed says that a cell is a listed one of the program.
func (t *Table) SettleListed(cell Term, index int) { t.cells[cell>>2].listed = int32(index + 1) }

// SettleFixed says that a cell surely has a value.
func (t *Table) SettleFixed(cell Term, value symbol) { t.cells[cell>>2].fixed = value }

// Known is [Table.Symbol] that also sees through a cell that is settled as fixed.
func (t *Table) Known(n Term) symbol {
	if n&tagMask == cellTag {
		return t.cells[n>>2].fixed
	}
	return t.Symbol(n)
}

// IsListed reports whether a settled cell is a listed one of the program.
func (t *Table) IsListed(cell Term) bool { return t.cells[cell>>2].listed != 0 }

// MeaningOf returns what a settled cell stands for.
func (t *Table) MeaningOf(n Term) *Meaning {
	c := &t.cells[n>>2]
	switch index := int(c.listed - 1); {
	case c.fixed != program.None:
		return &Meaning{Value: t.Algebra.Constant(c.fixed), Domain: domain.Of(t.Enc.Symbols, c.fixed)}
	case c.meaning < 0:
		t.Settle(n, &Meaning{Value: t.OfCell(index), Domain: t.Enc.CellDomain(index), Natural: float64(t.Enc.Size(index))})
	}
	return t.meanings[c.meaning]
}

// DomainOf returns the values of a settled cell, without those that constraints have ruled out since.
func (t *Table) DomainOf(cell Term) domain.Set {
	m := t.MeaningOf(cell)
	if n := m.Value.Number; n != nil && len(n.Tally) == 0 && m.Value.Outcomes == nil {
		return m.Domain.Clip(t.Enc.Range(n.Linear))
	}
	return m.Domain
}

// Name returns what messages call a cell.
func (t *Table) Name(cell Term) string {
	return t.owners[t.cells[cell>>2].owner].CellName(t.cells[cell>>2].row)
}

// EachCell visits the cells of terms, some perhaps twice.
func (t *Table) EachCell(visit func(cell Term), terms ...Term) {
	var seen map[Term]bool
	for _, n := range terms {
		t.eachCell(n, &seen, visit)
	}
}

func (t *Table) eachCell(n Term, seen *map[Term]bool, visit func(Term)) {
	switch d := t.detailOf(n); {
	case n&tagMask == cellTag:
		visit(n)
		return
	case d.latest == None || (*seen)[n]:
		return
	case d.size == maxTree:
		if *seen == nil {
			*seen = map[Term]bool{}
		}
		(*seen)[n] = true
	}
	k, _, a, b := t.parts(n)
	if k != compound {
		t.eachCell(a, seen, visit)
	}
	if k != argument {
		t.eachCell(b, seen, visit)
	}
}

// Eval returns the value of a term whose cells are settled.
func (t *Table) Eval(n Term) value.Value {
	switch {
	case n == None:
		return value.Undefined
	case n&1 != 0:
		return t.Algebra.Constant(symbol(n))
	case n&tagMask == cellTag:
		return t.MeaningOf(n).Value
	}
	v, known := t.values[n]
	if known {
		return v
	}
	k, op, a, b := t.parts(n)
	switch k {
	case constant:
		return t.Algebra.Constant(symbol(a))
	case operator:
		v = t.Apply(t.details[n>>2].pos, flp.Op(op), t.Eval(a), t.Eval(b))
	case argument:
		v = t.Algebra.Argument(t.Eval(a), symbol(b), int(op))
	default:
		var args []value.Value
		for _, arg := range t.members(b) {
			args = append(args, t.Eval(arg))
		}
		v = t.Algebra.Compound(symbol(a), args)
	}
	if v.Outcomes != nil || v.When.Atom() != program.True || t.details[n>>2].size == maxTree { // it has made atoms, or has many parts
		t.values[n] = v
	}
	return v
}

// A Test is a comparison of two terms.
type Test struct {
	Left, Right Term
	Op          flp.Op
}

// Holds returns a literal for a test that is right whenever its cells, which must be settled, are defined.
func (t *Table) Holds(test Test) program.Lit {
	if test.Left == test.Right && test.Op == flp.Equal {
		return t.Eval(test.Left).When
	}
	return t.Compare(t.Eval(test.Left), test.Op, t.Eval(test.Right))
}
