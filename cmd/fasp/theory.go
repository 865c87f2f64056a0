package main

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/difference"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// A theory says how to read theory atoms.
type theory uint8

const (
	theoryByAtoms theory = iota
	theoryClingcon
	theoryDL
)

var theoryNames = []string{"", "clingcon", "dl"}

// theorySettings are what the flags, and the name of the binary, say of theory atoms.
type theorySettings struct {
	// asTool prints values as clingcon or clingo-dl does.
	asTool bool
	// projectsOnShown is --project=show.
	projectsOnShown bool
	// objective is source text for --minimize-variable.
	objective string
}

// settleTheory chooses the theory if no flag has, and checks the program against it.
func (s *session) settleTheory(source *flp.Program) error {
	atoms := difference.TheoryAtoms(source)
	if s.hasTheoryAtoms = atoms != nil; s.theory == theoryByAtoms && s.hasTheoryAtoms {
		if s.theory = theoryDL; slices.ContainsFunc(atoms, func(l *flp.Literal) bool { return l.Term.Name != "diff" }) {
			s.theory = theoryClingcon
		}
	}
	if s.theory == theoryDL {
		return difference.Check(source)
	}
	return nil
}

// refuseTheory is for the commands that take rules apart, since a theory atom is not one rule.
func refuseTheory(source *flp.Program, inability string) error {
	if atoms := difference.TheoryAtoms(source); atoms != nil {
		return flp.Diagnostics{source.Diagnose(atoms[0].Pos, inability+" theory atoms", "write the variables as functions, as in x in 1..9.")}
	}
	return nil
}

// applyTheory adjusts the program, the search and the output to the theory.
func (s *search) applyTheory(source *flp.Program) error {
	var wording report.Wording
	switch {
	case s.theory == theoryDL && s.hasTheoryAtoms && s.main != nil:
		return flp.Diagnostics{source.Diagnose(difference.TheoryAtoms(source)[0].Pos, "the main of a script cannot solve as clingo-dl does",
			"give --theory=clingcon, which has a model for each assignment")}
	case s.theory == theoryDL && s.hasTheoryAtoms:
		wording = s.readAsDifferences(source)
	case s.theory == theoryClingcon && s.asTool:
		wording = s.clingconWording(source)
	}
	if wording != nil {
		s.out.Lock()
		defer s.out.Unlock()
		s.format.Reword(wording)
	}
	if s.objective == "" {
		return nil
	}
	return source.Parse("--minimize-variable", s.objective, flp.ASP)
}

func (s *search) readAsDifferences(source *flp.Program) report.Wording {
	projection := difference.OnAll
	switch {
	case s.options.EnumMode != solve.Each:
		projection = difference.OnConsequences
	case s.projectsOnShown:
		projection = difference.OnShown
	case s.options.Project:
		projection = difference.OnDeclared
	}
	reading, warned := difference.Rewrite(source, projection), false
	if reading.HasNoValues {
		return nil
	}
	s.options.Project, s.projectsOnShown, reading.OnlyConstrained = true, false, s.asTool
	reading.OnOther = func(pos flp.Pos) {
		if !warned {
			d := source.Diagnose(pos, "this is no difference of two variables, so values may not be the least", "to list all values, give --theory=clingcon")
			d.Warning, warned = true, true
			s.warn(d)
		}
	}
	return func(m *solve.Model) iter.Seq[string] {
		texts := textsOf(reading.Atoms(m))
		for name, value := range reading.Values(m) {
			if s.asTool {
				texts = append(texts, "dl("+name.String()+","+value+")")
			} else {
				texts = append(texts, name.String()+"="+value)
			}
		}
		return slices.Values(texts)
	}
}

func textsOf(terms iter.Seq[solve.Term]) (texts []string) {
	for term := range terms {
		texts = append(texts, term.String())
	}
	return texts
}

func (s *search) clingconWording(source *flp.Program) report.Wording {
	hasCost := slices.ContainsFunc(difference.TheoryAtoms(source), func(l *flp.Literal) bool { return l.Term.Name == "minimize" || l.Term.Name == "maximize" })
	costOf := func(m *solve.Model) string {
		if !hasCost || len(m.Costs) == 0 {
			return ""
		}
		return strconv.FormatInt(m.Costs[len(m.Costs)-1], 10)
	}
	if text, isText := s.format.(*report.Clingo); isText {
		text.Appendix = func(m *solve.Model) string {
			var values []string
			for name, value := range m.Values() {
				values = append(values, name.String()+"="+value.String())
			}
			lines := "Assignment:\n" + strings.Join(values, " ") + "\n"
			if cost := costOf(m); cost != "" {
				lines += "Cost: " + cost + "\n"
			}
			return lines
		}
		return func(m *solve.Model) iter.Seq[string] { return slices.Values(textsOf(m.Atoms())) }
	}
	return func(m *solve.Model) iter.Seq[string] {
		texts := textsOf(m.Atoms())
		for name, value := range m.Values() {
			texts = append(texts, "__csp("+name.String()+","+value.String()+")")
		}
		if cost := costOf(m); cost != "" {
			texts = append(texts, `__csp_cost("`+cost+`")`)
		}
		return slices.Values(texts)
	}
}

// wrapValues makes each name of a value the argument of a function. Any term can name a
// variable of a theory, but in source text only a function that no atom mentions can have a value.
func (s *session) wrapValues(p *program.Program) {
	if !s.hasTheoryAtoms {
		return
	}
	eachOutput(p, func(o *program.Output) {
		if name := "_value"; o.Value != program.None {
			if o.Hidden {
				name = "_hidden_value"
			}
			o.Term = p.Symbols.Function(p.Symbols.Intern(name), false, o.Term)
		}
	})
}
