package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// fileName is what messages call the text.
const fileName = "program"

var dialects = map[string]flp.Dialect{"flp": flp.FLP, "asp": flp.ASP}

// A Problem is an error or a warning. Line and Column are those of [flp.Diagnostic], and 0 if it is not about a place in the text.
type Problem struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Warning bool   `json:"warning"`
	Message string `json:"message"`
	Hint    string `json:"hint"`
}

// parse also checks what it can read of a text with syntax errors, so that all faults are marked at once.
func (j *job) parse(ctx context.Context) error {
	dialect, ok := dialects[j.Dialect]
	if !ok {
		return fmt.Errorf("unknown dialect %q", j.Dialect)
	}
	var faults, more flp.Diagnostics
	j.source.OnScript = func(s flp.Script) {
		faults = append(faults, j.refuse(s.Pos, "a #script cannot run in the browser", "run the program with fasp solve --scripts")...)
	}
	if errors.As(j.source.Parse(fileName, j.Text, dialect), &more) {
		faults = append(faults, more...)
	}
	for _, d := range faults {
		if strings.HasPrefix(d.Message, "cannot include ") {
			d.Message, d.Hint = "#include cannot read a file in the browser", "paste its text here"
		}
	}
	if faults == nil {
		return nil
	}
	if _, err := translate.Program(ctx, &j.source); errors.As(err, &more) {
		faults = append(faults, more...)
	}
	slices.SortStableFunc(faults, func(a, b *flp.Diagnostic) int { return a.Line - b.Line })
	return faults
}

func (j *job) rules(ctx context.Context) (*translate.Result, error) {
	rules, err := translate.Program(ctx, &j.source)
	if rules != nil {
		j.report(rules.Warnings...)
	}
	return rules, err
}

func (j *job) theoryAtoms() (atoms []*flp.Literal) {
	for _, s := range j.source.Statements {
		for _, l := range append([]*flp.Literal{s.Head}, s.Body...) {
			if l != nil && l.Kind == flp.Theory {
				atoms = append(atoms, l)
			}
		}
	}
	return atoms
}

func (j *job) refuse(pos flp.Pos, message, hint string) flp.Diagnostics {
	return flp.Diagnostics{j.source.Diagnose(pos, message, hint)}
}

func (j *job) warn(d *flp.Diagnostic) { j.report(d) }

func (j *job) reportError(err error) {
	var diagnostics flp.Diagnostics
	if !errors.As(err, &diagnostics) {
		diagnostics = flp.Diagnostics{{Message: err.Error()}}
	}
	j.report(diagnostics...)
}

func (j *job) report(diagnostics ...*flp.Diagnostic) {
	var problems []Problem
	for _, d := range diagnostics {
		p := Problem{Warning: d.Warning, Message: flp.Printable(d.Message), Hint: flp.Printable(d.Hint)}
		if d.File == fileName {
			p.Line, p.Column = d.Line, d.Column
		}
		problems = append(problems, p)
	}
	if problems != nil {
		j.send(Event{Problems: problems})
	}
}
