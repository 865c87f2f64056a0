package ground

import (
	"strings"

	"github.com/fasp-solver/fasp/ground/program"
)

// atomSymbol returns the atom, or the cell, of a tuple as a term.
func (g *grounder) atomSymbol(r *relation, tuple []symbol) symbol {
	name, negated := strings.CutPrefix(r.Name, "-")
	return g.symbols.Function(g.symbols.Intern(name), negated, tuple[:r.Arity]...)
}

func (g *grounder) addOutputs() {
	p := g.enc.Program
	p.Query = g.input.Query
	external := map[lit]bool{}
	for _, e := range p.Externals {
		external[e.Atom] = true
	}
	for _, r := range g.ordered {
		hidden := !g.input.Shows(r.Signature)
		if r.Name[0] == '#' || hidden && g.ShownOnly && (len(external) == 0 || r.certain) {
			continue
		}
		name, negated := strings.CutPrefix(r.Name, "-")
		p.Outputs = program.Grow(p.Outputs, int(r.atoms.Len()))
		interned := g.symbols.Intern(name)
		for row := range r.atoms.Len() {
			g.poll()
			o := program.Output{Condition: r.atoms.lit(row), Hidden: hidden}
			if o.Condition == program.False || hidden && g.ShownOnly && !external[o.Condition] {
				continue
			}
			if o.Term = g.symbols.Function(interned, negated, r.atoms.At(row)[:r.Arity]...); r.Function {
				o.Value = r.valueAt(row)
			}
			p.Outputs = append(p.Outputs, o)
		}
	}
	for row, conditions := range g.shownWhen {
		p.Outputs = append(p.Outputs, program.Output{Term: g.shownTerms.At(int32(row))[0], Condition: g.enc.Or(conditions...), Derived: true})
	}
	for _, s := range g.projected {
		for _, l := range g.relation(s).atoms.lits {
			if l > program.True {
				p.Projection = append(p.Projection, l)
			}
		}
	}
}
