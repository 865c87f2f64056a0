package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/link"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

const stdinName = "<stdin>"

// An input is either source text or, from aspif alone, a ground program.
type input struct {
	source *flp.Program
	ground *program.Program
	steps  []*program.Program // in place of ground, if the aspif has several
	// linked has the aspif that came with other input. Its atoms are declared in source.
	linked  link.Linker
	faults  flp.Diagnostics
	scripts []flp.Script
}

// read parses all files. Its error lists the faults of all, and the input then holds what could be read.
func (s *session) read(ctx context.Context, files []string) (in input, err error) {
	if len(files) == 0 {
		files = []string{"-"}
	}
	in.source = &flp.Program{}
	defer func() { s.parsed.Store(&in) }()
	if s.allowsScripts {
		in.source.OnScript = func(script flp.Script) { in.scripts = append(in.scripts, script) }
	}
	var errs flp.Diagnostics
	collect := func(err error) {
		var diagnostics flp.Diagnostics
		if errors.As(err, &diagnostics) {
			errs = append(errs, diagnostics...)
		}
	}
	for _, definition := range s.constants {
		collect(in.source.Define(definition))
	}
	for _, name := range files {
		dialect := s.dialect
		if name == "-" {
			dialect = cmp.Or(dialect, s.stdinDialect)
		}
		text, isRead, err := s.readOnce(name)
		if name == "-" {
			name = stdinName
		}
		switch {
		case err != nil:
			errs = append(errs, &flp.Diagnostic{File: name, Message: "cannot read it: " + err.Error()})
		case !isRead:
			collect(in.source.ParseFile(name, dialect))
		case !program.IsAspif(text):
			collect(in.source.Parse(name, text, dialect))
		case len(files) > 1 && !s.linksAspif:
			return in, flp.Diagnostics{{File: name, Message: "this is aspif, which cannot be combined with other files", Hint: "fasp clingo can combine them"}}
		default:
			steps, err := program.ReadAspifSteps(ctx, text)
			switch isAlone := len(files) == 1 && s.directives == ""; {
			case err != nil:
				return input{}, aspifDiagnostic(name, text, err)
			case isAlone && len(steps) == 1:
				return input{ground: steps[0]}, nil
			case isAlone:
				return input{steps: steps}, nil
			case len(steps) > 1:
				return in, flp.Diagnostics{{File: name, Message: "this aspif has several steps, so it cannot be combined with other input", Hint: "give it alone"}}
			}
			in.linked.Add(name, steps[0], in.source)
		}
	}
	if s.directives != "" {
		collect(in.source.Parse("<cmd>", s.directives, flp.ASP))
	}
	collect(in.linked.Declare(in.source))
	collect(s.settleTheory(in.source))
	if in.faults = errs; errs != nil {
		return in, errs
	}
	if in.scripts != nil && !s.onlyReads {
		if err := s.runScripts(ctx, in.source, in.scripts); err != nil {
			return input{}, err
		}
	}
	if s.prepare != nil {
		return in, s.prepare(ctx, in.source)
	}
	return in, nil
}

// readOnce is readStream for a command that reads its input again, which a pipe does not allow.
func (s *session) readOnce(name string) (text string, isRead bool, err error) {
	if text, isRead = s.streams[name]; !isRead {
		text, isRead, err = readStream(name)
	}
	if isRead && s.streams != nil {
		s.streams[name] = text
	}
	return text, isRead, err
}

// readStream reads standard input, a pipe, or a file of aspif. It leaves any other file to the parser.
func readStream(name string) (text string, isRead bool, err error) {
	file := os.Stdin
	if name != "-" {
		if file, err = os.Open(name); err != nil {
			return "", false, nil //nolint:nilerr // the parser words this error
		}
		defer func() { _ = file.Close() }()
	}
	var all strings.Builder
	const headerSize = 256
	info, err := file.Stat()
	if err == nil && name != "-" && info.IsDir() {
		return "", false, nil
	}
	if _, err := io.CopyN(&all, file, headerSize); err != nil && err != io.EOF {
		return "", false, err
	}
	header, decodeErr := flp.Decode(all.String())
	if decodeErr != nil { // no need to read on, which for /dev/zero would never end
		return all.String(), true, nil
	}
	isAspif := program.IsAspif(header)
	if name != "-" && !isAspif && err == nil && info.Mode().IsRegular() {
		return "", false, nil
	}
	if err == nil && info.Mode().IsRegular() {
		all.Grow(int(info.Size()))
	}
	if _, err := io.Copy(&all, file); err != nil {
		return "", false, err
	}
	if text = all.String(); isAspif && !program.IsAspif(text) { // sizes count bytes, so decode only if needed
		text, err = flp.Decode(text)
	}
	return text, true, err
}

