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

// hookName takes the index of a part, and that of one of its outputs.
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
		var text strings.Builder
		for j, o := range p.Outputs {
			if !p.isNamed(o) {
				continue
			}
			if text.WriteString(p.Symbols.Format(o.Term)); o.Value != program.None {
				text.WriteString(" := " + p.Symbols.Format(o.Value))
			}
			if o.Condition == program.True {
				text.WriteString(".\n")
			} else {
				fmt.Fprintf(&text, " :- %s(%d,%d). #external %[1]s(%[2]d,%[3]d). [free]\n", hookName, i, j)
			}
		}
		if err := source.Parse("<atoms of "+p.file+">", text.String(), flp.ASP); err != nil {
			return err
		}
	}
	return nil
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
