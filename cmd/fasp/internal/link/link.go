// Package link joins ground programs from aspif with source text. What such a
// program shows are atoms and values of the source, whose rules can read and derive them.
//
// Before grounding, each gets a rule whose body is a free external atom, its
// hook, so that the grounder takes it for possible. Afterwards the rules of the
// aspif take the place of the hooks.
package link

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Linker holds the ground programs. The zero value has none.
type Linker struct{ parts []part }

type part struct {
	*program.Program
	file string
	// earlier counts the statements of the source that came before it. As in clingo, only a later #show can hide its outputs.
	earlier int
	canHide bool
}

// hookName takes the index of a part, and that of one of its outputs. The names of the tables start with it too.
const hookName = "_aspif'"

// Add takes a program as [program.ReadAspif] gives it, and the source so far.
func (l *Linker) Add(file string, p *program.Program, source *flp.Program) {
	l.parts = append(l.parts, part{Program: p, file: file, earlier: len(source.Statements)})
}

// IsEmpty reports whether there is nothing to link.
func (l *Linker) IsEmpty() bool { return len(l.parts) == 0 }

// isNamed reports whether source text can mention an output. aspif may also show numbers, tuples and any text.
func (p part) isNamed(o program.Output) bool {
	kind := p.Symbols.Kind(o.Term)
	return (kind == program.KindConstant || kind == program.KindCompound) && p.Symbols.Name(o.Term) != "" &&
		p.Symbols.Find(p.Symbols.Format(o.Term)) == o.Term
}

// Declare adds the atoms and values of the ground programs to source, once all its files are read.
// A non-nil error is a [flp.Diagnostics].
func (l *Linker) Declare(source *flp.Program) error {
	for i, p := range l.parts {
		if err := p.checkConstants(source); err != nil {
			return err
		}
		l.parts[i].canHide = slices.ContainsFunc(source.Statements[p.earlier:], func(s *flp.Statement) bool {
			return s.Kind == flp.ShowNothing || s.Kind == flp.ShowSignature || s.Kind == flp.ShowFunction
		})
		if err := source.Parse("<atoms of "+p.file+">", p.declarations(i), flp.ASP); err != nil {
			return err
		}
	}
	return nil
}

// declarations returns the source text for the outputs of the index-th part. Each
// signature gets a table of facts and one rule, which grounds far faster than a rule for each output.
func (p part) declarations(index int) string {
	type signature struct {
		name             string
		arity            int
		negated, isValue bool
	}
	var text strings.Builder
	tables := map[signature]string{}
	for j, o := range p.Outputs {
		if !p.isNamed(o) {
			continue
		}
		row := p.Symbols.Args(o.Term)
		s := signature{p.Symbols.Name(o.Term), len(row), p.Symbols.Negated(o.Term), o.Value != program.None}
		if s.isValue {
			row = append(row, o.Value)
		}
		if tables[s] == "" {
			tables[s] = fmt.Sprintf("%s%d_%d", hookName, index, len(tables))
			variables := []string{"J"}
			for k := range row {
				variables = append(variables, fmt.Sprint("X", k))
			}
			head, match := s.name, tables[s]+"("+strings.Join(variables, ",")+")"
			if s.negated {
				head = "-" + head
			}
			if s.arity > 0 {
				head += "(" + strings.Join(variables[1:1+s.arity], ",") + ")"
			}
			if s.isValue {
				head += " := " + variables[len(row)]
			}
			hook := fmt.Sprintf("%s(%d,J)", hookName, index)
			fmt.Fprintf(&text, "%s :- %s, J < 0.\n%[1]s :- %[2]s, %[3]s.\n#external %[3]s : %[2]s, J >= 0. [free]\n", head, match, hook)
		}
		if o.Condition == program.True { // a fact needs no hook
			j = -1
		}
		fmt.Fprintf(&text, "%s(%d", tables[s], j)
		for _, term := range row {
			text.WriteString("," + p.Symbols.Format(term))
		}
		text.WriteString(").\n")
	}
	return text.String()
}

// checkConstants refuses a #const that would rewrite the atoms of p.
func (p part) checkConstants(source *flp.Program) error {
	constants := map[string]flp.Pos{}
	for _, s := range source.Statements {
		if s.Kind == flp.Const {
			constants[s.Name] = s.Pos
		}
	}
	for i := 0; i < len(p.Outputs) && len(constants) > 0; i++ {
		o := p.Outputs[i]
		for terms := append([]program.Symbol{o.Value}, p.Symbols.Args(o.Term)...); len(terms) > 0; {
			term := terms[len(terms)-1]
			if terms = terms[:len(terms)-1]; term == program.None {
				continue
			}
			if pos, defined := constants[p.Symbols.Name(term)]; defined && p.Symbols.Kind(term) == program.KindConstant {
				message := fmt.Sprintf("a constant %s is not supported here: the ground program %s has a term of that name", p.Symbols.Name(term), p.file)
				return flp.Diagnostics{source.Diagnose(pos, message, "rename the constant, or set it when that file is grounded")}
			}
			terms = append(terms, p.Symbols.Args(term)...)
		}
	}
	return nil
}
