package program

import (
	"fmt"
	"maps"
	"slices"
)

// A listing rewrites ranged cells to an atom for each value.
type listing struct {
	*Program
	least []Lit // by cell: it has its least value, or none; 0 until needed
	size  float64
	err   error
}

// listed returns a program with the same models whose ranged cells list all their
// values, and in which only tests still read them. It is p itself if that has none.
// The cells before the first are listed already.
func (p *Program) listed(first int) (*Program, error) {
	if !slices.ContainsFunc(p.Cells, func(c Cell) bool { return c.Ranges != nil }) && p.Templates == nil &&
		!slices.ContainsFunc(p.Objectives, func(o Objective) bool { return o.Cells != nil }) {
		return p, nil
	}
	l := &listing{Program: p.extensible(), least: make([]Lit, len(p.Cells))}
	l.Symbols, l.Cells = p.Symbols.clone(), slices.Clone(p.Cells)
	for i := first; i < len(l.Cells); i++ {
		if c := &l.Cells[i]; c.Ranges != nil && !l.spend(i, float64(Count(c.Ranges))) {
			return nil, l.err
		}
	}
	for i := first; i < len(l.Cells); i++ {
		if c := &l.Cells[i]; c.Ranges != nil {
			l.listValues(c)
			l.compute(i)
		}
	}
	l.Objectives = slices.Clone(p.Objectives)
	for i, o := range l.Objectives {
		var costs weights
		for _, t := range o.Cells {
			l.add(&costs, Operand{t.Cell, t.Factor, 0, True})
		}
		if o.Cells != nil {
			l.Objectives[i] = Objective{Priority: o.Priority, Terms: append(slices.Concat(o.Terms, costs.terms), Weighted{True, costs.constant})}
		}
	}
	l.listTemplates()
	return l.Program, l.err
}

func (t *Symbols) clone() *Symbols {
	return &Symbols{slices.Clone(t.words), slices.Clone(t.slots), t.count, slices.Clone(t.names), maps.Clone(t.index)}
}

// spend reports whether so many more atoms or rules for a cell stay within the limit.
func (l *listing) spend(cell int, count float64) bool {
	if l.size += count; l.size > MaxListed && l.err == nil {
		c := l.Cells[cell]
		l.err = fmt.Errorf("this format lists every value, and %s, from the rule at %s, needs %.0f, where the limit is %d in all; "+
			"write the ground program as text, solve it with fasp itself, or narrow the range", c.Name, c.Place, count, MaxListed)
	}
	return l.err == nil
}

func (l *listing) and(lits ...Lit) Lit {
	if lits = slices.DeleteFunc(lits, func(l Lit) bool { return l == True }); len(lits) < 2 {
		return append(lits, True)[0]
	}
	atom := l.NewAtom()
	l.Rules.Add(Rule{Head: []Lit{atom}, Body: lits})
	return atom
}

func (l *listing) forbid(body ...Lit) { l.Rules.Add(Rule{Body: body}) }

func (l *listing) listValues(c *Cell) {
	var values []Symbol
	var atoms []Lit
	for _, r := range c.Ranges {
		for n := r.Low; n <= r.High; n++ {
			values = append(values, l.Symbols.Integer(n))
			if i, mentioned := slices.BinarySearchFunc(c.Values, values[len(values)-1], l.Symbols.Compare); mentioned {
				atoms = append(atoms, c.Atoms[i])
			} else {
				atoms = append(atoms, l.NewAtom())
			}
		}
	}
	c.Values, c.Atoms = values, atoms
	var body []Lit
	if c.Defined != True {
		undefined := l.NewAtom()
		l.Rules.Add(Rule{Head: []Lit{undefined}, Body: []Lit{-c.Defined}})
		body = []Lit{-undefined}
	}
	l.Rules.Add(Rule{Choice: true, Head: atoms, Body: body})
	for _, atom := range atoms {
		body = append(body, -atom)
	}
	l.forbid(body...)
}

// outcomes returns each value of a cell, with the literal that says that it counts as that.
func (l *listing) outcomes(cell int) (outcomes []Weighted) {
	c := &l.Cells[cell]
	for i, s := range c.Values {
		n, _ := l.Symbols.Int(s)
		outcomes = append(outcomes, Weighted{c.Atoms[i], n})
	}
	if c.Defined != True {
		if l.least[cell] == 0 {
			l.least[cell] = -l.and(c.Defined, -c.Atoms[0])
		}
		outcomes[0].Lit = l.least[cell]
	}
	return outcomes
}

type weights struct {
	terms    []Weighted
	constant int64
}

func (l *listing) add(sum *weights, o Operand) {
	if o.Factor != 0 {
		outcomes := l.outcomes(o.Cell)
		for _, out := range outcomes[1:] {
			sum.terms = append(sum.terms, Weighted{l.and(out.Lit, o.Condition), o.Factor * (out.Weight - outcomes[0].Weight)})
		}
		o.Offset += o.Factor * outcomes[0].Weight
	}
	if o.Condition == True {
		sum.constant += o.Offset
	} else if o.Offset != 0 {
		sum.terms = append(sum.terms, Weighted{o.Condition, o.Offset})
	}
}

