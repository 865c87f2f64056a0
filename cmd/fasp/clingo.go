package main

import (
	"errors"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// clingoVersion is the release whose language fasp reads. Scripts look for it in the first line.
const clingoVersion = "clingo version 5.8.0 (fasp " + version + ")"

// The exit codes of clingo. The first three add up.
const (
	clingoInterrupted = 1
	clingoSatisfiable = 10
	clingoExhausted   = 20
	clingoMemory      = 33
	clingoError       = 65
	clingoBadOption   = 1
)

func clingoCommand() *command {
	return &command{
		name: "clingo", arguments: "[NUMBER] [FLAGS] [FILE…]", summary: "stand in for clingo, with its flags, defaults, output and exit codes",
		examples: []string{"fasp clingo 0 encoding.lp instance.lp --outf=2", `ln -s "$(command -v fasp)" ~/bin/clingo`},
		raw:      runClingo,
	}
}

// A dropIn is a search with the settings that only clingo has.
type dropIn struct {
	*search
	text           report.Clingo
	files, ignored []string
	outputFormat   int
	limitGiven     bool
	groundOnly     bool
	groundFormat   groundFormat
	projection     string
	muted          map[string]bool
	answer         string // of --help or --version
}

func runClingo(args []string) int {
	d := &dropIn{search: newSearch(), text: report.Clingo{Solver: clingoVersion, Separator: " "}, groundFormat: asAspif, muted: map[string]bool{}}
	d.stdinDialect, d.eager, d.options.IgnoreHeuristics = flp.ASP, true, true
	if err := d.parse(args); err != nil {
		statusOf(err)
		return clingoBadOption
	}
	if d.answer != "" {
		return printText(d.answer)
	}
	if d.ignored != nil {
		sayNote("note: fasp tunes its own search, and ignores " + strings.Join(d.ignored, ", "))
	}
	d.mute = d.isMuted
	if d.groundOnly {
		err := d.printGround(d.files, d.groundFormat)
		return clingoCode(d.finish(err), err, &report.Outcome{})
	}
	d.chooseFormat()
	outcome, err := d.run(d.files)
	return clingoCode(statusOf(err), err, outcome)
}

// clingoCode turns fasp's exit status into clingo's.
func clingoCode(status int, err error, outcome *report.Outcome) (code int) {
	switch status {
	case exitBadInput:
		return clingoError
	case exitStopped:
		if code = clingoInterrupted; errors.Is(err, limit.ErrMemory) {
			return clingoMemory
		}
	}
	if outcome.Models > 0 {
		code += clingoSatisfiable
	}
	if outcome.Exhausted {
		code += clingoExhausted
	}
	return code
}

func (d *dropIn) chooseFormat() {
	d.text.Inputs, d.text.EnumMode = inputNames(d.files), d.options.EnumMode
	d.format = &d.text
	switch d.outputFormat {
	case 2:
		d.format = &report.JSON{Solver: clingoVersion, Inputs: d.text.Inputs, Quiet: d.text.Quiet}
	case 3:
		d.format, d.text.Quiet = report.Silent{}, report.Quiet{Models: report.Nothing, Costs: report.Nothing}
	}
	d.hidesAtoms = d.text.Quiet.Models == report.Nothing
	d.options.CountOnly = d.text.Quiet == report.Quiet{Models: report.Nothing, Costs: report.Nothing} && d.options.EnumMode == solve.Each
	d.adjust = func(p *program.Program) {
		optimizes := len(p.Objectives) > 0 && d.options.OptMode != solve.OptIgnore
		if !d.limitGiven && !optimizes && d.options.EnumMode == solve.Each {
			d.options.Limit = 1
		}
		if d.projection == "show" {
			p.Projection = nil
		} else if d.projection == "project" && p.Projection == nil {
			p.Projection = []program.Lit{}
		}
		d.text.Candidates = len(p.Outputs) + len(p.Templates)
	}
}

// warningClasses maps the names of clingo's -W to how fasp's warnings of that class start.
var warningClasses = map[string]string{
	"atom-undefined": "no head can derive", "operation-undefined": "undefined arithmetic",
	"file-included": "", "global-variable": "", "variable-unbounded": "", "other": "",
}

func (d *dropIn) isMuted(warning *flp.Diagnostic) bool {
	for class, start := range warningClasses {
		if start != "" && strings.HasPrefix(warning.Message, start) {
			return d.muted[class]
		}
	}
	return d.muted["other"]
}
