package main

import (
	"bufio"
	"cmp"
	"errors"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/domain"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/reify"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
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
		raw:      func(args []string) int { return runAs(tools["clingo"], args) },
	}
}

// A dropIn is a search with the settings that only clingo has.
type dropIn struct {
	*search
	tool           tool
	text           report.Clingo
	files, ignored []string
	outputFormat   int
	projection     string
	stopCosts      []int64
	domain         domain.Default
	muted          map[string]bool
	answer         string // of --help or --version

	limitGiven, quietGiven, formatsAtoms, hidesAuxiliary bool

	groundOnly bool
	output     gringoOutput
	reify      reify.Options
}

func runAs(t tool, args []string) int {
	d := &dropIn{search: newSearch(), tool: t, text: report.Clingo{Solver: t.version, Separator: " "}, muted: map[string]bool{}}
	d.dropIn, d.theory, d.asTool = d, t.theory, t.theory != theoryByAtoms
	d.stdinDialect, d.eager, d.linksAspif, d.options.IgnoreHeuristics = flp.ASP, true, true, true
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
	d.mute, d.lead = d.isMuted, clingoInfo
	if d.groundOnly {
		err := d.supervise(d.printGround)
		err = cmp.Or(err, d.out.close(func(*bufio.Writer) {}))
		return clingoCode(d.status(err), err, &report.Outcome{})
	}
	d.chooseFormat()
	d.chooseSearch()
	outcome, err := d.run(d.files)
	return clingoCode(d.status(err), err, outcome)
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
	text := &d.text
	text.Inputs, text.EnumMode, text.Threads, text.Started = d.files, d.options.EnumMode, d.threads, d.started
	if d.files == nil {
		text.Inputs = inputNames(nil)
	}
	d.format = text
	switch d.outputFormat {
	case 1:
		if text.Competition = true; !d.quietGiven {
			text.Quiet = report.Quiet{Models: report.Last, Costs: report.Last}
		}
		if !d.formatsAtoms {
			text.Suffix = "."
		}
	case 2:
		d.format = &report.JSON{Solver: text.Solver, Inputs: text.Inputs, Style: &text.Style}
	case 3:
		d.format, text.Quiet = report.Silent{}, report.Quiet{Models: report.Nothing, Costs: report.Nothing}
	}
	d.hidesAtoms = text.Quiet.Models == report.Nothing
}
