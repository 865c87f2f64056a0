package main

import (
	"bufio"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/protocol"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/python"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

//go:embed python/fasp/*.py
var pythonFiles embed.FS

// scripts are those of a program, with the process that runs them.
type scripts struct {
	source  *flp.Program
	blocks  []flp.Script
	process *python.Process
	server  *protocol.Server
	hasMain bool
	failure atomic.Pointer[flp.Diagnostic] // of a call
}

// runScripts runs their top levels, and lets them supply the external functions.
func (s *session) runScripts(ctx context.Context, source *flp.Program, blocks []flp.Script) error {
	x := &scripts{source: source, blocks: blocks}
	folder, err := fs.Sub(pythonFiles, "python/fasp")
	if err == nil {
		x.process, err = python.Start(ctx, folder, s.limits)
	}
	if err != nil {
		return flp.Diagnostics{source.Diagnose(blocks[0].Pos, "cannot run this #script: "+err.Error(), "install Python 3.9 or later, or set FASP_PYTHON to its path")}
	}
	x.server = protocol.New(x.process.Alive, x.process.Output, x.process.Input)
	x.server.Release, x.server.Print = version, s.printForScript
	s.scripts.Store(x)
	for _, block := range blocks {
		if x.hasMain, err = x.server.RunScript(x.process.Alive, source, block); err != nil {
			return x.describe(err)
		}
	}
	if x.hasMain && s.prepare == nil {
		return flp.Diagnostics{source.Diagnose(blocks[0].Pos, "this script has a main, which solves", "run it with fasp solve or fasp clingo")}
	}
	s.functions = func(name string, args []solve.Term) ([]any, error) {
		results, err := x.server.Call(name, args)
		if described, ok := errors.AsType[flp.Diagnostics](x.describe(err)); ok && !x.hasMain { // main gets the exception itself
			x.failure.Store(described[0])
			return nil, errors.New("see the error in the script")
		}
		return results, x.describe(err)
	}
	return nil
}

// endScripts leaves no process, and returns the error of the run. Unless a limit has struck, Python has a moment to close its files.
func (s *session) endScripts(err error) error {
	x := s.scripts.Load()
	if x == nil {
		return err
	}
	if !limit.Reached(err) {
		x.server.End()
	}
	x.process.Stop(!limit.Reached(err))
	if atCall, ok := errors.AsType[flp.Diagnostics](err); ok && x.failure.Load() != nil {
		return append(flp.Diagnostics{x.failure.Load()}, atCall...)
	}
	return err
}

func (s *session) printForScript(text string) {
	if s.printText == nil {
		say(text)
		return
	}
	s.out.use(func(w *bufio.Writer) { s.printText(w, text) })
}

// followScripts lets the main of a script drive the steps.
func (s *search) followScripts() {
	x := s.scripts.Load()
	if x == nil || !x.hasMain {
		return
	}
	s.main = func(_ context.Context, c *control.Control) error {
		x.server.Attach(c, s.newHost())
		x.server.OnGround = func(isGrounding bool) {
			if s.grounding.Store(nil); isGrounding {
				s.grounding.Store(c.Source())
			}
		}
		return x.describe(x.server.RunMain(x.process.Alive))
	}
}

// textPrinter returns nil for a format that other text would break.
func (s *search) textPrinter() func(*bufio.Writer, string) {
	if _, isJSON := s.format.(*report.JSON); isJSON {
		return nil
	}
	return func(w *bufio.Writer, text string) { _, _ = w.WriteString(text) } // the error comes again with the next flush
}

// describe puts an exception at its line, and the death of the process at the first script.
func (x *scripts) describe(err error) error {
	failure, isException := errors.AsType[*protocol.Failure](err)
	if errors.Is(err, protocol.ErrEnded) || errors.Is(err, python.ErrWrite) {
		err = x.process.Cause()
	}
	switch {
	case errors.Is(err, python.ErrEnded):
		return flp.Diagnostics{x.source.Diagnose(x.blocks[0].Pos, err.Error(), "look for a crash or an os._exit in the script, or in what it imports")}
	case !isException:
		return err
	}
	pos, callers := x.blocks[0].Pos, []string(nil)
	for i, place := range slices.Backward(failure.Places) {
		if i == len(failure.Places)-1 {
			pos = x.find(place)
		} else {
			callers = append(callers, fmt.Sprintf("called from %s:%d", place.File, place.Line))
		}
	}
	return flp.Diagnostics{x.source.Diagnose(pos, failure.Message, strings.Join(slices.Compact(callers), ", "))}
}

// find returns the place of the first word of a line.
func (x *scripts) find(place protocol.Place) flp.Pos {
	for _, block := range x.blocks {
		start, pos := x.source.Diagnose(block.Pos, "", ""), block.Pos
		for i, line := range strings.SplitAfter(block.Code, "\n") {
			if start.File == place.File && start.Line+i == place.Line {
				return pos + flp.Pos(len(line)-len(strings.TrimLeft(line, " \t")))
			}
			pos += flp.Pos(len(line))
		}
	}
	return x.blocks[0].Pos
}
