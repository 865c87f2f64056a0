// Package output names the atoms and values of a finished grounding. A value that was never listed gets a template.
package output

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/ground/internal/catalog"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/heads"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

// A Writer adds the outputs of one program.
type Writer struct {
	Store   *store.Store
	Terms   *symbolic.Table
	Catalog *catalog.Catalog
	Shows   func(translate.Signature) bool
	// ShownOnly leaves out what is hidden, unless it is external.
	ShownOnly bool
	// Projected has what #project names.
	Projected map[translate.Signature]bool

	enc       *encode.Encoder
	external  map[lit]bool
	mentioned []bool
}

// Write names the new rows of relations, and the atoms and terms that have no rows.
func (w *Writer) Write(relations []*store.Relation, externals []program.External, unlisted []heads.Unlisted) {
	if w.enc, w.external = w.Terms.Enc, map[lit]bool{}; w.Store.Steps == nil {
		w.mentioned = w.enc.Mentioned()
	}
	for _, e := range externals {
		w.external[e.Atom] = true
	}
	for _, r := range relations {
		hidden, e := !w.Shows(r.Signature), w.Catalog.Entry(r)
		switch isNeeded := !hidden || !w.ShownOnly || w.Projected[r.Signature]; {
		case r.Signature == theoryVariables:
			w.variables(r)
		case r.Name[0] == '#':
		case r.Function && isNeeded:
			w.function(r, w.Projected[r.Signature], func(args []symbol, v symbol) program.Output {
				return program.Output{Term: r.Term(args), Value: v, Hidden: hidden}
			})
		case e.Function != nil && isNeeded:
			w.function(e.Function, false, func(args []symbol, v symbol) program.Output {
				return program.Output{Term: r.Term(slices.Insert(slices.Clone(args), e.Column, v)), Hidden: hidden}
			})
		case !r.Function && (isNeeded || len(w.external) > 0 && !r.Certain):
			w.predicate(r, hidden)
		}
	}
	for _, u := range unlisted {
		w.unlisted(u)
	}
}

func (w *Writer) predicate(r *store.Relation, hidden bool) {
	p := w.enc.Program
	name, negated := strings.CutPrefix(r.Name, "-")
	interned, projected := p.Symbols.Intern(name), w.Projected[r.Signature]
	p.Outputs = program.Grow(p.Outputs, int(r.Atoms.Len()-r.Atoms.Earlier))
	for row := r.Atoms.Earlier; row < r.Atoms.Len(); row++ {
		w.Terms.Report.Poll()
		l := r.Atoms.Lit(row)
		if projected && l != program.False {
			w.enc.Project(l)
		}
		if l != program.False && (!hidden || !w.ShownOnly || w.external[l]) {
			p.Outputs = append(p.Outputs, program.Output{Term: p.Symbols.Function(interned, negated, r.Atoms.At(row)...), Condition: l, Hidden: hidden})
		}
	}
}

func (w *Writer) function(r *store.Relation, projected bool, name func(args []symbol, value symbol) program.Output) {
	for at := r.Cells.Earlier; at < r.Cells.Len(); at++ {
		w.Terms.Report.Poll()
		c, args := &r.State[at], r.Cells.At(at)
		if c.Fixed == program.None && c.Term != symbolic.None && !w.Terms.IsListed(c.Term) {
			for _, v := range w.valuesOf(c.Term) {
				w.add(name(args, v.Value), w.enc.And(w.Store.DefinedLit(r, at), v.Lit), projected)
			}
			continue
		}
		for row := c.First; row != table.NoRow; row = r.Next[row] {
			if o := name(args, r.ValueAt(row)); r.Atoms.Lit(row) != program.False {
				o.Condition = r.Atoms.Lit(row)
				w.addListed(o, projected)
			}
		}
	}
}

func (w *Writer) add(o program.Output, condition lit, projected bool) {
	switch o.Condition = condition; {
	case condition == program.False:
	case w.enc.Symbols.Holes(o) != nil:
		w.enc.Templates = append(w.enc.Templates, program.Template{Output: o, Projected: projected})
		if projected {
			w.enc.Project(program.True)
		}
	default:
		w.addListed(o, projected)
	}
}

func (w *Writer) addListed(o program.Output, projected bool) {
	if projected && o.Condition < program.False {
		atom := w.enc.NewAtom()
		w.enc.Rule(atom, o.Condition)
		o.Condition = atom
	}
	if projected {
		w.enc.Project(o.Condition)
	}
	if !o.Hidden || !w.ShownOnly {
		w.enc.Outputs = append(program.Grow(w.enc.Outputs, 1), o)
	}
}

// valuesOf lists a narrow cell, unless that would give atoms to values that nothing else mentions.
func (w *Writer) valuesOf(cell symbolic.Term) []value.Outcome {
	v := w.Terms.Eval(cell)
	isBare := false
	if n := v.Number; n != nil && len(n.Terms) == 1 && len(n.Tally) == 0 {
		isBare = n.Terms[0].Cell < len(w.mentioned) && !w.mentioned[n.Terms[0].Cell]
	}
	if cells.IsWide(w.Terms, cell) || isBare && w.ShownOnly {
		return w.withHoles(v)
	}
	return w.Terms.Outcomes(cell, nil)
}

// withHoles returns the alternatives of a value, with a hole for each number.
func (w *Writer) withHoles(v value.Value) []value.Outcome {
	outcomes := slices.Clip(v.Outcomes)
	if n := v.Number; n != nil {
		if w.Terms.IsClamped(v) {
			w.Terms.Report.RangeOverflow(w.Terms.Report.Rule(), "this product")
		}
		o := w.enc.Operand(n.Linear, encode.Origin{Name: "a shown term"})
		s := w.enc.Symbols.Integer(o.Offset)
		if o.Factor != 0 {
			s = w.enc.Symbols.Hole(o)
		}
		outcomes = append(outcomes, value.Outcome{Value: s, Lit: n.Lit})
	}
	for _, shape := range v.Shapes {
		w.eachTuple(shape.Args, nil, shape.Lit, func(args []symbol, l lit) {
			outcomes = append(outcomes, value.Outcome{Value: domain.WithArgs(w.enc.Symbols, shape.Head, args), Lit: l})
		})
	}
	return outcomes
}

func (w *Writer) eachTuple(values []value.Value, tuple []symbol, condition lit, visit func([]symbol, lit)) {
	if len(tuple) == len(values) {
		if w.Terms.Report.Poll(); len(w.enc.Templates) > limits.Listed {
			w.Terms.Report.TooManyValues("a shown term", limits.Listed+1)
		}
		visit(tuple, condition)
		return
	}
	for _, o := range w.withHoles(values[len(tuple)]) {
		w.eachTuple(values, append(tuple, o.Value), w.enc.And(condition, o.Lit), visit)
	}
}

func (w *Writer) unlisted(u heads.Unlisted) {
	hidden := u.Rel != nil && !w.Shows(u.Rel.Signature)
	if hidden && (w.ShownOnly || u.Rel.Name[0] == '#') {
		return
	}
	w.Terms.Report.SetRule(u.Pos)
	values := make([]value.Value, len(u.Terms))
	for i, t := range u.Terms {
		values[i] = w.Terms.Eval(t)
	}
	w.eachTuple(values, nil, u.Condition, func(tuple []symbol, l lit) {
		o := program.Output{Term: tuple[0], Derived: true}
		if u.Rel != nil {
			o = program.Output{Term: u.Rel.Term(tuple), Hidden: hidden}
		}
		w.add(o, l, false)
	})
}