// exceeds returns an atom that says that sign times a sum is positive.
func (l *listing) exceeds(sum weights, sign int64) Lit {
	r := SumRule{Head: l.NewAtom(), Bound: 1 - sign*sum.constant}
	for _, t := range sum.terms {
		if t.Weight *= sign; t.Weight < 0 {
			r.Bound, t = r.Bound-t.Weight, Weighted{-t.Lit, -t.Weight}
		}
		r.Terms = append(r.Terms, t)
	}
	l.Sums = append(l.Sums, r)
	return r.Head
}

// excess returns the sum of some operands, less a cell.
func (l *listing) excess(cell int, operands ...Operand) (sum weights) {
	for _, o := range append(slices.Clip(operands), Operand{cell, -1, 0, True}) {
		l.add(&sum, o)
	}
	return sum
}

func (l *listing) compute(cell int) {
	switch c := &l.Cells[cell]; c.Operation {
	case Chosen:
	case Sum:
		sum := l.excess(cell, c.Operands...)
		l.forbid(l.exceeds(sum, 1))
		l.forbid(l.exceeds(sum, -1))
	case Max:
		unreached := []Lit{-c.Atoms[0]}
		for _, o := range c.Operands {
			if !l.spend(cell, float64(len(c.Atoms))) {
				return
			}
			sum := l.excess(cell, Operand{o.Cell, o.Factor, o.Offset, True})
			l.forbid(o.Condition, l.exceeds(sum, 1))
			unreached = append(unreached, -l.and(o.Condition, -l.exceeds(sum, -1)))
		}
		l.forbid(unreached...)
	default:
		l.tabulate(cell)
	}
}

func (l *listing) tabulate(cell int) {
	c := &l.Cells[cell]
	var operands [2][]Weighted
	for i, o := range c.Operands {
		if operands[i] = []Weighted{{True, 0}}; o.Factor != 0 {
			operands[i] = l.outcomes(o.Cell)
		}
		for j := range operands[i] {
			operands[i][j].Weight = o.Factor*operands[i][j].Weight + o.Offset
		}
	}
	if !l.spend(cell, float64(len(operands[0]))*float64(len(operands[1]))) {
		return
	}
	for _, a := range operands[0] {
		for _, b := range operands[1] {
			result := False
			if i, ok := slices.BinarySearchFunc(c.Values, l.Symbols.Integer(c.Operation.Apply(a.Weight, b.Weight)), l.Symbols.Compare); ok {
				result = c.Atoms[i]
			}
			l.forbid(a.Lit, b.Lit, -result)
		}
	}
}

// listTemplates gives each atom or shown term one output, and leaves out what is hidden.
func (l *listing) listTemplates() {
	l.Outputs, l.Projection = slices.Clone(l.Outputs), slices.Clip(l.Projection)
	known := map[Output]int{}
	for i, o := range l.Outputs {
		known[Output{Term: o.Term, Value: o.Value, Hidden: o.Hidden, Derived: o.Derived}] = i
	}
	for _, t := range l.Templates {
		if t.Hidden && !t.Projected {
			continue
		}
		l.eachInstance(t.Output, l.Symbols.Holes(t.Output), map[int]int64{}, func(o Output) {
			atom := l.NewAtom()
			if l.Rules.Add(Rule{Head: []Lit{atom}, Body: []Lit{o.Condition}}); t.Projected {
				l.Projection = append(l.Projection, atom)
			}
			o.Condition = 0
			i, isKnown := known[o]
			if isKnown {
				l.Rules.Add(Rule{Head: []Lit{atom}, Body: []Lit{l.Outputs[i].Condition}})
			} else {
				i, known[o], l.Outputs = len(l.Outputs), len(l.Outputs), append(l.Outputs, o)
			}
			l.Outputs[i].Condition = atom
		})
	}
	l.Templates = nil
}

func (l *listing) eachInstance(o Output, holes []Operand, values map[int]int64, visit func(Output)) {
	if len(holes) == 0 {
		o.Term, o.Value = l.fill(o.Term, values), l.fill(o.Value, values)
		visit(o)
		return
	}
	cell := holes[0].Cell
	holes = slices.DeleteFunc(slices.Clone(holes), func(hole Operand) bool { return hole.Cell == cell })
	if len(values) > 0 && !l.spend(cell, float64(len(l.Cells[cell].Atoms))) {
		return
	}
	for _, out := range l.outcomes(cell) {
		instance := o
		values[cell], instance.Condition = out.Weight, l.and(o.Condition, out.Lit)
		l.eachInstance(instance, holes, values, visit)
	}
}

func (l *listing) fill(s Symbol, values map[int]int64) Symbol {
	if hole, ok := l.Symbols.Operand(s); ok {
		return l.Symbols.Integer(hole.Factor*values[hole.Cell] + hole.Offset)
	}
	args := slices.Clone(l.Symbols.Args(s))
	if len(args) == 0 {
		return s
	}
	for i, arg := range args {
		args[i] = l.fill(arg, values)
	}
	return l.Symbols.Function(l.Symbols.Intern(l.Symbols.Name(s)), l.Symbols.Negated(s), args...)
}