func aspifDiagnostic(name, text string, err error) error {
	var bad *program.AspifError
	if !errors.As(err, &bad) {
		return err
	}
	d := &flp.Diagnostic{File: name, Line: bad.Line, Column: bad.Column, Message: bad.Message, Hint: "write the file again with gringo or fasp ground --format aspif"}
	n := 0
	for line := range strings.Lines(text) {
		if n++; n == bad.Line && len(line) < 200 {
			d.Source = flp.Printable(strings.TrimRight(line, "\r\n"))
			d.Caret = min(bad.Column-1, len([]rune(d.Source)))
		}
	}
	return flp.Diagnostics{d}
}

// maxWarnings keeps the warnings of a generated program from hiding everything else.
const maxWarnings = 100

func (s *session) warn(d *flp.Diagnostic) {
	if s.warnings == noWarnings || s.mute != nil && s.mute(d) {
		return
	}
	if s.warned++; s.warned <= maxWarnings {
		if s.lead != nil {
			say(s.lead(d))
		}
		sayDiagnostic(d)
	} else if s.warned == maxWarnings+1 {
		sayNote("further warnings are not shown")
	}
}

// translate also checks a program with syntax errors, so that one run reports all faults.
func (s *session) translate(ctx context.Context, source *flp.Program, parseErr error) (*translate.Result, error) {
	var errs, more flp.Diagnostics
	if parseErr != nil && !errors.As(parseErr, &errs) || source == nil {
		return nil, parseErr
	}
	rules, err := translate.Program(ctx, source)
	if err != nil && !errors.As(err, &more) {
		return nil, err
	}
	if errs != nil { // what is missing would only cause false warnings
		errs = append(errs, more...)
		slices.SortStableFunc(errs, func(a, b *flp.Diagnostic) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
		return nil, errs
	}
	for _, d := range rules.Warnings {
		s.warn(d)
	}
	return rules, err
}

// rules reads source text for a command that cannot take aspif.
func (s *session) rules(ctx context.Context, files []string, command string) (*translate.Result, error) {
	in, err := s.read(ctx, files)
	return s.rulesOf(ctx, in, err, command)
}

func (s *session) rulesOf(ctx context.Context, in input, err error, command string) (*translate.Result, error) {
	if in.ground != nil || in.steps != nil {
		return nil, usageError(fmt.Sprintf("fasp %s needs source text, and this is aspif", command), "fasp solve and fasp ground read aspif")
	}
	if err == nil && in.hasSteps() {
		return nil, refuseSteps(in.source, command)
	}
	return s.translate(ctx, in.source, err)
}

// ground takes what read has returned. Of a program in steps, it gives the last.
func (s *session) ground(ctx context.Context, in input, err error, shownOnly bool) (*program.Program, error) {
	if err == nil && in.hasSteps() {
		if s.monitor.Profile && in.source != nil {
			s.profiled = &translate.Result{Source: in.source, Facts: in.source.Facts}
		}
		_, steps, err := s.groundSteps(ctx, in, shownOnly)
		if err != nil {
			return nil, err
		}
		return lastStep(steps), nil
	}
	if in.ground != nil {
		return in.ground, nil
	}
	rules, err := s.translate(ctx, in.source, err)
	if err != nil {
		return nil, err
	}
	if s.monitor.Profile {
		s.profiled = rules
	}
	p, err := s.groundInView(ctx, rules, ground.Options{ShownOnly: shownOnly && in.linked.IsEmpty(), Warn: s.warn})
	if err == nil {
		in.linked.Merge(p)
	}
	return p, err
}

// groundInView lets the supervisor name the rule being grounded. After a failure it still can, since it may see a limit first.
func (s *session) groundInView(ctx context.Context, rules *translate.Result, options ground.Options) (*program.Program, error) {
	options.Threads, options.Monitor, options.Call = s.threads, &s.monitor, s.functions.Call
	s.grounding.Store(rules.Source)
	p, err := ground.Program(ctx, rules, options)
	if err == nil {
		s.grounding.Store(nil)
	}
	return p, err
}
